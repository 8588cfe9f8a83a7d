package check_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/check"
)

var seeds = flag.Uint64("seeds", 25, "how many codes the property tests generate")

const generatedInputs = `scope = "t"
inputs.x = { about = "x", type = "number", min = 0, max = 10 }
inputs.y = { about = "y", type = "number" }
inputs.n = { about = "n", type = "integer", min = 0, max = 3 }
inputs.b = { about = "b", type = "bool", default = false }
inputs.c = { about = "c", choices = ["p", "q", "r"] }
rules.scaled = { about = "scaled", cite = "1.", value = "x / 1.4" }
rules.some = { about = "some", cite = "1.", applies = 'c != "p"', value = "n" }
`

// everyRegion has a value in each region that the generated conditions can tell apart, each
// threshold, and the numbers next to it. A blank is not given.
var everyRegion = [][]string{
	{"", "0", "0.699999999999", "0.7", "0.700000000001", "1", "1.39999999999", "1.4", "1.40000000001", "10"},
	{"", "-5", "-1", "-0.5", "0", "0.000000000001", "5"},
	{"", "0", "1", "2", "3"},
	{"", "true"},
	{"", "p", "q", "r"},
}

type generator struct {
	*rand.Rand
	named int // how many named conditions there are so far
}

func (g *generator) oneOf(options ...string) string { return options[g.IntN(len(options))] }

func (g *generator) condition(depth int) string {
	relation := g.oneOf(" < ", " <= ", " > ", " >= ", " == ", " != ")
	switch choice := g.IntN(10 + 8*depth); {
	case choice < 2:
		return "x" + relation + g.oneOf("0.7", "1.4")
	case choice < 4:
		return g.oneOf("0.5", "1") + relation + "scaled"
	case choice == 4:
		return g.oneOf("y", "-1 - y") + relation + g.oneOf("-1", "0")
	case choice == 5:
		return g.oneOf("n", "some", "2 * n - 1", "(b ? n : 1)", "max(n, 1)") + relation + g.oneOf("1", "1.5", "3")
	case choice == 6:
		return g.oneOf("b", `c == "p"`, `c != "q"`, `c in ["q", "r"]`)
	case choice == 7:
		return g.oneOf("known(x)", "known(c)", "known(some)", "applicable(some)")
	case choice < 10 && g.named > 0:
		return "named" + strconv.Itoa(g.IntN(g.named))
	case choice < 12:
		return "!(" + g.condition(max(depth-1, 0)) + ")"
	}
	return "(" + g.condition(depth-1) + g.oneOf(" && ", " || ") + g.condition(depth-1) + ")"
}

// rule has the number of each case as its value. Half of the conditions negate earlier ones, so that
// rules without faults are common.
func (g *generator) rule(name string) (text string, cases int) {
	text = fmt.Sprintf("[rules.%s]\nabout = 'r'\ncite = '1.'\n", name)
	if g.IntN(4) == 0 {
		text += "applies = '" + g.condition(0) + "'\n"
	}
	if g.IntN(4) == 0 {
		text += "with = { " + g.oneOf(`scaled = "x / 1.4 + 0"`, `scaled = "n / 2"`, `n = "1"`, `b = "y > 0"`, `c = '"q"'`) + " }\n"
	}
	var earlier []string
	for cases = 0; cases < 2+g.IntN(3); cases++ {
		when, over := g.condition(g.IntN(3)), ""
		switch rest := "!(" + strings.Join(earlier, " || ") + ")"; {
		case cases == 0:
		case g.IntN(3) == 0:
			when = rest
		case g.IntN(2) == 0:
			when = rest + " && " + when
		case g.IntN(2) == 0:
			over = fmt.Sprintf(", over = ['k%d']", g.IntN(cases))
		}
		text += fmt.Sprintf("cases.k%d = { when = '%s', value = '%[1]d'%[3]s }\n", cases, when, over)
		earlier = append(earlier, when)
	}
	if g.IntN(5) == 0 {
		text += fmt.Sprintf("cases.k%d = { otherwise = true, value = '%[1]d' }\n", cases)
		cases++
	}
	return text, cases
}

// sweep evaluates some rules on every combination of values, and gives what each came to: a status
// with its message, or a value.
func sweep(code *interp.Code, names []string, values [][]string) []map[string]bool {
	program := must(code.Prepare(interp.Request{Names: names, Varying: []string{"t.x", "t.y", "t.n", "t.b", "t.c"}[:len(values)]}))
	evaluator, seen := program.NewEvaluator(), make([]map[string]bool, len(names))
	for i := range seen {
		seen[i] = map[string]bool{}
	}
	var vary func(input int)
	vary = func(input int) {
		if input < len(values) {
			for _, value := range values[input] {
				if evaluator.Clear(input); value != "" {
					must(0, evaluator.Set(input, value))
				}
				vary(input + 1)
			}
			return
		}
		for i := range names {
			if value, status := evaluator.Value(i); status == interp.StatusValue {
				seen[i][value.String()] = true
			} else if seen[i][string(status)] = true; status == "conflict" || status == "error" {
				seen[i][evaluator.Result(i).Message] = true
			}
		}
	}
	vary(0)
	return seen
}

// Gaps, overlaps and dead cases are found exactly where brute force finds them, and none is left unproven.
func TestCasesAgainstBruteForce(t *testing.T) {
	tally := map[string]int{}
	for seed := range *seeds {
		g, text := &generator{Rand: rand.New(rand.NewPCG(seed, 5))}, generatedInputs
		for ; g.named < 3; g.named++ {
			text += fmt.Sprintf("rules.named%d = { about = 'n', cite = '1.', value = '%s' }\n", g.named, g.condition(1))
		}
		var names []string
		var sizes []int
		for i := range 12 {
			rule, cases := g.rule("r" + strconv.Itoa(i))
			text, names, sizes = text+rule, append(names, "t.r"+strconv.Itoa(i)), append(sizes, cases)
		}
		code := codeOf(t, text)
		report := must(check.Codes(t.Context(), code))
		confirm(t, code, report.Findings...)
		for i, seen := range sweep(code, names, everyRegion) {
			expect := func(want bool, kind, words string) {
				tally[fmt.Sprint(kind, " ", want)]++
				if want != slices.ContainsFunc(report.Findings, func(f check.Finding) bool {
					return f.Name == names[i] && f.Kind == kind && strings.Contains(f.Message, words)
				}) {
					t.Fatalf("seed %d, %s: %s %s should be %t\n%s", seed, names[i], kind, words, want, text)
				}
			}
			together := func(a, b string) bool {
				for message := range seen {
					if strings.Contains(message, a) && strings.Contains(message, b) {
						return true
					}
				}
				return false
			}
			expect(false, "not_proven", "")
			expect(seen["gap"], "gap", "")
			for k := range sizes[i] {
				name := "k" + strconv.Itoa(k)
				expect(!seen[strconv.Itoa(k)] && !together(name, name), "dead_case", name)
				for j := range k {
					expect(together("k"+strconv.Itoa(j), name), "overlap", fmt.Sprintf("k%d and %s", j, name))
				}
			}
		}
	}
	for _, kind := range []string{"gap", "overlap", "dead_case"} {
		if tally[kind+" true"] < 20 || tally[kind+" false"] < 20 {
			t.Errorf("the rules are too alike to test %s: %v", kind, tally)
		}
	}
	t.Log(tally)
}

func (g *generator) formula(depth int) string {
	if depth == 0 {
		return g.oneOf("x", "x", "y", "y", "n", "0", "1", "0.7", "2", "90")
	}
	a, b := g.formula(depth-1), g.formula(g.IntN(depth))
	switch g.IntN(6) {
	case 0:
		return g.oneOf("sqrt", "ln", "abs", "floor", "ceil", "round", "sin", "cos", "tan", "asin", "acos", "atan", "-") + "(" + a + ")"
	case 1:
		return g.oneOf("min", "max") + "(" + a + ", " + b + ")"
	case 2:
		return g.oneOf("pow("+a+", "+g.oneOf("2", "3", "0.5", "-1", "n")+")", "("+a+" < "+b+" ? "+g.formula(depth-1)+" : 1)")
	}
	return "(" + a + g.oneOf(" + ", " - ", " * ", " / ") + b + ")"
}

// With arbitrary arithmetic the check may give up, but it never calls proven what a sweep refutes.
func TestArithmeticIsSound(t *testing.T) {
	values := [][]string{{"0", "0.1", "0.7", "1", "1.3", "2", "7", "10"}, {"-90", "-2", "-1", "-0.7", "0", "0.5", "1", "2", "45", "90"}, {"0", "1", "2", "3"}}
	faults := 0
	for seed := range *seeds {
		g, text := &generator{Rand: rand.New(rand.NewPCG(seed, 7))}, generatedInputs
		var names []string
		for i := range 4 {
			text += fmt.Sprintf("[rules.r%d]\nabout = 'r'\ncite = '1.'\ncases.k0 = { when = '%s <= %s', value = '0' }\ncases.k1 = { when = '%s > %s', value = '1' }\n",
				i, g.formula(2), g.formula(1), g.formula(3), g.formula(0))
			names = append(names, "t.r"+strconv.Itoa(i))
		}
		code := codeOf(t, text)
		report := must(check.Codes(t.Context(), code))
		confirm(t, code, report.Findings...)
		for i, seen := range sweep(code, names, values) {
			told := func(kind, words string) bool {
				return slices.ContainsFunc(report.Findings, func(f check.Finding) bool {
					return f.Name == names[i] && f.Kind == kind && strings.Contains(f.Message, words)
				})
			}
			for _, c := range []struct{ status, kind, claim string }{
				{"gap", "gap", "always holds"}, {"conflict", "overlap", "together"}, {"error", "undefined", "has a value"},
			} {
				if seen[c.status] && !told(c.kind, "") && !told("not_proven", c.claim) {
					t.Fatalf("seed %d: %s comes to %v, but has no %s\n%s", seed, names[i], seen, c.kind, text)
				} else if seen[c.status] {
					faults++
				}
			}
			if seen["0"] && told("dead_case", "k0") || seen["1"] && told("dead_case", "k1") {
				t.Fatalf("seed %d: a case of %s that holds is called dead\n%s", seed, names[i], text)
			}
		}
	}
	if faults < 50 {
		t.Errorf("only %d faults were generated", faults)
	}
}
