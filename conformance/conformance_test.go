package conformance_test

import (
	"os"
	"slices"
	"strings"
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

// The Province's Table 9.23.13.7.-C has 181 where 1.81 belongs, and the suites must notice.
func TestSuitesWithCompleteTables(t *testing.T) { runSuites(t, withRealData(t), 181, 181.0/2) }

// runSuites expects one failure for each misprint.
func runSuites(t *testing.T, lib *interp.Library, misprints ...float64) {
	cases, err := suite.Load(lib)
	if err != nil || len(cases) == 0 {
		t.Fatalf("%d cases: %v", len(cases), err)
	}
	for _, c := range cases {
		for _, f := range c.Run().Failures {
			if i := slices.Index(misprints, f.Got.Value.Number); i >= 0 {
				misprints = slices.Delete(misprints, i, i+1)
			} else {
				t.Errorf("%s: %s: %s%s: expected %s, got %+v", f.Location, c.Name, f.Message, f.Name, f.Expected, f.Got)
			}
		}
	}
	if len(misprints) > 0 {
		t.Errorf("no case failed on the misprints %v", misprints)
	}
}

// asFirstInForce stacks a layer without the revisions that came after it.
func asFirstInForce(t *testing.T, lib *interp.Library, layer interp.Layer) *interp.Code {
	t.Helper()
	return stack(t, lib, layer.ID, layer.InForce)
}

// stack stacks a code as it stood on a date, or with every revision if the date is empty.
func stack(t *testing.T, lib *interp.Library, name, date string) *interp.Code {
	t.Helper()
	code, err := lib.CodeOn(name, date)
	if err != nil {
		t.Fatal(err)
	}
	return code
}

func show(t *testing.T, code *interp.Code, names ...string) *interp.Contents {
	t.Helper()
	contents, err := code.Show(names...)
	if err != nil {
		t.Fatal(err)
	}
	return contents
}

// givens reads name=value pairs, parted by white space.
func givens(pairs string) []interp.Given {
	var all []interp.Given
	for _, pair := range strings.Fields(pairs) {
		name, value, _ := strings.Cut(pair, "=")
		all = append(all, interp.Given{Name: name, Value: value})
	}
	return all
}
