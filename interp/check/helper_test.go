package check_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/check"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// libraryOf writes files to a temporary library, and opens it.
func libraryOf(t *testing.T, files map[string]string) *interp.Library {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return must(interp.Open(dir))
}

// codeOf loads one rule file as an edition.
func codeOf(t *testing.T, rules string) *interp.Code {
	t.Helper()
	code, err := libraryOf(t, map[string]string{
		"rules/e/layer.toml": "format = 1\ntitle = 'E'\nkind = 'edition'\n", "rules/e/1.1.1.1.toml": rules}).Code("e")
	if err != nil {
		t.Fatalf("%v\n%s", err, rules)
	}
	return code
}

var statusOfKind = map[string]interp.Status{
	"gap": "gap", "overlap": "conflict", "undefined": "error", "range": "error", "no_item": "error", "outside": "outside", "jump": "value"}

// confirm runs each witness through the public evaluator.
func confirm(t *testing.T, code *interp.Code, findings ...check.Finding) {
	t.Helper()
	for _, f := range findings {
		want, witnessed := statusOfKind[f.Kind]
		if !witnessed {
			continue
		}
		var given []interp.Given
		for _, g := range f.Witness {
			given = append(given, interp.Given{Name: g.Name, Value: g.Value})
		}
		report, err := code.Eval([]string{f.Result}, given...)
		if f.Witness == nil || err != nil || report.Results[0].Status != want {
			t.Errorf("the witness of %+v gives %+v, %v", f, report, err)
		}
	}
}
