package main

import (
	"cmp"
	"io"

	"github.com/spf13/pflag"

	"github.com/lintel-rules/lintel/cmd/lintel/internal/text"
	"github.com/lintel-rules/lintel/cmd/lintel/internal/view"
	"github.com/lintel-rules/lintel/interp/change"
)

func diffVerb() verb {
	return verb{
		name: "diff", arguments: "OLD NEW [NAME...]", summary: "Show what differs between two codes, as a redline",
		details: `Provisions come in the Code's order: added, repealed, changed, renumbered or reworded. Then come
those that read a change, each with the path to it. Spacing and the spelling of numbers make no difference.
NAMEs limit it to those quantities, scopes, citations and tables.`,
		example: "lintel diff nbc-2020 pcf-2048\nlintel diff nbc-2020 bcbc-2024 9.23.6.1 part9.glass\nlintel diff bcbc-2024 bcbc-2024 --old-on 2025-06-15 --format markdown",
		formats: []string{"markdown", "html"},
		setup: func(flags *pflag.FlagSet) func(*session, []string) error {
			oldOn := flags.String("old-on", "", "take OLD as in force on `DATE`, whatever --on says")
			newOn := flags.String("new-on", "", "take NEW as in force on `DATE`, whatever --on says")
			return func(s *session, args []string) error { return runDiff(s, args, *oldOn, *newOn) }
		},
	}
}

func runDiff(s *session, args []string, oldOn, newOn string) error {
	if len(args) < 2 {
		return usageError("diff needs two codes, the old and the new")
	}
	before, err := s.codeOn(args[0], cmp.Or(oldOn, s.on))
	if err != nil {
		return err
	}
	after, err := s.codeOn(args[1], cmp.Or(newOn, s.on))
	if err != nil {
		return err
	}
	redline, err := change.Diff(before, after, args[2:]...)
	if err != nil {
		return err
	} else if s.format == "html" {
		report, err := view.NewRedline(before, after, redline)
		if err != nil {
			return err
		}
		return view.WriteReport(s.out, report)
	}
	return present(s, redline, text.Redline, text.RedlineMarkdown)
}

// present writes a report in the format that was asked for.
func present[T any](s *session, report T, asText, asMarkdown func(io.Writer, T)) error {
	switch s.format {
	case "json":
		return writeJSON(s.out, report)
	case "markdown":
		asMarkdown(s.out, report)
	default:
		asText(s.out, report)
	}
	return nil
}
