package suite

import (
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/number"
)

// An edit is one slip of the pen: text in the place of a span of a formula.
type edit struct {
	start, end int
	text       string
	// context is the part of the formula that is shown with it.
	context *expr.Node
}

func (e edit) apply(formula string) string { return formula[:e.start] + e.text + formula[e.end:] }

var swaps = map[string]string{
	"<": "<=", "<=": "<", ">": ">=", ">=": ">", "==": "!=", "!=": "==", "&&": "||", "||": "&&", "!": "", "neg": "",
	"+": "-", "-": "+", "*": "/", "/": "*", "min": "max", "max": "min", "floor": "ceil", "ceil": "floor",
	"sin": "cos", "cos": "sin", "all": "exists", "exists": "all",
}

// editsOf gives one edit for each operator and constant of a formula.
func editsOf(r rule, f *model.Formula) []edit {
	var edits []edit
	var visit func(n, parent *expr.Node)
	visit = func(n, parent *expr.Node) {
		context := parent
		if parent == nil {
			context = n
		}
		switch swap, swappable := swaps[n.Name]; {
		case n.Op == expr.Literal && n.Type == expr.Number:
			edits = append(edits, edit{n.Start, n.End, nudged(r, f, n, parent), context})
		case n.Op == expr.Literal && n.Type == expr.Bool:
			edits = append(edits, edit{n.Start, n.End, map[string]string{"true": "false", "false": "true"}[n.Text], context})
		case (n.Op == expr.Call || n.Op == expr.Macro) && swappable && !isIdentity(n):
			width := len(n.Name)
			if n.Name == "neg" || !strings.HasPrefix(f.Text[n.At:], n.Name) { // ≤, × and the like
				_, width = utf8.DecodeRuneInString(f.Text[n.At:])
			}
			edits = append(edits, edit{n.At, n.At + width, swap, n})
		}
		for _, arg := range n.Args {
			visit(arg, n)
		}
	}
	visit(f.Root, nil)
	return edits
}

// isIdentity is true for x * 1, x / 1, x + 0 and x - 0, which a swap leaves the same formula.
func isIdentity(n *expr.Node) bool {
	neutral, arithmetic := map[string]float64{"*": 1, "/": 1, "+": 0, "-": 0}[n.Name]
	return arithmetic && n.Args[1].Op == expr.Literal && n.Args[1].Number == neutral
}

// nudged moves a constant by one in its last written digit, or by a tenth if it is one digit that
// need not be whole. A threshold moves the way that swapping < and <= does not already test.
func nudged(r rule, f *model.Formula, n, parent *expr.Node) string {
	step := stepOf(f.Text[n.Start:n.End], n.Number)
	if step == 1 && math.Abs(n.Number) < 10 && !mustBeWhole(r, n, parent) {
		step = 0.1
	}
	if parent != nil && isThreshold(parent) && (parent.Name == "<" || parent.Name == ">=") == (n == parent.Args[1]) {
		step = -step
	}
	return number.Format(n.Number + step)
}

// stepOf is one in the last digit of a number as it was written.
func stepOf(written string, x float64) float64 {
	if strings.ContainsAny(written, "eExX") {
		written = number.Format(x)
	}
	_, decimals, _ := strings.Cut(written, ".")
	return math.Pow10(-len(decimals))
}

// mustBeWhole is true for a position, a count of places, and what is compared with a whole number.
func mustBeWhole(r rule, n, parent *expr.Node) bool {
	switch {
	case parent == nil:
		return r.Integer
	case parent.Op == expr.Call && (parent.Name == "[]" || parent.Name == "round"):
		return n != parent.Args[0]
	}
	return parent.IsComparison() && slices.ContainsFunc(parent.Args, func(side *expr.Node) bool {
		return side.Op == expr.Ref && r.code.Quantity(side.Name).Integer || side.Op == expr.Call && slices.Contains([]string{"size", "floor", "ceil"}, side.Name)
	})
}
