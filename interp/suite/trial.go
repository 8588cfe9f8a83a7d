package suite

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/number"
)

type values map[*model.Quantity]model.Value

// A trial is a rule, evaluated on some values.
type trial struct {
	given values
	// step is the rule's, for one item if it is in a list. steps adds the replacements that it made.
	step    *eval.Step
	steps   []*eval.Step
	reaches map[point]float64
	serves  []*aim
}

func evaluate(code *model.Code, name string, given values) []*eval.Step {
	request := eval.Request{Names: []string{name}, Trace: true}
	for q, v := range given {
		request.Given = append(request.Given, model.Bound{Target: model.Target{Quantity: code.Quantity(q.Name)}, Value: v})
	}
	program, err := eval.Compile(code, request)
	if err != nil {
		return nil
	}
	return program.Steps
}

// try evaluates the rule, adding a value for each input that it needs. It gives nil if it cannot.
func (s *search) try(given values) *trial {
	const mostPasses = 8
	item := s.random.Int()
	for range mostPasses {
		steps := evaluate(s.code, s.Name, given)
		if len(steps) == 0 {
			break
		}
		step := steps[item%len(steps)]
		if step.Outcome.Status != eval.Needs {
			return newTrial(step, given)
		}
		for _, name := range step.Outcome.Needs {
			if t, known := s.code.Find(name); known {
				given[t.Quantity] = pick(s, s.usual(t.Quantity))
			}
		}
	}
	return nil
}

func newTrial(step *eval.Step, given values) *trial {
	t := &trial{given: given, step: step}
	eval.Walk([]*eval.Step{step}, func(s *eval.Step) {
		if s == step || s.Source == eval.Replaced && s.Replacer == step.Target {
			t.steps = append(t.steps, s)
		}
	})
	return t
}

func (t *trial) meets(a *aim) (apart float64, meets bool) {
	if a.mutant == nil {
		apart, meets = t.reaches[a.point]
		return apart, meets
	}
	steps := evaluate(a.mutant, t.step.String(), t.given)
	return 0, len(steps) == 1 && steps[0].Outcome.Value != t.step.Outcome.Value
}

// read gives the values that matter: those that the rule read, or a mutant that the trial kills.
func (t *trial) read() values {
	steps, read := []*eval.Step{t.step}, map[string]bool{}
	for _, a := range t.serves {
		if a.mutant != nil {
			steps = append(steps, evaluate(a.mutant, t.step.String(), t.given)...)
		}
	}
	eval.Walk(steps, func(s *eval.Step) { read[s.Name] = read[s.Name] || s.Source == eval.Given })
	given := maps.Clone(t.given)
	// Giving anything of a list is what makes it have an item.
	maps.DeleteFunc(given, func(q *model.Quantity, _ model.Value) bool {
		return !read[q.Name] && (q.List == "" || q.List == t.step.List)
	})
	return given
}

// slide moves one number until a comparison's sides are equal, and gives the trials there and beside it.
func (s *search) slide(t *trial) []*trial {
	var comparisons []*expr.Node
	for _, w := range t.step.Workings {
		for _, seen := range w.Seen {
			if isThreshold(seen.Node) && seen.Status == eval.HasValue {
				comparisons = append(comparisons, seen.Node)
			}
		}
	}
	if comparisons == nil {
		return nil
	}
	comparison := pick(s, comparisons)
	var movable []*model.Quantity
	comparison.Walk(func(n *expr.Node) {
		if _, given := t.given[s.code.Quantity(n.Name)]; given && n.Op == expr.Ref && n.Type == expr.Number {
			movable = append(movable, s.code.Quantity(n.Name))
		}
	})
	if movable == nil {
		return nil
	}
	q := pick(s, movable)
	at := func(x float64) *trial {
		given := maps.Clone(t.given)
		if given[q] = (model.Value{Number: x}); q.CheckNumber(x) != nil || math.IsInf(x, 0) {
			return nil
		}
		if steps := evaluate(s.code, t.step.String(), given); len(steps) == 1 {
			return newTrial(steps[0], given)
		}
		return nil
	}
	root, found := solve(func(x float64) float64 { return at(x).difference(comparison) }, t.given[q].Number, besideStep(q, t.given[q].Number))
	if !found {
		return nil
	}
	// A root with many digits is no case that a person would write, but its neighbours are.
	step := besideStep(q, root)
	rounded := number.Round(root, -int(math.Round(math.Log10(step))))
	if short := number.Round(root, 4); number.Compare(short, root) == 0 {
		rounded = short
	}
	return slices.DeleteFunc([]*trial{at(rounded), at(number.Snap(rounded - step)), at(number.Snap(rounded + step))}, func(t *trial) bool { return t == nil })
}

// difference is the left side of a comparison less the right, or NaN if the trial did not make it.
func (t *trial) difference(comparison *expr.Node) float64 {
	if t == nil {
		return math.NaN()
	}
	for _, w := range t.step.Workings {
		for i, seen := range w.Seen {
			if seen.Node == comparison && seen.Status == eval.HasValue {
				left, right := sides(w, i)
				return left - right
			}
		}
	}
	return math.NaN()
}

// solve finds a root by the secant method.
func solve(f func(float64) float64, x, step float64) (float64, bool) {
	const mostSteps = 12
	y, next := f(x), x+step
	if math.IsNaN(f(next)) { // x is at the top of its range
		next = x - step
	}
	for range mostSteps {
		if math.Abs(y) < 1e-10 {
			return x, true
		}
		nextY := f(next)
		if math.IsNaN(nextY) || nextY == y {
			break
		}
		x, y, next = next, nextY, number.Round(next-nextY*(next-x)/(nextY-y), 9)
	}
	return 0, false
}

// besideStep is how far from a threshold a case beside it stands.
func besideStep(q *model.Quantity, x float64) float64 {
	switch _, decimals, _ := strings.Cut(number.Significant(x, 3), "."); {
	case q.Integer:
		return 1
	case len(decimals) > 1 || 0 < math.Abs(x) && math.Abs(x) < 1:
		return 0.001
	}
	return 0.01
}

func pick[T any](s *search, from []T) T { return from[s.random.IntN(len(from))] }
