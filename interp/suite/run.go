package suite

import (
	"slices"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// An Outcome is a case that has been run.
type Outcome struct {
	Case
	Passed   bool      `json:"passed"`
	Failures []Failure `json:"failures,omitempty"`
	// Skipped names the results that were expected to lack data, which a plugged-in table has.
	Skipped []string `json:"skipped,omitempty"`
	// Altered marks a case that passes under its own code, and has another answer under that of RunUnder.
	Altered bool `json:"altered,omitempty"`
	// Needs is set instead if the other code cannot answer without these inputs.
	Needs []string `json:"needs,omitempty"`
	// Dropped names the given values that this other code has no use for.
	Dropped []string `json:"dropped,omitempty"`
	// Steps explains the wrong values.
	Steps []interp.Step `json:"steps,omitempty"`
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
	o := c.judge(c.code)
	var wrong []string
	for _, f := range o.Failures {
		if f.Name != "" {
			wrong = append(wrong, f.Name)
		}
	}
	if wrong != nil {
		if report, err := c.code.Explain(wrong, c.values()...); err == nil { // the failures stand without it
			o.Steps = report.Steps
		}
	}
	return o
}

// RunUnder evaluates the case under another code, unless it fails under its own.
func (c *Case) RunUnder(code *interp.Code) Outcome {
	if own := c.Run(); !own.Passed {
		return own
	}
	moved := *c
	moved.code, moved.given, moved.expectations = code, nil, nil
	var dropped []string
	for _, g := range c.given {
		if _, known := moved.model().Find(g.Name); known {
			moved.given = append(moved.given, g)
		} else if !slices.Contains(dropped, g.Name) {
			dropped = append(dropped, g.Name)
		}
	}
	// What the other code has repealed, or gives another type, is a change and not a fault of the file.
	var ds source.Diagnostics
	for _, e := range c.expectations {
		before := len(ds)
		if t, known := moved.model().Find(e.target.String()); !known {
			ds.Add(moved.model().Unknown(e.target.String(), e.node.KeyPos))
		} else if again := moved.readExpectation(t, e.node, &ds); len(ds) == before {
			moved.expectations = append(moved.expectations, again)
		}
	}
	var o Outcome
	if moved.expectations != nil {
		o = moved.Run()
	}
	o.Case, o.Dropped = *c, dropped
	o.fail(ds)
	o.Passed = o.Failures == nil
	if o.Altered = slices.ContainsFunc(o.Failures, func(f Failure) bool { return f.Got.Status != interp.StatusNeeds }); !o.Altered {
		for _, f := range o.Failures {
			o.Needs = append(o.Needs, f.Got.Needs...)
		}
		o.Needs = slices.Compact(slices.Sorted(slices.Values(o.Needs)))
	}
	return o
}

// Below reports whether a code stacks all the layers of the case's own, and more.
func (c *Case) Below(code *interp.Code) bool {
	own, other := c.model().Layers, modelOf(code).Layers
	return len(other) > len(own) && !slices.ContainsFunc(own, func(l *model.Layer) bool { return !slices.Contains(other, l) })
}

// Request gives the results that the case expects, and its values.
func (c *Case) Request() interp.Request { return interp.Request{Names: c.names(), Given: c.values()} }

func (c *Case) values() []interp.Given {
	values := make([]interp.Given, len(c.given))
	for i, g := range c.given {
		values[i] = interp.Given(g)
	}
	return values
}

// judge holds the expectations against the case's code, or a mutant of it.
func (c *Case) judge(code *interp.Code) Outcome {
	o := Outcome{Case: *c}
	if len(c.expectations) == 0 {
		o.Failures = []Failure{{Message: "the case expects nothing", Location: c.Location}}
		return o
	}
	report, err := code.Eval(c.names(), c.values()...)
	if err != nil {
		o.fail(relocated(err, c.expectations[0].node.KeyPos))
		return o
	}
	for _, e := range c.expectations {
		if e.blank { // the result is not shown, lest it be copied in
			o.fail(source.Diagnostics{e.node.KeyPos.Errorf("blank", "the expectation of %s is blank: work it out from the text", e.target)})
			continue
		}
		for _, got := range report.Results {
			if got.Quantity == e.target.Name && (e.target.Item == "" || e.target.Item == got.Item) {
				o.compare(e, got)
			}
		}
	}
	o.Passed = o.Failures == nil
	return o
}

func (o *Outcome) fail(ds source.Diagnostics) {
	for _, d := range ds {
		o.Failures = append(o.Failures, Failure{Message: d.Message, Location: d.Location})
	}
}

func (o *Outcome) compare(e expectation, got interp.Result) {
	switch expected, failed := e.fault(got); {
	case !failed:
	case e.status == interp.StatusNoData && readsPluggedTable(o.model(), e.target.Quantity):
		o.Skipped = append(o.Skipped, got.Name)
	default:
		o.Failures = append(o.Failures, Failure{Name: got.Name, Expected: expected, Got: got, Location: e.node.KeyPos.Location()})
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
