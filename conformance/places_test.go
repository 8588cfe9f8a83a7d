package conformance_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/lintel-rules/lintel/interp"
)

// Every layer answers every rule at every place in its tables, or says why not, and never faults.
// A rule that waits for inputs cannot fault, so each must also get a value somewhere.
func TestEveryRuleAtEveryPlace(t *testing.T) {
	lib := withRealData(t)
	for _, layer := range lib.Layers() {
		t.Run(layer.ID, func(t *testing.T) {
			t.Parallel()
			code := asFirstInForce(t, lib, layer)
			contents := show(t, code)
			places := placesIn(contents)
			valued := map[string]bool{}
			for _, b := range buildings {
				sweep(t, code, contents, b, places, valued)
			}
			for _, q := range contents.Quantities {
				if !q.Input && !valued[q.Name] {
					t.Errorf("%s has no value at any place: give one of the buildings the inputs that it needs", q.Name)
				}
			}
			t.Logf("%d rules, %d places, %d buildings", len(valued), len(places), len(buildings))
		})
	}
}

// sweep evaluates every rule for one building at each place. It reports a rule's first fault, and
// notes in valued the rules that had a value.
func sweep(t *testing.T, code *interp.Code, contents *interp.Contents, b building, places []string, valued map[string]bool) {
	quantities := map[string]interp.Quantity{}
	for _, q := range contents.Quantities {
		quantities[q.Name] = q
	}
	given := slices.DeleteFunc(givens(b.inputs), func(g interp.Given) bool {
		// The buildings serve every layer, so each takes the inputs that it has. An item's input is list.item.input.
		parts := strings.Split(g.Name, ".")
		return quantities[g.Name].Name == "" && (len(parts) != 3 || quantities[parts[0]+"."+parts[2]].List == "")
	})
	if contents.Code == "obc-2024" { // The copy of SB-1 has no wind pressures.
		given = append(givens("site.q_50=0.45"), given...)
	}
	program, err := code.Prepare(interp.Request{Given: given, Varying: []string{"site.location"}})
	if err != nil {
		t.Fatalf("%s: %v", b.name, err)
	}
	e, names := program.NewEvaluator(), program.Names()
	hadValue, reported := make([]bool, len(names)), make([]bool, len(names))
	for _, place := range places {
		if err := e.Set(0, place); err != nil {
			t.Fatal(err)
		}
		for i, name := range names {
			switch _, status := e.Value(i); status {
			case interp.StatusValue:
				if !hadValue[i] {
					hadValue[i], valued[e.Result(i).Quantity] = true, true
				}
			case interp.StatusError, interp.StatusConflict, interp.StatusGap:
				r := e.Result(i)
				acknowledged := status == interp.StatusGap && quantities[r.At].Acknowledged["gap"] != ""
				if !acknowledged && !reported[i] {
					reported[i] = true
					t.Errorf("%s at %s: %s is %s in %s: %s", b.name, place, name, status, r.At, r.Message)
				}
			}
		}
	}
}

// placesIn lists the places of all the code's tables of site data.
func placesIn(contents *interp.Contents) []string {
	var places []string
	for _, table := range contents.Tables {
		if table.Keys[0] == "place" && len(table.UsedBy) > 0 {
			for _, row := range table.Rows {
				places = append(places, row[0])
			}
		}
	}
	slices.Sort(places)
	return slices.Compact(places)
}
