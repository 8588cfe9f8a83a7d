package suite

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/lintel-rules/lintel/interp"
)

// toy is a library small enough to count by eye.
const toy = `
-- rules/toy/layer.toml --
format = 1
title = "Toy"
kind = "edition"
-- rules/toy/1.1.1.1.toml --
scope = "a"
inputs.x = { about = "X", type = "number", unit = "m", min = 0 }
inputs.kind = { about = "Kind", choices = ["light", "heavy"] }

[rules.factor]
about = "Factor"
cite = "1.1.1.1.(1)"
cases.low = { when = "x <= 4.3", value = "0.45" }
cases.high = { when = "x > 4.3 && x < 20", value = "0.55" }
cases.beyond = { otherwise = true, refer = "Part 4" }

[rules.load]
about = "Load"
cite = "1.1.1.1.(2)"
unit = "kPa"
value = "factor * table.weight(kind)"
-- rules/toy/1.1.1.2.toml --
scope = "b"
rules.ok = { about = "OK", cite = "1.1.1.2.", requirement = true, applies = "a.x > 1", value = "a.x / 3 >= 2" }
-- tables/toy/1.1.1.1.toml --
name = "weight"
cite = "Table 1.1.1.1."
keys = ["kind"]
-- tables/toy/1.1.1.1.csv --
kind,w
light,2
heavy,4.691
`

// library writes a txtar archive over the toy, in the working folder, and opens it.
func library(t *testing.T, files string) *interp.Library {
	t.Helper()
	t.Chdir(t.TempDir())
	for _, f := range txtar.Parse([]byte(toy + files)).Files {
		must(t, os.MkdirAll(filepath.Dir(f.Name), 0o777))
		must(t, os.WriteFile(f.Name, f.Data, 0o666))
	}
	lib, err := interp.Open(".")
	must(t, err)
	return lib
}

// toySuite is a suite of the toy, whose text starts on line 3.
func toySuite(text string) string {
	return "-- conformance/toy/s.toml --\ncode = 'toy'\nsource = 'Computed'\n" + text + "\n"
}

func run(t *testing.T, lib *interp.Library, paths ...string) []Outcome {
	t.Helper()
	cases, err := Load(lib, paths...)
	must(t, err)
	outcomes := make([]Outcome, len(cases))
	for i := range cases {
		outcomes[i] = cases[i].Run()
	}
	return outcomes
}

func survey(t *testing.T, files string, within ...string) *Survey {
	t.Helper()
	lib := library(t, files)
	s, err := NewSurvey(lib, run(t, lib, "conformance"), within...)
	must(t, err)
	return s
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equalLines(t *testing.T, got []string, want string) {
	t.Helper()
	if text := filepath.ToSlash(strings.Join(got, "\n")); text != strings.TrimSpace(want) {
		t.Errorf("got\n%s\nwant%s", text, want)
	}
}
