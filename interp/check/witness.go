package check

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lintel-rules/lintel/interp/check/internal/solve"
	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/number"
)

// search finds values under which a condition holds, and that confirmed takes. It gives nil if it finds none.
func (e *examination) search(condition *solve.Term, effort solve.Effort, confirmed func(Witness) bool) (found Witness) {
	e.Solve(e.ctx, condition, effort, func(values []solve.Value) bool {
		w := e.typed(values)
		if confirmed(w) {
			found = w
		} else if more := e.withItems(w); len(more) > len(w) && confirmed(more) {
			found = more
		}
		return found != nil
	})
	return found
}

// simplified leaves out the values that a witness does not need, and tries rounder ones for the rest.
func simplified(w Witness, confirmed func(Witness) bool) Witness {
	for i := len(w) - 1; i >= 0; i-- {
		if fewer := slices.Delete(slices.Clone(w), i, i+1); confirmed(fewer) {
			w = fewer
		}
	}
	for i, g := range w {
		x, err := strconv.ParseFloat(g.Value, 64)
		if err != nil || g.text {
			continue
		}
		for _, round := range []float64{1, 2, 3, 4, 5, 10, 15, 20, 30, 50, 100, 200, 500, 1000} {
			rounder := slices.Clone(w)
			if rounder[i].Value = number.Format(math.Copysign(round, x)); round >= math.Abs(x) {
				break
			} else if confirmed(rounder) {
				w = rounder
				break
			}
		}
	}
	return w
}

// typed writes the solver's values as a user would.
func (e *examination) typed(values []solve.Value) Witness {
	w := Witness{}
	for _, v := range values {
		g := Given{Name: v.Name, Value: number.Format(v.Number), text: v.Text}
		if number.Snap(v.Number) != v.Number { // a root, such as a third
			g.Value = strconv.FormatFloat(v.Number, 'f', -1, 64)
		}
		if target, _ := e.code.Find(v.Name); v.Text {
			g.Value = e.Text(v.Number)
		} else if target.Quantity != nil && target.Sort().Type == expr.Bool {
			g.Value = strconv.FormatBool(v.Number == 1)
		}
		w = append(w, g)
	}
	return w.sorted()
}

func (w Witness) sorted() Witness {
	slices.SortFunc(w, func(a, b Given) int { return strings.Compare(a.Name, b.Name) })
	return w
}

// withItems gives an item to each list that the values do not mention.
func (e *examination) withItems(w Witness) Witness {
	w = slices.Clone(w)
	// An input with a default is tried first, since giving that changes nothing else.
	for _, defaulted := range []bool{true, false} {
		for _, q := range e.code.Quantities() {
			_, open := e.concrete.items(q.List)
			if !open || !q.Input || (q.Default != nil) != defaulted || slices.ContainsFunc(w, func(g Given) bool { return strings.HasPrefix(g.Name, q.List+".") }) {
				continue
			}
			given := e.concrete.given(model.Target{Quantity: q, Item: onlyItem})
			wanted := solve.Numbers()
			if defaulted && q.Declared.Type == expr.Text {
				wanted = solve.Point(e.TextID(q.Default.Text))
			} else if defaulted {
				wanted = solve.Equal(q.Default.Number)
			}
			w = append(w, e.typed([]solve.Value{e.Example(given, wanted)})...)
		}
	}
	return w.sorted()
}

// resultName leaves out the item of a list that the case gives, which may then have none.
func (e *examination) resultName(root model.Target) string {
	if _, open := e.concrete.items(root.List); open {
		return root.Name
	}
	return root.String()
}

// evaluate does what lintel eval does, from the text of the values on. Where they are refused, the
// step is empty.
func (e *examination) evaluate(root model.Target, w Witness) *eval.Step {
	given := make([]model.Given, len(w))
	for i, g := range w {
		given[i] = model.Given{Name: g.Name, Value: g.Value}
	}
	if bound, err := e.code.Bind(given); err == nil {
		if program, err := eval.Compile(e.code, eval.Request{Names: []string{e.resultName(root)}, Given: bound, Trace: true}); err == nil {
			return program.Steps[0]
		}
	}
	return &eval.Step{}
}
