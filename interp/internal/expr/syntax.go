package expr

import (
	"bytes"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/google/cel-go/common"

	"github.com/lintel-rules/lintel/interp/internal/source"
)

const multiply = "write * to multiply"

// habits are what engineers write for what CEL spells otherwise. Each pattern matches a formula with
// a NUL where the parser stopped, and the first that does gives the hint.
var habits = [...]struct{ pattern, hint string }{
	{`\0[\^²]|\*\0\*`, "write pow(x, 2) for a power"},
	{`\0³`, "write pow(x, 3) for a power"},
	{`\0√`, "write sqrt(x) for a root"},
	{`\0=<`, "write <="},
	{`\0=>`, "write >="},
	{`\0=`, "write == to compare"},
	{`<\0>`, `write != for "is not"`},
	{`\0(&|and\b)`, `write && for "and"`},
	{`\0(\||or\b)`, `write || for "or"`},
	{`\bnot\s*\0`, `write ! for "not"`},
	{`\0if\b|\bif\s*\0`, "write condition ? a : b, or use cases"},
	{`\d\0,\d`, "decimals take a point"},
	{`\d[\s\pZ]\0\d{3}`, "write a number without spaces"},
	{`\0°`, "literals carry no unit"},
	{`\d\s*\0\pL`, "literals carry no unit, and " + multiply},
	{`%\s*\0`, "write 25% as 0.25"},
	{`\0[“”‘’«]`, "use straight quotes"},
	{`\0[(·]`, multiply},
}

func (c *converter) habitAt(at int) string {
	marked := strings.ToLower(c.text[:at] + "\x00" + c.text[at:])
	for _, habit := range &habits {
		if regexp.MustCompile(habit.pattern).MatchString(marked) {
			return habit.hint
		}
	}
	return ""
}

// syntaxFault words the parser's complaint, which speaks of its grammar, for the author.
func (c *converter) syntaxFault(e *common.Error) Fault {
	if strings.Contains(e.Message, "recursion limit") || strings.Contains(e.Message, "recursion depth") {
		return faultf(0, "limit", "the formula is nested deeper than the limit of %d", MaxNesting)
	}
	character := max(e.Location.Column(), 0)
	for _, line := range strings.SplitAfter(c.plain, "\n")[:max(0, min(e.Location.Line()-1, strings.Count(c.plain, "\n")))] {
		character += utf8.RuneCountInString(line)
	}
	at := c.offset(character)
	rest, end := strings.TrimSpace(c.text[at:]), len(bytes.TrimRightFunc(c.code, unicode.IsSpace))
	switch {
	case rest == "" && strings.Count(string(c.code), "(") > strings.Count(string(c.code), ")"):
		return faultf(end, "syntax", "a closing ) is missing")
	case rest == "":
		return faultf(end, "syntax", "the formula ends too soon").hint(c.habitAt(end))
	case strings.HasPrefix(e.Message, "invalid") && strings.HasSuffix(e.Message, "literal"):
		return faultf(at, "syntax", "this number is too large")
	case (rest[0] == '"' || rest[0] == '\'') && strings.Contains(e.Message, "token recognition"):
		return faultf(at, "syntax", "this text has no closing quote, or has a bad \\ escape")
	}
	_, width := utf8.DecodeRuneInString(rest)
	if word := strings.IndexFunc(rest+" ", func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' }); word > 0 {
		width = word
	}
	return faultf(at, "syntax", "unexpected %q", source.Shorten(rest[:width])).hint(c.habitAt(at))
}
