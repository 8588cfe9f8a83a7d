package source

import (
	"strings"
	"testing"
)

func TestFold(t *testing.T) {
	for text, want := range map[string]string{
		"MONTRÉAL": "montreal", "Montre\u0301al": "montreal", " St.\u00a0 John’s\t": "st. john's", "GWB–A": "gwb-a", "−1": "-1",
		"Baie-d`Urfé": "baie-d'urfe", "a\u200bb": "ab", "m²": "m2", "": "",
	} {
		if got := Fold(text); got != want {
			t.Errorf("Fold(%q) = %q; want %q", text, got, want)
		}
	}
}

func TestParseBool(t *testing.T) {
	for _, c := range []struct {
		texts     string
		value, ok bool
	}{{"TRUE|Yes|oui|VRAI|1| y ", true, true}, {"False|NO|non|faux|0", false, true}, {"|2|tru|n/a", false, false}} {
		for text := range strings.SplitSeq(c.texts, "|") {
			if value, ok := ParseBool(text); value != c.value || ok != c.ok {
				t.Errorf("ParseBool(%q) = %v, %v", text, value, ok)
			}
		}
	}
}

func TestSuggestions(t *testing.T) {
	candidates := []string{"tolerance", "roof.slope", "roof.width", "wall.width", "sheltered", "Ottawa (Orléans), ON", "Ss", "Sr", "Ss", "x"}
	for word, want := range map[string]string{
		"toleranse": "tolerance", "toelrance": "tolerance", "toler": "tolerance", "SHELTERED": "sheltered", "slope": "roof.slope",
		"width": "roof.width or wall.width", "ottawa": `"Ottawa (Orléans), ON"`, "Sx": "Sr, Ss or x", "ss": "Ss",
		"banana": "", "q": "", "": "", strings.Repeat("x", 1000): "",
	} {
		if want != "" {
			want = "did you mean " + want + "?"
		}
		if got := DidYouMean(word, candidates); got != want {
			t.Errorf("%q gives %q; want %q", word, got, want)
		}
	}
}

func TestDiagnosticText(t *testing.T) {
	f := &File{"f", "one\n\té = x\n" + strings.Repeat("a", 300) + "X" + strings.Repeat("b", 300)}
	var ds Diagnostics
	ds.Add(nil)
	if ds.Add(f.At(3).Errorf("k", "odd").AsWarning()); ds.Err() != nil {
		t.Error("a warning is an error")
	}
	ds.Add(Diagnostics{f.At(strings.Index(f.Text, "X")).Errorf("k", "long"), f.At(10).Errorf("k", "bad").Suggest("x", []string{"xy"}), ds[0]})
	want := "f:1:4: warning: odd\n    one\n       ^\n" +
		"f:2:6: bad\n     é = x\n         ^\n    did you mean xy?\n" +
		"f:3:301: long\n    …" + strings.Repeat("a", 100) + "X" + strings.Repeat("b", 99) + "…\n" + strings.Repeat(" ", 105) + "^"
	if got := ds.Err().Error(); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
