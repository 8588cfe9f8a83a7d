package interp_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/google/cel-go/cel"
	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"

	"github.com/lintel-rules/lintel/interp"
)

// A generator writes formulas that both Lintel and plain CEL accept. Its numbers are small multiples
// of a quarter, so that CEL's exact comparisons and Lintel's 12-digit ones must agree.
type generator struct{ *rand.Rand }

func (g generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g generator) number(depth int) string {
	if depth == 0 {
		return g.pick("t.x", "t.y", "t.z", "0.0", "1.0", "2.5", "-0.75")
	}
	a, b := g.number(g.IntN(depth)), g.number(depth-1)
	switch g.IntN(8) {
	case 0:
		return fmt.Sprintf("(%s ? %s : %s)", g.condition(depth-1), a, b)
	case 1:
		return fmt.Sprintf("%s(%s, %s)", g.pick("min", "max"), a, b)
	case 2:
		return fmt.Sprintf("-(%s) / %s", b, g.pick("2.0", "4.0"))
	case 3:
		return fmt.Sprintf("[%s, %s].map(v, v * t.x)[%d]", a, b, g.IntN(2))
	case 4:
		return fmt.Sprintf("%s %s %s", a, g.pick("+", "-"), b)
	}
	return fmt.Sprintf("(%s %s %s)", a, g.pick("+", "-", "*"), b)
}

func (g generator) condition(depth int) string {
	if depth == 0 {
		return g.pick("t.p", "t.q", "true", "false", `t.s == "a"`, `t.s != "b"`)
	}
	a, b := g.number(depth-1), g.number(g.IntN(depth))
	switch g.IntN(7) {
	case 0:
		return "!(" + g.condition(depth-1) + ")"
	case 1, 2:
		return fmt.Sprintf("(%s %s %s %s %s)", g.condition(depth-1), g.pick("&&", "||"), g.condition(g.IntN(depth)), g.pick("&&", "||"), g.condition(0))
	case 3:
		return fmt.Sprintf("[1.0, -2.0, 0.5].filter(w, w != t.z).%s(v, v > %s)", g.pick("all", "exists"), a)
	case 4:
		return fmt.Sprintf("(%s in [%s])", a, b)
	}
	return fmt.Sprintf("(%s %s %s)", a, g.pick("<", "<=", ">", ">=", "==", "!="), b)
}

func celEnvironment(variables ...cel.EnvOption) *cel.Env {
	d := cel.DoubleType
	for name, f := range map[string]func(a, b float64) float64{"min": math.Min, "max": math.Max, "pow": math.Pow} {
		variables = append(variables, cel.Function(name, cel.Overload(name, []*cel.Type{d, d}, d, cel.BinaryBinding(func(a, b ref.Val) ref.Val {
			return types.Double(f(float64(a.(types.Double)), float64(b.(types.Double))))
		}))))
	}
	for name, f := range map[string]func(float64) float64{"sqrt": math.Sqrt, "exp": math.Exp} {
		variables = append(variables, cel.Function(name, cel.Overload(name, []*cel.Type{d}, d, cel.UnaryBinding(func(a ref.Val) ref.Val {
			return types.Double(f(float64(a.(types.Double))))
		}))))
	}
	return must(cel.NewEnv(variables...))
}

func celProgram(env *cel.Env, formula string) cel.Program {
	ast, issues := env.Compile(formula)
	return must(env.Program(must(ast, issues.Err()), cel.EvalOptions(cel.OptOptimize)))
}

// A missing variable is an error to CEL, which && and || absorb just as they do Lintel's reasons.
func TestAgreesWithCEL(t *testing.T) {
	const formulas, cases = 400, 25
	g := generator{rand.New(rand.NewPCG(1, 2))}
	env := celEnvironment(cel.Variable("t.x", cel.DoubleType), cel.Variable("t.y", cel.DoubleType), cel.Variable("t.z", cel.DoubleType),
		cel.Variable("t.p", cel.BoolType), cel.Variable("t.q", cel.BoolType), cel.Variable("t.s", cel.StringType))
	inputs := []string{"t.x", "t.y", "t.z", "t.p", "t.q", "t.s"}
	file := "scope = 't'\n"
	for i, kind := range []string{"number", "number", "number", "bool", "bool", "text"} {
		file += fmt.Sprintf("inputs.%q = { about = '-', type = %q }\n", inputs[i], kind)
	}
	var names, texts []string
	var oracles []cel.Program
	for i := range formulas {
		text := [...]func(int) string{g.number, g.condition}[i%2](1 + g.IntN(3))
		names, texts, oracles = append(names, fmt.Sprint("t.f", i)), append(texts, text), append(oracles, celProgram(env, text))
		file += fmt.Sprintf("rules.f%d = { about = '-', cite = '1', value = '%s' }\n", i, text)
	}
	_, lib := library(t, map[string]string{"rules/a/layer.toml": "", "rules/a/1.toml": file})
	code := must(lib.Code("a"))
	evaluator := must(code.Prepare(interp.Request{Names: names, Varying: inputs})).NewEvaluator()
	values, missing := 0, 0
	for range cases {
		activation, given := g.inputs(inputs, evaluator)
		report := must(code.Eval(names, given...))
		for i, oracle := range oracles {
			folded, run := report.Results[i], evaluator.Result(i)
			if fmt.Sprint(folded) != fmt.Sprint(run) {
				t.Fatalf("%s with %v: %+v when constant, but %+v when varying", texts[i], activation, folded, run)
			}
			want, _, err := oracle.Eval(activation)
			switch {
			case err == nil:
				if values++; run.Value.String() != celString(want) {
					t.Fatalf("%s with %v: got %+v, and CEL %v", texts[i], activation, run, want)
				}
			// Lintel reads only the element that an index picks, where CEL builds the whole list.
			case !strings.Contains(texts[i], ".map("):
				if missing++; run.Status != interp.StatusNeeds {
					t.Fatalf("%s with %v: got %+v, and CEL %v", texts[i], activation, run, err)
				}
			}
		}
	}
	if values < formulas*cases/2 || missing < formulas*cases/20 {
		t.Errorf("only %d values and %d missing were compared", values, missing)
	}
}

func (g generator) inputs(names []string, evaluator *interp.Evaluator) (activation map[string]any, given []interp.Given) {
	activation = map[string]any{}
	for i, name := range names {
		switch evaluator.Clear(i); {
		case g.IntN(7) == 0:
			continue
		case i < 3:
			activation[name] = float64(g.IntN(17)-8) / 4
		case i < 5:
			activation[name] = g.IntN(2) == 0
		default:
			activation[name] = g.pick("a", "b", "c")
		}
		given = append(given, interp.Given{Name: name, Value: fmt.Sprint(activation[name])})
		must(0, evaluator.Set(i, fmt.Sprint(activation[name])))
	}
	return activation, given
}

func celString(v ref.Val) string {
	if x, ok := v.(types.Double); ok {
		return strconv.FormatFloat(float64(x)+0, 'f', -1, 64)
	}
	return fmt.Sprint(v.Value())
}
