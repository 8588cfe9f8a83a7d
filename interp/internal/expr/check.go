package expr

import (
	"slices"

	"github.com/google/cel-go/checker"
	"github.com/google/cel-go/common"
	"github.com/google/cel-go/common/ast"
	"github.com/google/cel-go/common/types"

	"github.com/lintel-rules/lintel/interp/internal/source"
)

// Check types a resolved formula, and sets the Type of each of its nodes.
func Check(root *Node, names Names, typing Typing) []Fault {
	env, err := celEnvironment()
	if err != nil {
		return []Fault{faultf(0, "type", "%v", err)}
	}
	c := typeChecker{names: names, typing: typing, factory: ast.NewExprFactory(), nodes: []*Node{nil}, outermost: map[*Node]int64{}}
	text := common.NewTextSource("")
	checked, errs := checker.Check(ast.NewAST(c.lower(root, nil), ast.NewSourceInfo(text)), text, env)
	for n, id := range c.outermost {
		if n.Op != Literal { // a literal's type is set already, and Infer may be reading it
			n.Type = typeOf(checked.GetType(id))
		}
	}
	for _, e := range errs.GetErrors() {
		if e.ExprID > 0 {
			c.faults = append(c.faults, mismatch(c.nodes[e.ExprID]))
		} else {
			c.faults = append(c.faults, faultf(0, "type", "%s", e.Message))
		}
	}
	return slices.Compact(c.faults) // the links of a chain share one node
}

type typeChecker struct {
	names   Names
	typing  Typing
	factory ast.ExprFactory
	// nodes maps cel-go's identifiers back. One node may take several, of which the last has its type.
	nodes     []*Node
	outermost map[*Node]int64
	faults    []Fault
}

func (c *typeChecker) id(n *Node) int64 {
	c.nodes = append(c.nodes, n)
	c.outermost[n] = int64(len(c.nodes) - 1)
	return c.outermost[n]
}

// lower builds the tree that cel-go checks.
func (c *typeChecker) lower(n *Node, vars bindings) ast.Expr {
	args := make([]ast.Expr, len(n.Args))
	for i, arg := range n.Args {
		if n.Op == Macro && i == 1 {
			vars = vars.with(n, c.typing)
		}
		args[i] = c.lower(arg, vars)
	}
	switch n.Op {
	case Call, Macro:
		c.checkChoices(n, vars)
		if len(args) > 2 && functions[n.Name].takes == aggregate.takes {
			return c.chain(n, n.Name, args[0], args[1:])
		}
		return c.factory.NewCall(c.id(n), n.Name, args...)
	case ListOf:
		if len(args) == 0 {
			return c.factory.NewCall(c.id(n), listForm)
		}
		return c.chain(n, listForm, c.factory.NewCall(c.id(n), listForm, args[0]), args[1:])
	case Lookup:
		c.checkKeys(n, vars)
		return c.chain(n, lookupForm, c.placeholder(n, vars), args)
	default:
		return c.placeholder(n, vars)
	}
}

func (c *typeChecker) placeholder(n *Node, vars bindings) ast.Expr {
	return c.factory.NewIdent(c.id(n), placeholders[infer(n, c.typing, vars).Type].Name())
}

// chain writes f(a, b, c) as f(f(a, b), c), since CEL has no functions of any number of arguments.
func (c *typeChecker) chain(n *Node, function string, first ast.Expr, rest []ast.Expr) ast.Expr {
	for _, arg := range rest {
		first = c.factory.NewCall(c.id(n), function, first, arg)
	}
	return first
}

func typeOf(t *types.Type) Type {
	return map[types.Kind]Type{types.DoubleKind: Number, types.BoolKind: Bool, types.StringKind: Text, types.ListKind: List}[t.Kind()]
}

func mismatch(n *Node) Fault {
	name, f := n.Name, functions[n.Name]
	if n.Op == ListOf {
		name = listForm
	}
	if n.Op != Call {
		f = forms[name]
	}
	if name == "neg" {
		name = "-"
	}
	got := []string{"nothing"}
	for i, arg := range n.Args {
		got = append(got[:i], arg.Type.String())
	}
	fault := faultf(n.At, "type", "%s needs %s, but has %s", name, f.takes, source.Join(got, "and"))
	if n.IsComparison() && n.Args[0].IsComparison() {
		return fault.hint("write a < x < b as a < x && x < b")
	}
	return fault
}

// checkChoices refuses a comparison with a text that the other side can never be.
func (c *typeChecker) checkChoices(n *Node, vars bindings) {
	switch {
	case n.Name == "==" || n.Name == "!=":
		c.checkChoice(n.Args[0], n.Args[1], vars)
		c.checkChoice(n.Args[1], n.Args[0], vars)
	case n.Name == "in" && n.Args[1].Op == ListOf:
		for _, candidate := range n.Args[1].Args {
			c.checkChoice(n.Args[0], candidate, vars)
		}
	case n.Name == "in":
		c.checkAmong(element(n.Args[1], c.typing, vars), n.Args[0])
	}
}

func (c *typeChecker) checkChoice(subject, literal *Node, vars bindings) {
	if subject.Op != Literal {
		c.checkAmong(infer(subject, c.typing, vars), literal)
	}
}

func (c *typeChecker) checkAmong(sort Sort, literal *Node) {
	if literal.Op == Literal && literal.Type == Text && sort.Choices != nil && !slices.Contains(sort.Choices, literal.Text) {
		c.faults = append(c.faults, NotAChoice(literal, sort.Choices))
	}
}

// NotAChoice is the fault of a text literal that is none of the choices.
func NotAChoice(literal *Node, choices []string) Fault {
	return faultf(literal.At, "unknown_choice", "%q is not one of the choices: %s", source.Shorten(literal.Text), source.Join(choices, "or")).
		hint(source.DidYouMean(literal.Text, choices))
}

func (c *typeChecker) checkKeys(n *Node, vars bindings) {
	signature, _ := c.names.Table(n.Name, n.Column)
	for i, key := range signature.Keys {
		got := infer(n.Args[i], c.typing, vars).Type
		if got == List || got != Unknown && key.Type != Unknown && (got == Number) != (key.Type == Number) {
			c.faults = append(c.faults, faultf(n.Args[i].Start, "type", "the key %s of table.%s is %s, but this is %s", key.Name, n.Name, key.Type, got))
		}
	}
}
