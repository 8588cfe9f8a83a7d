package change

import (
	"cmp"
	"maps"
	"slices"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/internal/model"
)

// A Redline is what differs in meaning between two codes, in the Code's order.
type Redline struct {
	Old CodeStamp `json:"old"`
	New CodeStamp `json:"new"`
	// Names are those that it is limited to, if any.
	Names []string `json:"names,omitempty"`
	// Titles has the heading of each Article named below, if it has one.
	Titles     map[string]string `json:"titles"`
	Provisions []Provision       `json:"provisions"`
	Affected   []Affected        `json:"affected"`
}

// A CodeStamp identifies a code that was compared.
type CodeStamp struct {
	Code        string `json:"code"`
	On          string `json:"on,omitempty"`
	Fingerprint string `json:"fingerprint"`
	// Layers are from the bottom up.
	Layers []interp.Layer `json:"layers"`
}

func stampOf(code *model.Code) CodeStamp {
	return CodeStamp{code.Name, code.On, code.Fingerprint(), (*interp.Code)(code.Handle()).Layers()}
}

// An Affected rule means what it did, but reads something that changed.
type Affected struct {
	Name    string `json:"name"`
	Article string `json:"article"`
	About   string `json:"about"`
	Cite    string `json:"cite"`
	// Paths lead from the rule to each change that it reaches by way of no other, the nearest first.
	Paths [][]string `json:"paths"`
}

// Diff compares two codes. Spacing, comments, the spelling of numbers and the order of cases, rows and
// files make no difference. Names, if any, limit it to those quantities, scopes, citations and tables.
func Diff(oldCode, newCode *interp.Code, names ...string) (*Redline, error) {
	before, after := (*model.CodeHandle)(oldCode).Model(), (*model.CodeHandle)(newCode).Model()
	r := &Redline{Old: stampOf(before), New: stampOf(after), Titles: map[string]string{}, Provisions: []Provision{}, Affected: []Affected{}}
	add := func(p Provision, differs bool) {
		if differs {
			r.Provisions = append(r.Provisions, p)
		}
	}
	lists := slices.AppendSeq(slices.Collect(maps.Keys(before.Lists)), maps.Keys(after.Lists))
	for _, name := range slices.Compact(slices.Sorted(slices.Values(lists))) {
		add(listProvision(before, after, name))
	}
	for _, q := range after.Quantities() {
		add(quantityProvision(before, after, q.Name))
	}
	for _, q := range before.Quantities() {
		if after.Quantity(q.Name) == nil {
			add(quantityProvision(before, after, q.Name))
		}
	}
	gone := slices.DeleteFunc(before.TableNames(), func(name string) bool { return slices.Contains(after.TableNames(), name) })
	for _, name := range append(after.TableNames(), gone...) {
		was, errBefore := before.Table(name)
		is, errAfter := after.Table(name)
		if err := cmp.Or(errBefore, errAfter); err != nil {
			return nil, err
		}
		add(tableProvision(was, is))
	}
	slices.SortStableFunc(r.Provisions, func(a, b Provision) int {
		return cmp.Or(model.CompareNumbering(a.Article, b.Article), model.CompareNumbering(a.Cite, b.Cite))
	})
	r.findAffected(before, after)
	if len(names) > 0 {
		if err := r.keepOnly([2]*model.Code{before, after}, names); err != nil {
			return nil, err
		}
	}
	r.findTitles(before, after)
	return r, nil
}

func (r *Redline) findAffected(before, after *model.Code) {
	walk := newReadWalk(after, func(read reading) bool { return read.digest(before) != read.digest(after) })
	for _, q := range after.Quantities() {
		if q.Input || walk.hasMoved(reading{name: q.Name}) {
			continue
		}
		if paths := walk.paths(q); paths != nil {
			r.Affected = append(r.Affected, Affected{q.Name, q.Article(), q.About, q.Cite, paths})
		}
	}
}

func (r *Redline) findTitles(codes ...*model.Code) {
	titles := map[string]string{}
	for _, code := range codes {
		for _, l := range code.Layers {
			for _, file := range l.Content().Articles {
				titles[file.Number] = cmp.Or(file.Title, titles[file.Number])
			}
		}
	}
	keep := func(article string) {
		if titles[article] != "" {
			r.Titles[article] = titles[article]
		}
	}
	for _, p := range r.Provisions {
		keep(p.Article)
	}
	for _, a := range r.Affected {
		keep(a.Article)
	}
}
