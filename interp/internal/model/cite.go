package model

import (
	"cmp"
	"slices"
	"strings"
)

// numbering splits "Table 9.23.13.7.-C" or "9.4.2.2.(4)(a)" into its numbers and letters.
func numbering(cite string) []string {
	parts := strings.FieldsFunc(strings.ToLower(cite), func(r rune) bool { return !isLetter(r) && !isDigit(r) })
	if len(parts) > 1 && slices.Contains([]string{"table", "figure", "note", "section", "subsection", "article", "sentence", "clause"}, parts[0]) {
		parts = parts[1:]
	}
	if len(parts) > 2 && parts[0] == "a" { // a Note
		parts = parts[1:]
	}
	return parts
}

// CompareNumbering orders citations as the Code does: 4.1.6.9 before 4.1.6.10, and numbers before words.
func CompareNumbering(a, b string) int {
	return cmp.Or(slices.CompareFunc(numbering(a), numbering(b), func(x, y string) int {
		xRest, yRest := strings.TrimLeftFunc(x, isDigit), strings.TrimLeftFunc(y, isDigit)
		if xRest == x || yRest == y {
			return cmp.Compare(x, y)
		}
		return cmp.Or(cmp.Compare(len(x)-len(xRest), len(y)-len(yRest)), cmp.Compare(x, y))
	}), cmp.Compare(a, b))
}

// Cites reports whether any of a comma-separated list of citations lies within a provision.
func Cites(cites, provision string) bool {
	within := numbering(provision)
	for cite := range strings.SplitSeq(cites, ",") {
		if parts := numbering(cite); len(within) > 0 && len(parts) >= len(within) && slices.Equal(parts[:len(within)], within) {
			return true
		}
	}
	return false
}

// ArticleOf gives the Article of the first citation, such as "9.4.2.2". It is empty if there is none.
func ArticleOf(cites string) string {
	const depth = 4
	first, _, _ := strings.Cut(cites, ",")
	first, _, _ = strings.Cut(first, "(")
	parts := numbering(first)
	if len(parts) < depth || slices.ContainsFunc(parts[:depth], func(part string) bool { return !isDigit(rune(part[0])) }) {
		return ""
	}
	return strings.ToUpper(strings.Join(parts[:depth], "."))
}
