// Package schematest holds the published JSON Schemas in step with the loaders, in the loaders' tests.
package schematest

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/schemas"
)

// A part of a JSON Schema describes one table or key.
type part struct {
	Description, Pattern    string
	Type, Enum              json.RawMessage
	Items                   *part
	Properties, Definitions map[string]part
}

// find reads "file", or "file/definition".
func find(t *testing.T, address string) part {
	t.Helper()
	file, definition, _ := strings.Cut(address, "/")
	var root part
	text, err := schemas.Files.ReadFile(file + ".json")
	if err == nil {
		err = json.Unmarshal(text, &root)
	}
	if err != nil {
		t.Fatal(err)
	}
	if definition != "" {
		return root.Definitions[definition]
	}
	return root
}

// Agree requires the same keys as the loader has, each of the same shape, and each described.
func Agree(t *testing.T, address string, loader source.Schema) {
	t.Helper()
	const scalar = `["string", "number", "boolean"]`
	types := map[source.Shape]string{source.IsText: `"string"`, source.IsTexts: `"array" of "string"`, source.IsNumber: `"number"`, source.IsBool: `"boolean"`,
		source.IsDate: `"string"`, source.IsTable: `"object"`, source.IsScalar: scalar, source.IsFormula: scalar}
	properties := find(t, address).Properties
	if keys := slices.Sorted(maps.Keys(properties)); !slices.Equal(keys, loader.Keys()) {
		t.Fatalf("schemas/%s has the keys\n%v, and the loader\n%v", address, keys, loader.Keys())
	}
	for key, shape := range loader {
		p := properties[key]
		got := string(p.Type)
		if p.Items != nil {
			got += " of " + string(p.Items.Type)
		}
		if got != types[shape] || shape == source.IsDate && p.Pattern == "" {
			t.Errorf("schemas/%s: %s is %s, and the loader takes %s", address, key, got, types[shape])
		}
		if p.Description == "" {
			t.Errorf("schemas/%s: %s has no description", address, key)
		}
	}
}

// Offers requires a key to have just these choices.
func Offers(t *testing.T, address, key string, choices []string) {
	t.Helper()
	var got []string
	if err := json.Unmarshal(find(t, address).Properties[key].Enum, &got); err != nil || !slices.Equal(got, choices) {
		t.Errorf("schemas/%s: %s is one of %v, and the loader takes %v (%v)", address, key, got, choices, err)
	}
}
