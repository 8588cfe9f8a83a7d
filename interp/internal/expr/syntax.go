package expr

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/google/cel-go/common"

	"github.com/lintel-rules/lintel/interp/internal/source"
)

// habits are what engineers write for what CEL spells otherwise.
var habits = map[string]string{
	"^": "write pow(x, 2) for a power", "²": "write pow(x, 2) for a power", "³": "write pow(x, 3) for a power",
	"=": "write == to compare", "&": `write && for "and"`, "|": `write || for "or"`,
	"and": `write && for "and"`, "or": `write || for "or"`, "if": "write condition ? a : b, or use cases",
	",": "decimals take a point", "°": "literals carry no unit", "“": "use straight quotes", "(": "write * to multiply",
}

// syntaxFault words the parser's complaint, which speaks of its grammar, for the author.
func (c *converter) syntaxFault(e *common.Error) Fault {
	if strings.Contains(e.Message, "recursion") {
		return faultf(0, "limit", "the formula is nested deeper than the limit of %d", MaxNesting)
	}
	character := max(e.Location.Column(), 0)
	for _, line := range strings.SplitAfter(c.plain, "\n")[:max(0, min(e.Location.Line()-1, strings.Count(c.plain, "\n")))] {
		character += utf8.RuneCountInString(line)
	}
	at := c.offset(character)
	rest := strings.TrimSpace(c.text[at:])
	switch {
	case rest == "" && strings.Count(string(c.code), "(") > strings.Count(string(c.code), ")"):
		return faultf(len(strings.TrimRight(c.text, " \t\n")), "syntax", "a closing ) is missing")
	case rest == "":
		return faultf(len(strings.TrimRight(c.text, " \t\n")), "syntax", "the formula ends too soon")
	case strings.Contains(e.Message, "literal"):
		return faultf(at, "syntax", "this number is too large")
	case (rest[0] == '"' || rest[0] == '\'') && strings.Contains(e.Message, "token recognition"):
		return faultf(at, "syntax", "this text has no closing quote, or has a bad \\ escape")
	}
	_, width := utf8.DecodeRuneInString(rest)
	if word := strings.IndexFunc(rest+" ", func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' }); word > 0 {
		width = word
	}
	token := rest[:width]
	hint := habits[strings.ToLower(token)]
	if token == "*" && strings.HasSuffix(c.text[:at], "*") {
		hint = habits["^"]
	}
	return faultf(at, "syntax", "unexpected %q", source.Shorten(token)).hint(hint)
}
