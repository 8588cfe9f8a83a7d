package expr

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// testNames has the list band, and the table T by a number and a text.
type testNames map[string]Sort

var names = testNames{
	"s.x": {Type: Number}, "s.c": {Type: Bool}, "s.t": {Text, []string{"open", "sheltered"}}, "s.free": {Type: Text}, "s.broken": {},
	"roof.slope": {Type: Number}, "band.L": {Type: Number}, "band.ok": {Type: Bool}, "band.kind": {Text, []string{"wood", "steel"}},
}

func (names testNames) Quantity(name string) (list string, ok bool) {
	if _, ok = names[name]; strings.HasPrefix(name, "band.") {
		list = "band"
	}
	return list, ok
}

func (testNames) IsList(name string) bool { return name == "band" }

func (testNames) Missing(name, _ string) (message, suggestion string) { return "no " + name, "" }

func (testNames) Table(name, _ string) (*Signature, *Fault) {
	if name != "T" {
		return nil, &Fault{Message: "no table " + name}
	}
	return &Signature{Column: "v", Keys: []Key{{"span", Number}, {"kind", Text}}}, nil
}

func (names testNames) typing(n *Node) Sort {
	if n.Op == Lookup {
		return Sort{Type: Number}
	}
	return names[n.Name]
}

func compile(text, list string) (*Node, []Fault) {
	root, faults := Parse(text)
	if faults == nil {
		faults = Resolve(root, "s", list, names)
	}
	if faults == nil {
		faults = Check(root, names, names.typing)
	}
	return root, faults
}

func TestTypes(t *testing.T) {
	for want, texts := range map[Type][]string{
		Number: {
			"1/2", "2*x", "-x", "c ? 1 : 2.5", "max(1, x, 3, 4)", "round(x, 2)", "min(x,1,x)", "max(0,5)", "table.T(x, t)", "table.T(1, c)", "size(band)", "band.size()",
			"sum(band.filter(b, b.ok).map(b, b.L))", "[1, x][0]", "max([1, 2].map(x, x * 2))", "broken + 1", "c ? broken : 1",
		},
		Bool: {
			"x == 10", "!c || x < 1", `t in ["open"]`, `free == "any"`, "known(t) && applicable(x)", `band.exists(b, b.name == "A")`,
			"band.all(a, band.all(b, a.L <= b.L))", `["open", "x"].exists(k, k == t)`, `"wood" in band.map(b, b.kind)`,
		},
		Text: {`c ? t : "other"`, "band.filter(b, b.ok).map(b, b.name)[0]"},
		List: {"band", "[1]", "band.map(b, b.L)"},
	} {
		for _, text := range texts {
			root, faults := compile(text, "")
			if faults != nil || root.Type != want || Infer(root, names.typing).Type != want {
				t.Errorf("%s: want %v, but have %+v, %v", text, want, root, faults)
				continue
			}
			root.Walk(func(n *Node) {
				if n.Type == Unknown && n.Name != "s.broken" {
					t.Errorf("%s: %s has no type", text, OneLine(text, n))
				}
			})
		}
	}
	root, _ := compile(`c ? t : (c ? "open" : "other")`, "")
	if got := Infer(root, names.typing).Choices; !slices.Equal(got, []string{"open", "sheltered", "other"}) {
		t.Errorf("the choices are %v", got)
	}
}

func TestNamesAreBound(t *testing.T) {
	root, faults := compile(`band.exists(x, x.L > band.L && x.name != band.name && [s.x].all(x, x > roof.slope)) && x > table.T(1, t)`, "band")
	if faults != nil {
		t.Fatal(faults)
	}
	var got []string
	root.Walk(func(n *Node) {
		if kind, ok := map[Op]string{Ref: "ref", ItemName: "name", Items: "items", Variable: "variable", Lookup: "table"}[n.Op]; ok {
			got = append(got, fmt.Sprintf("%s %s/%s", kind, n.Name, n.Var+n.Column))
		}
	})
	want := "items band/, ref band.L/x, ref band.L/, name band/x, name band/, ref s.x/, variable x/x, ref roof.slope/, ref s.x/, table T/v, ref s.t/"
	if strings.Join(got, ", ") != want {
		t.Errorf("got  %s\nwant %s", strings.Join(got, ", "), want)
	}
}

func TestNameFaults(t *testing.T) {
	checkFaults(t, map[string]string{
		"1 + ‸slope":             "no s.slope",
		"‸bands.all(b, b.ok)":    "no s.bands",
		"band.all(b, ‸b.no)":     "no band.no",
		"‸band.L":                "(reach the items with a macro, as in max(band.map(x, x.L)))",
		"band.all(b, ‸b)":        "say which of its quantities, as in b.name",
		"[1].all(b, ‸b.L > 1)":   "b is a plain value, with nothing after a dot",
		"‸sqr(x)":                "there is no function sqr (did you mean sqrt?)",
		"‸MAX(x, 1)":             "(did you mean max?)",
		"‸log(x)":                "(use ln(x), or ln(x) / ln(10))",
		"‸neg(x)":                "there is no function neg",
		"‸x(1 + x)":              "there is no function x (write * to multiply)",
		"‸f(x)":                  "there is no function f",
		"2 * ‸table.U(x)":        "no table U",
		"‸table.T(x)":            "table.T is read by span and kind: give one value for each, not 1",
		`t == ‸"shelteed"`:       "is not one of the choices: open or sheltered (did you mean sheltered?)",
		`‸"Open" != t`:           "(did you mean open?)",
		`t in ["open", ‸"shut"]`: "open or sheltered",

		`band.all(b, b.kind == ‸"iron")`:           "wood or steel",
		`band.map(b, b.kind).all(k, k == ‸"iron")`: "wood or steel",
		`‸"iron" in band.map(b, b.kind)`:           "wood or steel",
	})
}

func TestTypeFaults(t *testing.T) {
	checkFaults(t, map[string]string{
		"2 * (x ‸+ c) - 1":      "+ needs two numbers, but has a number and true or false",
		`t ‸+ "s"`:              "has text and text",
		`t ‸< "s"`:              "< needs two numbers, but has text and text",
		"‸-c":                   "- needs one number, but has true or false",
		"‸!x":                   "! needs a condition, but has a number",
		"0 < x ‸< 1":            "(write a < x < b as a < x && x < b)",
		"c ‸== 1":               "== needs two values of one type, but has true or false and a number",
		"x ‸&& c":               "&& needs two conditions, but has a number and true or false",
		"c ‸? 1 : t":            "has true or false, a number and text",
		"‸max(x)":               "max needs several numbers, or one list of numbers, but has a number",
		"‸min(1, c, 2, t)":      "has a number, true or false, a number and text",
		"‸sum(band)":            "has a list",
		"‸sqrt()":               "sqrt needs one number, but has nothing",
		"‸round(x, 1, 2)":       "has a number, a number and a number",
		"‸[1, t, 2]":            "a list needs values of one type, but has a number, text and a number",
		"‸[]":                   "has nothing",
		"x ‸in [t]":             "in needs a value and a list of that type, but has a number and a list",
		"band‸[0]":              "has a list and a number",
		"band.‸all(b, b.L)":     "all needs a list and a condition, but has a list and a number",
		"x.‸map(b, 1)":          "map needs a list and a value, but has a number and a number",
		"table.T(‸t, t)":        "the key span of table.T is a number, but this is text",
		"table.T(x, ‸x + 1)":    "the key kind of table.T is text, but this is a number",
		"table.T(x, ‸[t])":      "but this is a list",
		"table.T(x ‸+ t, free)": "has a number and text",
	})
}
