package eval

import (
	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/model"
)

// A scope is one formula of one instance, being compiled.
type scope struct {
	*compiler
	in      *instance
	formula *model.Formula
	within  *model.Case
	ctx     *context
	working *Working
	vars    *variable
}

// A variable is what a macro binds, in a chain out to the first macro.
type variable struct {
	name string
	element
	outer *variable
}

func (s *scope) variable(name string) *variable {
	v := s.vars
	for v.name != name {
		v = v.outer
	}
	return v
}

// formula compiles one of an instance's formulas, and records it in step.
func (c *compiler) formula(in *instance, step *Step, f *model.Formula, within *model.Case, ctx *context) term {
	s := scope{compiler: c, in: in, formula: f, within: within, ctx: ctx}
	if step != nil {
		s.working = &Working{Formula: f, Case: within}
		step.Workings = append(step.Workings, s.working)
	}
	return s.compile(f.Root)
}

func (s *scope) site(n *expr.Node) *site {
	at := s.in.site(s.formula.Pos, s.within)
	at.formula, at.node = s.formula, n
	return at
}

func (s *scope) compile(n *expr.Node) term {
	if s.operations++; s.faults != nil {
		return s.fail(nil)
	} else if s.operations > MaxOperations {
		return s.fail(s.formula.Pos.Errorf("limit", "with its lists spelt out, the request has more operations than the limit of %d", MaxOperations))
	}
	var t term
	switch n.Op {
	case expr.Literal:
		t = s.literal(model.Value{Number: n.Number, Text: n.Text}, n.Type)
	case expr.Ref:
		t = s.reference(n)
	case expr.ItemName:
		t = s.literal(model.Value{Text: s.item(n)}, expr.Text)
	case expr.Variable:
		t = s.variable(n.Var).value
	case expr.Lookup:
		t = s.lookup(n)
	case expr.Macro:
		t = s.quantifier(n)
	default:
		t = s.call(n)
	}
	s.observe(n, t)
	return t
}

func (s *scope) item(n *expr.Node) string {
	if n.Var != "" {
		return s.variable(n.Var).item
	}
	return s.in.Item
}

func (s *scope) reference(n *expr.Node) term {
	t := model.Target{Quantity: s.code.Quantity(n.Name)}
	if t.List != "" {
		t.Item = s.item(n)
	}
	in := s.instance(t, s.ctx)
	if s.working != nil {
		s.working.Uses = append(s.working.Uses, in.step)
	}
	return in.term
}

func (s *scope) call(n *expr.Node) term {
	later := func(i int) func() term { return func() term { return s.compile(n.Args[i]) } }
	switch n.Name {
	case "?:":
		return s.branch(s.compile(n.Args[0]), later(1), later(2))
	case "&&":
		return s.logic(0, s.compile(n.Args[0]), later(1))
	case "||":
		return s.logic(1, s.compile(n.Args[0]), later(1))
	case "min", "max", "sum", "size", "in", "[]":
		return s.ofList(n)
	}
	a := s.compile(n.Args[0])
	switch {
	case n.Name == "known", n.Name == "applicable":
		return s.presence(a, n.Name == "known")
	case n.Name == "!":
		return s.shared(n.Name, nil, node{operands: []term{a}, shortcut: invert, run: func(m *Machine) float64 {
			x := a.get(m)
			if isReason(x) {
				return x
			}
			return 1 - x
		}})
	case len(n.Args) == 1:
		at := s.site(n)
		return s.shared(n.Name, at, node{run: unary(n.Name, a, at), operands: []term{a}, shortcut: shortcuts[n.Name], finite: true})
	}
	b := s.compile(n.Args[1])
	if n.IsComparison() {
		return s.compare(n.Name, n.Args[0].Type, a, b)
	}
	if n.Name == "*" && a.is(1) && s.isFinite(b) {
		return b
	} else if n.Name == "*" && b.is(1) && s.isFinite(a) {
		return a
	}
	at, fast := s.site(n), shortcuts[n.Name]
	if n.Name == "pow" && b.is(2) {
		fast = square
	} else if n.Name == "pow" && b.is(3) {
		fast = cube
	}
	return s.shared(n.Name, at, node{run: arithmetic(n.Name, a, b, at), operands: []term{a, b}, shortcut: fast, finite: true})
}

func (c *compiler) compare(name string, t expr.Type, a, b term) term {
	n := node{run: comparison(name, t, a, b), operands: []term{a, b}}
	if t != expr.Text {
		n.shortcut = shortcuts[name]
	}
	return c.shared(name, nil, n)
}

// logic is && if decisive is 0, and || if it is 1. Either operand decides, whatever the other is.
func (c *compiler) logic(decisive float64, a term, second func() term) term {
	if a.is(decisive) {
		return a
	}
	b := second()
	switch {
	case b.is(decisive), a.is(1 - decisive):
		return b
	case b.is(1 - decisive):
		return a
	}
	name := [...]string{"&&", "||"}[int(decisive)]
	return c.shared(name, nil, node{operands: []term{a, b}, shortcut: shortcuts[name], guards: map[int]guard{1: {decisive, true}}, run: func(m *Machine) float64 {
		x := a.get(m)
		if x == decisive {
			return x
		}
		y := b.get(m)
		if y == decisive || !isReason(x) {
			return y
		}
		return m.undecided(x, y)
	}})
}

// presence is known(a), or else applicable(a).
func (c *compiler) presence(a term, known bool) term {
	return c.folded(func(m *Machine) float64 {
		x := a.get(m)
		switch status := m.status(x); {
		case status == HasValue:
			return 1
		case status == NotApplicable, status == Needs && known:
			return 0
		}
		return x
	}, a)
}
