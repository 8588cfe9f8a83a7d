package interp_test

import (
	"fmt"
	"log"

	"github.com/lintel-rules/lintel/interp"
)

func Example() {
	lib, err := interp.Open()
	if err != nil {
		log.Fatal(err)
	}
	code, err := lib.Code("nbc-2020")
	if err != nil {
		log.Fatal(err)
	}
	report, err := code.Eval([]string{"part9.snow.S", "part9.snow.xd"},
		interp.Given{Name: "site.location", Value: "Nanaimo"}, interp.Given{Name: "roof.width", Value: "26 ft"})
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range report.Results {
		if r.Status == interp.StatusValue {
			fmt.Println(r.Name, "=", r.Value, r.Unit, "by", r.Cite)
		} else {
			fmt.Println(r.Name, r.Status, r.Needs)
		}
	}
	// Output:
	// part9.snow.S = 1.555 kPa by 9.4.2.2.(2)
	// part9.snow.xd needs [step.height]
}

func ExampleCode_Explain() {
	lib, _ := interp.Open()
	code, _ := lib.Code("pcf-2048")
	report, err := code.Explain([]string{"part9.wind.pressure"}, interp.Given{Name: "site.q_500", Value: "0.7"})
	if err != nil {
		log.Fatal(err)
	}
	for _, step := range report.Steps {
		if step.Formula != nil {
			fmt.Printf("%s = %s = %s = %s (%s)\n", step.Symbol, step.Formula.Text, step.Formula.Substituted, step.Result.Value, step.Layer)
		}
	}
	// Output: RHWP = site.q_500 / 1.4 = 0.7 / 1.4 = 0.5 (pcf-2048)
}

func ExampleCode_Prepare() {
	lib, _ := interp.Open()
	code, _ := lib.Code("nbc-2020")
	program, err := code.Prepare(interp.Request{
		Names:   []string{"part9.snow.S"},
		Given:   []interp.Given{{Name: "site.location", Value: "Nanaimo"}},
		Varying: []string{"roof.width"},
	})
	if err != nil {
		log.Fatal(err)
	}
	e := program.NewEvaluator()
	for _, width := range []float64{4, 8, -1} {
		if err := e.SetNumber(0, width); err != nil {
			fmt.Println(err)
			continue
		}
		fmt.Println(e.Value(0))
	}
	// Output:
	// 1.345 value
	// 1.555 value
	// roof.width: -1 m is out of range: it must be above 0 m
}
