package change

import (
	"maps"
	"slices"

	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/unit"
)

// warnOfSiteData finds the site data that are given to one code, while the other looks up its own by the place.
func (p *studyPlan) warnOfSiteData(supplied []string, subjects []*subject) {
	if !slices.ContainsFunc(supplied, func(name string) bool { t, _ := findInEither(p.codes, name); return !t.Input }) {
		return
	}
	var replaced, lookedUp [2][]string
	reached := map[string]bool{}
	for _, s := range subjects {
		if q := p.codes[1].Quantity(s.target.Name); q != nil {
			maps.Copy(reached, p.codes[1].Reach(q))
		}
	}
	// Each changed rule is judged by itself, since another rule may still read the given data.
	for name := range reached {
		if !movesResults(draftDifferences(draftIn(p.codes[0], name), draftIn(p.codes[1], name))) {
			continue
		}
		var given, left [2][]string
		for side, code := range p.codes {
			alone, one := [2]*model.Code{code, code}, []*subject{{target: model.Target{Quantity: p.codes[1].Quantity(name)}}}
			left[side] = findPlaces(alone, one, supplied).readers
			given[side] = slices.DeleteFunc(findPlaces(alone, one, nil).readers, func(name string) bool { return slices.Contains(left[side], name) })
		}
		for side := range p.codes {
			if len(given[side]) > 0 && len(given[1-side]) == 0 && len(left[1-side]) > 0 {
				replaced[side], lookedUp[side] = append(replaced[side], given[side]...), append(lookedUp[side], left[1-side]...)
			}
		}
	}
	listed := func(names []string) string {
		return source.Join(slices.Compact(slices.Sorted(slices.Values(names))), "and")
	}
	for side, code := range p.codes {
		if replaced[side] != nil {
			p.impact.Warnings.Add(source.Location{}.Errorf("one_sided", "where %s takes %s from what is given, %s looks up %s by the place",
				code.Name, listed(replaced[side]), p.codes[1-side].Name, listed(lookedUp[side])).
				Hint("give each code its own, or the two may not describe one site").AsWarning())
		}
	}
}

// warnOfMeanings finds the values that both codes are given, but that do not stand for one thing in both.
func (p *studyPlan) warnOfMeanings(supplied []string, subjects []*subject) {
	warn := func(kind, name, before, after, hint string) {
		p.impact.Warnings.Add(source.Location{}.Errorf(kind, "%s is %q in %s, but %q in %s", name, before, p.codes[0].Name, after, p.codes[1].Name).Hint("%s", hint).AsWarning())
	}
	for _, name := range supplied {
		a, b := p.codes[0].Quantity(name), p.codes[1].Quantity(name)
		switch {
		case a == nil || b == nil || !slices.ContainsFunc(subjects, func(s *subject) bool { return p.codes[1].Reach(s.target.Quantity)[name] }):
		case a.Unit != b.Unit && !unit.Same(a.Unit, b.Unit):
			warn("bad_unit", name, "in "+a.Unit, "in "+b.Unit, "each reads a bare number in its own unit: give values with theirs")
		case a.About != b.About:
			warn("meaning_differs", name, a.About, b.About, "both are given the same value, so what rests on it may not compare like with like")
		}
	}
	p.impact.Warnings = p.impact.Warnings.Sorted()
}
