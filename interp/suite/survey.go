package suite

import (
	"cmp"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/table"
)

// A Survey holds some cases against what they are meant to test.
type Survey struct {
	// layers are those under test, and provisions narrow them.
	layers, provisions []string
	// rules and tables are what is under test, once for each code that has it.
	rules  []rule
	tables []stackedTable

	reached map[point]bool
	// samples are the first few values that the cases give each quantity.
	samples map[string][]model.Value
	// readers are the cases that evaluate each formula.
	readers map[*source.Node][]*Case
}

// A rule is a quantity of one code.
type rule struct {
	*model.Quantity
	code *model.Code
}

// A stackedTable is a table of one code.
type stackedTable struct {
	*table.Table
	code *model.Code
}

// NewSurvey traces the cases that pass. Within says what is under test: layers, and the citations,
// scopes or names to keep to. If it has no layer, those are taken that the cases were written for.
func NewSurvey(lib *interp.Library, outcomes []Outcome, within ...string) (*Survey, error) {
	s := &Survey{reached: map[point]bool{}, samples: map[string][]model.Value{}, readers: map[*source.Node][]*Case{}}
	library := (*model.LibraryHandle)(lib).Model()
	for _, name := range within {
		if library.Layer(name) != nil {
			s.layers = append(s.layers, name)
		} else {
			s.provisions = append(s.provisions, name)
		}
	}
	var codes []*model.Code
	var implied []string
	for i := range outcomes {
		c := &outcomes[i].Case
		if implied = append(implied, c.writtenFor()...); !slices.Contains(codes, c.model()) {
			codes = append(codes, c.model())
		}
		if outcomes[i].Passed {
			if err := s.trace(c); err != nil {
				return nil, err
			}
		}
	}
	if s.layers == nil {
		s.layers = implied
	}
	s.layers = slices.Compact(slices.Sorted(slices.Values(s.layers)))
	for _, id := range s.layers {
		code, err := asWritten(library, id)
		if err != nil {
			return nil, err
		}
		codes = append(codes, code)
	}
	return s, s.gather(codes, library.IDs())
}

// writtenFor is the layer that the suite's folder is named for, or else those that its code names.
func (c *Case) writtenFor() []string {
	folder := filepath.Base(filepath.Dir(c.Location.File))
	if slices.ContainsFunc(c.model().Layers, func(l *model.Layer) bool { return l.ID == folder }) {
		return []string{folder}
	}
	return strings.FieldsFunc(c.Code, func(r rune) bool { return r == '+' || r == ' ' })
}

// asWritten stacks a layer without its revisions, which would hide the formulas that they replace.
func asWritten(lib *model.Library, id string) (*model.Code, error) {
	code, err := lib.Code(id, "")
	if err != nil {
		return nil, err
	}
	var dates []string
	for _, l := range code.Layers {
		if l.Revises != "" && code.Above(l, lib.Layer(id)) {
			dates = append(dates, l.InForce)
		}
	}
	if dates == nil {
		return code, nil
	}
	first, _ := time.Parse(time.DateOnly, slices.Min(dates)) // the layer loaded, so it is a date
	return lib.Code(id, first.AddDate(0, 0, -1).Format(time.DateOnly))
}

func (s *Survey) trace(c *Case) error {
	given, err := c.model().Bind(c.given)
	if err != nil {
		return err
	}
	program, err := eval.Compile(c.model(), eval.Request{Names: c.names(), Given: given, Trace: true})
	if err != nil {
		return err
	}
	const mostSamples = 4
	for _, g := range given {
		if kept := s.samples[g.Name]; len(kept) < mostSamples && !slices.Contains(kept, g.Value) {
			s.samples[g.Name] = append(kept, g.Value)
		}
	}
	eval.Walk(program.Steps, func(step *eval.Step) {
		pointsReached(step, func(p point, _ float64) { s.reached[p] = true })
		for _, w := range step.Workings {
			if readers := s.readers[w.Formula.Node]; len(readers) == 0 || readers[len(readers)-1] != c {
				s.readers[w.Formula.Node] = append(readers, c)
			}
		}
	})
	return nil
}

// gather finds the rules and tables under test, in the simplest codes first: with no date, and few layers.
func (s *Survey) gather(codes []*model.Code, ids []string) error {
	slices.SortStableFunc(codes, func(a, b *model.Code) int { return cmp.Or(len(a.On)-len(b.On), len(a.Layers)-len(b.Layers)) })
	unmatched := map[string]bool{}
	for _, name := range s.provisions {
		unmatched[name] = true
	}
	kept := func(matches func(name string) bool) bool {
		found := len(s.provisions) == 0
		for _, name := range s.provisions {
			if matches(name) {
				found = true
				delete(unmatched, name)
			}
		}
		return found
	}
	for _, code := range codes {
		for _, q := range code.Quantities() {
			if q.Input || !slices.ContainsFunc(q.History, s.tests) || !kept(func(name string) bool { return within(q, name) }) {
				continue
			}
			if err := q.Check(); err != nil {
				return err
			}
			s.rules = append(s.rules, rule{q, code})
		}
		for _, name := range code.TableNames() {
			t, err := code.Table(name)
			if err != nil {
				return err
			}
			if slices.ContainsFunc(t.Layers(), s.testsLayer) && kept(func(name string) bool { return name == "table."+t.Name || model.Cites(t.Cite, name) }) {
				s.tables = append(s.tables, stackedTable{t, code})
			}
		}
	}
	var ds source.Diagnostics
	for _, name := range slices.Sorted(maps.Keys(unmatched)) {
		ds.Add(source.Location{}.Errorf("unknown_name", "%q is no layer, and no rule, scope or citation of those under test", source.Shorten(name)).Suggest(name, ids))
	}
	return ds.Err()
}

func within(q *model.Quantity, name string) bool {
	return strings.HasPrefix(strings.ToLower(q.Name)+".", strings.ToLower(name)+".") || model.Cites(q.Cite, name) ||
		slices.ContainsFunc(q.Cases, func(c *model.Case) bool { return model.Cites(c.Cite, name) }) ||
		slices.ContainsFunc(q.History, func(e *model.Entry) bool { return model.Cites(e.Article, name) })
}

func (s *Survey) tests(e *model.Entry) bool { return s.testsLayer(e.Layer.ID) }
func (s *Survey) testsLayer(id string) bool { return slices.Contains(s.layers, id) }

func compareLocations(a, b interp.Location) int {
	if a.File != b.File {
		return cmp.Or(cmp.Compare(filepath.Dir(a.File), filepath.Dir(b.File)), model.CompareNumbering(filepath.Base(a.File), filepath.Base(b.File)))
	}
	return cmp.Or(a.Line-b.Line, a.Column-b.Column)
}
