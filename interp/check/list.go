package check

import (
	"fmt"
	"math"

	"github.com/lintel-rules/lintel/interp/check/internal/solve"
	"github.com/lintel-rules/lintel/interp/internal/expr"
)

// A list is unrolled, as the evaluator unrolls it.
type list struct {
	elements []element
	// general is true when its one element stands for any number of them.
	general bool
}

// An element is an item or a value, which is in its list if present is true.
type element struct {
	present value
	item    string
	value   value
}

// A variable is what a macro binds, in a chain out to the first macro.
type variable struct {
	name string
	element
	outer *variable
}

// String is equal for two chains that bind the same things.
func (v *variable) String() string {
	if v == nil {
		return ""
	}
	return fmt.Sprintf(" (%s %s %p)%s", v.name, v.item, v.value.Term, v.outer)
}

func (s scope) variable(name string) *variable {
	v := s.vars
	for v.name != name {
		v = v.outer
	}
	return v
}

func (s scope) list(n *expr.Node) list {
	var l list
	yes := value{Term: s.True}
	switch n.Op {
	case expr.Items:
		items, open := s.items(n.Name)
		if l.general = open && s.anyItems; l.general {
			items = []string{"any of " + s.in.String() + s.vars.String()}
		}
		for _, item := range items {
			l.elements = append(l.elements, element{present: yes, item: item})
		}
	case expr.ListOf:
		for _, arg := range n.Args {
			l.elements = append(l.elements, element{present: yes, value: s.node(arg)})
		}
	default:
		l = s.list(n.Args[0])
		for i, e := range l.elements {
			if n.Name == "filter" {
				l.elements[i].present = s.choose(e.present, s.body(n, e), value{Term: s.False})
			} else {
				l.elements[i].value = s.body(n, e)
			}
		}
	}
	return l
}

func (s scope) body(macro *expr.Node, e element) value {
	s.vars = &variable{macro.Var, e, s.vars}
	return s.node(macro.Args[1])
}

// generalised puts an unknown in place of what was computed from one element that stands for many.
// That element's hazards stay, since they are those of any item.
func (s scope) generalised(l list, n *expr.Node, v value) value {
	if !l.general {
		return v
	}
	among := solve.Between(0, 1)
	switch {
	case n.Name == "sum":
		among = solve.Numbers()
	case n.Name == "size":
		among = solve.Between(0, math.MaxInt32)
	case n.Op == expr.Call && n.Name != "in":
		among = l.elements[0].value.Range()
	}
	// It is shared only where the same formula reads the same terms, for one item.
	name := fmt.Sprintf("%s in %s, %p%s", expr.Canonical(s.within.Text[n.Start:n.End], s.within.Entry.Scope), s.in.Target, v.Term, s.vars)
	for _, b := range s.replaced {
		name += fmt.Sprintf(" %s=%p", b.Target, b.Term)
	}
	return value{s.unknown(name, n.Type, among), v.hazards}
}

func (s scope) quantifier(n *expr.Node) value {
	l, neutral, combine := s.list(n.Args[0]), value{Term: s.True}, s.both
	if n.Name == "exists" {
		neutral, combine = value{Term: s.False}, s.either
	}
	result := neutral
	for _, e := range l.elements {
		result = combine(result, s.choose(e.present, s.body(n, e), neutral))
	}
	return s.generalised(l, n, result)
}

// ofList translates the functions that take a list, or several numbers in its place.
func (s scope) ofList(n *expr.Node) value {
	switch {
	case n.Name == "in":
		x, l, no := s.node(n.Args[0]), s.list(n.Args[1]), value{Term: s.False}
		found := no
		for _, e := range l.elements {
			found = s.either(found, s.choose(e.present, s.from(s.Compare("==", x.Term, e.value.Term), x, e.value), no))
		}
		return s.generalised(l, n, found)
	case n.Name == "[]":
		return s.index(n)
	case len(n.Args) > 1:
		return s.aggregate(n, s.list(&expr.Node{Op: expr.ListOf, Args: n.Args}))
	}
	l := s.list(n.Args[0])
	return s.generalised(l, n, s.aggregate(n, l))
}

func (s scope) aggregate(n *expr.Node, l list) value {
	operator, neutral := "+", 0.0
	switch n.Name {
	case "min":
		operator, neutral = n.Name, math.Inf(1)
	case "max":
		operator, neutral = n.Name, -math.MaxFloat64
	}
	absent := value{Term: s.Number(neutral)}
	result, empty := absent, s.True
	for i, e := range l.elements {
		if n.Name == "size" {
			e.value = value{Term: s.Number(1)}
		}
		next := s.choose(e.present, e.value, absent)
		if i > 0 {
			next = s.from(s.Apply(operator, result.Term, next.Term), result, next)
		}
		if unlimited := s.Is(next.Term, solve.Point(math.Inf(1))); n.Name == "sum" && e.value.Range().High == math.Inf(1) {
			next = s.risking(next, kindUndefined, n, s.Or(unlimited, s.Is(e.value.Term, solve.Point(math.Inf(1)))))
		}
		result, empty = next, s.And(empty, s.isFalse(e.present.Term))
	}
	if operator == "+" || empty == s.False {
		return result
	}
	result.Term = s.Choose(empty, s.Reason(solve.Fault), result.Term)
	return s.risking(result, kindNoItem, n, empty)
}

func (s scope) index(n *expr.Node) value {
	l, position := s.list(n.Args[0]), s.node(n.Args[1])
	if l.general {
		e := l.elements[0]
		v := s.choose(e.present, e.value, value{Term: s.Reason(solve.Fault)})
		missing := s.True
		if position.Term == s.Number(0) {
			missing = s.isFalse(e.present.Term)
		}
		return s.generalised(l, n, s.risking(s.from(v.Term, v, position), kindNoItem, n, missing))
	}
	var rest func(elements []element, before *solve.Term) value
	rest = func(elements []element, before *solve.Term) value {
		if len(elements) == 0 {
			return s.risking(value{Term: s.Reason(solve.Fault)}, kindNoItem, n, s.True)
		}
		e := elements[0]
		here := s.choose(e.present, value{Term: s.Compare("==", before, position.Term)}, value{Term: s.False})
		if position.Term != s.Number(0) { // the first is reached only if there was none before
			before = s.Apply("+", before, e.present.Term)
		}
		return s.choose(here, e.value, rest(elements[1:], before))
	}
	return s.choose(value{s.Inside(position.Term, solve.Numbers()), position.hazards}, rest(l.elements, s.Number(0)), value{Term: s.False})
}
