package sheet_test

import (
	"testing"

	"github.com/lintel-rules/lintel/interp"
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
