package main

import (
	"errors"
	"io/fs"
	"os"
	"slices"

	"github.com/spf13/pflag"

	"github.com/lintel-rules/lintel/cmd/lintel/internal/text"
	"github.com/lintel-rules/lintel/interp/change"
)

func newVerb() verb {
	return verb{
		name: "new", arguments: "LAYER --on-top-of CODE", summary: "Start a layer, with an example rule and a case that tests it",
		details: `The layer goes in the folder of the first --lib, which is created if need be, or else in the current
folder. No file that exists is changed.`,
		example: "lintel new my-town --on-top-of bcbc-2024 --lib my-library",
		formats: []string{"markdown"},
		setup: func(flags *pflag.FlagSet) func(*session, []string) error {
			base := flags.String("on-top-of", "", "build on `CODE`")
			return func(s *session, args []string) error { return runNew(s, args, *base) }
		},
	}
}

func runNew(s *session, args []string, onTopOf string) error {
	if len(args) != 1 || onTopOf == "" {
		return usageError("new needs a name for the layer, and --on-top-of with the code that it builds on")
	}
	dirs := slices.Clone(s.dirs)
	if len(dirs) == 0 {
		dirs = []string{"."}
	}
	// The folder need not be a library yet.
	if s.dirs = dirs; dirs[0] != "" && !hasLayersOrTables(dirs[0]) {
		s.dirs = dirs[1:]
	}
	base, err := s.code(onTopOf)
	if err != nil {
		return err
	}
	started, err := change.NewLayer(dirs[0], args[0], base)
	if err != nil {
		return err
	}
	return presentAdvice(s, started, text.NewAdvice(started, dirs))
}

func hasLayersOrTables(dir string) bool {
	return slices.ContainsFunc([]string{"rules", "tables"}, func(folder string) bool {
		_, err := fs.Stat(os.DirFS(dir), folder)
		return !errors.Is(err, fs.ErrNotExist)
	})
}
