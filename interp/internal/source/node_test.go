package source

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
	"unicode/utf8"
)

// parse reads JSON if the text starts as an object does, else TOML.
func parse(text string) (*Node, error) {
	file := &File{"f", decode([]byte(text))}
	if strings.HasPrefix(text, "{") {
		return ParseJSON(file)
	}
	return ParseTOML(file)
}

func mustParse(t *testing.T, text string) *Node {
	t.Helper()
	root, err := parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return root
}

func walk(n *Node, visit func(*Node)) {
	for _, child := range n.Children {
		visit(child)
		walk(child, visit)
	}
}

func TestPositions(t *testing.T) {
	for text, want := range map[string]string{
		"\uFEFF# é\r\nz = 1_000.50\r\n[b.'é']\r\n  c.d = { e = true, f = [ 'x', false,\r\n[2025-06-16]] }": "z 2:1 2:5 1000.50|b 3:2 3:2|é 3:4 3:4|c 4:3 4:3|d 4:5 4:9|" +
			"e 4:11 4:15 true|f 4:21 4:25|f 4:21 4:27 x|f 4:21 4:32 false|f 4:21 5:1|f 4:21 5:2 2025-06-16",
		"{\"é\" : -1.0e3,\r\n \"a\":[null, {\"b\":\"x\"} ,true]}": "é 1:2 1:8 -1.0e3|a 2:2 2:6|a 2:2 2:7|a 2:2 2:13|b 2:14 2:18 x|a 2:2 2:24 true",
	} {
		var got []string
		walk(mustParse(t, text), func(n *Node) {
			got = append(got, strings.TrimSpace(strings.ReplaceAll(fmt.Sprintf("%s %s %s %s", n.Key, n.KeyPos, n.Pos, n.Text), "f:", "")))
		})
		if strings.Join(got, "|") != want {
			t.Errorf("got  %s\nwant %s", strings.Join(got, "|"), want)
		}
	}
}

func TestInside(t *testing.T) {
	for text, want := range map[string]string{
		`v = "X"`:                       "f:1:6",
		`v = 'é\n X'`:                   "f:1:10",
		`v = "é\n\"\\ X"`:               "f:1:14",
		`v = "\u00e9\U0001F3E0\u2264X"`: "f:1:28",
		`v = "\xe9\eX"`:                 "f:1:12",
		"v = \"\"\"\r\na +\r\n  é + X\r\n\"\"\"": "f:3:7",
		"v = \"\"\"a \\  \n\n   X\"\"\"":         "f:3:4",
		"v = \"\"\"\\\n  \\\n X\"\"\"":           "f:3:2",
		"v = '''\n\n\\ 'é' X'''":                 "f:3:7",
		`v = """"é" X"""`:                        "f:1:12",
		`{"v": "é\u00e9\/ X"}`:                   "f:1:18",
		`{"v": "\ud83c\udfe0 X "}`:               "f:1:21",
		`{"v": "\ud83c\u00e9X "}`:                "f:1:20",
	} {
		n := mustParse(t, text).Get("v")
		if got := n.Inside(strings.Index(n.Text, "X")).String(); got != want {
			t.Errorf("%q has X at %s; want %s", text, got, want)
		}
	}
}

func TestNoBreakSpaces(t *testing.T) {
	root := mustParse(t, strings.ReplaceAll("# it's\n~a~=~['x',~\"1~0\"]~# c\nb\u202f= '''\n1~0'''~\n", "~", "\u00a0"))
	if a, b := root.Get("a").Texts(), root.Get("b").Value(); a[1] != "1\u00a00" || b != a[1] {
		t.Errorf("a is %q, and b is %q", a, b)
	}
}

func TestFaultsOfFiles(t *testing.T) {
	for text, want := range map[string][2]string{
		"a = 1\nb = 2 m":                   {"f:2:7: this is not valid TOML", "numbers with units go in quotes"},
		"a = é":                            {"f:1:5:", "U+00E9 'é'"},
		"a = 1,5":                          {"f:1:6:", "decimals take a point"},
		"'é' = “x”":                        {"f:1:7:", "straight quotes"},
		"a = 1\nb = \"x\nc = 2":            {"f:2:", "not valid TOML"},
		"a = 1\nb = \"\"\"x\nc = 2\n":      {"f:2:5:", "not valid TOML"},
		"a = 1\nb =":                       {"f:2:", "not valid TOML"},
		"a = 1\n[b":                        {"f:2:", "not valid TOML"},
		`a = "C:\data"`:                    {"f:1:", "single quotes"},
		"a = 1\na = 2":                     {"f:2:1:", "a is given twice; the first is on line 1"},
		"[a]\n[b]\n[a]":                    {"f:3:2:", "a is given twice"},
		"a = 1\n[a.b]":                     {"f:2:2:", "a is given twice"},
		"a = {b = 1, b = 2}":               {"f:1:13:", "b is given twice"},
		"[[case]]\na = 1":                  {"f:1:3:", "[case.first]"},
		"[[rules.Cs.cases]]":               {"f:1:3:", "[rules.Cs.cases.first]"},
		"a = nan":                          {"f:1:5:", "nan is not a finite decimal number"},
		"a = [-inf]":                       {"f:1:6:", "not a finite"},
		"a = 1e999":                        {"f:1:5:", "not a finite"},
		strings.Repeat("a.", 40) + "a = 1": {"f:1:", "limit of 32"},
		"a = " + strings.Repeat("[", 40) + strings.Repeat("]", 40): {"f:1:", "limit of 32"},
		"a = " + strings.Repeat("[", 1<<20):                        {"f:1:", "nested"},
		`{"a": 1,` + "\n" + `"a": 2}`:                              {"f:2:1:", "a is given twice"},
		`{"a": 1,}`:                                                {"f:1:9:", "not valid JSON"},
		`{"a": 1 "b": 2}`:                                          {"f:1:9:", "not valid JSON"},
		`{"a": NaN}`:                                               {"f:1:7:", "not valid JSON"},
		`{"a": 1e999}`:                                             {"f:1:7:", "not a finite"},
		`{"a": [1`:                                                 {"f:1:9:", "ends too soon"},
		`{} {}`:                                                    {"f:1:4:", "more follows"},
		`{"a":` + strings.Repeat("[", 40):                          {"f:1:", "limit of 32"},
	} {
		if _, err := parse(text); err == nil || !strings.HasPrefix(err.Error(), want[0]) || !strings.Contains(err.Error(), want[1]) {
			t.Errorf("%.50q gives %.300v; want %q", text, err, want)
		}
	}
}

func TestSchema(t *testing.T) {
	var ds Diagnostics
	root := mustParse(t, "toleranse = 1\nname = 2\nkeys = ['a', 1]\non = 2025-02-30\nday = 2025-06-16\nvalue = 3")
	sound := Schema{"tolerance": IsNumber, "name": IsText, "keys": IsTexts, "on": IsDate, "day": IsDate, "value": IsFormula}.Check(root, &ds)
	Require(root, &ds, "name", "cite")
	for _, want := range []string{
		`f:1:1: unknown key "toleranse"`, "did you mean tolerance?", "f:2:8: name must be text in quotes",
		"f:3:8: keys must be a list of texts", "f:4:6: on must be a date", "cite is missing",
	} {
		if !strings.Contains(ds.Error(), want) {
			t.Errorf("%s\nlacks %q", ds, want)
		}
	}
	if got := sound.Spelling(); got != "[day=2025-06-16,value=3]" || len(ds) != 5 {
		t.Errorf("%s is left, with %d faults", got, len(ds))
	}
}

func TestSpelling(t *testing.T) {
	a := mustParse(t, "x = 1.0\ny.z = ['a  b', 2]").Spelling()
	if b := mustParse(t, `{"y": {"z": ["a b", 2.00]}, "x": 1}`).Spelling(); a != b {
		t.Errorf("%s differs from %s", a, b)
	}
	if b := mustParse(t, "x = '1'\ny.z = ['a  b', 2]").Spelling(); a == b {
		t.Error("a text is taken for a number")
	}
}

// Errors are located, JSON is accepted only if it is valid, and each letter of a string is where
// Inside says, as itself or as an escape.
func FuzzParse(f *testing.F) {
	f.Add("[a.'b']\nc = { d = [1.5, true, \"x\\u00e9\\ty\"] } # é\ne = \"\"\"\nx \\\n  y\"\"\"\nf\u00a0= '''z'''")
	f.Add(`{"a": [1e3, null, "x\ud83c\udfe0y\n"], "b": {}}`)
	f.Fuzz(func(t *testing.T, text string) {
		root, err := parse(text)
		if err != nil {
			var ds Diagnostics
			if ds.Add(err); ds[0].Line == 0 || !strings.HasPrefix(err.Error(), "f:") {
				t.Fatalf("%v is not located", err)
			}
			return
		}
		file := root.Pos.File.Text
		if strings.HasPrefix(text, "{") && !json.Valid([]byte(file)) {
			t.Fatal("this is not JSON")
		}
		walk(root, func(n *Node) {
			for i, r := range n.Text {
				if got, _ := utf8.DecodeRuneInString(file[n.Inside(i).Offset:]); n.Kind == String && got != r && got != '\\' {
					t.Fatalf("byte %d of %q is placed at %q", i, n.Text, got)
				}
			}
		})
	})
}

func TestQuotedNumberIsExplained(t *testing.T) {
	root, _ := ParseTOML(&File{Name: "f", Text: `min = "0.5"`})
	var ds Diagnostics
	if Expect(root.Get("min"), IsNumber, &ds) || ds[0].Suggestion != "write it without quotes" {
		t.Errorf("got %v", ds)
	}
}
