package conformance_test

import (
	"testing"

	"github.com/lintel-rules/lintel/interp/suite"
)

// The suites reach every rule, case and table row that ships, and would notice nearly any slip in a formula.
func TestSuitesCoverTheLibrary(t *testing.T) {
	lib := open(t)
	cases, err := suite.Load(lib)
	if err != nil {
		t.Fatal(err)
	}
	var outcomes []suite.Outcome
	for _, c := range cases {
		outcomes = append(outcomes, c.Run())
	}
	var layers []string
	for _, layer := range lib.Layers() {
		layers = append(layers, layer.ID)
	}
	survey, err := suite.NewSurvey(lib, outcomes, layers...)
	if err != nil {
		t.Fatal(err)
	}
	const leastConditions, leastMutants = 98, 95 // some conditions cannot go both ways
	coverage := survey.Cover()
	for _, gap := range coverage.Gaps {
		if gap.Kind != "condition" || coverage.Conditions.Percent() < leastConditions {
			t.Errorf("%s: %s: %s", gap.Location, gap.Name, gap.What)
		}
	}
	if killed := survey.Mutate(nil).Killed; killed.Of == 0 || killed.Percent() < leastMutants {
		t.Errorf("%d of %d mutants are killed, which is below %d%%: lintel test --mutate lists the others", killed.Met, killed.Of, leastMutants)
	}
}
