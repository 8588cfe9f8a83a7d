package main

import (
	"github.com/spf13/pflag"

	"github.com/lintel-rules/lintel/cmd/lintel/internal/text"
	"github.com/lintel-rules/lintel/interp/change"
)

func pinVerb() verb {
	return verb{
		name: "pin", arguments: "LAYER", summary: "Record the base text that a layer's amendments were written against",
		details: `The text goes in pins.toml, in the layer's folder. From then on, loading the layer warns when that text
has changed, and lintel rebase shows how. Pin again to accept the base as it now is.`,
		example: "lintel pin my-town --lib my-library",
		formats: []string{"markdown"},
		setup:   func(*pflag.FlagSet) func(*session, []string) error { return runPin },
	}
}

func runPin(s *session, args []string) error {
	if len(args) != 1 {
		return usageError("pin needs one layer")
	}
	lib, err := s.library()
	if err != nil {
		return err
	}
	pinned, err := change.Pin(lib, args[0], s.on)
	if err != nil {
		return err
	}
	return presentAdvice(s, pinned, text.PinAdvice(pinned, s.dirs))
}

// presentAdvice writes what a command did to the user's files, and what to do next.
func presentAdvice[T any](s *session, done T, advice text.Advice) error {
	if s.format == "json" {
		return writeJSON(s.out, done)
	}
	return present(s, advice, text.AdviceText, text.AdviceMarkdown)
}
