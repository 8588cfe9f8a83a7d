package change

import (
	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// The names of the extents that are not quantities.
const (
	placesExtent     = "places"
	rowsExtent       = "rows"
	archetypesExtent = "archetypes"
)

// A dimension is one factor of the cases. Each of its entries gives some quantities their values.
type dimension struct {
	name   string
	labels []string
	// provinces has an index into placeIndex.provinces for each entry that is a place.
	provinces []int
	columns   []*caseColumn
}

// A caseColumn has a quantity's value at each entry, as the old code reads it and as the new does.
// A code that lacks the quantity has none.
type caseColumn struct {
	name  string
	cells [2][]caseCell
}

type caseCell struct {
	value model.Value
	given bool
}

// bindEither reads each value in the codes that know its name.
func bindEither(codes [2]*model.Code, given []interp.Given) (bound [2][]model.Bound, err error) {
	var ds source.Diagnostics
	for side, code := range codes {
		var known []model.Given
		for _, g := range given {
			_, here := code.Find(g.Name)
			if _, there := codes[1-side].Find(g.Name); here || !there && side == 1 {
				known = append(known, model.Given(g))
			}
		}
		bound[side], err = code.Bind(known)
		ds.Add(err)
	}
	return bound, ds.Err()
}

// newDimension reads one set of values for each label.
func newDimension(codes [2]*model.Code, name string, labels []string, given func(entry int) []interp.Given) (*dimension, error) {
	d, byName := &dimension{name: name, labels: labels}, map[string]*caseColumn{}
	for entry := range labels {
		bound, err := bindEither(codes, given(entry))
		if err != nil {
			return nil, err
		}
		for side := range bound {
			for _, b := range bound[side] {
				c := byName[b.String()]
				if c == nil {
					c = &caseColumn{name: b.String()}
					byName[c.name], d.columns = c, append(d.columns, c)
				}
				if c.cells[side] == nil {
					c.cells[side] = make([]caseCell, len(labels))
				}
				c.cells[side][entry] = caseCell{b.Value, true}
			}
		}
	}
	return d, nil
}
