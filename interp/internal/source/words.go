package source

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Fold gives the form in which names typed by people are matched: without regard to case, accents,
// the kind of dash or apostrophe, or spacing.
func Fold(s string) string {
	if isFolded(s) {
		return s
	}
	if !strings.ContainsFunc(s, func(r rune) bool { return r >= utf8.RuneSelf || r == '`' }) {
		return strings.Join(strings.Fields(strings.ToLower(s)), " ")
	}
	var b strings.Builder
	for _, r := range norm.NFKD.String(s) {
		switch {
		case unicode.In(r, unicode.Mn, unicode.Cf):
		case r == '’', r == '‘', r == 'ʼ', r == '`':
			b.WriteByte('\'')
		case r == '−', unicode.Is(unicode.Pd, r):
			b.WriteByte('-')
		default:
			b.WriteRune(unicode.ToLower(r))
		}
	}
	return strings.Join(strings.Fields(b.String()), " ")
}

func isFolded(s string) bool {
	for i := range len(s) {
		if c := s[i]; c <= ' ' || c >= utf8.RuneSelf || c == '`' || 'A' <= c && c <= 'Z' {
			return false
		}
	}
	return true
}

// ParseBool reads true and false as people and spreadsheets write them, in English and French.
func ParseBool(s string) (value, ok bool) {
	switch Fold(s) {
	case "true", "yes", "y", "vrai", "oui", "1":
		return true, true
	case "false", "no", "n", "faux", "non", "0":
		return false, true
	}
	return false, false
}

// DidYouMean asks about the candidates nearest to word. It is empty if none is near.
func DidYouMean(word string, candidates []string) string {
	near := Nearest(word, candidates)
	if len(near) == 0 {
		return ""
	}
	for i, name := range near {
		if strings.Contains(name, " ") {
			near[i] = `"` + name + `"`
		}
	}
	return "did you mean " + Join(near, "or") + "?"
}

// Nearest gives up to three candidates that word could be a slip for: a few letters off, or with a
// scope or a bracketed part left out.
func Nearest(word string, candidates []string) []string {
	const longest = 100 // keeps the quadratic distance cheap on junk
	folded := Fold(word)
	letters := []rune(folded)
	if len(letters) == 0 || len(letters) > longest {
		return nil
	}
	type match struct {
		name string
		cost int
	}
	var matches []match
	for _, name := range candidates {
		other := Fold(name)
		stem := other
		if i := strings.IndexAny(other, "(,"); i > 0 {
			stem = strings.TrimSpace(other[:i])
		}
		if name == word || len(other) > 2*longest {
			continue
		}
		cost := min(distance(letters, []rune(other)), distance(letters, []rune(stem)))
		if strings.HasSuffix(other, "."+folded) {
			cost = 0
		} else if len(letters) > 3 && strings.HasPrefix(other, folded) {
			cost = min(cost, 2)
		}
		if cost <= min(3, (len(letters)+2)/3, max(len(letters), len(other))-1) {
			matches = append(matches, match{name, cost})
		}
	}
	slices.SortFunc(matches, func(a, b match) int { return cmp.Or(cmp.Compare(a.cost, b.cost), cmp.Compare(a.name, b.name)) })
	var names []string
	for _, m := range slices.Compact(matches) {
		if m.cost == matches[0].cost && len(names) < 3 {
			names = append(names, m.name)
		}
	}
	return names
}

// distance counts the insertions, deletions, changes and swaps of neighbours between two words.
func distance(a, b []rune) int {
	older, last, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range last {
		last[j] = j
	}
	for i := range a {
		row[0] = i + 1
		for j := range b {
			change := last[j]
			if a[i] != b[j] {
				change++
			}
			row[j+1] = min(change, last[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
		older, last, row = last, row, older
	}
	return last[len(b)]
}

// Join lists words as a sentence does: "a, b and c".
func Join(words []string, conjunction string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " " + conjunction + " " + words[len(words)-1]
}

// Shorten cuts user text to a length that a message can quote.
func Shorten(s string) string {
	const most = 60
	if utf8.RuneCountInString(s) <= most {
		return s
	}
	return string([]rune(s)[:most]) + "…"
}
