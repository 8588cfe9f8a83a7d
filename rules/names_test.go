package rules_test

import (
	"flag"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/lintel-rules/lintel/interp"
)

var update = flag.Bool("update", false, "add the library's new names to names.txt")

// Programs depend on the library's names. Each line of names.txt is a layer and a name that it added.
func TestReleasedNamesStay(t *testing.T) {
	text, err := os.ReadFile("names.txt")
	if err != nil {
		t.Fatal(err)
	}
	released := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	known, added := currentNames(t)
	for _, line := range released {
		if !known[line] {
			t.Errorf("%s was released, and is gone", line)
		}
	}
	all := slices.Compact(slices.Sorted(slices.Values(slices.Concat(released, added))))
	if *update {
		if err := os.WriteFile("names.txt", []byte(strings.Join(all, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	} else if len(all) > len(released) {
		t.Error("there are new names: run go test ./rules -update")
	}
}

// currentNames gives all that each layer's code has, and what the layer itself adds. A layer that is
// revised is taken before its revisions.
func currentNames(t *testing.T) (known map[string]bool, added []string) {
	lib, err := interp.Open()
	if err != nil {
		t.Fatal(err)
	}
	known = map[string]bool{}
	for _, layer := range lib.Layers() {
		code, err := lib.CodeOn(layer.ID, layer.InForce)
		if err != nil {
			t.Fatal(err)
		}
		contents, err := code.Show()
		if err != nil {
			t.Fatal(err)
		}
		note := func(name, from string) {
			line := strings.TrimSpace(layer.ID + " " + name)
			if known[line] = true; from == layer.ID {
				added = append(added, line)
			}
		}
		note("", layer.ID)
		for _, q := range contents.Quantities {
			note(q.Name, q.History[0].Layer)
		}
		for _, table := range contents.Tables {
			note("table."+table.Name, table.History[0].Layer)
		}
	}
	return known, added
}
