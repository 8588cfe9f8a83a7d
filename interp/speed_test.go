package interp_test

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/google/cel-go/cel"
	"github.com/google/cel-go/interpreter"

	"github.com/lintel-rules/lintel/interp"
)

// The roof-step load of Proposed Change 1980, three ways, with these 13 values varying.
var (
	stepInputs = []string{"site.Ss_1000", "site.Sr_1000", "site.Tws", "site.Vws", "roof.width", "roof.length", "roof.slope", "roof.mean_height",
		"step.height", "step.x", "step.upper_width", "step.upper_length", "step.upper_parapet"}
	stepVariables = []string{"Ss", "Sr", "Tws", "Vws", "w", "l", "slope", "mean", "h", "x", "ws", "ls", "hp"}
	stepRanges    = [][2]float64{{1, 6}, {0.1, 1}, {-20, -1}, {1, 8}, {5, 90}, {5, 120}, {0, 45}, {3, 20}, {1, 8}, {0, 10}, {5, 60}, {5, 90}, {0, 1.5}}
)

type stepCase [13]float64

func stepCases() []stepCase {
	r, cases := rand.New(rand.NewPCG(5, 6)), make([]stepCase, 1024)
	for i := range cases {
		for k, bounds := range stepRanges {
			cases[i][k] = bounds[0] + r.Float64()*(bounds[1]-bounds[0])
		}
	}
	return cases
}

// plainStep is written for the defaults: Normal importance, ULS, an obstructed roof, no gap and no relief.
func plainStep(c *stepCase) float64 {
	Ss, Sr, Tws, Vws, w, l, slope, mean, h, x, ws, ls, hp := c[0], c[1], c[2], c[3], c[4], c[5], c[6], c[7], c[8], c[9], c[10], c[11], c[12]
	gamma := min(4, 0.43*Ss+2.2)
	lc := 2*min(w, l) - min(w, l)*min(w, l)/max(w, l)
	Cb, Cs, Ca := 0.8, 1.0, 1.0
	if mean < 1+Ss/gamma {
		Cb = 1
	} else if lc > 70 {
		Cb = 1 - 0.2*math.Exp(-(lc-70)/100)
	}
	if slope > 30 {
		Cs = max(0, (70-slope)/40)
	}
	Cw := max(1, 1.25-0.00075*math.Pow(-Tws, 0.75)*Vws*Vws*Vws)
	if h > 0.8*Ss/gamma {
		Fws := 0.019*math.Pow(-Tws, 0.45)*math.Pow(Vws, 1.6) + 0.45
		lcs := 2*min(ws, ls) - min(ws, ls)*min(ws, ls)/max(ws, ls)
		parapet := min(max(hp-0.8*Ss/gamma, 0), lcs/5)
		F := min(5, 0.43*Fws*math.Sqrt(gamma*5*(lcs/5-parapet)/Ss)+Cb*Cw)
		Ca0 := max(1, min(gamma*h/(Cb*Cw*Ss), F/(Cb*Cw)))
		if xd := 5 * (Cb * Cw * Ss / gamma) * (Ca0 - 1); x < xd {
			Ca = Ca0 - (Ca0-1)*x/xd
		}
	}
	snow := Ss * Cb * Cw * Cs * Ca
	return snow + min(Sr, snow)
}

var stepFormulas = [][2]string{
	{"gamma", "min(4.0, 0.43*Ss + 2.2)"},
	{"lc", "2.0*min(w, l) - pow(min(w, l), 2.0)/max(w, l)"},
	{"Cb", "mean < 1.0 + Ss/gamma ? 1.0 : lc <= 70.0 ? 0.8 : 1.0 - 0.2*exp(-(lc - 70.0)/100.0)"},
	{"Cs", "slope <= 30.0 ? 1.0 : max(0.0, (70.0 - slope)/40.0)"},
	{"Cw", "max(1.0, 1.25 - 0.00075*pow(-Tws, 0.75)*pow(Vws, 3.0))"},
	{"Fws", "0.019*pow(-Tws, 0.45)*pow(Vws, 1.6) + 0.45"},
	{"lcs", "2.0*min(ws, ls) - pow(min(ws, ls), 2.0)/max(ws, ls)"},
	{"parapet", "min(max(hp - 0.8*Ss/gamma, 0.0), lcs/5.0)"},
	{"F", "min(5.0, 0.43*Fws*sqrt(gamma*5.0*(lcs/5.0 - parapet)/Ss) + Cb*Cw)"},
	{"Ca0", "h > 0.8*Ss/gamma ? max(1.0, min(gamma*h/(Cb*Cw*Ss), F/(Cb*Cw))) : 1.0"},
	{"xd", "5.0*(Cb*Cw*Ss/gamma)*(Ca0 - 1.0)"},
	{"Ca", "x < xd ? Ca0 - (Ca0 - 1.0)*x/xd : 1.0"},
	{"snow", "Ss*Cb*Cw*Cs*Ca"},
	{"S", "snow + min(Sr, snow)"},
}

func celStep() func(*stepCase) float64 {
	var variables []cel.EnvOption
	for _, name := range stepVariables {
		variables = append(variables, cel.Variable(name, cel.DoubleType))
	}
	for _, f := range stepFormulas {
		variables = append(variables, cel.Variable(f[0], cel.DoubleType))
	}
	env, values := celEnvironment(variables...), map[string]any{}
	activation := must(interpreter.NewActivation(values))
	var programs []cel.Program
	for _, f := range stepFormulas {
		programs = append(programs, celProgram(env, f[1]))
	}
	return func(c *stepCase) float64 {
		for i, name := range stepVariables {
			values[name] = c[i]
		}
		for i, program := range programs {
			value, _, err := program.Eval(activation)
			values[stepFormulas[i][0]] = must(value, err).Value()
		}
		return values["S"].(float64)
	}
}

func lintelStep() func(*stepCase) float64 {
	code := must(must(interp.Open()).Code("pcf-1980"))
	e := must(code.Prepare(interp.Request{Names: []string{"snow.step.S"}, Varying: stepInputs})).NewEvaluator()
	return func(c *stepCase) float64 {
		for i, x := range c {
			if err := e.SetNumber(i, x); err != nil {
				panic(err)
			}
		}
		value, _ := e.Value(0)
		return value.Number
	}
}

func TestRoofStepThreeWays(t *testing.T) {
	byCEL, byLintel, cases := celStep(), lintelStep(), stepCases()
	for _, c := range cases {
		if want := plainStep(&c); math.Abs(byLintel(&c)-want) > 1e-10*want || math.Abs(byCEL(&c)-want) > 1e-10*want {
			t.Fatalf("%v: Go gives %v, Lintel %v and cel-go %v", c, want, byLintel(&c), byCEL(&c))
		}
	}
	if allocations := testing.AllocsPerRun(20, func() { byLintel(&cases[0]) }); allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
}

// BenchmarkRoofStep takes the three in turn and keeps each one's best round, so that a busy machine
// moves the ratios little.
func BenchmarkRoofStep(b *testing.B) {
	cases, ways := stepCases(), []func(*stepCase) float64{plainStep, lintelStep(), celStep()}
	best := []float64{math.Inf(1), math.Inf(1), math.Inf(1)}
	for b.Loop() {
		for k, way := range ways {
			start := time.Now()
			for i := range cases {
				way(&cases[i])
			}
			best[k] = min(best[k], float64(time.Since(start))/float64(len(cases)))
		}
	}
	for unit, x := range map[string]float64{"ns/op": best[1], "go-ns": best[0], "cel-ns": best[2], "x-go": best[1] / best[0], "x-faster-than-cel": best[2] / best[1]} {
		b.ReportMetric(x, unit)
	}
}
