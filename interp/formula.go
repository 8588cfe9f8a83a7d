package interp

import (
	"slices"
	"strconv"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/number"
)

// A Formula is one expression of a rule.
type Formula struct {
	// Text is as its author spelt it, on one line.
	Text string `json:"text"`
	// Substituted is Text with the numbers put in. Only an explanation has it.
	Substituted string `json:"substituted,omitempty"`
	// Layer wrote it, at Location.
	Layer    string   `json:"layer"`
	Location Location `json:"location"`
	// Term is its tree, for typesetting.
	Term Term `json:"-"`
}

// A TermKind says what a Term is.
type TermKind string

// The kinds of Term.
const (
	// TermLiteral is a number, true or false, or a text in its quotes.
	TermLiteral TermKind = "literal"
	// TermName is a quantity, a list, an item's name or a macro's variable.
	TermName TermKind = "name"
	// TermCall applies a function or operator to Args. The minus sign is "neg", a choice "?:" and an index "[]".
	TermCall TermKind = "call"
	// TermLookup reads the table Name at Args.
	TermLookup TermKind = "lookup"
	// TermMacro is all, exists, map or filter: Args[1] for each Name in Args[0].
	TermMacro TermKind = "macro"
	// TermList is the list of its Args.
	TermList TermKind = "list"
)

// A Term is part of a formula.
type Term struct {
	Kind TermKind
	// Text is a literal or name as written, or the operator, function, macro or look-up that is applied.
	Text string
	// Name is the full name of a quantity or table, and Symbol the quantity's symbol, if it has one.
	Name, Symbol string
	// Value is what an explanation puts in the term's place: "…" if it was not needed. It is empty if the term stays.
	Value string
	Args  []Term
}

// formulaOf describes a formula, which may be nil, and what was seen of it, which may be nil too.
func formulaOf(code *model.Code, f *model.Formula, seen []eval.Observation) *Formula {
	if f == nil || f.Root == nil {
		return nil
	}
	values := substitutions(f.Root, seen)
	described := &Formula{Text: expr.OneLine(f.Text, f.Root), Layer: f.Entry.Layer.ID, Location: f.Pos.Location(), Term: termOf(code, f.Text, f.Root, values)}
	if seen != nil {
		described.Substituted = expr.Rewrite(f.Text, f.Root, func(n *expr.Node) (string, bool) {
			value, ok := values[n]
			if before := strings.TrimSpace(f.Text[:n.Start]); strings.HasPrefix(value, "-") && strings.LastIndexAny(before, "+-*/−×") >= max(len(before)-1, 0) {
				value = "(" + value + ")"
			}
			return value, ok
		})
	}
	return described
}

// substitutions has the text that stands for each name, inner look-up and mapped list. A macro's body
// has many values, so it has none here.
func substitutions(root *expr.Node, seen []eval.Observation) map[*expr.Node]string {
	values, inBody := map[*expr.Node]string{}, map[*expr.Node]bool{}
	root.Walk(func(n *expr.Node) {
		if n.Op == expr.Macro {
			n.Args[1].Walk(func(n *expr.Node) { inBody[n] = true })
		}
	})
	for _, o := range seen {
		n := o.Node
		switch isTest := n.Op == expr.Call && (n.Name == "known" || n.Name == "applicable" || n.Name == "size"); {
		case inBody[n], o.Status != eval.HasValue:
		case o.Type == expr.List:
			if !slices.ContainsFunc(o.Elements, func(v eval.Value) bool { return v.Status != eval.HasValue }) {
				texts := make([]string, len(o.Elements))
				for i, v := range o.Elements {
					texts[i] = substitute(v)
				}
				values[n] = "[" + strings.Join(texts, ", ") + "]"
			}
		case n.Op == expr.Ref, n.Op == expr.ItemName, isTest, n != root && (n.Op == expr.Lookup || n.Op == expr.Macro):
			values[n] = substitute(o.Value)
		}
	}
	lengthen(seen, values)
	elide(seen, inBody, values)
	return values
}

// elide marks the operands that were not needed.
func elide(seen []eval.Observation, inBody map[*expr.Node]bool, values map[*expr.Node]string) {
	evaluated := make(map[*expr.Node]bool, len(seen))
	for _, o := range seen {
		evaluated[o.Node] = true
		if n := o.Node; n.Op == expr.Call && (n.Name == "&&" || n.Name == "||" || n.Name == "?:") && o.Status == eval.HasValue && !inBody[n] {
			for _, arg := range n.Args {
				if !evaluated[arg] {
					values[arg] = "…"
				}
			}
		}
	}
}

// substitute gives six digits, which is enough to follow the sums by hand.
func substitute(v eval.Value) string {
	if v.Type == expr.Text {
		return strconv.Quote(v.Text)
	}
	return valueOf(v).format(func(x float64) string { return number.Significant(x, 6) })
}

// lengthen gives all their digits to the operands of an operation that six digits would seem to contradict.
func lengthen(seen []eval.Observation, values map[*expr.Node]string) {
	last := make(map[*expr.Node]eval.Value, len(seen))
	for _, o := range seen {
		if last[o.Node] = o.Value; o.Status == eval.HasValue && needsDigits(o, last) {
			o.Node.Walk(func(n *expr.Node) {
				if v := last[n]; values[n] != "" && v.Type == expr.Number {
					values[n] = number.Format(v.Number)
				}
			})
		}
	}
}

// needsDigits reports two sides that would look equal and are not, or a rounding that would go the other way.
func needsDigits(o eval.Observation, last map[*expr.Node]eval.Value) bool {
	switch n := o.Node; {
	case n.IsComparison(), n.Op == expr.Call && n.Name == "-":
		a, b := last[n.Args[0]], last[n.Args[1]]
		return a != b && substitute(a) == substitute(b)
	case n.Op == expr.Call && (n.Name == "floor" || n.Name == "ceil" || n.Name == "round"):
		shown := make([]float64, len(n.Args))
		for i, arg := range n.Args {
			shown[i], _ = strconv.ParseFloat(substitute(last[arg]), 64) // it was just printed
		}
		return eval.Apply(n.Name, shown...) != o.Number
	}
	return false
}

func termOf(code *model.Code, text string, n *expr.Node, values map[*expr.Node]string) Term {
	t := Term{Kind: TermName, Value: values[n]}
	switch n.Op {
	case expr.Call:
		t.Kind, t.Text = TermCall, n.Name
	case expr.Macro:
		t.Kind, t.Text, t.Name = TermMacro, n.Name, n.Var
	case expr.Lookup:
		t.Kind, t.Text, t.Name = TermLookup, strings.TrimSuffix("table."+n.Name+"."+n.Column, "."), n.Name
	case expr.ListOf:
		t.Kind = TermList
	case expr.Literal:
		t.Kind, t.Text = TermLiteral, expr.OneLine(text, n)
	case expr.Ref:
		t.Text, t.Name, t.Symbol = expr.OneLine(text, n), n.Name, code.Quantity(n.Name).Symbol
	default:
		t.Text = expr.OneLine(text, n)
	}
	for _, arg := range n.Args {
		t.Args = append(t.Args, termOf(code, text, arg, values))
	}
	return t
}
