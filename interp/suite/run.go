package suite

import (
	"slices"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/internal/model"
)

// An Outcome is a case that has been run.
type Outcome struct {
	Case
	Passed   bool      `json:"passed"`
	Failures []Failure `json:"failures,omitempty"`
	// Skipped names the results that were expected to lack data, which a plugged-in table has.
	Skipped []string `json:"skipped,omitempty"`
}

// A Failure is an expectation that does not hold. One with no Name is a fault of the whole case.
type Failure struct {
	Name     string          `json:"name,omitempty"`
	Expected string          `json:"expected,omitempty"`
	Got      interp.Result   `json:"got,omitzero"`
	Message  string          `json:"message,omitempty"`
	Location interp.Location `json:"location"`
}

// Run evaluates the case. It may be called from many goroutines.
func (c *Case) Run() Outcome {
	o := Outcome{Case: *c}
	if len(c.expectations) == 0 {
		o.Failures = []Failure{{Message: "the case expects nothing", Location: c.Location}}
		return o
	}
	names := make([]string, len(c.expectations))
	for i, e := range c.expectations {
		names[i] = e.target.String()
	}
	report, err := c.code.Eval(names, c.given...)
	if err != nil {
		for _, d := range relocated(err, c.expectations[0].at) {
			o.Failures = append(o.Failures, Failure{Message: d.Message, Location: d.Location})
		}
		return o
	}
	for _, e := range c.expectations {
		for _, got := range report.Results {
			if got.Quantity == e.target.Name && (e.target.Item == "" || e.target.Item == got.Item) {
				o.judge(e, got)
			}
		}
	}
	o.Passed = o.Failures == nil
	return o
}

func (o *Outcome) judge(e expectation, got interp.Result) {
	switch expected, failed := e.fault(got); {
	case !failed:
	case e.status == interp.StatusNoData && readsPluggedTable(o.model(), e.target.Quantity):
		o.Skipped = append(o.Skipped, got.Name)
	default:
		o.Failures = append(o.Failures, Failure{Name: got.Name, Expected: expected, Got: got, Location: e.at.Location()})
	}
}

func readsPluggedTable(code *model.Code, q *model.Quantity) bool {
	for name := range code.Reach(q) {
		if _, tables := code.Quantity(name).Reads(); slices.ContainsFunc(tables, func(name string) bool {
			t, _ := code.Table(name) // it was read, so it builds
			return t.Base.Plugged
		}) {
			return true
		}
	}
	return false
}
