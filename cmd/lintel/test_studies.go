package main

import (
	"context"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/change"
	"github.com/lintel-rules/lintel/interp/suite"
)

// runStudies adds a case for each quantity of a study that has an expectation to judge.
func (o *testOptions) runStudies(lib *interp.Library, paths []string, report *testReport) error {
	if o.under != "" { // a study names both of its codes
		return nil
	}
	for _, file := range suite.Studies(lib, paths...) {
		study, err := change.ReadStudy(lib, file.Name, strings.NewReader(file.Text))
		if err != nil {
			return err
		}
		whole := suite.Case{Name: "study", Code: study.Old.Name() + " → " + study.New.Name(), Source: study.Source, Location: interp.Location{File: file.Name, Line: 1}}
		wanted := func(name string) bool {
			c := whole
			c.Name = name
			return o.filters == nil || slices.ContainsFunc(o.filters, c.Matches)
		}
		if !wanted("") && !slices.ContainsFunc(study.Measures, func(m change.Measure) bool { return wanted(m.Name) }) {
			continue
		}
		impact, err := study.Run(context.Background(), change.RunOptions{NoAttribution: true})
		if err != nil {
			return err
		}
		if len(impact.Checks) == 0 {
			report.add(suite.Outcome{Case: whole, Failures: []suite.Failure{{Message: "the study expects nothing", Location: whole.Location}}})
		}
		for _, m := range study.Measures {
			if wanted(m.Name) {
				report.addChecks(whole, m.Name, impact.Checks)
			}
		}
	}
	return nil
}

func (r *testReport) addChecks(study suite.Case, name string, checks []change.Check) {
	outcome, judged := suite.Outcome{Case: study}, false
	for _, c := range checks {
		switch {
		case c.Name != name:
			continue
		case c.Skipped != "":
			r.SkippedChecks = append(r.SkippedChecks, c)
			continue
		case c.Failed:
			outcome.Failures = append(outcome.Failures, suite.Failure{Message: c.What + ": expected " + c.Expected + ", got " + c.Got, Location: c.Location})
		}
		if !judged {
			outcome.Name, outcome.Location, judged = name, c.Location, true
		}
	}
	if judged {
		r.add(outcome)
	}
}

func (r *testReport) add(o suite.Outcome) {
	if o.Passed = o.Failures == nil; o.Passed {
		r.Passed++
	} else {
		r.Failed++
	}
	r.Cases = append(r.Cases, o)
}
