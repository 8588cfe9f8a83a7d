package change

import (
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// keepOnly drops what none of the names stands for in either code. A citation may stand for other
// provisions in each, since Sentences are renumbered.
func (r *Redline) keepOnly(codes [2]*model.Code, names []string) error {
	var ds source.Diagnostics
	kept := map[string]bool{}
	for _, name := range names {
		selected := slices.Concat(provisionsNamed(codes[0], name), provisionsNamed(codes[1], name))
		if len(selected) == 0 {
			ds.Add(unknownInBoth(codes, name, source.Pos{}))
		}
		for _, provision := range selected {
			kept[provision] = true
		}
	}
	r.Names = slices.Clone(names)
	r.Provisions = slices.DeleteFunc(r.Provisions, func(p Provision) bool { return !kept[p.Name] })
	r.Affected = slices.DeleteFunc(r.Affected, func(a Affected) bool { return !kept[a.Name] })
	return ds.Err()
}

// provisionsNamed gives the quantities, lists and tables that a name stands for.
func provisionsNamed(code *model.Code, name string) []string {
	if t, ok := code.Find(name); ok {
		return []string{t.Name}
	}
	var names []string
	for _, t := range code.Select(name) {
		if t.Item == "" { // any word after a list's name would pass for an item
			names = append(names, t.Name, t.List)
		}
	}
	for _, table := range code.TableNames() {
		t, _ := code.Table(table) // Diff has built it
		if strings.EqualFold(name, tablePrefix+table) || model.Cites(t.Cite, name) {
			names = append(names, tablePrefix+table)
		}
	}
	return names
}
