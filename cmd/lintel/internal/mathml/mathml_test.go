package mathml

import (
	"encoding/xml"
	"go/ast"
	"go/parser"
	"html/template"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/lintel-rules/lintel/interp"
)

type element struct {
	XMLName  xml.Name
	Text     string    `xml:",chardata"`
	Children []element `xml:",any"`
}

// flat spells markup on one line. Braces group what the layout groups, so brackets are those that a reader sees.
func flat(t *testing.T, markup template.HTML, forms map[string]string) string {
	t.Helper()
	var root element
	if err := xml.Unmarshal([]byte(strings.ReplaceAll(string(markup), "<wbr>", "")), &root); err != nil {
		t.Fatalf("%v in %s", err, markup)
	}
	var spell func(element) string
	spell = func(e element) string {
		var parts []string
		for _, child := range e.Children {
			parts = append(parts, spell(child))
		}
		if form, ok := forms[e.XMLName.Local]; ok {
			return strings.NewReplacer("$1", parts[0], "$2", parts[len(parts)-1]).Replace(form)
		}
		return strings.ReplaceAll(e.Text, "\u00a0", " ") + strings.Join(parts, "")
	}
	return spell(root)
}

var braces = map[string]string{"mfrac": "{$1 over $2}", "msup": "$1^{$2}", "msub": "$1_{$2}", "msqrt": "√{$1}"}

const inputs = `scope = "t"
[inputs]
a = { about = "a", type = "number" }
b = { about = "b", type = "number" }
c = { about = "c", type = "number" }
p = { about = "p", type = "bool" }
q = { about = "q", type = "bool" }
note = { about = "note", type = "text" }
upper = { about = "upper", type = "number", symbol = "h_p" }
lower = { about = "lower", type = "number", symbol = "h_p" }
ratio = { about = "ratio", type = "number", symbol = "H/D" }
Sa = { about = "Sa", type = "number", symbol = "S_a(0.2)" }
prime = { about = "prime", type = "number", symbol = "h′_p" }
peak = { about = "peak", type = "number", symbol = "R" }
side = { about = "side", type = "number", symbol = "a" }
`

// ruleOf gives a code whose rule t.r, with the symbol R, has a formula.
func ruleOf(t *testing.T, formula string) *interp.Code {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "rules", "t")
	if err := os.MkdirAll(dir, 0o755); err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"layer.toml": "format = 1\ntitle = 't'\nkind = 'edition'",
		"item.toml":  "scope = 'item'\nlist = true\ninputs.L = { about = 'L', type = 'number', symbol = 'L' }",
		"t.toml":     inputs + "[rules.r]\nabout = 'r'\ncite = '1.1.1.1.(1)'\nsymbol = 'R'\nvalue = '" + formula + "'",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	lib, err := interp.Open(filepath.Dir(filepath.Dir(dir)))
	if err != nil {
		t.Fatal(err)
	}
	code, err := lib.Code("t")
	if err != nil {
		t.Fatal(err)
	}
	return code
}

func TestFormulas(t *testing.T) {
	for formula, want := range map[string]string{
		"(a + b) * c":                     "(a+b)×c",
		"a + (b * c)":                     "a+b×c",
		"a - (b - c)":                     "a−(b−c)",
		"(a - b) - c":                     "a−b−c",
		"(a + b) / (c - 1)":               "{a+b over c−1}",
		"a / b / c":                       "{({a over b}) over c}",
		"a / (b / c)":                     "{a over ({b over c})}",
		"a * -b":                          "a×(−b)",
		"-(a + b)":                        "−(a+b)",
		"-pow(a, 2)":                      "−a^{2}",
		"pow(-a, 2)":                      "(−a)^{2}",
		"pow(-2, a)":                      "(−2)^{a}",
		"pow(a / b, 0.2)":                 "({a over b})^{0.2}",
		"pow(pow(a, b), c)":               "(a^{b})^{c}",
		"pow(sin(a), 2)":                  "(sin(a))^{2}",
		"sqrt(a + b) * abs(c)":            "√{a+b}×|c|",
		"floor(a) + ceil(b)":              "⌊a⌋+⌈b⌉",
		"1.50 * max(a, b)":                "1.50×max(a,b)",
		"p || q && a <= b":                "p or (q and a≤b)",
		"(p || q) && !(a != b)":           "(p or q) and not (a≠b)",
		"(a < b) == p":                    "(a<b)=p",
		"1 + (p ? a : b)":                 "1+(if p then a else b)",
		"max(p ? a : b, c)":               "max((if p then a else b),c)",
		"p ? q : p || q":                  "if p then q else (p or q)",
		`note in ["<b>", "&"]`:            "note∈[“<b>”,“&”]",
		"p && item.all(i, i.L > 1) && q":  "p and (for every i in item: i.L>1) and q",
		"sum(item.map(i, i.L))":           "sum([i.L for each i in item])",
		"size(item.filter(i, i.L > a))":   "size([i in item where i.L>a])",
		"Sa + prime":                      "S_{a}(0.2)+h′_{p}",
		"2 * ratio + pow(ratio, 2)":       "2×(H/D)+(H/D)^{2}",
		"upper + 1":                       "h_{p}+1",
		"upper - lower":                   "upper−lower",
		"2 * peak":                        "2×peak",
		"side + a":                        "side+a",
		"item.exists(a, a.L > side) || p": "(for some a in item: a.L>side) or p",
	} {
		contents, err := ruleOf(t, formula).Show("t.r")
		if err != nil {
			t.Fatal(err)
		}
		q := contents.Quantities[0]
		if got := flat(t, NewNotation(q.Name, q.Symbol, q.Value).Formula(q.Value.Term), braces); got != want {
			t.Errorf("%s is set as %s, not %s", formula, got, want)
		}
	}
}

func TestNegativeValuesAreBracketed(t *testing.T) {
	report, err := ruleOf(t, "a - a * pow(a, 2) + abs(a)").Explain([]string{"t.r"}, interp.Given{Name: "t.a", Value: "-3"})
	if err != nil {
		t.Fatal(err)
	}
	f := report.Steps[len(report.Steps)-1].Formula
	if got, want := flat(t, NewNotation("t.r", "R", f).Substituted(f.Term), braces), "−3−(−3×(−3)^{2})+|−3|"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func randomTerm(r *rand.Rand, depth int) (interp.Term, float64) {
	if depth == 0 || r.IntN(6) == 0 {
		x := []float64{-3, -2, 2, 3, 5, 7}[r.IntN(6)]
		return interp.Term{Kind: interp.TermLiteral, Text: strconv.Itoa(int(x))}, x
	}
	left, x := randomTerm(r, depth-1)
	right, y := randomTerm(r, depth-1)
	t := interp.Term{Kind: interp.TermCall, Text: []string{"+", "-", "*", "/", "neg", "pow"}[r.IntN(6)], Args: []interp.Term{left, right}}
	switch t.Text {
	case "neg":
		t.Args = t.Args[:1]
		return t, -x
	case "pow":
		t.Args[1] = interp.Term{Kind: interp.TermLiteral, Text: "2"}
		return t, x * x
	}
	return t, operate(t.Text, x, y)
}

func operate(sign string, x, y float64) float64 {
	return map[string]float64{"+": x + y, "-": x - y, "*": x * y, "/": x / y}[sign]
}

func valueOf(e ast.Expr) float64 {
	switch e := e.(type) {
	case *ast.ParenExpr:
		return valueOf(e.X)
	case *ast.UnaryExpr:
		return -valueOf(e.X)
	case *ast.IndexExpr:
		return math.Pow(valueOf(e.X), valueOf(e.Index))
	case *ast.BinaryExpr:
		return operate(e.Op.String(), valueOf(e.X), valueOf(e.Y))
	}
	x, _ := strconv.ParseFloat(e.(*ast.BasicLit).Value, 64)
	return x
}

// Go's parser stands in for a reader. An index binds to what is just before it, as an exponent does.
func TestWhatIsShownHasTheValueOfTheTree(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	for range 1000 {
		term, want := randomTerm(r, 4)
		shown := flat(t, NewNotation("r", "").Formula(term), map[string]string{"mfrac": "(($1)/($2))", "msup": "$1[$2]"})
		read, err := parser.ParseExpr(strings.NewReplacer("−", "-", "×", "*").Replace(shown))
		if err != nil {
			t.Fatalf("%s: %v", shown, err)
		}
		if got := valueOf(read); math.Abs(got-want) > 1e-9*math.Abs(want) {
			t.Fatalf("%s reads as %g, but the tree is %g", shown, got, want)
		}
	}
}

func TestNoTwoQuantitiesOfAShippedRuleLookAlike(t *testing.T) {
	lib, err := interp.Open()
	if err != nil {
		t.Fatal(err)
	}
	for _, layer := range lib.Layers() {
		code, err := lib.Code(layer.ID)
		if err != nil {
			t.Fatal(err)
		}
		contents, err := code.Show()
		if err != nil {
			t.Fatal(err)
		}
		for _, q := range contents.Quantities {
			formulas := []*interp.Formula{q.Value, q.Applies}
			for _, c := range q.Cases {
				formulas = append(formulas, c.When, c.Value)
			}
			n, owners := NewNotation(q.Name, q.Symbol, formulas...), map[string]string{}
			for _, name := range append(q.Uses, q.Name) {
				if n.Of(name) == "" {
					continue
				}
				look := flat(t, n.Of(name), nil)
				if other, taken := owners[look]; taken && other != name {
					t.Errorf("in %s of %s, %s stands for %s and %s", q.Name, layer.ID, look, other, name)
				}
				owners[look] = name
			}
		}
	}
}
