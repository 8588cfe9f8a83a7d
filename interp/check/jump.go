package check

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/lintel-rules/lintel/interp/check/internal/solve"
	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/number"
	"github.com/lintel-rules/lintel/interp/internal/unit"
)

// A jump is a change by more than leastJump when an input moves by nudge. Both are relative above 1.
const nudge, leastJump = 1e-9, 1e-4

// jumps samples the borders between a rule's cases. It is a search, and proves nothing.
func (e *examination) jumps(root model.Target) {
	const samples = 3
	if root.Sort().Type != expr.Number || len(root.Cases) < 2 {
		return
	}
	e.doubt(kindJump, root.Name)
	in := e.concrete.instance(root, nil)
	for _, holds := range in.holds {
		for _, brink := range e.Brinks(holds) {
			key := attempt{kindJump, root.Name, e.And(brink, e.Is(in.Term, solve.Numbers()))}
			if e.tried[key] {
				continue
			}
			left := samples
			e.tried[key] = true
			e.Solve(e.ctx, key.goal, solve.Brief, func(values []solve.Value) bool {
				left--
				return e.jumpAt(root, e.typed(values)) || left == 0
			})
		}
	}
}

// jumpAt moves each number of a witness a little either way, and reports a jump if it meets one.
func (e *examination) jumpAt(root model.Target, w Witness) bool {
	if e.evaluate(root, w).Outcome.Status == eval.Needs {
		w = e.withItems(w)
	}
	here := e.evaluate(root, w)
	for _, g := range w {
		for _, side := range []float64{1, -1} {
			there := e.across(root, here, w, g, side)
			if there == nil {
				continue
			}
			s := site{kind: kindJump, rule: root.Quantity, cases: [2]*model.Case{here.Held, there.Held}}
			if slices.Index(root.Cases, here.Held) > slices.Index(root.Cases, there.Held) {
				s.cases = [2]*model.Case{there.Held, here.Held}
			}
			f := Finding{Kind: kindJump, Name: root.Name, Location: s.position().Location(), Result: e.resultName(root), Witness: w,
				Message: fmt.Sprintf("%s (%s) at %s = %s, but %s (%s) just %s", withUnit(here.Outcome.Number, root.Unit), here.Held.Name, g.Name, g.Value,
					withUnit(there.Outcome.Number, root.Unit), there.Held.Name, map[float64]string{1: "above", -1: "below"}[side])}
			e.add(f, s.detail())
			return true
		}
	}
	return false
}

// across gives the result with one number moved to one side, if that is a jump to another case.
func (e *examination) across(root model.Target, here *eval.Step, w Witness, g Given, side float64) *eval.Step {
	x, err := strconv.ParseFloat(g.Value, 64)
	if err != nil || g.text || here.Held == nil || here.Outcome.Status != eval.HasValue {
		return nil
	}
	g.Value = number.Format(x + side*nudge*max(1, math.Abs(x)))
	there := e.evaluate(root, append(slices.Clone(w), g))
	a, b := here.Outcome.Number, there.Outcome.Number
	if there.Held == nil || there.Held == here.Held || there.Outcome.Status != eval.HasValue || a == b ||
		math.Abs(a-b) <= leastJump*max(1, min(math.Abs(a), math.Abs(b))) {
		return nil
	}
	return there
}

func withUnit(x float64, declared string) string {
	if declared == "" {
		return number.Significant(x, 5)
	}
	return number.Significant(x, 5) + " " + unit.Pretty(declared)
}
