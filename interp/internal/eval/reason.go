package eval

import (
	"math"
	"math/bits"
	"slices"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/number"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/table"
)

// A Status says what a result has. Where two reasons meet in arithmetic, the later one here prevails.
type Status uint8

// The statuses.
const (
	HasValue Status = iota
	Needs
	NotApplicable
	Refer
	NoData
	Outside
	Gap
	Conflict
	Error
)

func (s Status) String() string {
	return [...]string{"value", "needs", "not_applicable", "refer", "no_data", "outside", "gap", "conflict", "error"}[s]
}

// A site is where reasons arise.
type site struct {
	model.Target
	// formula and node, if set, say where in the rule; else pos does.
	formula *model.Formula
	node    *expr.Node
	pos     source.Pos
	cite    string
}

func (s *site) position() source.Pos {
	if s.node != nil {
		return s.formula.Inside(s.node.At)
	}
	return s.pos
}

// A reason stands in for a value. It is worded only if someone asks.
type reason struct {
	status Status
	site   *site
	// words is nil for Needs: of the site's quantity, or, with no site, of both a and b.
	words func(*reason) string
	a, b  float64
	// cases has a bit for each case that holds. For Needs of both a and b, it is their hash.
	cases uint64
	miss  table.Miss
}

const reasonBits, reasonIndex = 0x7ff8_0100_0000_0000, 1<<40 - 1

func isReason(x float64) bool { return x != x } //nolint:staticcheck // math.IsNaN, kept cheap to inline

func (m *Machine) raise(r reason) float64 {
	m.reasons = append(m.reasons, r)
	return math.Float64frombits(reasonBits | uint64(len(m.reasons)-1))
}

func (m *Machine) reason(x float64) *reason { return &m.reasons[math.Float64bits(x)&reasonIndex] }

func (m *Machine) status(x float64) Status {
	if !isReason(x) {
		return HasValue
	}
	return m.reason(x).status
}

// worse gives the reason of an operation on a and b, of which at least one is a reason.
func (m *Machine) worse(a, b float64) float64 {
	switch ofA, ofB := m.status(a), m.status(b); {
	case ofA == Needs && ofB == Needs && math.Float64bits(a) != math.Float64bits(b):
		return m.raise(reason{status: Needs, a: a, b: b, cases: bits.RotateLeft64(m.needsHash(a), 29)*0x9e37_79b9_7f4a_7c15 + m.needsHash(b)})
	case ofB > ofA:
		return b
	}
	return a
}

// undecided is worse for conditions, which an input may yet settle whatever else refers or does not apply.
func (m *Machine) undecided(a, b float64) float64 {
	switch ofA, ofB := m.status(a), m.status(b); {
	case ofA == Needs && (ofB == Refer || ofB == NotApplicable):
		return a
	case ofB == Needs && (ofA == Refer || ofA == NotApplicable):
		return b
	}
	return m.worse(a, b)
}

func says(message string) func(*reason) string { return func(*reason) string { return message } }

// A Value is a status and, with HasValue, a value of a type.
type Value struct {
	Status Status
	Type   expr.Type
	model.Value
}

func (m *Machine) value(x float64, t expr.Type) Value {
	switch {
	case isReason(x):
		return Value{Status: m.status(x), Type: t}
	case t == expr.Text:
		return Value{Type: t, Value: model.Value{Text: m.text(x)}}
	}
	return Value{Type: t, Value: model.Value{Number: number.Snap(x)}}
}

// An Outcome is a Value with all that there is to say of it.
type Outcome struct {
	Value
	// Cite is that of the case that held, or else of the rule.
	Cite string
	// Needs is sorted.
	Needs   []string
	Message string
	// Origin is the quantity in which the reason arose, at Pos, under OriginCite.
	Origin     model.Target
	Pos        source.Pos
	OriginCite string
	// Together are the cases of a Conflict.
	Together []*model.Case
	// Ambiguous is the name of a place that was refused. The fault is in the case, not in the rules.
	Ambiguous bool
}

// Outcome gives a result in full.
func (m *Machine) Outcome(result int) Outcome {
	x, _ := m.Number(result)
	return m.outcome(m.program.results[result], x)
}

func (m *Machine) outcome(in *instance, x float64) Outcome {
	o := Outcome{Value: m.value(x, in.sort), Cite: in.Cite}
	if c := in.held(m); c != nil && c.Cite != "" {
		o.Cite = c.Cite
	}
	switch o.Status {
	case HasValue:
	case Needs:
		o.Needs = m.needs(x)
	default:
		r := m.reason(x)
		o.Message, o.Origin, o.Pos, o.OriginCite = r.words(r), r.site.Target, r.site.position(), r.site.cite
		o.Ambiguous = r.miss.Kind == table.Ambiguous
		for held := r.cases; held != 0; held &= held - 1 {
			o.Together = append(o.Together, r.site.Cases[bits.TrailingZeros64(held)])
		}
	}
	return o
}

func (m *Machine) needs(x float64) []string {
	var names []string
	seen := map[*reason]bool{}
	for pending := []float64{x}; len(pending) > 0; pending = pending[1:] {
		r := m.reason(pending[0])
		switch {
		case seen[r]:
		case r.site == nil:
			pending = append(pending, r.a, r.b)
		default:
			names = append(names, r.site.String())
		}
		seen[r] = true
	}
	slices.Sort(names)
	return slices.Compact(names)
}
