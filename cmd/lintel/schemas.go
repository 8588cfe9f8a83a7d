package main

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/pflag"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/schemas"
)

func schemasVerb() verb {
	return verb{
		name: "schemas", arguments: "DIR", summary: "Let editors complete and check a library's TOML files",
		details: `It writes the JSON Schemas to DIR/schemas, and a DIR/.taplo.toml that says which file follows which,
unless there is one. Open DIR in VS Code with Even Better TOML, or in any editor that uses Taplo.`,
		example: "lintel schemas my-library",
		setup:   func(*pflag.FlagSet) func(*session, []string) error { return runSchemas },
	}
}

func runSchemas(s *session, args []string) error {
	if len(args) != 1 {
		return usageError("name one folder: the library")
	}
	dir := args[0]
	if _, err := interp.Open(dir); err != nil {
		return err
	}
	// With rules/ there, a folder that was empty is still a library.
	for _, folder := range []string{"rules", "schemas"} {
		if err := os.MkdirAll(filepath.Join(dir, folder), 0o777); err != nil {
			return err
		}
	}
	var written []string
	write := func(path string, content []byte) error {
		written = append(written, path)
		return s.writeOutput(path, func(_ context.Context, w io.Writer) error {
			_, err := w.Write(content)
			return err
		})
	}
	names, _ := fs.Glob(schemas.Files, "*.json") // they are embedded
	for _, name := range names {
		content, _ := schemas.Files.ReadFile(name)
		if err := write(filepath.Join(dir, "schemas", name), content); err != nil {
			return err
		}
	}
	settings := filepath.Join(dir, ".taplo.toml")
	if _, err := os.Lstat(settings); err == nil {
		s.warn(interp.Diagnostics{interp.Location{File: settings}.Errorf("kept", "this file is left as it is").AsWarning()})
	} else if err := write(settings, schemas.Taplo); err != nil {
		return err
	}
	if s.format == "json" {
		return writeJSON(s.out, map[string][]string{"written": written})
	}
	for _, path := range written {
		fmt.Fprintln(s.out, path)
	}
	return nil
}
