package source

import (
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
