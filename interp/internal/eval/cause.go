package eval

import "math"

// A Cause is equal for the cases of one machine that lack a value for one reason: the same inputs
// are missing, or the same formula fails in the same way. It is far cheaper than an Outcome.
type Cause struct {
	status Status
	site   *site
	needs  uint64
}

// Cause tells why a result has no value. It is zero if it has one.
func (m *Machine) Cause(result int) Cause {
	x, ok := m.Number(result)
	if ok {
		return Cause{}
	}
	r := m.reason(x)
	if r.status == Needs {
		return Cause{status: Needs, needs: m.needsHash(x)}
	}
	return Cause{status: r.status, site: r.site}
}

// needsHash can go by the index of a single need, since those are all raised while compiling.
func (m *Machine) needsHash(x float64) uint64 {
	if r := m.reason(x); r.site == nil {
		return r.cases
	}
	return math.Float64bits(x) * 0xff51_afd7_ed55_8ccd
}
