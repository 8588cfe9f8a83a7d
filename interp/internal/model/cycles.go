package model

import (
	"maps"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// A cycleSearch walks quantities, each with the set of names that are replaced around it.
type cycleSearch struct {
	*Code
	state  map[[2]string]progress
	path   []*Quantity
	via    []source.Pos // where each of path is read by the one before
	layers []*Layer
	faults source.Diagnostics
}

// MaxDepth bounds a chain of rules that read one another.
const MaxDepth = 1000

// MaxInstances bounds the distinct ways in which `with` and lists have rules evaluated for one request.
const MaxInstances = 500_000

func (c *Code) cycles() source.Diagnostics {
	s := cycleSearch{Code: c, state: map[[2]string]progress{}}
	for _, q := range c.written {
		s.visit(q, nil, q.At(), q.History[0].Layer)
	}
	return s.faults
}

func (s *cycleSearch) visit(q *Quantity, replaced map[string]bool, at source.Pos, layer *Layer) {
	if q.Input || replaced[q.Name] || len(s.state) > MaxInstances {
		return
	}
	key := [2]string{q.Name}
	if len(replaced) > 0 {
		reach := s.Reach(q)
		replaced = maps.Clone(replaced)
		maps.DeleteFunc(replaced, func(name string, _ bool) bool { return !reach[name] })
		key[1] = strings.Join(slices.Sorted(maps.Keys(replaced)), " ")
	}
	s.path, s.via, s.layers = append(s.path, q), append(s.via, at), append(s.layers, layer)
	switch s.state[key] {
	case started:
		s.report()
	case notStarted:
		if s.state[key] = started; len(s.state) > MaxInstances {
			s.faults.Add(at.Errorf("limit", "with has rules evaluated in more ways than the limit of %d", MaxInstances))
		}
		inner := s.enter(q.With, replaced)
		s.follow(q.Applies, inner)
		s.follow(q.Value, inner)
		for _, c := range q.Cases {
			s.follow(c.When, inner)
			s.follow(c.Value, s.enter(c.With, inner))
		}
		s.state[key] = finished
	case finished:
	}
	last := len(s.path) - 1
	s.path, s.via, s.layers = s.path[:last], s.via[:last], s.layers[:last]
}

// enter follows the right-hand sides of a `with` outside it, and gives what is replaced inside it.
func (s *cycleSearch) enter(with []Replacement, outer map[string]bool) map[string]bool {
	if len(with) == 0 {
		return outer
	}
	inner := map[string]bool{}
	maps.Copy(inner, outer)
	for _, r := range with {
		s.follow(r.Formula, outer)
		// Within a list only the rule's own item is replaced, and macros still reach the others. The
		// evaluator refuses such a cycle if a request meets one.
		inner[r.Name] = true
	}
	return inner
}

func (s *cycleSearch) follow(f *Formula, replaced map[string]bool) {
	if f == nil || f.Root == nil {
		return
	}
	f.Root.Walk(func(n *expr.Node) {
		if n.Op == expr.Ref {
			s.visit(s.quantities[n.Name], replaced, f.Inside(n.At), f.Entry.Layer)
		}
	})
}

// report places a cycle at the formula of the highest layer in it, which is the one that closed it.
func (s *cycleSearch) report() {
	last := len(s.path) - 1
	first := last - 1
	for s.path[first] != s.path[last] {
		first--
	}
	blame := last
	for i := first + 1; i < last; i++ {
		if s.Above(s.layers[i], s.layers[blame]) {
			blame = i
		}
	}
	var chain []string
	for _, q := range s.path[first:] {
		chain = append(chain, q.Name)
	}
	s.faults.Add(s.via[blame].Errorf("cycle", "these rules depend on one another: %s", strings.Join(chain, " → ")))
}
