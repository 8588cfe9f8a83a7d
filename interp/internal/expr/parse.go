package expr

import (
	"bytes"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/google/cel-go/common"
	"github.com/google/cel-go/common/ast"
	"github.com/google/cel-go/common/operators"
	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/parser"
)

// The limits on one formula.
const (
	MaxLength  = 10_000
	MaxNesting = 100
)

// The parser has no macros, so all, exists, map and filter arrive as the calls that were written.
var celParser = sync.OnceValues(func() (*parser.Parser, error) {
	return parser.NewParser(parser.MaxRecursionDepth(MaxNesting), parser.ErrorRecoveryLimit(1))
})

// WarmUp has cel-go's parser and checker build their tables, which takes milliseconds the first time.
// A caller that has files to read first can run it beside that.
var WarmUp = sync.OnceFunc(func() {
	if root, faults := Parse(`!(known(a.b) && a <= 1.5) || max(1, -b * (c + 2) / table.T.c(d)) > 0`); faults == nil && root != nil {
		_, _ = celEnvironment() // Check reports a failure
	}
})

var spelling = map[string]string{
	operators.Add: "+", operators.Subtract: "-", operators.Multiply: "*", operators.Divide: "/", operators.Negate: "neg",
	operators.Less: "<", operators.LessEquals: "<=", operators.Greater: ">", operators.GreaterEquals: ">=",
	operators.Equals: "==", operators.NotEquals: "!=", operators.In: "in", operators.Index: "[]",
	operators.LogicalAnd: "&&", operators.LogicalOr: "||", operators.LogicalNot: "!", operators.Conditional: "?:",
}

// Parse reads a formula. Its names are as written: each is a Ref until Resolve says otherwise.
func Parse(text string) (*Node, []Fault) {
	if utf8.RuneCountInString(text) > MaxLength {
		return nil, []Fault{faultf(0, "limit", "the formula is longer than the limit of %d characters", MaxLength)}
	}
	if strings.TrimSpace(text) == "" {
		return nil, []Fault{faultf(0, "syntax", "the formula is empty")}
	}
	p, err := celParser()
	if err != nil {
		return nil, []Fault{faultf(0, "syntax", "%v", err)}
	}
	c := newConverter(text)
	parsed, errs := p.Parse(common.NewTextSource(c.plain))
	if found := errs.GetErrors(); len(found) > 0 {
		return nil, []Fault{c.syntaxFault(found[0])}
	}
	c.info = parsed.SourceInfo()
	if root := c.convert(parsed.Expr()); len(c.faults) == 0 {
		return root, nil
	}
	return nil, c.faults
}

// A converter makes Nodes of cel-go's syntax tree.
type converter struct {
	text string
	// plain is the text with the signs that are pasted from the Code spelt as CEL has them.
	plain string
	// offsets has the byte offset in text of each character of plain.
	offsets []int
	// code is text with comments and the insides of strings blanked, for finding brackets.
	code   []byte
	info   *ast.SourceInfo
	faults []Fault
}

var pasted = map[rune]string{'−': "-", '–': "-", '≤': "<=", '≥': ">=", '≠': "!=", '×': "*", '\u00a0': " ", '\u202f': " ", '\u2009': " "}

func newConverter(text string) *converter {
	c := &converter{text: text, code: blankStringsAndComments(text)}
	var plain strings.Builder
	for i, r := range text {
		if sign, ok := pasted[r]; ok && c.code[i] == text[i] {
			plain.WriteString(sign)
			for range sign {
				c.offsets = append(c.offsets, i)
			}
			continue
		}
		plain.WriteRune(r)
		c.offsets = append(c.offsets, i)
	}
	c.plain, c.offsets = plain.String(), append(c.offsets, len(text))
	return c
}

func (c *converter) offset(character int) int {
	return c.offsets[max(0, min(character, len(c.offsets)-1))]
}

func (c *converter) refuse(at int, feature, instead string) *Node {
	c.faults = append(c.faults, faultf(at, "unsupported", "%s cannot be used in a formula", feature).hint(instead))
	return &Node{Start: at, End: at, At: at}
}

// refuseLeadingDot refuses CEL's way to escape a container. The name's dot is the last before end.
func (c *converter) refuseLeadingDot(end int) *Node {
	return c.refuse(max(0, bytes.LastIndexByte(c.code[:end+1], '.')), "a name that starts with a dot", "")
}

func (c *converter) convert(e ast.Expr) *Node {
	span, _ := c.info.GetOffsetRange(e.ID())
	at := c.offset(int(span.Start))
	switch e.Kind() {
	case ast.LiteralKind:
		return c.literal(e, at)
	case ast.IdentKind:
		if strings.HasPrefix(e.AsIdent(), ".") {
			return c.refuseLeadingDot(at)
		}
		return &Node{Op: Ref, Name: e.AsIdent(), Start: at, End: at + len(e.AsIdent()), At: at}
	case ast.SelectKind:
		before := len(c.faults)
		n, field := c.convert(e.AsSelect().Operand()), e.AsSelect().FieldName()
		if len(c.faults) > before {
			return n
		}
		if n.Op != Ref {
			return c.refuse(at, "a field of a computed value", "to read one item, use list.filter(x, …).map(x, x."+field+")[0]")
		}
		n.Name += "." + field
		n.End = at + strings.Index(string(c.code[at:]), field) + len(field)
		return c.enclose(n)
	case ast.ListKind:
		return c.enclose(&Node{Op: ListOf, Args: c.convertAll(e.AsList().Elements()), Start: at, End: at + 1, At: at})
	case ast.CallKind:
		return c.call(e.AsCall(), at)
	default:
		return c.refuse(at, "a map or message in { }", "use cases or a table")
	}
}

func (c *converter) convertAll(es []ast.Expr) []*Node {
	nodes := make([]*Node, len(es))
	for i, e := range es {
		nodes[i] = c.convert(e)
	}
	return nodes
}

func (c *converter) literal(e ast.Expr, at int) *Node {
	n := &Node{Op: Literal, Type: Number, Start: at, At: at, End: at + len(literalToken.Find(c.code[at:]))}
	switch value := e.AsLiteral().(type) {
	case types.Int:
		n.Number = float64(value)
	case types.Double:
		n.Number = float64(value)
	case types.String:
		n.Type, n.Text = Text, string(value)
	case types.Bool:
		n.Type, n.Text = Bool, strconv.FormatBool(bool(value))
		if value {
			n.Number = 1
		}
	case types.Null:
		return c.refuse(at, "null", "use known(x)")
	default:
		return c.refuse(at, "a value of type "+value.Type().TypeName(), "")
	}
	return n
}

func (c *converter) call(call ast.CallExpr, at int) *Node {
	name := call.FunctionName()
	n := &Node{Op: Call, Name: name, Start: at, End: at + 1, At: at}
	switch {
	case name == operators.Modulo:
		return c.refuse(at, "the remainder operator %", "write 25% as 0.25")
	case call.IsMemberFunction():
		return c.method(n, c.convert(call.Target()), call.Args())
	case spelling[name] != "":
		n.Name = spelling[name]
	case strings.HasPrefix(name, "."):
		return c.refuseLeadingDot(at)
	default:
		n.Start = max(0, strings.LastIndex(string(c.code[:at]), name))
		if n.At = n.Start; name == "neg" { // which would pass for the minus sign
			c.faults = append(c.faults, unknownFunction(n))
		}
	}
	if n.Args = c.convertAll(call.Args()); len(n.Args) > 2 && functions[n.Name].takes == aggregate.takes {
		c.checkCommas(n.Args)
	}
	return c.enclose(n)
}

// checkCommas refuses min(x, 0,5) and max(x, 1,200), which would be read as three numbers.
func (c *converter) checkCommas(args []*Node) {
	isDigit := func(at int) bool { return 0 <= at && at < len(c.code) && '0' <= c.code[at] && c.code[at] <= '9' }
	for i, arg := range args[1:] {
		var last *Node
		args[i].Walk(func(n *Node) { last = n })
		if comma := arg.Start - 1; last.Op == Literal && last.End == comma && isDigit(comma-1) && isDigit(comma+1) {
			c.faults = append(c.faults, faultf(comma, "syntax", "this comma may be part of a number").
				hint("decimals take a point and thousands no mark; between two numbers, put a space after the comma"))
		}
	}
}

// method converts target.name(args), which is a table look-up or a macro.
func (c *converter) method(n, target *Node, args []ast.Expr) *Node {
	n.At = max(0, strings.LastIndex(string(c.code[:n.At]), n.Name))
	if table, ok := strings.CutPrefix(target.Name+"."+n.Name, "table."); ok && target.Op == Ref {
		n.Op, n.Start, n.At, n.Args = Lookup, target.Start, target.Start, c.convertAll(args)
		n.Name, n.Column, _ = strings.Cut(table, ".")
		return c.enclose(n)
	}
	switch n.Name {
	case "all", "exists", "map", "filter":
		if len(args) != 2 || args[0].Kind() != ast.IdentKind {
			c.faults = append(c.faults, faultf(n.At, "syntax", "%s needs a name for the item and a formula, as in list.%[1]s(x, x.length > 1)", n.Name))
			return n
		}
		n.Op, n.Var, n.Args = Macro, args[0].AsIdent(), []*Node{target, c.convert(args[1])}
	case "size":
		n.Args = append([]*Node{target}, c.convertAll(args)...)
	default:
		return c.refuse(n.At, "."+n.Name+"()", "a list has all, exists, map and filter; a look-up starts with table.")
	}
	return c.enclose(n)
}
