package expr

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// Canonical spells a formula so that two which differ only in spacing, brackets, comments, the
// spelling of numbers or the scope of their files are equal. Text that does not parse stays as it is.
func Canonical(text, scope string) string {
	root, faults := Parse(text)
	if faults != nil {
		return text
	}
	var b strings.Builder
	canonical(&b, root, scope, nil)
	return b.String()
}

func canonical(b *strings.Builder, n *Node, scope string, vars []string) {
	switch {
	case n.Op == Literal && n.Type == Text:
		b.WriteString(strconv.Quote(n.Text))
	case n.Op == Literal && n.Type == Bool:
		b.WriteString(n.Text)
	case n.Op == Literal:
		if n.Number < 0 { // as -(1) is
			canonical(b, &Node{Op: Call, Name: "neg", Args: []*Node{{Type: Number, Number: -n.Number}}}, scope, vars)
		} else {
			b.WriteString(strconv.FormatFloat(math.Abs(n.Number), 'g', -1, 64))
		}
	case n.Op == Ref:
		head, field, _ := strings.Cut(n.Name, ".")
		if depth := slices.Index(vars, head); depth >= 0 {
			b.WriteString("#" + strconv.Itoa(depth) + field)
		} else {
			b.WriteString(Absolute(scope, n.Name))
		}
	default:
		b.WriteString("(" + strconv.Itoa(int(n.Op)) + n.Name + "." + n.Column)
		for i, arg := range operands(n) {
			b.WriteByte(' ')
			switch {
			case (n.Op == Macro || n.Op == Call && n.Name == "size") && i == 0 && arg.Op == Ref: // a list's name has no scope
				canonical(b, arg, "", vars)
			case n.Op == Macro && i == 1:
				canonical(b, arg, scope, append([]string{n.Var}, vars...))
			default:
				canonical(b, arg, scope, vars)
			}
		}
		b.WriteByte(')')
	}
}

// operands are a node's arguments, or all in a run of && or of ||, which brackets cannot change.
func operands(n *Node) []*Node {
	if n.Name != "&&" && n.Name != "||" {
		return n.Args
	}
	var all []*Node
	for _, arg := range n.Args {
		if arg.Name == n.Name {
			all = append(all, operands(arg)...)
		} else {
			all = append(all, arg)
		}
	}
	return all
}

// Rewrite gives a node's text on one line and without comments, with each node for which replace
// has an answer replaced by it.
func Rewrite(text string, root *Node, replace func(*Node) (string, bool)) string {
	code := blankStringsAndComments(text)
	var b strings.Builder
	done := root.Start
	keep := func(end int) {
		for ; done < end; done++ {
			switch {
			case code[done] == '"':
				b.WriteByte(text[done])
			case code[done] > ' ':
				b.WriteByte(code[done])
			case b.Len() > 0 && !strings.HasSuffix(b.String(), " "):
				b.WriteByte(' ')
			}
		}
	}
	var visit func(*Node)
	visit = func(n *Node) {
		if replacement, ok := replace(n); ok {
			keep(n.Start)
			b.WriteString(replacement)
			done = n.End
			return
		}
		for _, arg := range n.Args {
			visit(arg)
		}
	}
	visit(root)
	keep(root.End)
	return b.String()
}

// OneLine gives a node's text on one line and without comments.
func OneLine(text string, n *Node) string {
	return Rewrite(text, n, func(*Node) (string, bool) { return "", false })
}
