package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"

	"github.com/spf13/pflag"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/sheet"
)

// A session is one run of a command: its streams, and the flags that every command has.
type session struct {
	stdin io.Reader
	// out is flushed, and its first error reported, when the command ends.
	out    *bufio.Writer
	stdout io.Writer // what out writes to
	stderr io.Writer
	flags  *pflag.FlagSet

	dirs       []string
	on, format string

	lib    *interp.Library
	warned interp.Diagnostics
}

// libraryDirs lists the folders of --lib and then of LINTEL_LIB.
func (s *session) libraryDirs() []string {
	fromEnvironment := slices.DeleteFunc(filepath.SplitList(os.Getenv("LINTEL_LIB")), func(dir string) bool { return dir == "" })
	return slices.Concat(s.dirs, fromEnvironment)
}

func (s *session) library() (lib *interp.Library, err error) {
	if slices.Contains(s.dirs, "") {
		return nil, usageError("--lib needs a folder")
	}
	if s.lib == nil {
		s.lib, err = interp.Open(s.libraryDirs()...)
	}
	return s.lib, err
}

// code loads a code, and prints its warnings.
func (s *session) code(name string) (*interp.Code, error) { return s.codeOn(name, s.on) }

func (s *session) codeOn(name, date string) (*interp.Code, error) {
	lib, err := s.library()
	if err != nil {
		return nil, err
	}
	code, err := lib.CodeOn(name, date)
	if err == nil {
		s.warn(code.Warnings())
	}
	return code, err
}

// warn prints the diagnostics that it has not printed yet.
func (s *session) warn(ds interp.Diagnostics) {
	if ds = slices.DeleteFunc(slices.Clone(ds), func(d interp.Diagnostic) bool { return slices.Contains(s.warned, d) }); len(ds) > 0 {
		s.warned = append(s.warned, ds...)
		s.report(ds)
	}
}

// report writes diagnostics to standard error, as one line of JSON under --format json.
func (s *session) report(err error) {
	var ds interp.Diagnostics
	ds.Add(err)
	switch {
	case s.format == "json":
		writeJSONLine(s.stderr, map[string]interp.Diagnostics{"diagnostics": ds})
	case len(ds) == 1 && ds[0].File == "":
		fmt.Fprintln(s.stderr, "lintel:", ds)
	default:
		fmt.Fprintln(s.stderr, ds)
	}
}

func writeJSONLine[T any](stderr io.Writer, value T) {
	encoder := json.NewEncoder(stderr)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(value) // there is nowhere left to report a failure
}

func writeJSON[T any](w io.Writer, value T) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// open opens a user's file, or standard input for "-". It gives the name that diagnostics should use.
func (s *session) open(path string) (io.ReadCloser, string, error) {
	if path == "-" {
		return io.NopCloser(s.stdin), "standard input", nil
	}
	f, err := os.Open(path)
	if pathErr := (*fs.PathError)(nil); errors.As(err, &pathErr) {
		return nil, "", interp.Location{File: path}.Errorf("unreadable", "cannot read it: %v", pathErr.Err)
	}
	return f, path, err
}

// readCase joins case files and the words of the command line.
func (s *session) readCase(files, words []string) (sheet.Case, error) {
	var all sheet.Case
	var ds interp.Diagnostics
	add := func(c sheet.Case, err error) {
		all = all.Then(c)
		ds.Add(err)
	}
	for _, path := range files {
		f, name, err := s.open(path)
		if err != nil {
			return all, err
		}
		add(sheet.ReadCase(name, f))
		f.Close()
	}
	add(sheet.ParseArguments(words))
	return all, ds.Err()
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		return info.Main.Version
	}
	return "(unknown)"
}
