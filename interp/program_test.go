package interp_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/lintel-rules/lintel/interp"
)

// typed makes up a value for an input.
func typed(r *rand.Rand, q interp.Quantity) string {
	switch {
	case q.Choices != nil:
		return q.Choices[r.IntN(len(q.Choices))]
	case q.Type == interp.Bool:
		return fmt.Sprint(r.IntN(2) == 0)
	case q.Type == interp.Text:
		return []string{"Nanaimo", "Kelowna", "St. John's", "Ottawa (City Hall)", "Nowhere"}[r.IntN(5)]
	case q.Integer:
		return fmt.Sprint(1 + r.IntN(3))
	}
	return fmt.Sprint(math.Round(100*math.Exp(r.Float64()*5-1.5)) / 100)
}

// Folding constants and running closures are two paths through the compiler. Over every rule that
// ships, they must give the same value, status, citation, needs and message.
func TestVaryingAgreesWithConstant(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	lib := must(interp.Open())
	statuses := map[interp.Status]int{}
	for _, name := range []string{"nbc-2020", "nbc-2025-proposed", "bcbc-2024"} {
		code := must(lib.Code(name))
		// A rule that varies stands for all that may be given in place of a formula.
		inputs := slices.DeleteFunc(must(code.Show()).Quantities, func(q interp.Quantity) bool { return !q.Input && (q.List != "" || r.IntN(40) > 0) })
		var varying []string
		for _, q := range inputs {
			varying = append(varying, strings.Replace(q.Name, "band.", "band.A.", 1))
		}
		evaluator := must(code.Prepare(interp.Request{Varying: varying})).NewEvaluator()
		for range 15 {
			var given []interp.Given
			blanks := r.IntN(4)
			for i, q := range inputs {
				text := typed(r, q)
				if evaluator.Clear(i); (q.List != "" || r.IntN(5) >= blanks) && evaluator.Set(i, text) == nil {
					given = append(given, interp.Given{Name: varying[i], Value: text})
				}
			}
			for i, want := range must(code.Explain(nil, given...)).Results {
				if got := evaluator.Result(i); fmt.Sprint(got) != fmt.Sprint(want) {
					t.Fatalf("%s: %+v when varying, but %+v when constant", name, got, want)
				}
				statuses[want.Status]++
			}
		}
	}
	if len(statuses) < 7 {
		t.Errorf("the cases met too few statuses: %v", statuses)
	}
}

func snowProgram() *interp.Program {
	code := must(must(interp.Open()).Code("nbc-2020"))
	return must(code.Prepare(interp.Request{Names: []string{"part9.snow.S"}, Varying: []string{"site.location", "roof.width"}}))
}

func TestACaseAllocatesNothing(t *testing.T) {
	e := snowProgram().NewEvaluator()
	for place, want := range map[string]interp.Status{"Nanaimo": interp.StatusValue, "nowhere": interp.StatusNoData} {
		if allocations := testing.AllocsPerRun(20, func() {
			_, _ = e.Set(0, place), e.SetNumber(1, 8)
			if _, status := e.Value(0); status != want {
				t.Fatal(status)
			}
		}); allocations > 0 {
			t.Errorf("%s: %v allocations", place, allocations)
		}
	}
}

func TestARefusedValueLeavesNothingSet(t *testing.T) {
	e := snowProgram().NewEvaluator()
	must(0, e.Set(0, "Nanaimo"))
	for _, refuse := range []func() error{
		func() error { return e.SetNumber(1, -1) }, func() error { return e.SetNumber(1, math.NaN()) },
		func() error { return e.SetNumber(1, math.Inf(1)) }, func() error { return e.Set(1, "2 kPa") },
	} {
		must(0, e.SetNumber(1, 8))
		if err := refuse(); err == nil || !slices.Equal(e.Result(0).Needs, []string{"roof.width"}) {
			t.Errorf("got %v and %+v", err, e.Result(0))
		}
	}
	if e.SetNumber(0, 1) == nil {
		t.Error("a number was taken for a place")
	}
}

func TestGoroutinesShareACode(t *testing.T) {
	lib, program := must(interp.Open()), snowProgram()
	var wg sync.WaitGroup
	for range 4 {
		wg.Go(func() {
			e := program.NewEvaluator()
			_, _ = e.Set(0, "Nanaimo"), e.SetNumber(1, 8)
			report := must(must(lib.Code("nbc-2020")).Explain(nil, interp.Given{Name: "site.location", Value: "Nanaimo"}, interp.Given{Name: "roof.width", Value: "8"}))
			if got, _ := e.Value(0); got.Number != 1.555 || report.Results.Get("part9.snow.S").Value != got {
				t.Errorf("got %v and %v", got, report.Results.Get("part9.snow.S"))
			}
		})
	}
	wg.Wait()
}

func TestFingerprint(t *testing.T) {
	const one, two = "rules.a = { about = '-', cite = '1', value = '1 + b' }\n", "rules.b = { about = '-', cite = '1', value = 'table.T(1)' }\n"
	of := func(rows string, files ...string) string {
		all := map[string]string{"rules/a/layer.toml": "", "tables/a/1.toml": "name = 'T'\ncite = '1'\nkeys = ['x']", "tables/a/1.csv": "x,v\n" + rows}
		for i, text := range files {
			all[fmt.Sprintf("rules/a/%d.toml", i)] = text
		}
		_, lib := library(t, all)
		return must(lib.Code("a")).Fingerprint()
	}
	want := of("1,5\n2,6", one+two)
	if got := of("2,6.0\r\n1,5\r\n", "# A comment\r\n"+two, one); got != want {
		t.Error("layout changed the fingerprint")
	}
	if of("1,5\n2,7", one+two) == want || of("1,5\n2,6", strings.Replace(one, "1 +", "2 +", 1)+two) == want {
		t.Error("a change of content left the fingerprint")
	}
	lib := must(interp.Open())
	if must(lib.Code("obc-2024+pcf-2048")).Fingerprint() != must(lib.Code("pcf-2048+obc-2024")).Fingerprint() {
		t.Error("the order around + changed the fingerprint")
	}
}
