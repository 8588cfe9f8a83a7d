package conformance_test

import (
	"os"
	"testing"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/suite"
)

// withRealData opens the library with the complete tables plugged in, or skips the test.
func withRealData(t *testing.T) *interp.Library {
	t.Helper()
	dir := os.Getenv("LINTEL_TEST_DATA")
	if dir == "" {
		t.Skip("LINTEL_TEST_DATA does not name a library of complete tables")
	}
	return open(t, dir)
}

func open(t *testing.T, dirs ...string) *interp.Library {
	t.Helper()
	lib, err := interp.Open(dirs...)
	if err != nil {
		t.Fatal(err)
	}
	return lib
}

func TestSuites(t *testing.T) { runSuites(t, open(t)) }

func TestSuitesWithCompleteTables(t *testing.T) { runSuites(t, withRealData(t)) }

func runSuites(t *testing.T, lib *interp.Library) {
	cases, err := suite.Load(lib)
	if err != nil || len(cases) == 0 {
		t.Fatalf("%d cases: %v", len(cases), err)
	}
	for _, c := range cases {
		for _, f := range c.Run().Failures {
			t.Errorf("%s: %s: %s%s: expected %s, got %+v", f.Location, c.Name, f.Message, f.Name, f.Expected, f.Got)
		}
	}
}
