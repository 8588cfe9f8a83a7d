package main

import (
	"context"

	"github.com/spf13/pflag"

	"github.com/lintel-rules/lintel/cmd/lintel/internal/text"
	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/check"
)

func checkVerb() verb {
	return verb{
		name: "check", arguments: "[CODE...]", summary: "Find drafting faults in rules and tables",
		details: `It looks for gaps and overlaps between cases, formulas that have no value, look-ups that leave
their table, and more, over all that the inputs may be. A fault comes with an eval command that shows
it. With no CODE, it checks every layer. The exit status is 1 if it finds an error.`,
		example: "lintel check pcf-1980\nlintel check --lib my-library --strict",
		setup: func(flags *pflag.FlagSet) func(*session, []string) error {
			strict := flags.Bool("strict", false, "exit with 1 on a warning too")
			verbose := flags.BoolP("verbose", "v", false, "give the place and the witness of every note")
			return func(s *session, names []string) error { return runCheck(s, names, *strict, *verbose) }
		},
	}
}

func runCheck(s *session, names []string, strict, verbose bool) error {
	report, err := s.check(names)
	if err != nil {
		return err
	}
	if s.format == "json" {
		err = writeJSON(s.out, report)
	} else {
		text.Findings(s.out, report, s.dirs, verbose)
	}
	if err == nil && (report.Count("error") > 0 || strict && report.Count("warning") > 0) {
		return errFinding
	}
	return err
}

// check loads the codes without printing their warnings, which become findings.
func (s *session) check(names []string) (*check.Report, error) {
	lib, err := s.library()
	if err != nil {
		return nil, err
	} else if len(names) == 0 {
		return check.Library(context.Background(), lib, s.on)
	}
	var ds interp.Diagnostics
	codes := make([]*interp.Code, len(names))
	for i, name := range names {
		codes[i], err = lib.CodeOn(name, s.on)
		ds.Add(err)
	}
	if err := ds.Err(); err != nil {
		return nil, err
	}
	return check.Codes(context.Background(), codes...)
}
