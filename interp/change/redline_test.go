package change

import (
	"cmp"
	"math/rand/v2"
	"strings"
	"testing"
)

func markedText(segments []Segment) string {
	var b strings.Builder
	for _, s := range segments {
		b.WriteString(map[Edit]string{Kept: s.Text, Removed: "‹" + s.Text + "›", Added: "«" + s.Text + "»"}[s.Edit])
	}
	return b.String()
}

func TestFormulaRedline(t *testing.T) {
	for _, c := range []struct{ before, after, afterScope, want string }{
		{"Cb * Ss + Sr", "Cb * Ss / 1.5 + Sr", "a", "Cb * Ss« / 1.5» + Sr"},
		{"1.0 * x + 2", "1.00*a.x + 3", "a", "1.00*a.x +‹ 2›« 3»"},
		{"x <= 10", "x < 10", "a", "x‹ <=›« <» 10"},
		{"max(x, -1)", "max(x, -1.5)", "a", "max(x,‹ -1›« -1.5»)"},
		{"x -1", "x -2", "a", "x -‹1›«2»"},
		{`z == "a b" // why`, `z == 'a c'`, "a", `z ==‹ "a b"›« 'a c'»`},
		{"2 * S", "2 * S", "b", "2 *‹ a.S›« b.S»"},
		{"l.all(i, i > 1)", "l.all(i, i > 2)", "b", "l.all(i, i >‹ 1›« 2»)"},
	} {
		if got := markedText(redlineField("value", formulaTokens(c.before, "a"), formulaTokens(c.after, c.afterScope), true).Segments); got != c.want {
			t.Errorf("%s to %s: got %s, want %s", c.before, c.after, got, c.want)
		}
	}
}

func TestSegmentsSpellBothTexts(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	words := []string{"x", " x", "a.x", " 1", "1.0 ", " -", "-2 ", "(", ")", " <= ", `"é"`, ", "}
	formula := func() string {
		var b strings.Builder
		for range random.IntN(12) {
			b.WriteString(words[random.IntN(len(words))])
		}
		return strings.Join(strings.Fields(b.String()), " ")
	}
	for range 2000 {
		before, after := formula(), formula()
		var was, is string
		for _, s := range redlineField("value", formulaTokens(before, "a"), formulaTokens(after, "a"), true).Segments {
			if s.Edit != Added {
				was += cmp.Or(s.Old, s.Text)
			}
			if s.Edit != Removed {
				is += s.Text
			}
		}
		if was != before || is != after {
			t.Fatalf("%q to %q: the segments spell %q to %q", before, after, was, is)
		}
	}
}
