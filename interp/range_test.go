package interp_test

import (
	"testing"

	"github.com/lintel-rules/lintel/interp"
)

// A range is checked in the instruction that computes the value, which a later operation may absorb.
func TestRangesHoldWhenInputsVary(t *testing.T) {
	_, lib := library(t, map[string]string{"rules/a/layer.toml": "", "rules/a/1.toml": `
inputs.x = { about = "-", type = "number" }
rules.closed = { about = "-", cite = "1", value = "2 * x", min = 0, max = 4 }
rules.open = { about = "-", cite = "1", value = "2 * x", above = 0, below = 4 }
rules.scaled = { about = "-", cite = "1", value = "3 * closed" }
rules.narrowed = { about = "-", cite = "1", value = "closed", min = 1, max = 9 }
`})
	code := must(lib.Code("a"))
	for name, allowed := range map[string]map[float64]bool{
		"closed":   {-1e-6: false, -1e-14: true, 0: true, 1: true, 2: true, 2 + 1e-14: true, 2.000001: false},
		"open":     {0: false, 1e-14: false, 1e-6: true, 1.999999: true, 2 - 1e-14: false, 2: false},
		"scaled":   {-1: false, 0: true, 2: true, 3: false},
		"narrowed": {0.25: false, 0.5: true, 2: true, 3: false},
	} {
		e := must(code.Prepare(interp.Request{Names: []string{name}, Varying: []string{"x"}})).NewEvaluator()
		for x, want := range allowed {
			must(0, e.SetNumber(0, x))
			if _, status := e.Value(0); (status == interp.StatusValue) != want {
				t.Errorf("%s at x = %v: %+v", name, x, e.Result(0))
			}
		}
	}
}
