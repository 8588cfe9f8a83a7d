package check

import (
	"slices"

	"github.com/lintel-rules/lintel/interp/check/internal/solve"
	"github.com/lintel-rules/lintel/interp/internal/model"
)

// A scope is one instance being translated, and a place in it.
type scope struct {
	*translator
	in       *instance
	replaced []*binding
	within   *model.Formula
	vars     *variable
}

func (s scope) rule() value {
	s = s.enter(s.in.With)
	var body value
	if s.in.Value != nil {
		body = s.formula(s.in.Value)
	} else {
		body = s.cases()
	}
	if body = s.ranged(s.in.Quantity, body, site{kind: kindRange, rule: s.in.Quantity}); s.in.Applies == nil {
		return body
	}
	applies := s.formula(s.in.Applies)
	for i, holds := range s.in.holds {
		s.in.holds[i] = s.And(holds, s.isTrue(applies.Term))
	}
	return s.choose(applies, body, value{Term: s.Reason(solve.NotApplicable)})
}

func (s scope) cases() value {
	q := s.in.Quantity
	held := slices.Repeat([]*solve.Term{s.False}, len(q.Cases))
	var hazards []hazard
	doubt, none := s.False, s.True
	for _, i := range q.Precedence {
		when, beaten := s.formula(q.Cases[i].When), s.False
		for j, other := range q.Cases {
			if other.Over&(1<<i) != 0 {
				beaten = s.Or(beaten, held[j])
			}
		}
		hazards = s.join(hazards, s.Not(beaten), when.hazards...)
		held[i], none = s.And(s.isTrue(when.Term), s.Not(beaten)), s.And(none, s.isFalse(when.Term))
		doubt = s.Doubt(doubt, s.Choose(beaten, s.False, when.Term))
	}
	conflict, sure := s.False, s.isFalse(doubt)
	for i, a := range q.Cases {
		for j, b := range q.Cases[:i] {
			if a.When != nil && b.When != nil && a.Over&(1<<j)|b.Over&(1<<i) == 0 {
				together := s.And(held[j], held[i])
				hazards = s.join(hazards, sure, hazard{site{kind: kindOverlap, rule: q, cases: [2]*model.Case{b, a}}, together})
				if !s.never(together, solve.Brief) {
					conflict = s.Or(conflict, together)
				}
			}
		}
	}
	fault := s.Reason(solve.Fault)
	var result *solve.Term
	if otherwise := slices.IndexFunc(q.Cases, func(c *model.Case) bool { return c.When == nil }); otherwise >= 0 {
		held[otherwise] = none
	} else if hazards = append(hazards, hazard{site{kind: kindGap, rule: q}, none}); !s.never(none, solve.Brief) {
		result = fault
	}
	s.in.holds = make([]*solve.Term, len(q.Cases))
	for i, c := range slices.Backward(q.Cases) {
		v := value{Term: s.Reason(solve.Refer)}
		if c.Value != nil {
			v = s.enter(c.With).formula(c.Value)
		}
		s.in.holds[i] = s.And(held[i], sure)
		hazards = s.join(hazards, s.And(s.in.holds[i], s.Not(conflict)), v.hazards...)
		if result == nil { // with no gap, this case holds if no other does
			result = v.Term
		} else {
			result = s.Choose(held[i], v.Term, result)
		}
	}
	result = s.Choose(conflict, fault, result)
	return value{s.Choose(doubt, result, result), hazards}
}

// ranged makes a fault of a value that a quantity's range or choices exclude.
func (s scope) ranged(q *model.Quantity, v value, at site) value {
	fault := s.Reason(solve.Fault)
	kept, fits := v.Term, s.True
	switch {
	case q.Declared.Choices != nil:
		fits = s.False
		for _, choice := range q.Declared.Choices {
			fits = s.Or(fits, s.Compare("==", v.Term, s.Number(s.TextID(choice))))
		}
	case q.Integer:
		fits = s.Compare("==", v.Term, s.Apply("round", v.Term))
	case !q.Range.Bounded():
		return v
	}
	if !s.never(s.isFalse(fits), solve.Brief) {
		kept = s.Choose(fits, kept, fault)
	}
	if q.Range.Bounded() {
		kept = s.Clip(kept, admitted(&q.Range))
		// A result that is only too small to tell from an open end at zero is no fault of the text.
		onPaper := admitted(&q.Range)
		if q.Range.Low == 0 && q.Range.LowOpen {
			onPaper.Low = solve.Point(0).Above().Low
		}
		fits = s.And(fits, s.Inside(v.Term, onPaper))
	}
	return value{kept, s.join(v.hazards, s.True, hazard{at, s.isFalse(fits)})}
}
