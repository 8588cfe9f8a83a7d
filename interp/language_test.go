package interp_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/suite"
)

// Each archive in testdata is a library. Every layer is loaded, and so is each code on a line
// "load CODE" of the archive's heading. A line that ends in "## pattern" must draw a diagnostic that
// matches, and no other line may draw one. Then the archive's suites are run.
func TestLanguage(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.txtar")
	if len(paths) == 0 {
		t.Fatal("no archives")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			archive, err := txtar.ParseFile(path)
			if err != nil {
				t.Fatal(err)
			}
			runArchive(t, archive)
		})
	}
}

func runArchive(t *testing.T, archive *txtar.Archive) {
	files, wanted := map[string]string{}, map[interp.Location]string{}
	for _, f := range archive.Files {
		lines := strings.Split(string(f.Data), "\n")
		for i, line := range lines {
			if text, pattern, ok := strings.Cut(line, " ## "); ok {
				lines[i], wanted[interp.Location{File: f.Name, Line: i + 1}] = text, pattern
			}
		}
		files[f.Name] = strings.Join(lines, "\n")
	}
	dir, lib := library(t, files)
	var codes []string
	for _, layer := range lib.Layers() {
		if layer.Library != "" {
			codes = append(codes, layer.ID)
		}
	}
	for line := range strings.Lines(string(archive.Comment)) {
		if name, ok := strings.CutPrefix(strings.TrimSpace(line), "load "); ok {
			codes = append(codes, name)
		}
	}
	var found interp.Diagnostics
	for _, name := range codes {
		code, err := lib.Code(name)
		if found.Add(err); err == nil {
			found = append(found, code.Warnings()...)
		}
	}
	met := map[interp.Location]bool{}
	for _, d := range found.Sorted() {
		file, _ := filepath.Rel(dir, d.File)
		at := interp.Location{File: filepath.ToSlash(file), Line: d.Line}
		if pattern, ok := wanted[at]; !ok || !regexp.MustCompile("(?s)"+pattern).MatchString(strings.Replace(d.Error(), d.Excerpt, "", 1)) {
			t.Errorf("unexpected: %v", d)
		}
		met[at] = true
	}
	for at, pattern := range wanted {
		if !met[at] {
			t.Errorf("%s: no diagnostic, want %s", at, pattern)
		}
	}
	if slices.ContainsFunc(archive.Files, func(f txtar.File) bool { return strings.HasPrefix(f.Name, "conformance/") }) {
		runSuites(t, lib, filepath.Join(dir, "conformance"))
	}
}

func runSuites(t *testing.T, lib *interp.Library, dir string) {
	cases, err := suite.Load(lib, dir)
	if err != nil || len(cases) == 0 {
		t.Fatalf("%d cases: %v", len(cases), err)
	}
	for _, c := range cases {
		for _, f := range c.Run().Failures {
			t.Errorf("%s: %s%s: expected %s, got %+v", c.Name, f.Message, f.Name, f.Expected, f.Got)
		}
	}
}

// library writes files to a folder and opens it. A layer.toml gets the keys that every layer needs.
func library(t testing.TB, files map[string]string) (string, *interp.Library) {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		if strings.HasSuffix(name, "/layer.toml") && !strings.Contains(text, "format") {
			text += "\nformat = 1\ntitle = 'Test'\nkind = 'amendment'\n"
		}
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return dir, must(interp.Open(dir))
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
