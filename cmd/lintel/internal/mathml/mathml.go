// Package mathml typesets formulas.
//
// Each term becomes a box that knows how tightly it binds, and its parent brackets it where the tree
// would otherwise be misread. A [Notation] gives the quantities of one rule their symbols, and shows
// by name any two that would look alike.
package mathml

import (
	"html/template"
	"regexp"
	"strconv"
	"strings"

	"github.com/lintel-rules/lintel/interp"
)

var (
	relations = map[string]string{"<": "<", "<=": "≤", ">": ">", ">=": "≥", "==": "=", "!=": "≠", "in": "∈"}
	fences    = map[string][2]string{"abs": {"|", "|"}, "floor": {"⌊", "⌋"}, "ceil": {"⌈", "⌉"}}
	numeral   = regexp.MustCompile(`^[0-9.]+([eE][-+]?[0-9]+)?$`)
)

// Formula typesets a term in symbols.
func (n *Notation) Formula(t interp.Term) template.HTML { return setter{n, false}.term(t).html() }

// Substituted typesets a term with the values that an explanation saw.
func (n *Notation) Substituted(t interp.Term) template.HTML { return setter{n, true}.term(t).html() }

// IsStatement reports whether a term is set as a comparison or in words, and not as an amount.
func IsStatement(t interp.Term) bool {
	return setter{notation: &Notation{}}.term(t).level <= levelRelation
}

type setter struct {
	notation *Notation
	values   bool
}

func (s setter) term(t interp.Term) box {
	if s.values && t.Value != "" {
		return literal(t.Value)
	}
	args := make([]box, len(t.Args))
	for i, arg := range t.Args {
		args[i] = s.term(arg)
	}
	switch t.Kind {
	case interp.TermLiteral:
		return literal(t.Text)
	case interp.TermName:
		return s.notation.box(t)
	case interp.TermLookup:
		return apply(name(lookedUp(t)), args)
	case interp.TermList:
		return commas(args).fence("[", "]")
	case interp.TermMacro:
		return macro(t.Text, name(t.Name), args[0], args[1])
	}
	return call(t.Text, args)
}

// lookedUp does not repeat a table's name as that of its column.
func lookedUp(t interp.Term) string {
	if table := "table." + t.Name; t.Text == table+"."+t.Name {
		return table
	}
	return t.Text
}

func literal(text string) box {
	if rest, negative := strings.CutPrefix(text, "-"); negative {
		return negate(literal(strings.TrimSpace(rest)))
	}
	switch unquoted, err := strconv.Unquote(text); {
	case numeral.MatchString(text) && strings.ContainsAny(text, "eE"):
		return token("mn", "", text).at(levelFunction)
	case numeral.MatchString(text):
		return token("mn", "", text)
	case err == nil:
		return word("“" + unquoted + "”")
	case strings.HasPrefix(text, "["):
		var list box
		for part := range strings.SplitAfterSeq(text, ", ") {
			list = list.then(word(part))
		}
		return list.at(levelAtom)
	}
	return word(text)
}

func negate(b box) box {
	b = tight("−").glue(b.operand(levelProduct)).at(levelProduct)
	b.signed = true
	return b
}

func call(function string, args []box) box {
	if sign, ok := relations[function]; ok {
		return args[0].atLeast(levelSum).then(operator(sign).glue(args[1].atLeast(levelSum))).at(levelRelation)
	} else if pair, ok := fences[function]; ok {
		return args[0].fence(pair[0], pair[1])
	}
	switch function {
	case "+":
		return infix(args, "+", levelSum)
	case "-":
		return infix(args, "−", levelSum)
	case "*":
		return infix(args, "×", levelProduct)
	case "/":
		return fraction(args[0], args[1])
	case "neg":
		return negate(args[0])
	case "pow":
		return layout("msup", levelFunction, args[0].atLeast(levelAtom), args[1])
	case "sqrt":
		return layout("msqrt", levelFunction, args[0])
	case "&&":
		return logic(args, " and ", levelAnd)
	case "||":
		return logic(args, " or ", levelOr)
	case "!":
		return word("not ").glue(args[0].atLeast(levelFunction)).at(levelNot)
	case "?:":
		if args[2].level != levelPhrase {
			args[2] = args[2].atLeast(levelNot)
		}
		return word("if ").glue(args[0].atLeast(levelOr)).then(word(" then ").glue(args[1].atLeast(levelOr))).
			then(word(" else ").glue(args[2])).at(levelPhrase)
	case "[]":
		return args[0].atLeast(levelFunction).glue(args[1].fence("[", "]")).at(levelFunction)
	}
	return apply(token("mi", ` mathvariant="normal"`, function), args)
}

func infix(args []box, sign string, l level) box {
	return args[0].atLeast(l).then(operator(sign).glue(args[1].operand(l + 1))).at(l)
}

// fraction brackets a fraction within it, since the bars may come out equally long.
func fraction(above, below box) box {
	parts := []box{above, below}
	for i, part := range parts {
		if part.level == levelFraction {
			parts[i] = part.fence("(", ")")
		}
	}
	b := layout("mfrac", levelFraction, parts...)
	b.tall = true
	return b
}

// logic brackets "and" within "or" as well as the reverse: not every reader knows which binds first.
func logic(args []box, conjunction string, l level) box {
	for i, arg := range args {
		if arg.level != l {
			args[i] = arg.atLeast(levelNot)
		}
	}
	return args[0].then(word(conjunction).glue(args[1])).at(l)
}

func apply(function box, args []box) box {
	return function.glue(commas(args).fence("(", ")")).at(levelFunction)
}

func commas(items []box) box {
	if len(items) == 0 {
		return word("")
	}
	var list box
	for i, item := range items {
		if len(items) > 1 {
			item = item.atLeast(levelOr)
		}
		if i < len(items)-1 {
			item = item.glue(token("mo", ` lspace="0" rspace="0.3em"`, ","))
		}
		list = list.then(item)
	}
	return list
}

func macro(kind string, variable, list, body box) box {
	each := variable.glue(word(" in ")).glue(list.atLeast(levelFunction))
	switch kind {
	case "map":
		return body.atLeast(levelOr).then(word(" for each ").glue(each)).fence("[", "]")
	case "filter":
		return each.then(word(" where ").glue(body)).fence("[", "]")
	case "all":
		return word("for every ").glue(each).glue(word(": ")).then(body).at(levelPhrase)
	}
	return word("for some ").glue(each).glue(word(": ")).then(body).at(levelPhrase)
}
