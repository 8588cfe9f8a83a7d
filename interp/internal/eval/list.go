package eval

import (
	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/number"
)

// A list exists only while compiling: a request fixes the items, so each macro is unrolled.
type list struct {
	elements []element
	// ungiven names the list that it was drawn from, if the case gives nothing of that.
	ungiven string
}

// An element is an item or a value, which is in its list if present is true.
type element struct {
	present term
	item    string
	value   term
}

func (s *scope) list(n *expr.Node) list {
	var l list
	switch n.Op {
	case expr.Items:
		items := s.itemsOf(n.Name)
		if len(items) == 0 { // one blank item finds out which inputs are needed
			items, l.ungiven = []string{""}, n.Name
		}
		for _, item := range items {
			l.elements = append(l.elements, element{present: yes, item: item})
		}
		s.operations += len(items)
	case expr.ListOf:
		l = s.values(n.Args)
	default:
		l = s.transformed(n)
	}
	s.observeList(n, l)
	return l
}

func (s *scope) values(nodes []*expr.Node) list {
	l := list{elements: make([]element, len(nodes))}
	for i, n := range nodes {
		l.elements[i] = element{present: yes, value: s.compile(n)}
	}
	return l
}

// transformed compiles filter and map.
func (s *scope) transformed(n *expr.Node) list {
	from := s.list(n.Args[0])
	l := list{ungiven: from.ungiven}
	for _, e := range from.elements {
		if n.Name == "filter" {
			e.present = s.guarded(e, n, no)
		} else if !isReason(e.present.value) {
			e.value = s.body(n, e)
		}
		if !e.present.is(0) {
			l.elements = append(l.elements, e)
		}
	}
	return l
}

func (s *scope) body(macro *expr.Node, e element) term {
	inner := *s
	inner.vars = &variable{macro.Var, e, s.vars}
	return inner.compile(macro.Args[1])
}

// guarded is a macro's body for an element that is present, and absent for one that is not.
func (s *scope) guarded(e element, macro *expr.Node, absent term) term {
	return s.branch(e.present, func() term { return s.body(macro, e) }, func() term { return absent })
}

// quantifier compiles all and exists.
func (s *scope) quantifier(n *expr.Node) term {
	l, decisive := s.list(n.Args[0]), truth(n.Name == "exists")
	result := term{value: 1 - decisive}
	for _, e := range l.elements {
		result = s.logic(decisive, result, func() term { return s.guarded(e, n, term{value: 1 - decisive}) })
	}
	return s.drawnFrom(l, result)
}

// ofList compiles the functions that take a list, or several numbers in its place.
func (s *scope) ofList(n *expr.Node) term {
	switch {
	case n.Name == "in":
		return s.member(n)
	case n.Name == "[]":
		l := s.list(n.Args[0])
		return s.drawnFrom(l, s.index(l, s.compile(n.Args[1]), s.site(n)))
	case len(n.Args) > 1 && n.Name == "sum":
		return s.aggregate(n, s.values(n.Args))
	case len(n.Args) > 1:
		result := s.compile(n.Args[0])
		for _, arg := range n.Args[1:] {
			result = s.extreme(n.Name, result, s.compile(arg))
		}
		return result
	}
	l := s.list(n.Args[0])
	return s.drawnFrom(l, s.aggregate(n, l))
}

// extreme is the min or max of two numbers.
func (c *compiler) extreme(name string, a, b term) term {
	return c.shared(name, nil, node{operands: []term{a, b}, shortcut: shortcuts[name], finite: c.isFinite(a) && c.isFinite(b), run: func(m *Machine) float64 {
		switch x, y := a.get(m), b.get(m); {
		case isReason(x) || isReason(y):
			return m.worse(x, y)
		case name == "min":
			return min(x, y)
		default:
			return max(x, y)
		}
	}})
}

func (s *scope) member(n *expr.Node) term {
	x, l := s.compile(n.Args[0]), s.list(n.Args[1])
	found := no
	for _, e := range l.elements {
		found = s.logic(1, found, func() term {
			equal := func() term { return s.compare("==", n.Args[0].Type, x, e.value) }
			return s.branch(e.present, equal, func() term { return no })
		})
	}
	return s.drawnFrom(l, found)
}

func (l list) operands(more ...term) []term {
	for _, e := range l.elements {
		more = append(more, e.present, e.value)
	}
	return more
}

func (s *scope) aggregate(n *expr.Node, l list) term {
	at, elements := s.site(n), l.elements
	counts, sums, least := n.Name == "size", n.Name == "sum", n.Name == "min"
	return s.folded(func(m *Machine) float64 {
		var result, failed, count float64
		for i := range elements {
			x := elements[i].present.get(m)
			if x == 0 {
				continue
			} else if x == 1 && !counts {
				x = elements[i].value.get(m)
			}
			switch count++; {
			case isReason(x):
				failed = m.worse(failed, x)
			case sums && !finite(result+x):
				failed = m.worse(failed, m.undefined(at, x, result))
			case sums || counts:
				result += x
			case count == 1 || x < result == least:
				result = x
			}
		}
		if isReason(failed) {
			return failed
		} else if count == 0 && !sums && !counts {
			return m.raise(reason{status: Error, site: at, words: emptyWords})
		}
		return result
	}, l.operands()...)
}

func (s *scope) index(l list, position term, at *site) term {
	return s.folded(func(m *Machine) float64 {
		wanted := position.get(m)
		if isReason(wanted) {
			return wanted
		}
		wanted = number.Snap(wanted)
		var count float64
		for i := range l.elements {
			present := l.elements[i].present.get(m)
			if isReason(present) {
				return present
			} else if present == 1 && count == wanted {
				return l.elements[i].value.get(m)
			}
			count += present
		}
		return m.raise(reason{status: Error, site: at, words: emptyWords, a: count, b: wanted})
	}, l.operands(position)...)
}

func emptyWords(r *reason) string {
	text := expr.OneLine(r.site.formula.Text, r.site.node.Args[0])
	if r.a == 0 {
		return "there is nothing in " + text
	}
	return "there is no position " + number.Format(r.b) + " in " + text + ", whose positions are 0 to " + number.Format(r.a-1)
}

// drawnFrom withholds what was computed from a list that the case does not give. It needs what the
// blank item lacked, or else every input of the list that has no default.
func (s *scope) drawnFrom(l list, t term) term {
	if l.ungiven == "" {
		return t
	}
	var lacking float64
	for _, withDefault := range []bool{false, true} {
		for _, q := range s.code.Quantities() {
			if q.List == l.ungiven && q.Input && (q.Default != nil) == withDefault {
				lacking = s.base.worse(lacking, s.base.raise(reason{status: Needs, site: &site{Target: model.Target{Quantity: q}}}))
			}
		}
		if isReason(lacking) {
			break
		}
	}
	if !isReason(lacking) {
		lacking = s.base.raise(reason{status: Error, site: s.in.site(s.formula.Pos, s.within), words: says("the list " + l.ungiven + " has no items")})
	}
	return s.folded(func(m *Machine) float64 {
		if x := t.get(m); m.status(x) == Needs {
			return x
		}
		return lacking
	}, t)
}
