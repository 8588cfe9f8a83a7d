package check

import (
	"math"

	"github.com/lintel-rules/lintel/interp/check/internal/solve"
	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/model"
)

func (s scope) formula(f *model.Formula) value {
	s.within, s.vars = f, nil
	return s.node(f.Root)
}

// risking adds a hazard at a node.
func (s scope) risking(v value, kind string, n *expr.Node, when *solve.Term) value {
	v.hazards = s.join(v.hazards, s.True, hazard{site{kind: kind, rule: s.in.Quantity, formula: s.within, node: n}, when})
	return v
}

func (s scope) node(n *expr.Node) value {
	switch n.Op {
	case expr.Literal:
		if n.Type == expr.Text {
			return value{Term: s.Number(s.TextID(n.Text))}
		}
		return value{Term: s.Number(n.Number)}
	case expr.Ref:
		target := model.Target{Quantity: s.code.Quantity(n.Name)}
		if target.List != "" {
			target.Item = s.item(n)
		}
		return s.read(target, s.replaced)
	case expr.ItemName:
		if _, open := s.items(n.Name); open && s.anyItems {
			return value{Term: s.unknown(n.Name+"."+s.item(n)+".name", expr.Text, solve.AnyText())}
		}
		return value{Term: s.Number(s.TextID(s.item(n)))}
	case expr.Variable:
		return s.variable(n.Var).value
	case expr.Lookup:
		return s.lookup(n)
	case expr.Macro:
		return s.quantifier(n)
	}
	return s.call(n)
}

func (s scope) item(n *expr.Node) string {
	if n.Var != "" {
		return s.variable(n.Var).item
	}
	return s.in.Item
}

func (s scope) arguments(n *expr.Node) (values []value, terms []*solve.Term) {
	for _, arg := range n.Args {
		v := s.node(arg)
		values, terms = append(values, v), append(terms, v.Term)
	}
	return values, terms
}

func (s scope) call(n *expr.Node) value {
	switch n.Name {
	case "min", "max", "sum", "size", "in", "[]":
		return s.ofList(n)
	}
	args, terms := s.arguments(n)
	switch {
	case n.Name == "?:":
		return s.choose(args[0], args[1], args[2])
	case n.Name == "&&":
		return s.both(args[0], args[1])
	case n.Name == "||":
		return s.either(args[0], args[1])
	case n.Name == "!":
		return s.negated(args[0])
	case n.Name == "known":
		return s.presence(args[0], solve.Needs|solve.NotApplicable)
	case n.Name == "applicable":
		return s.presence(args[0], solve.NotApplicable)
	case n.IsComparison():
		return s.from(s.Compare(n.Name, terms[0], terms[1]), args...)
	}
	v, undefined := s.from(s.Apply(n.Name, terms...), args...), s.Undefined(n.Name, terms...)
	if undefined.Range().High == 0 && !canFail(n) {
		return v
	}
	return s.risking(v, kindUndefined, n, undefined)
}

// canFail reports that an operation is worth counting, even where it is plain that it never does fail.
func canFail(n *expr.Node) bool {
	switch n.Name {
	case "/":
		return n.Args[1].Op != expr.Literal
	case "sqrt", "ln", "tan", "asin", "acos":
		return true
	}
	return n.Name == "pow" && (n.Args[1].Op != expr.Literal || n.Args[1].Number != math.Trunc(n.Args[1].Number))
}

// presence is false for some reasons, and passes the others up.
func (s scope) presence(v value, absent solve.Reasons) value {
	v.Term = s.Choose(s.Is(v.Term, solve.Only(absent)), s.False, s.Inside(v.Term, solve.Numbers()))
	if absent&solve.Needs != 0 && v.Range().Reasons&^absent == 0 {
		v.Term = s.isTrue(v.Term)
	}
	return v
}

func (s scope) lookup(n *expr.Node) value {
	t, _ := s.code.Table(n.Name) // the code is verified
	args, terms := s.arguments(n)
	types := make([]expr.Type, len(args))
	for i, arg := range n.Args {
		types[i] = arg.Type
	}
	term, outside := s.Lookup(t, t.ColumnIndex(n.Column), types, terms)
	v := s.from(term, args...)
	if t.Excerpt || len(t.Axes) == 1 && t.Axes[0].Place { // what these lack is no_data
		return v
	}
	return s.risking(v, kindOutside, n, outside)
}
