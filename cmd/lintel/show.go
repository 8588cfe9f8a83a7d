package main

import (
	"github.com/spf13/pflag"

	"github.com/lintel-rules/lintel/cmd/lintel/internal/text"
	"github.com/lintel-rules/lintel/interp"
)

func showVerb() verb {
	return verb{
		name: "show", arguments: "[CODE [NAME | CITATION]...]", summary: "List the layers, or show a code's provisions and tables",
		details: `Alone, show lists the layers. With a CODE it lists that code's inputs, rules and tables by Article.
A NAME is a quantity, a scope, or table.NAME.`,
		example: "lintel show pcf-2048 9.4.2.2\nlintel show nbc-2020 table.C2",
		setup:   func(*pflag.FlagSet) func(*session, []string) error { return runShow },
	}
}

func runShow(s *session, args []string) error {
	if len(args) == 0 {
		return showLayers(s)
	}
	code, err := s.code(args[0])
	if err != nil {
		return err
	}
	contents, err := code.Show(args[1:]...)
	switch {
	case err != nil:
		return err
	case s.format == "json":
		return writeJSON(s.out, contents)
	case len(args) == 1:
		text.Contents(s.out, contents)
	default:
		text.Provisions(s.out, contents)
	}
	return nil
}

func showLayers(s *session) error {
	lib, err := s.library()
	if err != nil {
		return err
	}
	layers := lib.Layers()
	for _, layer := range layers {
		s.warn(layer.Faults)
	}
	if s.format == "json" {
		return writeJSON(s.out, map[string][]interp.Layer{"layers": layers})
	}
	text.Layers(s.out, layers)
	return nil
}
