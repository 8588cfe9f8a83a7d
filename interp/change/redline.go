package change

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/expr"
)

// A Segment is a run of a redline's text, with the space before it. Its Edit is Kept, Removed or Added.
// The segments that are not Added spell the old text, and those that are not Removed the new.
type Segment struct {
	Edit Edit   `json:"edit"`
	Text string `json:"text"`
	// Old is the old text's spelling of a run that is Kept, where that differs: 1.0 for 1.00.
	Old string `json:"old,omitempty"`
}

// A token is a word of prose, or a name, number, text or operator of a formula.
type token struct {
	// meaning is equal for tokens that are spelt differently and mean the same.
	text, meaning  string
	spaced, isName bool
}

var (
	formulaToken = regexp.MustCompile(`//[^\n]*|(?s:""".*?"""|'''.*?''')|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'` +
		`|[A-Za-z_]\w*(?:\.[A-Za-z_]\w*)*|0x[[:xdigit:]]+|\d*\.?\d+(?:[eE][-+]?\d+)?|[<>=!]=|&&|\|\||\S`)
	proseToken    = regexp.MustCompile(`[^\s,;]+(?:[,;][^\s,;]+)*|\S`)
	macroVariable = regexp.MustCompile(`\.\s*(?:all|exists|map|filter)\s*\(\s*(\w+)`)
)

func splitTokens(text string, pattern *regexp.Regexp) []token {
	var tokens []token
	end := 0
	for _, span := range pattern.FindAllStringIndex(text, -1) {
		word := text[span[0]:span[1]]
		tokens, end = append(tokens, token{word, word, span[0] > end && end > 0, false}), span[1]
	}
	return tokens
}

func proseTokens(text string) []token { return splitTokens(text, proseToken) }

// formulaTokens drops comments, and knows a bare name by its full one.
func formulaTokens(text, scope string) []token {
	notNames := []string{"true", "false", "in"}
	for _, found := range macroVariable.FindAllStringSubmatch(text, -1) {
		notNames = append(notNames, found[1])
	}
	tokens := slices.DeleteFunc(splitTokens(text, formulaToken), func(t token) bool { return strings.HasPrefix(t.text, "//") })
	tokens = joinSigns(tokens)
	for i := range tokens {
		t := &tokens[i]
		t.spaced = t.spaced && i > 0
		called := i+1 < len(tokens) && tokens[i+1].text == "("
		switch first := t.text[0]; {
		case (first == '"' || first == '\'') && len(t.text) > 1:
			t.meaning = `"` + t.text[1:len(t.text)-1]
		case first == '_' || 'a' <= first|0x20 && first|0x20 <= 'z':
			if !called && !slices.Contains(notNames, t.text) {
				t.meaning, t.isName = expr.Absolute(scope, t.text), true
			}
		default:
			if x, err := strconv.ParseFloat(t.text, 64); err == nil {
				t.meaning = strconv.FormatFloat(x, 'g', -1, 64)
			}
		}
	}
	return tokens
}

// joinSigns makes one token of a negative number, so that a redline never shows its digits without the sign.
func joinSigns(tokens []token) []token {
	var joined []token
	for i, t := range tokens {
		isSigned := i > 0 && tokens[i-1].text == "-" && !t.spaced && strings.Contains("0123456789.", t.text[:1]) &&
			(i == 1 || strings.Contains("([,?:+-*/<>=&|", tokens[i-2].text[len(tokens[i-2].text)-1:]))
		if isSigned {
			joined[len(joined)-1].text += t.text
		} else {
			joined = append(joined, t)
		}
	}
	return joined
}

func joinTokens(tokens []token) string {
	var b strings.Builder
	for _, t := range tokens {
		if t.spaced {
			b.WriteByte(' ')
		}
		b.WriteString(t.text)
	}
	return b.String()
}

// spellOutScopes writes in full a bare name that stands for one quantity before and another after,
// which would otherwise be struck out and put back alike.
func spellOutScopes(before, after []token) {
	meanings := map[string]string{}
	for _, t := range before {
		if t.isName {
			meanings[t.text] = t.meaning
		}
	}
	ambiguous := map[string]bool{}
	for _, t := range after {
		if meaning, ok := meanings[t.text]; ok && meaning != t.meaning && t.isName {
			ambiguous[t.text] = true
		}
	}
	for _, tokens := range [][]token{before, after} {
		for i, t := range tokens {
			if ambiguous[t.text] && t.isName {
				tokens[i].text = t.meaning
			}
		}
	}
}

// A sharedRun is a stretch of tokens that two texts have in common, at a position in each.
type sharedRun struct{ before, after, length int }

// sharedRuns takes the longest run that the texts share, and then does the same on each side of it.
// That keeps phrases whole, where a longest common subsequence would match stray brackets.
func sharedRuns(before, after []token, atBefore, atAfter int) []sharedRun {
	var best sharedRun
	lengths := make([]int, len(after)+1)
	for i := range before {
		for j := len(after) - 1; j >= 0; j-- {
			if lengths[j+1] = 0; before[i].meaning == after[j].meaning {
				lengths[j+1] = lengths[j] + 1
			}
			if n := lengths[j+1]; n > best.length || n > 0 && n == best.length && i+1-n == best.before {
				best = sharedRun{i + 1 - n, j + 1 - n, n}
			}
		}
	}
	if best.length == 0 {
		return nil
	}
	endBefore, endAfter := best.before+best.length, best.after+best.length
	return slices.Concat(sharedRuns(before[:best.before], after[:best.after], atBefore, atAfter),
		[]sharedRun{{atBefore + best.before, atAfter + best.after, best.length}},
		sharedRuns(before[endBefore:], after[endAfter:], atBefore+endBefore, atAfter+endAfter))
}

// cutRedline marks what differs between two texts. Between two changes, a shared run shorter than
// shortest is taken for chance.
func cutRedline(before, after []token, shortest int) []Segment {
	const mostPairs = 250_000 // alignment is at worst cubic; longer texts are replaced whole
	var runs []sharedRun
	if len(before)*len(after) <= mostPairs {
		runs = sharedRuns(before, after, 0, 0)
	}
	shared := 0
	runs = slices.DeleteFunc(runs, func(r sharedRun) bool {
		atEdge := r.before+r.after == 0 || r.before+r.length == len(before) && r.after+r.length == len(after)
		if r.length < shortest && !atEdge {
			return true
		}
		shared += r.length
		return false
	})
	if 4*shared < min(len(before), len(after)) { // a rewriting reads better whole
		runs = nil
	}
	var segments []Segment
	i, j := 0, 0
	for _, r := range append(runs, sharedRun{len(before), len(after), 0}) {
		kept := Segment{Kept, joinTokens(after[r.after : r.after+r.length]), joinTokens(before[r.before : r.before+r.length])}
		if kept.Old == kept.Text {
			kept.Old = ""
		}
		for _, s := range []Segment{{Edit: Removed, Text: joinTokens(before[i:r.before])}, {Edit: Added, Text: joinTokens(after[j:r.after])}, kept} {
			if s.Text != "" {
				segments = append(segments, s)
			}
		}
		i, j = r.before+r.length, r.after+r.length
	}
	return segments
}
