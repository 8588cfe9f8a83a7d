package expr

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

func parse(t *testing.T, text string) *Node {
	t.Helper()
	root, faults := Parse(text)
	if faults != nil {
		t.Fatalf("%q: %v", text, faults)
	}
	return root
}

// Each node is listed, parents first, with a ‸ at its At unless that is its start.
func TestSpans(t *testing.T) {
	for text, want := range map[string]string{
		" 1.5e-3-2 ":                   "1.5e-3‸-2 | 1.5e-3 | 2",
		"0x1e-.5":                      "0x1e‸-.5 | 0x1e | .5",
		"2*-3 - - 4.5":                 "2*-3 ‸- - 4.5 | 2‸*-3 | 2 | -3 | - 4.5",
		"−1 ≤ x\u00a0×\u00a02":         "−1 ‸≤ x\u00a0×\u00a02 | −1 | x\u00a0‸×\u00a02 | x | 2",
		"-(a + b)":                     "-(a + b) | a ‸+ b | a | b",
		"((a)) * (b - (c))":            "((a)) ‸* (b - (c)) | a | b ‸- (c) | b | c",
		"!true||false":                 "!true‸||false | !true | true | false",
		"a && b && c":                  "a && b ‸&& c | a ‸&& b | a | b | c",
		"c ? 1 : (2)":                  "c ‸? 1 : (2) | c | 1 | 2",
		"roof . slope.s":               "roof . slope.s",
		`"é(" == t // (é` + "\n || u":  `"é(" == t // (é` + "\n ‸|| u" + ` | "é(" ‸== t | "é(" | t | u`,
		`'a\'//'in["""b"\""""]`:        `'a\'//'‸in["""b"\""""] | 'a\'//' | ["""b"\""""] | """b"\""""`,
		`r"\" == "≤"`:                  `r"\" ‸== "≤" | r"\" | "≤"`,
		"1in[1, 2,]":                   "1‸in[1, 2,] | 1 | [1, 2,] | 1 | 2",
		"[x][0]":                       "[x]‸[0] | [x] | x | 0",
		"max (max(), a )":              "max (max(), a ) | max() | a",
		"1 + table.C2.Ss(site.place)":  "1 ‸+ table.C2.Ss(site.place) | 1 | table.C2.Ss(site.place) | site.place",
		"(band).all(b, b.all).size( )": "(band).all(b, b.all).‸size( ) | (band).‸all(b, b.all) | band | b.all",
	} {
		var got []string
		parse(t, text).Walk(func(n *Node) {
			got = append(got, strings.TrimPrefix(text[n.Start:n.At]+"‸"+text[n.At:n.End], "‸"))
		})
		if strings.Join(got, " | ") != want {
			t.Errorf("got  %s\nwant %s", strings.Join(got, " | "), want)
		}
	}
}

func TestLiterals(t *testing.T) {
	for text, want := range map[string]Node{
		"3": {Type: Number, Number: 3}, "–0.45": {Type: Number, Number: -0.45}, "010": {Type: Number, Number: 10},
		"true": {Type: Bool, Number: 1, Text: "true"}, `"a – b ≤ \u00e9"`: {Type: Text, Text: "a – b ≤ é"},
	} {
		if n := parse(t, text); n.Op != Literal || n.Type != want.Type || n.Number != want.Number || n.Text != want.Text {
			t.Errorf("%s is %+v", text, n)
		}
	}
}

// checkFaults takes formulas with a ‸ where their one fault is, and the end of "message (hint)".
func checkFaults(t *testing.T, wants map[string]string) {
	t.Helper()
	for marked, want := range wants {
		before, after, _ := strings.Cut(marked, "‸")
		_, faults := compile(before+after, "")
		if len(faults) != 1 {
			t.Errorf("%.60s has the faults %v; want %q", marked, faults, want)
			continue
		}
		got := faults[0].Message
		if faults[0].Suggestion != "" {
			got += fmt.Sprintf(" (%s)", faults[0].Suggestion)
		}
		if !strings.HasSuffix(got, want) || faults[0].At != len(before) {
			t.Errorf("%.60s gives %q at %d; want %q", marked, got, faults[0].At, want)
		}
	}
}

func TestSyntaxFaults(t *testing.T) {
	checkFaults(t, map[string]string{
		"‸ ":                           "the formula is empty",
		"x +‸ \n":                      "the formula ends too soon",
		"x +‸ // more":                 "the formula ends too soon",
		"max(x, (1)‸":                  "a closing ) is missing",
		"x‸)":                          `unexpected ")"`,
		"x‸^2":                         "(write pow(x, 2) for a power)",
		"x*‸*2":                        "(write pow(x, 2) for a power)",
		"x‸²":                          "(write pow(x, 2) for a power)",
		"‸√x":                          "(write sqrt(x) for a root)",
		"x ‸= 1":                       "(write == to compare)",
		"x ‸=< 1":                      "(write <=)",
		"x ‸=> 1":                      "(write >=)",
		"x <‸> 1":                      `(write != for "is not")`,
		"c ‸AND c":                     `(write && for "and")`,
		"c ‸| c":                       `(write || for "or")`,
		"not ‸c":                       `(write ! for "not")`,
		"‸if(c, 1, 2)":                 "(write condition ? a : b, or use cases)",
		"if ‸c then 1 else 2":          "(write condition ? a : b, or use cases)",
		"x * 0‸,5":                     "(decimals take a point)",
		"min(x, 0‸,5)":                 "put a space after the comma)",
		"max(2 * 1‸,200 * x, x)":       "put a space after the comma)",
		"x < 1 ‸000":                   "(write a number without spaces)",
		"x < 30‸°":                     "(literals carry no unit)",
		"x < 3 ‸kPa":                   "(literals carry no unit, and write * to multiply)",
		"2‸x":                          "write * to multiply)",
		"2‸(x + 1)":                    "(write * to multiply)",
		"x * 25%‸":                     "(write 25% as 0.25)",
		"t == ‸“open”":                 "(use straight quotes)",
		"t == ‸‘open’":                 "(use straight quotes)",
		`t == ‸"open`:                  `no closing quote, or has a bad \ escape`,
		"x + ‸1e999":                   "this number is too large",
		"x ‸literal":                   `unexpected "literal"`,
		"x ‸recursion":                 `unexpected "recursion"`,
		"c &&\n\"é\" ≠ t &&\n\"é\" ‸t": `unexpected "t"`,
		"‸" + strings.Repeat("(", 101) + "1" + strings.Repeat(")", 101): "nested deeper than the limit of 100",
		"‸" + strings.Repeat("1", MaxLength+1):                          "longer than the limit of 10000 characters",
	})
}

func TestRefusedFeatures(t *testing.T) {
	const refused = " cannot be used in a formula"
	checkFaults(t, map[string]string{
		"x ‸% 2":                    "the remainder operator %" + refused + " (write 25% as 0.25)",
		`‸{"a": 1}`:                 "a map or message in { }" + refused + " (use cases or a table)",
		`‸{"a": 1}.a`:               "(use cases or a table)",
		"x == ‸null":                "null" + refused + " (use known(x))",
		"‸1u":                       "a value of type uint" + refused,
		`‸b"a"`:                     "a value of type bytes" + refused,
		"‸has(roof.slope)":          "has()" + refused + " (use known(x))",
		`‸timestamp("2026")`:        "timestamp()" + refused,
		"‸int(x)":                   "int()" + refused,
		`t.‸startsWith("a")`:        ".startsWith()" + refused + " (a list has all, exists, map and filter; a look-up starts with table.)",
		"band.‸exists_one(b, b.ok)": "a look-up starts with table.)",
		"band.‸map(b, b.ok, b.L)":   "as in list.map(x, x.length > 1)",
		"band.filter(b, c)[0]‸.L":   "(to read one item, use list.filter(x, …).map(x, x.L)[0])",
		"1 + ‸.x":                   "a name that starts with a dot" + refused,
		"1 + ‸. abs(x)":             "a name that starts with a dot" + refused,
	})
}

func TestCanonical(t *testing.T) {
	groups := [][]string{
		{"1.0 + x", "1.00+x", " (1) + (s.x) // one", "1e0 +\nx"},
		{"x + 1"}, {"1 + other.x"}, {"1.0000001 + x"}, {"a - b - c", "(a - b) - c"}, {"a - (b - c)"},
		{"-1", "−1.0", "-(1)"}, {"0", "-0.0"}, {"1"}, {"true"}, {`"1"`}, {`"a b"`, `'a b'`}, {`"a  b"`},
		{"a && b && c && d", "((a && b) && c) && d", "a && (b && c && d)"}, {"a && (b || c) && d"},
		{"x ≤ 1", "x <= 1"}, {"x < 1"}, {"table.T.a(x)"}, {"table.T.b(x)"}, {"size(band)", "band.size()"},
		{"band.all(b, band.all(c, b.L < c.L))", "band.all(c, band.all(b, c.L < b.L))"}, {"band.all(b, band.all(c, c.L < b.L))"},
		{"x +"}, {"x+"},
	}
	seen := map[string]string{}
	for _, group := range groups {
		want := Canonical(group[0], "s")
		if other, taken := seen[want]; taken {
			t.Errorf("%q is taken for %q", group[0], other)
		}
		seen[want] = group[0]
		for _, text := range group[1:] {
			if got := Canonical(text, "s"); got != want {
				t.Errorf("%q is %s, but %q is %s", text, got, group[0], want)
			}
		}
	}
	if Canonical("size(band) + sum(band.map(b, x))", "s") != Canonical("size(band) + sum(band.map(b, s.x))", "other") {
		t.Error("a list's name depends on the file's scope")
	}
}

func TestRewrite(t *testing.T) {
	for text, want := range map[string]string{
		"0.8*x + (x)":                        "0.8*2.5 + (2.5)",
		"\n  x // first\n\t≤  max(x,\n1)\n":  "2.5 ≤ max(2.5, 1)",
		`t == "x  // é" ? x : xx`:            `t == "x  // é" ? 2.5 : xx`,
		"(table.T(x, 1)) * band.map(b,x)[0]": "(7) * band.map(b,2.5)[0]",
	} {
		got := Rewrite(text, parse(t, text), func(n *Node) (string, bool) {
			if n.Op == Lookup {
				return "7", true
			}
			return "2.5", n.Op == Ref && n.Name == "x"
		})
		if got != want {
			t.Errorf("%q becomes %q; want %q", text, got, want)
		}
	}
}

// Faults lie within the text, and each node's span, cut out and read alone, means that node.
func FuzzFormula(f *testing.F) {
	for _, text := range []string{
		"-(x + 1.5e3) * max(x, 2) ≤ −4 && !c", `t in ["open", 'é'] // note`, "c ? table.T(x, t) : [1][0]",
		"sum(band.filter(b, b.ok).map(b, b.L)) / band.size()", `r"\" == """a"""`, "---x - --(1)",
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if len(text) > 200 || !utf8.ValidString(text) { // files are decoded first
			return
		}
		_, faults := compile(text, "band")
		if slices.ContainsFunc(faults, func(f Fault) bool { return f.At < 0 || f.At > len(text) || f.Message == "" }) {
			t.Fatalf("the faults are %v", faults)
		}
		if root, _ := Parse(text); root != nil {
			root.Walk(func(n *Node) {
				var want strings.Builder
				canonical(&want, n, "", nil)
				if cut := OneLine(text, n); n.At < n.Start || n.At >= n.End || Canonical(cut, "") != want.String() {
					t.Fatalf("%s has the span %q, and is at %d", &want, cut, n.At-n.Start)
				}
			})
		}
	})
}
