package check

import (
	"slices"

	"github.com/lintel-rules/lintel/interp/check/internal/solve"
)

// A hazard is a site, with the condition on the inputs under which its fault is the result.
type hazard struct {
	site
	when *solve.Term
}

// A value is a term with the hazards on the way to it.
type value struct {
	*solve.Term
	hazards []hazard
}

// join adds hazards that count only under a condition.
func (t *translator) join(all []hazard, condition *solve.Term, more ...hazard) []hazard {
	all = slices.Clone(all)
	for _, h := range more {
		h.when = t.And(h.when, condition)
		if i := slices.IndexFunc(all, func(other hazard) bool { return other.site == h.site }); i >= 0 {
			all[i].when = t.Or(all[i].when, h.when)
		} else {
			all = append(all, h)
		}
	}
	return all
}

// from is a term that needs all of its operands.
func (t *translator) from(term *solve.Term, operands ...value) value {
	v := value{Term: term}
	for _, operand := range operands {
		v.hazards = t.join(v.hazards, t.True, operand.hazards...)
	}
	return v
}

func (t *translator) isTrue(term *solve.Term) *solve.Term  { return t.Is(term, solve.Point(1)) }
func (t *translator) isFalse(term *solve.Term) *solve.Term { return t.Is(term, solve.Point(0)) }

func (t *translator) choose(condition, a, b value) value {
	hazards := t.join(condition.hazards, t.isTrue(condition.Term), a.hazards...)
	return value{t.Choose(condition.Term, a.Term, b.Term), t.join(hazards, t.isFalse(condition.Term), b.hazards...)}
}

// both is &&: either operand, if false, hides the other's faults.
func (t *translator) both(a, b value) value {
	hazards := t.join(nil, t.Not(t.isFalse(b.Term)), a.hazards...)
	return value{t.And(a.Term, b.Term), t.join(hazards, t.Not(t.isFalse(a.Term)), b.hazards...)}
}

func (t *translator) either(a, b value) value { return t.negated(t.both(t.negated(a), t.negated(b))) }

func (t *translator) negated(a value) value { return value{t.Not(a.Term), a.hazards} }
