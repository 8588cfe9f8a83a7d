package sheet_test

import (
	"cmp"
	"io"
	"strings"
	"testing"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/sheet"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func loadCode(t testing.TB, name string, libraries ...string) *interp.Code {
	t.Helper()
	lib, err := interp.Open(libraries...)
	must(t, err)
	code, err := lib.Code(name)
	must(t, err)
	return code
}

// An outcome is all that a batch gives.
type outcome struct {
	text, warnings string
	summary        sheet.Summary
}

// tryBatch runs the made-up code of testdata. The words are those of a command line.
func tryBatch(t testing.TB, input io.Reader, words string, o sheet.Output) (outcome, error) {
	t.Helper()
	c, err := sheet.ParseArguments(strings.Fields(words))
	must(t, err)
	b, err := sheet.OpenBatch(loadCode(t, "toy", "testdata"), c, "f", input)
	if err != nil {
		return outcome{}, err
	}
	defer b.Close()
	o.Format = cmp.Or(o.Format, b.Format())
	var out strings.Builder
	summary, err := b.Run(t.Context(), &out, o)
	return outcome{out.String(), b.Warnings().Error(), summary}, err
}

// runBatch writes a format, or with none, that of the input.
func runBatch(t testing.TB, input, words string, format sheet.Format) outcome {
	t.Helper()
	o, err := tryBatch(t, strings.NewReader(input), words, sheet.Output{Format: format})
	must(t, err)
	return o
}

func expect(t testing.TB, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func expectIn(t testing.TB, got, want string) {
	t.Helper()
	if !strings.Contains(got, want) || want == "" && got != "" {
		t.Errorf("got\n%s\nwhich should have %q", got, want)
	}
}
