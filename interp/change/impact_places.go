package change

import (
	"slices"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/table"
)

// A placeIndex has the places of the tables that some quantities read, in both codes.
type placeIndex struct {
	// inputs name the place. Readers are the rules that look it up.
	inputs, readers []string
	places          []table.Key
	// bySpelling is -1 for a name that is in more than one province.
	bySpelling map[string]int
	// provinces starts with "", for a case that has none.
	provinces []string
	// excerpt is where the complete copy of a partial table would go.
	excerpt string
}

// findPlaces follows the subjects' formulas, but not past the quantities that are supplied.
func findPlaces(codes [2]*model.Code, subjects []*subject, supplied []string) *placeIndex {
	x := &placeIndex{bySpelling: map[string]int{}, provinces: []string{""}}
	for _, code := range codes {
		seen := map[string]bool{}
		var pending []string
		for _, s := range subjects {
			pending = append(pending, s.target.Name)
		}
		for ; len(pending) > 0; pending = pending[1:] {
			if q := code.Quantity(pending[0]); q != nil && !seen[q.Name] && !slices.Contains(supplied, q.Name) {
				names, _ := q.Reads()
				seen[q.Name], pending = true, append(pending, names...)
				x.addLookups(code, q)
			}
		}
	}
	return x
}

func (x *placeIndex) addLookups(code *model.Code, q *model.Quantity) {
	for _, f := range q.Formulas() {
		if f.Root == nil {
			continue
		}
		f.Root.Walk(func(n *expr.Node) {
			if n.Op != expr.Lookup {
				return
			}
			t, _ := code.Table(n.Name) // the formula was checked
			for i, arg := range n.Args {
				if t != nil && i < len(t.Axes) && t.Axes[i].Place && arg.Op == expr.Ref {
					if x.readers = append(x.readers, q.Name); !slices.Contains(x.inputs, arg.Name) {
						x.inputs = append(x.inputs, arg.Name)
					}
					x.addTable(t, t.Axes[i])
				}
			}
		})
	}
}

func (x *placeIndex) addTable(t *table.Table, axis *table.Axis) {
	if t.Excerpt && x.excerpt == "" {
		x.excerpt = t.Base.Path
	}
	for _, key := range axis.Keys {
		if _, seen := x.bySpelling[key.Identity]; seen {
			continue
		}
		index, bare := len(x.places), source.Fold(key.Location)
		x.bySpelling[key.Identity], x.places = index, append(x.places, key)
		if _, taken := x.bySpelling[bare]; taken {
			index = -1
		}
		if x.bySpelling[bare] = index; !slices.Contains(x.provinces, key.Province) {
			x.provinces = append(x.provinces, key.Province)
		}
	}
}

// find gives a place as its table spells it, and its province. It gives an unknown place back as it is.
func (x *placeIndex) find(name string) (string, int) {
	if i, ok := x.bySpelling[source.Fold(name)]; ok && i >= 0 {
		return x.places[i].Text, slices.Index(x.provinces, x.places[i].Province)
	}
	return name, 0
}

// dimension has the places that are named, or with none, all. at has where they were named.
func (x *placeIndex) dimension(names []string, at map[string]source.Pos) (*dimension, error) {
	var all []string
	for _, key := range x.places {
		all = append(all, key.Text)
	}
	if names == nil {
		names = all
	}
	var ds source.Diagnostics
	d, cells := &dimension{name: placesExtent}, make([]caseCell, len(names))
	for i, name := range names {
		label, province := x.find(name)
		where := Measure{at: at[name]}
		if x.bySpelling[source.Fold(name)] < 0 {
			ds.Add(where.errorf("ambiguous", "%q is in more than one province: add the province", name))
		} else if province == 0 {
			ds.Add(where.errorf("unknown_name", "neither code has the place %q", source.Shorten(name)).Suggest(name, all))
		} else if len(at) > 0 && slices.Contains(d.labels, label) {
			ds.Add(where.errorf("repeated_key", "%s is listed twice", label))
		}
		d.labels, d.provinces, cells[i] = append(d.labels, label), append(d.provinces, province), caseCell{model.Value{Text: label}, true}
	}
	for _, input := range x.inputs {
		d.columns = append(d.columns, &caseColumn{input, [2][]caseCell{cells, cells}})
	}
	return d, ds.Err()
}
