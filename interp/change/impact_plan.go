package change

import (
	"cmp"
	"io"
	"runtime"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/internal/cases"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// A studyPlan is one run of a study.
//
// Its subjects are grouped into passes, each compiled once for the old code, the new, and each changed
// provision alone. The cases of a pass are numbered like an odometer over its dimensions, so that none
// is stored and a step sets only what turns. Workers take ranges of those numbers and keep tallies of
// their own, which are merged at the end.
type studyPlan struct {
	*Study
	options RunOptions
	codes   [2]*model.Code
	impact  *Impact

	parts    []*lonePart
	subjects []*subject
	grid     []*dimension
	passes   []*studyPass

	file     io.Closer
	sheet    *cases.Reader
	bindings map[*model.Code]*cases.Binding
	// byItems has the passes for the rows that lack some of the header's list items.
	byItems map[[2]cases.Lacking][]*studyPass
	// rowCount counts the sheet's rows, and keptRows those that RunOptions.Rows has kept.
	rowCount, keptRows int
}

func (p *studyPlan) close() {
	if p.sheet != nil {
		_ = p.sheet.Close() // it was only read
	}
	if p.file != nil {
		_ = p.file.Close()
	}
}

func (p *studyPlan) prepare() error {
	p.findParts()
	var ds source.Diagnostics
	ds.Add(p.selectSubjects())
	bound, err := bindEither(p.codes, p.Given)
	ds.Add(err)
	ds.Add(p.readGrid())
	if err := ds.Err(); err != nil {
		return err
	}
	codes := p.codes[:]
	for _, s := range p.subjects {
		for _, part := range s.causes {
			if p.separates(s) && part.code == nil && part.fault == "" {
				if part.derive(p.codes[0], p.codes[1]); part.code != nil {
					codes = append(codes, part.code)
				}
			}
		}
	}
	if err := p.openSheet(codes); err != nil {
		return err
	}
	if err := p.addSubjects(p.subjects); err != nil {
		return err
	}
	p.noteGiven(slices.Concat(bound[1], bound[0]))
	return nil
}

func (p *studyPlan) addSubjects(all []*subject) error {
	groups := groupBy(all, (*subject).archetypeKey)
	if len(groups) == 0 { // nothing can move, but the cases are still counted and read
		groups = append(groups, nil)
	}
	for _, subjects := range groups {
		if err := p.addPasses(subjects); err != nil {
			return err
		}
	}
	return nil
}

// noteGiven leaves out the values that the grid or the places replace.
func (p *studyPlan) noteGiven(all []model.Bound) {
	seen := map[string]bool{}
	for _, d := range p.passes[0].dims {
		for _, c := range d.columns {
			seen[c.name] = d.name != archetypesExtent
		}
	}
	for _, b := range all {
		if !seen[b.String()] {
			seen[b.String()], p.impact.Given = true, append(p.impact.Given, b.String()+"="+b.Typed)
		}
	}
}

// separates reports that a subject's causes must each be evaluated alone. A single one is the whole change.
func (p *studyPlan) separates(s *subject) bool { return !p.options.NoAttribution && len(s.causes) > 1 }

// groupBy keeps the order in which keys first appear.
func groupBy[T any](all []T, key func(T) string) [][]T {
	var groups [][]T
	index := map[string]int{}
	for _, one := range all {
		k := key(one)
		if _, seen := index[k]; !seen {
			index[k], groups = len(groups), append(groups, nil)
		}
		groups[index[k]] = append(groups[index[k]], one)
	}
	return groups
}

func (p *studyPlan) readGrid() error {
	size := 1
	for _, axis := range p.Vary {
		values, err := varyValues(p.codes, axis)
		if err != nil {
			return err
		}
		if size *= len(values); size > maxGridCases {
			return gridLimit()
		}
		d, err := varyDimension(p.codes, axis, values)
		if err != nil {
			return err
		}
		p.grid = append(p.grid, d)
	}
	return nil
}

func gridLimit() error {
	return source.Location{}.Errorf("limit", "places × archetypes × the values that vary make more cases than the limit of %d", maxGridCases).
		Hint("take longer steps, or give one place")
}

// addPasses adds one pass for each set of list items that the archetypes have, since a program's lists are fixed.
func (p *studyPlan) addPasses(subjects []*subject) error {
	archetypes := p.archetypes
	if len(subjects) > 0 && subjects[0].archetypes != nil {
		s := subjects[0]
		archetypes = slices.DeleteFunc(slices.Clone(archetypes), func(a archetype) bool { return !slices.Contains(s.archetypes, a.Name) })
		var known []string
		for _, a := range p.archetypes {
			known = append(known, a.Name)
		}
		for _, name := range s.archetypes {
			if !slices.Contains(known, name) {
				return s.errorf("unknown_name", "there is no archetype %s", source.Shorten(name)).Suggest(name, known)
			}
		}
	}
	for _, s := range subjects {
		s.archetypeCount = len(archetypes)
	}
	if len(archetypes) == 0 {
		return p.addPass(subjects, p.grid)
	}
	for _, alike := range groupBy(archetypes, p.itemsOf) {
		labels := make([]string, len(alike))
		for i, a := range alike {
			if len(archetypes) > 1 {
				labels[i] = a.Name
			}
		}
		d, err := newDimension(p.codes, archetypesExtent, labels, func(entry int) []interp.Given { return alike[entry].Given })
		if err != nil {
			return err
		}
		if err := p.addPass(subjects, append([]*dimension{d}, p.grid...)); err != nil {
			return err
		}
	}
	return nil
}

func (p *studyPlan) itemsOf(a archetype) string {
	var items []string
	for _, g := range a.Given {
		if t, ok := findInEither(p.codes, g.Name); ok && t.List != "" {
			items = append(items, t.List+"."+t.Item)
		}
	}
	slices.Sort(items)
	return strings.Join(slices.Compact(items), "\x00")
}

func (p *studyPlan) addPass(subjects []*subject, dims []*dimension) error {
	var supplied, columns []string
	placeInputs := findPlaces(p.codes, subjects, nil).inputs
	for _, g := range p.Given {
		if t, _ := findInEither(p.codes, g.Name); !p.AllPlaces || !slices.Contains(placeInputs, t.Name) {
			supplied = append(supplied, t.Name)
		}
	}
	var everywhere []string // what an archetype leaves out still depends on the place
	for _, d := range dims {
		for _, c := range d.columns {
			t, _ := findInEither(p.codes, c.name)
			if everywhere = append(everywhere, t.Name); !slices.ContainsFunc(slices.Concat(c.cells[:]...), func(c caseCell) bool { return !c.given }) {
				supplied = append(supplied, t.Name)
			}
		}
	}
	for _, code := range p.codes {
		if b := p.bindings[code]; b != nil {
			for _, t := range b.Varying {
				columns = append(columns, t.Name)
			}
		}
	}
	named := slices.Concat(supplied, everywhere, columns)
	p.warnOfSiteData(named, subjects)
	p.warnOfMeanings(named, subjects)
	pass := &studyPass{dims: dims, size: 1, places: findPlaces(p.codes, subjects, supplied)}
	if len(subjects) == 0 {
		pass.places = findPlaces(p.codes, everySubject(p.codes[1]), supplied)
	}
	// A sheet that has its own site data is not to be crossed with that of every place.
	if x := pass.places; len(x.inputs) > 0 && !overlaps(x.inputs, named) && !overlaps(x.readers, columns) {
		d, err := x.dimension(p.Places, p.placesAt)
		if err != nil {
			return err
		}
		if p.Places == nil {
			p.impact.Excerpt = cmp.Or(p.impact.Excerpt, x.excerpt)
		}
		if len(d.labels) > 0 {
			pass.dims = append(slices.Clip(dims), d)
		}
	}
	for _, d := range pass.dims {
		if pass.size *= len(d.labels); pass.size > maxGridCases {
			return gridLimit()
		}
	}
	for range runtime.GOMAXPROCS(0) {
		pass.workers = append(pass.workers, p.newWorker(pass))
	}
	p.passes = append(p.passes, pass)
	return p.compile(pass, subjects)
}

func everySubject(code *model.Code) []*subject {
	var all []*subject
	for _, t := range allQuantities(code) {
		all = append(all, &subject{target: t})
	}
	return all
}

func overlaps(a, b []string) bool {
	return slices.ContainsFunc(a, func(name string) bool { return slices.Contains(b, name) })
}
