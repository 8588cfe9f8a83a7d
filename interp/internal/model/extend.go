package model

import (
	"slices"

	"github.com/lintel-rules/lintel/interp/internal/source"
)

// Extend gives the code with more inputs and rules, which belong to no layer of the library. Each of
// files has the sections of a rule file, and its bare names are in scope.
func (c *Code) Extend(scope string, files ...*source.Node) (*Code, error) {
	content, layer := &Content{}, &Layer{ID: scope}
	for _, file := range files {
		for _, section := range []string{DefineInput, DefineRule} {
			for _, n := range file.Get(section).Entries() {
				content.addEntries(Entry{Section: section, Scope: scope, Layer: layer}, n.Key, n)
			}
		}
	}
	content.refuseRepeats()
	ds := slices.Clone(content.Faults)
	var drafts []*Draft
	for _, e := range content.Entries {
		if q := c.quantities[e.Name]; q != nil {
			ds.Add(e.Node.KeyPos.Errorf("redefined", "%s is already defined, at %s", e.Name, q.At()))
			continue
		}
		draft, faults := Apply(nil, e)
		drafts, ds = append(drafts, draft), append(ds, faults...)
	}
	if len(drafts) == 0 {
		return c, ds.Err()
	}
	extended, err := c.Derive(drafts, nil)
	ds.Add(err)
	for _, e := range content.Entries {
		ds.Add(extended.Quantity(e.Name).Check())
	}
	return extended, ds.Err()
}
