package eval

import (
	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/table"
)

// A Source says where a step's value came from.
type Source uint8

// The sources.
const (
	Computed Source = iota
	Given
	Defaulted
	Missing
	// Replaced is the right-hand side of a `with`.
	Replaced
)

func (s Source) String() string {
	return [...]string{"computed", "given", "default", "missing", "replaced"}[s]
}

// A Step records how one quantity came by its outcome. Steps are shared by all that read them.
type Step struct {
	model.Target
	Outcome Outcome
	Source  Source
	// Typed is a given value as it was written.
	Typed string
	// Replacer is the rule whose `with` this is.
	Replacer model.Target
	// Held is the case that held.
	Held *model.Case
	// Workings are the formulas that were evaluated, in order: applies, conditions, and the value.
	Workings []*Working
}

// A Working records one formula.
type Working struct {
	Formula *model.Formula
	// Case is the case that the formula is in, if any.
	Case *model.Case
	// Seen has each node's value as it was evaluated, with the root last. A node in a macro's body
	// comes once for each element; a node that was not needed does not come.
	Seen    []Observation
	Uses    []*Step
	Lookups []Lookup
}

// An Observation is the value of a node, or the Elements of one that is a list of values.
type Observation struct {
	Node *expr.Node
	Value
	Elements []Value
}

// A Lookup is the cells that one look-up read.
type Lookup struct {
	Table *table.Table
	Reads []table.Read
}

// Result is the formula's value.
func (w *Working) Result() Value { return w.Seen[len(w.Seen)-1].Value }

// Walk visits some steps and all that they read, each once and after those that it reads.
func Walk(steps []*Step, visit func(*Step)) {
	seen := map[*Step]bool{}
	var walk func([]*Step)
	walk = func(steps []*Step) {
		for _, step := range steps {
			if seen[step] {
				continue
			}
			seen[step] = true
			for _, w := range step.Workings {
				walk(w.Uses)
			}
			visit(step)
		}
	}
	walk(steps)
}

func (s *Step) supply(source Source, typed string) {
	if s != nil {
		s.Source, s.Typed = source, typed
	}
}

func (c *compiler) finish(in *instance) {
	if in.step != nil && c.faults == nil {
		in.step.Outcome, in.step.Held = c.base.outcome(in, in.value), in.held(c.base)
	}
}

func (s *scope) observe(n *expr.Node, t term) {
	if s.working != nil && s.faults == nil {
		s.working.Seen = append(s.working.Seen, Observation{Node: n, Value: s.base.value(t.value, n.Type)})
	}
}

func (s *scope) observeList(n *expr.Node, l list) {
	if s.working == nil || s.faults != nil || n.Op != expr.Macro || n.Name != "map" {
		return
	}
	elements := make([]Value, len(l.elements))
	for i, e := range l.elements {
		if isReason(e.present.value) {
			e.value = e.present
		}
		elements[i] = s.base.value(e.value.value, n.Args[1].Type)
	}
	s.working.Seen = append(s.working.Seen, Observation{n, Value{Type: expr.List}, elements})
}
