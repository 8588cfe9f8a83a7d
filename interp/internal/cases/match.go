package cases

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/grid"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/unit"
)

// A Binding ties a sheet's columns to one code's quantities.
type Binding struct {
	// Varying are the quantities that columns give.
	Varying []model.Target

	reader  *Reader
	code    *model.Code
	columns []column // one for each of Varying
	status  int      // the column of an earlier batch's status, or -1
	results []model.Target
	items   []item
}

type column struct {
	model.Target
	varying  int // its number among those of the whole binding
	index    int
	unit     string
	convert  func(float64) float64 // from that unit; nil unless the quantity is a number
	isPlace  bool
	province int // the column that completes a place, or -1
}

// findResults spells out the requested names, and gives those that are not scopes or citations.
func (b *Binding) findResults(names []string) (named []model.Target) {
	for _, name := range names {
		if t, ok := b.code.Find(name); ok {
			named, b.results = append(named, t), append(b.results, t)
		} else {
			b.results = append(b.results, b.code.Select(name)...)
		}
	}
	return named
}

// match binds the columns. One that names a requested rule would freeze that result, so it is left
// unread; but in a sheet that is no batch's output, a rule within a requested scope is likely meant.
func (b *Binding) match(o Options, faults *source.Diagnostics) {
	r, named := b.reader, b.findResults(o.Names)
	var marked []model.Target
	var earlier []int
	for _, header := range r.Columns() {
		if name, ok := cutGiven(header.Name); ok {
			t, _ := b.code.Find(name)
			marked = append(marked, t)
		}
	}
	for i, header := range r.Columns() {
		name, isMarked := cutGiven(header.Name)
		t, ok := b.code.Find(name)
		if !ok {
			continue
		}
		isResult := !t.Input && overlaps(b.results, t)
		switch {
		case isMarked:
		case slices.Contains(marked, t), isResult && (b.status >= 0 || overlaps(named, t)):
			r.Roles[i] = Earlier
			if isResult {
				earlier = append(earlier, i)
			}
			continue
		case isResult, b.status >= 0 && !t.Input && b.reaches(t.Quantity):
			r.warn(r.Header().Errorf(i, "result_column", "the column %s is read in place of its formula", t).
				Hint("if it is the result of an earlier batch, remove it; if not, head it %q", GivenPrefix+header.Raw))
		}
		faults.Add(b.bind(t, i, header.Unit))
	}
	b.warnOfEarlier(earlier)
	b.matchPlace(o)
	b.findItems(o)
	for _, c := range b.columns {
		if b.isGiven(o, c.Target) {
			r.warn(r.Header().Errorf(c.index, "given_twice", "%s is also given for all rows: that value fills only this column's blank cells", c.Target))
		}
	}
}

// Headers are those of the columns that give one of Varying: two for a place with its province.
func (b *Binding) Headers(varying int) []string {
	c, all := b.columns[varying], b.reader.Columns()
	if c.province >= 0 {
		return []string{all[c.index].Raw, all[c.province].Raw}
	}
	return []string{all[c.index].Raw}
}

func overlaps(targets []model.Target, t model.Target) bool {
	return slices.ContainsFunc(targets, func(other model.Target) bool {
		return other.Quantity == t.Quantity && (other.Item == "" || t.Item == "" || strings.EqualFold(other.Item, t.Item))
	})
}

func (b *Binding) isGiven(o Options, t model.Target) bool {
	return slices.ContainsFunc(o.Given, func(name string) bool {
		given, _ := b.code.Find(name)
		return given == t
	})
}

// reaches reports that a result may depend on q.
func (b *Binding) reaches(q *model.Quantity) bool {
	return b.results == nil || slices.ContainsFunc(b.results, func(t model.Target) bool { return b.code.Reach(t.Quantity)[q.Name] })
}

func (b *Binding) bind(t model.Target, index int, headerUnit string) error {
	r := b.reader
	if slices.Contains(b.Varying, t) {
		return r.Header().Errorf(index, "repeated_key", "two columns give %s", t)
	}
	sort := t.Sort().Type
	c := column{Target: t, varying: len(b.Varying), index: index, province: -1}
	if r.Roles[index] = Words; sort != expr.Text && sort != expr.Bool {
		r.Roles[index] = Numbers
		if t.Unit != "" || source.Fold(headerUnit) != "-" { // (-) is how a table heads a pure number
			c.unit = headerUnit
		}
		var err error
		if c.convert, err = unit.Converter(c.unit, t.Unit); err != nil {
			return r.Header().Errorf(index, "bad_unit", "%s: %v", t, err)
		}
		// The row itself would be refused, but those below it would be read in the wrong unit.
		first := r.First()
		if below := strings.Trim(first.Cell(index), "()[]"); unit.Known(below) && !unit.Same(below, cmp.Or(c.unit, t.Unit)) {
			return first.Errorf(index, "bad_unit", "units are not read from a row of their own").Hint("put each in its header: %s (%s)", t, below)
		}
	}
	b.Varying, b.columns = append(b.Varying, t), append(b.columns, c)
	return nil
}

func (r *Reader) warn(d source.Diagnostic) { r.Warnings = append(r.Warnings, d.AsWarning()) }

func (r *Reader) warnOfNearMisses(o Options) {
	for i, header := range r.Columns() {
		if r.Roles[i] != Other || strings.HasPrefix(header.Raw, EarlierPrefix) {
			continue
		}
		for _, b := range r.Bindings {
			if hint := b.suggest(header, o); hint != "" {
				r.warn(r.Header().Errorf(i, "unknown_column", "the column %q is not read: it names no input", source.Shorten(header.Raw)).Hint("%s", hint))
				break
			}
		}
	}
}

// suggest holds a plain word, such as "type", only against the inputs that the results may lack.
func (b *Binding) suggest(header grid.Column, o Options) string {
	var all, lacking []string
	for _, q := range b.code.Quantities() {
		all = append(all, q.Name)
		if t := (model.Target{Quantity: q}); q.Input && !slices.Contains(b.Varying, t) && !b.isGiven(o, t) && b.reaches(q) {
			lacking = append(lacking, q.Name)
		}
	}
	name := header.Name
	if first, _, ok := strings.Cut(name, " "); ok && o.knows(first) && strings.Contains(first, ".") {
		return "a unit goes in brackets after the name: " + first + " (" + source.Shorten(source.Trim(name[len(first):])) + ")"
	}
	if hint := source.DidYouMean(name, lacking); hint != "" || !strings.ContainsAny(name, "._ ") {
		return hint
	}
	if hint := source.DidYouMean(name, all); hint != "" {
		return hint
	}
	if first, last := strings.IndexByte(name, '.'), strings.LastIndexByte(name, '.'); first < last { // an item of a list
		return source.DidYouMean(name[:strings.LastIndexByte(name[:last], '.')]+name[last:], all)
	}
	return ""
}
