package main

import (
	"github.com/spf13/pflag"

	"github.com/lintel-rules/lintel/cmd/lintel/internal/text"
	"github.com/lintel-rules/lintel/interp/suite"
)

func testVerb() verb {
	return verb{
		name: "test", arguments: "[PATH...]", summary: "Run conformance suites",
		details: `A PATH is a suite, a folder of them, or a layer's name. With none, test runs the suites of all the
libraries. The exit status is 1 if a case fails, or if there is none.`,
		example: "lintel test pcf-2048\nlintel test --lib my-library my-library/conformance",
		setup:   func(*pflag.FlagSet) func(*session, []string) error { return runTest },
	}
}

type testReport struct {
	Passed int             `json:"passed"`
	Failed int             `json:"failed"`
	Cases  []suite.Outcome `json:"cases"`
}

func runTest(s *session, paths []string) error {
	if s.on != "" {
		return usageError("each case has its own date: put on = DATE in the suite")
	}
	lib, err := s.library()
	if err != nil {
		return err
	}
	cases, err := suite.Load(lib, paths...)
	if err != nil {
		return err
	}
	report := testReport{Cases: make([]suite.Outcome, len(cases))}
	for i := range cases {
		if report.Cases[i] = cases[i].Run(); report.Cases[i].Passed {
			report.Passed++
		} else {
			report.Failed++
		}
	}
	if s.format == "json" {
		err = writeJSON(s.out, report)
	} else {
		text.Outcomes(s.out, report.Cases)
	}
	if err == nil && (report.Failed > 0 || report.Passed == 0) {
		return errFinding
	}
	return err
}
