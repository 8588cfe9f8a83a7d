package main

import (
	"github.com/spf13/pflag"

	"github.com/lintel-rules/lintel/cmd/lintel/internal/text"
	"github.com/lintel-rules/lintel/cmd/lintel/internal/view"
	"github.com/lintel-rules/lintel/interp/change"
)

func rebaseVerb() verb {
	return verb{
		name: "rebase", arguments: "LAYER --onto CODE", summary: "Tell how a layer's amendments would fare on another base",
		details: `Each amendment is untouched, changed on both sides, without its target, redundant, or reading something
that moved. The old base is the one that lintel pin recorded, or else the one that the layer builds on.
No file is changed. The exit status is 1 if something must be decided before the layer can move.`,
		example: "lintel rebase bcbc-2024 --onto pcf-2048",
		formats: []string{"markdown", "html"},
		setup: func(flags *pflag.FlagSet) func(*session, []string) error {
			onto := flags.String("onto", "", "take `CODE` as the new base")
			return func(s *session, args []string) error { return runRebase(s, args, *onto) }
		},
	}
}

func runRebase(s *session, args []string, onto string) error {
	if len(args) != 1 || onto == "" {
		return usageError("rebase needs one layer, and --onto with the new base")
	}
	lib, err := s.library()
	if err != nil {
		return err
	}
	rebasing, err := change.Rebase(lib, args[0], onto, s.on)
	if err != nil {
		return err
	}
	s.warn(rebasing.Warnings)
	if s.format == "html" {
		err = view.WriteReport(s.out, view.NewRebase(lib, rebasing))
	} else {
		err = present(s, rebasing, text.Rebasing, text.RebasingMarkdown)
	}
	if err == nil && rebasing.Blocked {
		return errFinding
	}
	return err
}
