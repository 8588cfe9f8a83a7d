package mathml

import (
	"cmp"
	"html/template"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/lintel-rules/lintel/interp"
)

// A Notation says how the quantities of one rule's formulas are shown.
type Notation struct {
	subject interp.Term
	// quantities have each name once, in the order of first use, after the subject.
	quantities []interp.Term
	variables  []string
	// named has the text of the quantities that are not shown by symbol.
	named map[string]string
}

// NewNotation covers a quantity and the formulas that are shown with it. Nil formulas are left out.
func NewNotation(quantity, symbol string, formulas ...*interp.Formula) *Notation {
	subject := interp.Term{Kind: interp.TermName, Name: quantity, Symbol: symbol, Text: quantity[strings.LastIndexByte(quantity, '.')+1:]}
	n := &Notation{subject: subject, quantities: []interp.Term{subject}, named: map[string]string{}}
	for _, f := range formulas {
		if f != nil {
			n.gather(f.Term)
		}
	}
	for _, q := range n.quantities {
		if q.Symbol == "" {
			n.named[q.Name] = q.Text
		}
	}
	n.tellApart(func(q interp.Term) string { return q.Text })
	n.tellApart(func(q interp.Term) string { return q.Name })
	return n
}

func (n *Notation) gather(t interp.Term) {
	switch {
	case t.Kind == interp.TermMacro:
		n.variables = append(n.variables, t.Name)
	case n.isQuantity(t) && !slices.ContainsFunc(n.quantities, func(q interp.Term) bool { return q.Name == t.Name }):
		n.quantities = append(n.quantities, t)
	}
	for _, arg := range t.Args {
		n.gather(arg)
	}
}

// isQuantity is false of a quantity of a macro's item, such as b.L. Its symbol would not say whose it is.
func (n *Notation) isQuantity(t interp.Term) bool {
	owner, _, dotted := strings.Cut(t.Text, ".")
	return t.Kind == interp.TermName && t.Name != "" && (!dotted || !slices.Contains(n.variables, owner))
}

// tellApart shows by a longer text each quantity that looks like another. The subject keeps its look.
func (n *Notation) tellApart(longer func(interp.Term) string) {
	looks, count := make([]string, len(n.quantities)), map[string]int{}
	for _, variable := range n.variables {
		count[variable] = 1
	}
	for i, q := range n.quantities {
		looks[i] = strings.ReplaceAll(cmp.Or(n.named[q.Name], q.Symbol), "_", "")
		count[looks[i]]++
	}
	for i, q := range n.quantities {
		if i > 0 && count[looks[i]] > 1 {
			n.named[q.Name] = longer(q)
		}
	}
}

func (n *Notation) box(t interp.Term) box {
	switch text, named := n.named[t.Name]; {
	case !n.isQuantity(t):
		return name(t.Text)
	case named:
		return name(text)
	}
	return symbol(t.Symbol)
}

// Subject typesets the quantity that the formulas are for.
func (n *Notation) Subject() template.HTML { return n.box(n.subject).html() }

// Of typesets a quantity as the formulas show it. It is empty for one that they do not name.
func (n *Notation) Of(quantity string) template.HTML {
	for _, q := range n.quantities {
		if q.Name == quantity {
			return n.box(q).html()
		}
	}
	return ""
}

// Symbol typesets a symbol on its own, such as "C_a0". It is empty if the symbol is.
func Symbol(text string) template.HTML {
	if text == "" {
		return ""
	}
	return symbol(text).html()
}

func name(text string) box { return token("mi", ` class="name" mathvariant="normal"`, text) }

func symbol(text string) box {
	base, rest, subscripted := strings.Cut(text, "_")
	b := letters(base)
	if subscripted {
		subscript, argument, applied := strings.Cut(rest, "(")
		if b = layout("msub", b.level, b, token("mi", ` mathvariant="normal"`, subscript)); applied {
			b = b.glue(word("(" + argument)).at(levelFunction)
		}
	}
	if strings.ContainsAny(text, "/+-−*×· ") { // a symbol such as H/D is itself a formula
		b.level = levelSum
		if strings.ContainsAny(text, "+-− ") {
			b.level = levelRelation
		}
	}
	return b
}

// letters sets a single letter in italics, with any primes, and a longer run upright.
func letters(text string) box {
	stem := strings.TrimRight(text, "′″'")
	b := token("mi", "", stem)
	if utf8.RuneCountInString(stem) > 1 {
		b.level = levelFunction
	}
	if stem != text {
		b = b.glue(word(text[len(stem):])).at(levelFunction)
	}
	return b
}
