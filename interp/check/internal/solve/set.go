package solve

import (
	"math"
	"math/bits"

	"github.com/lintel-rules/lintel/interp/internal/number"
)

// Reasons are statuses other than a value. In arithmetic the higher prevails.
type Reasons uint8

// The reasons. Fault stands for all from no_data to error, which formulas cannot tell apart.
const (
	Needs Reasons = 1 << iota
	NotApplicable
	Refer
	Fault
	AnyReason = Fault<<1 - 1
)

// A Set is what a term may come to: the numbers from Low to High, and some reasons. True is 1, and a
// text is its index in the graph.
type Set struct {
	Low, High float64
	Reasons   Reasons
}

var inf = math.Inf(1)

// Between is the numbers from low to high.
func Between(low, high float64) Set { return Set{Low: low, High: high} }

// Point is one number.
func Point(x float64) Set { return Between(x, x) }

// Only is some reasons, and no number.
func Only(r Reasons) Set { return Set{inf, -inf, r} }

// Numbers is every value, and no reason.
func Numbers() Set { return Between(-inf, inf) }

func finite() Set { return Between(-math.MaxFloat64, math.MaxFloat64) }

// Equal is the numbers that a comparison takes for x.
func Equal(x float64) Set { return Between(-lastSeenAs(-number.Snap(x)), lastSeenAs(number.Snap(x))) }

// Below is the numbers less than all of s.
func (s Set) Below() Set { return Between(-inf, math.Nextafter(s.Low, -inf)) }

// Above is the numbers greater than all of s.
func (s Set) Above() Set {
	if s.High == inf {
		return Only(0)
	}
	return Between(math.Nextafter(s.High, inf), inf)
}

func (s Set) hasNumbers() bool     { return s.Low <= s.High }
func (s Set) has(x float64) bool   { return s.Low <= x && x <= s.High }
func (s Set) empty() bool          { return !s.hasNumbers() && s.Reasons == 0 }
func (s Set) numbers() Set         { return Between(s.Low, s.High) }
func (s Set) with(r Reasons) Set   { return Set{s.Low, s.High, s.Reasons | r} }
func (s Set) meets(other Set) bool { return !s.intersect(other).empty() }

// statuses counts a value as one status, and each reason as another.
func (s Set) statuses() int {
	n := bits.OnesCount8(uint8(s.Reasons))
	if s.hasNumbers() {
		n++
	}
	return n
}

// decided reports that there is just one outcome.
func (s Set) decided() bool { return s.Low >= s.High && s.statuses() == 1 }

func (s Set) within(other Set) bool {
	return s.Reasons&^other.Reasons == 0 && (!s.hasNumbers() || other.Low <= s.Low && s.High <= other.High)
}

func (s Set) intersect(other Set) Set {
	if other.Low > s.Low {
		s.Low = other.Low
	}
	if other.High < s.High {
		s.High = other.High
	}
	if s.Reasons &= other.Reasons; !s.hasNumbers() {
		return Only(s.Reasons)
	}
	return s
}

// hull is the least Set that holds both.
func (s Set) hull(other Set) Set {
	if other.Low < s.Low {
		s.Low = other.Low
	}
	if other.High > s.High {
		s.High = other.High
	}
	return s.with(other.Reasons)
}

// cut divides a set into its numbers inside, below and above another, and its reasons one by one.
func (s Set) cut(by Set) []Set {
	all := []Set{Numbers()}
	if by.hasNumbers() {
		all = []Set{by.numbers(), by.Below(), by.Above()}
	}
	var parts []Set
	for _, part := range append(all, Only(Needs), Only(NotApplicable), Only(Refer), Only(Fault)) {
		if s.meets(part) {
			parts = append(parts, s.intersect(part))
		}
	}
	return parts
}

// The orders in which reasons prevail, from the weakest.
var (
	inArithmetic = [...]Reasons{Needs, NotApplicable, Refer, Fault}
	inConditions = [...]Reasons{NotApplicable, Refer, Needs, Fault}
)

// prevailing gives the reasons that an operation on a and b may pass up.
func prevailing(a, b Set, order *[4]Reasons) Reasons {
	if a.Reasons|b.Reasons == 0 {
		return 0
	}
	var result Reasons
	aYields, bYields := a.hasNumbers(), b.hasNumbers()
	for _, r := range order {
		aYields, bYields = aYields || a.Reasons&r != 0, bYields || b.Reasons&r != 0
		if aYields && bYields {
			result |= (a.Reasons | b.Reasons) & r
		}
	}
	return result
}
