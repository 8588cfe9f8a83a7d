package main

import (
	"context"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lintel-rules/lintel/cmd/lintel/internal/text"
	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/change"
	"github.com/lintel-rules/lintel/interp/suite"
)

func testVerb() verb {
	return verb{
		name: "test", arguments: "[PATH...]", summary: "Run conformance suites, and measure how good they are",
		details: `A PATH is a suite, a folder of them, or a layer's name. With none, test runs the suites of all the
libraries. The exit status is 1 if a case fails or is altered, if there is none, or if a minimum is not met.`,
		example: `lintel test pcf-2048
lintel test nbc-2020 --under pcf-2048
lintel test --lib my-library my-layer --cover --mutate --min rules=100,mutants=95
lintel test nbc-2020 --within 9.4.2.2 --propose new-cases.toml`,
		setup: func(flags *pflag.FlagSet) func(*session, []string) error {
			var o testOptions
			flags.StringArrayVar(&o.filters, "filter", nil, "run only the cases with `TEXT` in their name, their file's, or a name that they expect (repeatable)")
			flags.BoolVar(&o.explain, "explain", false, "explain every wrong value, and not only the first few")
			flags.StringVar(&o.junit, "junit", "", "also write a JUnit XML report to `FILE`")
			flags.StringVar(&o.under, "under", "", "list the cases that another `CODE` alters")
			o.measures.declare(flags)
			return o.run
		},
	}
}

type testOptions struct {
	filters      []string
	explain      bool
	junit, under string
	measures     measures
}

type testReport struct {
	Passed int `json:"passed"`
	// Failed includes those that are Altered or Undecided under another code.
	Failed    int             `json:"failed"`
	Under     string          `json:"under,omitempty"`
	Altered   int             `json:"altered,omitempty"`
	Undecided int             `json:"undecided,omitempty"`
	Cases     []suite.Outcome `json:"cases"`
	// SkippedChecks are the expectations of studies that need complete tables.
	SkippedChecks []change.Check `json:"skipped_checks,omitempty"`
	measured
}

func (o *testOptions) check(s *session) error {
	for _, name := range []string{"junit", "under", "propose"} {
		if flag := s.flags.Lookup(name); flag.Changed && flag.Value.String() == "" {
			return usageError("--" + name + " needs a value")
		}
	}
	if err := o.measures.check(); err != nil {
		return err
	}
	switch {
	case s.on != "" && o.under == "":
		return usageError("each case has its own date: put on = DATE in the suite")
	case o.under != "" && o.measures.wanted():
		return usageError("suites are measured under their own codes: leave out --under")
	case o.junit == "-", strings.EqualFold(filepath.Ext(o.junit), ".toml"):
		return usageError("--junit takes the file to write, such as report.xml")
	}
	return nil
}

func (o *testOptions) run(s *session, paths []string) error {
	if err := o.check(s); err != nil {
		return err
	}
	lib, err := s.library()
	if err != nil {
		return err
	}
	report := testReport{Under: o.under}
	if report.Cases, err = o.runCases(s, lib, paths); err != nil {
		return err
	}
	for _, c := range report.Cases {
		if c.Altered {
			report.Altered++
		} else if c.Needs != nil {
			report.Undecided++
		}
		if c.Passed {
			report.Passed++
		} else {
			report.Failed++
		}
	}
	if o.measures.wanted() && len(report.Cases) > 0 {
		if report.measured, err = o.measures.take(s, lib, report.Cases, len(paths) == 0); err != nil {
			return err
		}
	}
	if err := o.runStudies(lib, paths, &report); err != nil {
		return err
	}
	if err := o.write(s, &report); err != nil {
		return err
	}
	if report.Failed > 0 || report.Passed == 0 || report.Shortfalls != nil {
		return errFinding
	}
	return nil
}

func (o *testOptions) runCases(s *session, lib *interp.Library, paths []string) ([]suite.Outcome, error) {
	cases, err := suite.Load(lib, paths...)
	if err != nil {
		return nil, err
	}
	run := (*suite.Case).Run
	if o.under != "" {
		other, err := s.code(o.under)
		if err != nil {
			return nil, err
		}
		run = func(c *suite.Case) suite.Outcome { return c.RunUnder(other) }
		cases = slices.DeleteFunc(cases, func(c suite.Case) bool { return len(paths) == 0 && !c.Below(other) })
	}
	cases = slices.DeleteFunc(cases, func(c suite.Case) bool { return o.filters != nil && !slices.ContainsFunc(o.filters, c.Matches) })
	s.warn(suite.Warnings(cases))
	outcomes := make([]suite.Outcome, len(cases))
	for i := range cases {
		outcomes[i] = run(&cases[i])
	}
	return outcomes, nil
}

func (o *testOptions) write(s *session, report *testReport) error {
	if s.format == "text" {
		text.Outcomes(s.out, report.Cases, o.under, o.explain)
		text.SkippedChecks(s.out, report.SkippedChecks)
		report.write(s.out)
	} else if err := writeJSON(s.out, report); err != nil {
		return err
	}
	if o.junit == "" {
		return nil
	}
	return s.writeOutput(o.junit, func(_ context.Context, w io.Writer) error { return text.JUnit(w, report.Cases, report.Shortfalls) })
}
