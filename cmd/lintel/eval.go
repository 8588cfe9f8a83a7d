package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/pflag"

	"github.com/lintel-rules/lintel/cmd/lintel/internal/answer"
	"github.com/lintel-rules/lintel/cmd/lintel/internal/text"
	"github.com/lintel-rules/lintel/cmd/lintel/internal/view"
	"github.com/lintel-rules/lintel/interp"
)

func evalVerb() verb {
	return verb{
		name: "eval", arguments: "CODE [NAME...] [name=value...]", summary: "Compute results for one case",
		details: `A NAME is a quantity, a scope or a citation. With none, eval shows all that follows from the
values given. A value may have a unit: "roof.width=26 ft". Any rule can be given as if it were an input.
The exit status is 1 if a requirement fails, or a result that you named is no answer.`,
		example: "lintel eval nbc-2020 9.4.2.2 site.location=Nanaimo roof.width=8\nlintel eval bcbc-2024 band.R-A.L -i examples/nanaimo-house.toml --explain",
		formats: []string{"csv", "markdown", "html"},
		setup: func(flags *pflag.FlagSet) func(*session, []string) error {
			files := flags.StringArrayP("input", "i", nil, "read values from a TOML or JSON case `FILE` (repeatable; - is standard input)")
			explain := flags.Bool("explain", false, "show every step, with its formula, numbers and citation")
			return func(s *session, args []string) error { return runEval(s, args, *files, *explain) }
		},
	}
}

func runEval(s *session, args, files []string, explain bool) error {
	if len(args) == 0 {
		return usageError("a CODE is missing; lintel show lists them")
	} else if explain && s.format == "csv" {
		return usageError("an explanation does not fit in CSV")
	}
	code, err := s.code(args[0])
	if err != nil {
		return err
	}
	c, err := s.readCase(files, args[1:])
	if err != nil {
		return err
	}
	named := len(c.Names) > 0
	report, err := answer.Case(code, c, explain || s.format == "html")
	if errors.Is(err, answer.ErrNothingFollows) {
		return usageError(err.Error())
	} else if err != nil {
		return c.Locate(err)
	}
	s.warn(report.Warnings)
	if err := writeReport(s, code, report, explain); err != nil {
		return err
	}
	if !named && s.format == "text" {
		s.out.Flush() //nolint:errcheck // it is kept, and reported when the command ends
		fmt.Fprintln(s.stderr, "\nThese follow from the values given. Name a result, a scope or a citation to learn what else it needs.")
	}
	if slices.ContainsFunc(report.Results, func(r interp.Result) bool { return r.Verdict == interp.Fail || named && !r.Status.IsAnswer() }) {
		return errFinding
	}
	return nil
}

func writeReport(s *session, code *interp.Code, report *interp.Report, explain bool) error {
	switch {
	case s.format == "json":
		return writeJSON(s.out, report)
	case s.format == "csv":
		return text.ResultsCSV(s.out, report.Results)
	case s.format == "html" && explain:
		return view.WriteReport(s.out, view.NewSheet(code, report))
	case s.format == "html":
		return view.WriteReport(s.out, view.NewSummary(code, report))
	case s.format == "markdown":
		text.ReportMarkdown(s.out, report)
	case report.Steps != nil:
		text.Explanation(s.out, report)
	default:
		text.Results(s.out, report.Results)
	}
	return nil
}
