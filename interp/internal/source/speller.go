package source

import (
	"cmp"
	"math/bits"
	"slices"
	"strings"
)

// DidYouMean asks about the candidates nearest to word. It is empty if none is near.
func DidYouMean(word string, candidates []string) string {
	return NewSpeller(candidates).DidYouMean(word)
}

// Nearest gives up to three candidates that word could be a slip for: a few letters off, or with a
// scope or a bracketed part left out.
func Nearest(word string, candidates []string) []string { return NewSpeller(candidates).nearest(word) }

// A Speller is candidates made ready for many words, such as the places of a batch's rows.
type Speller struct {
	candidates []candidate
	// Slips is the most letters that may be wrong in a long word.
	Slips int
}

type candidate struct {
	name, folded string
	// stem is what stands before a bracket or a comma.
	whole, stem spelling
}

type spelling struct {
	letters []rune
	set     uint64 // a bit for each letter
}

func spell(folded string) spelling {
	s := spelling{letters: []rune(folded)}
	for _, r := range s.letters {
		s.set |= 1 << (r % 64)
	}
	return s
}

// longestWord keeps the quadratic distance cheap on junk.
const longestWord = 100

// NewSpeller folds the candidates.
func NewSpeller(candidates []string) Speller {
	all := make([]candidate, 0, len(candidates))
	for _, name := range candidates {
		c := candidate{name: name, folded: Fold(name)}
		if len(c.folded) > 2*longestWord {
			continue
		}
		c.whole = spell(c.folded)
		if c.stem = c.whole; strings.IndexAny(c.folded, "(,") > 0 {
			c.stem = spell(strings.TrimSpace(c.folded[:strings.IndexAny(c.folded, "(,")]))
		}
		all = append(all, c)
	}
	return Speller{candidates: all, Slips: 3}
}

// DidYouMean is the function of that name, for the speller's candidates.
func (s Speller) DidYouMean(word string) string {
	near := s.nearest(word)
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

func (s Speller) nearest(word string) []string {
	folded := Fold(word)
	typed, scoped := spell(folded), "."+folded
	length := len(typed.letters)
	if length == 0 || length > longestWord {
		return nil
	}
	type match struct {
		name string
		cost int
	}
	var matches []match
	for i := range s.candidates {
		c := &s.candidates[i]
		most := min(s.Slips, (length+2)/3, max(length, len(c.folded))-1)
		cost := min(typed.distanceUpTo(most, &c.whole), typed.distanceUpTo(most, &c.stem))
		if strings.HasSuffix(c.folded, scoped) {
			cost = 0
		} else if length > 3 && strings.HasPrefix(c.folded, folded) {
			cost = min(cost, 2, most)
		}
		if cost <= most && c.name != word {
			matches = append(matches, match{c.name, cost})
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

// distanceUpTo is exact up to most. One change adds or removes at most one letter of each word.
func (s *spelling) distanceUpTo(most int, other *spelling) int {
	longer := len(s.letters) - len(other.letters)
	if least := max(longer, -longer, bits.OnesCount64(s.set&^other.set), bits.OnesCount64(other.set&^s.set)); least > most {
		return least
	}
	return distance(s.letters, other.letters)
}

// distance counts the insertions, deletions, changes and swaps of neighbours between two words.
func distance(a, b []rune) int {
	var rows [3][2*longestWord + 1]uint8
	older, last, row := rows[0][:len(b)+1], rows[1][:len(b)+1], rows[2][:len(b)+1]
	for j := range last {
		last[j] = uint8(j)
	}
	for i := range a {
		row[0] = uint8(i + 1)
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
	return int(last[len(b)])
}
