package change

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/number"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/unit"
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

// varyValues spells out an axis of the grid.
func varyValues(codes [2]*model.Code, axis interp.Given) ([]string, error) {
	t, ok := findInEither(codes, axis.Name)
	if !ok {
		_, err := bindEither(codes, []interp.Given{axis})
		return nil, err
	}
	var values []string
	var err error
	if parts := strings.Split(axis.Value, ":"); len(parts) == 3 && isNumeric(t.Quantity) && !strings.Contains(axis.Value, ",") {
		values, err = rangeValues(t, parts)
	} else if values = strings.Split(axis.Value, ","); len(values) == 1 {
		err = errors.New("write FROM:TO:STEP, or two or more values with commas between")
	} else if slices.ContainsFunc(values, func(v string) bool { return strings.Count(v, ":") > 1 }) || len(parts) == 3 && !strings.Contains(values[0], ":") {
		err = errors.New("FROM:TO:STEP takes decimal points, not commas")
	}
	if err != nil {
		kind := "bad_value"
		if errors.Is(err, errVaryLimit) {
			kind = "limit"
		}
		return nil, axis.Origin.Errorf(kind, "cannot vary %s: %v", t, err)
	}
	return values, nil
}

var errVaryLimit = fmt.Errorf("that is more values than the limit of %d", MaxVaryValues)

func rangeValues(t model.Target, parts []string) ([]string, error) {
	var ends [3]float64
	for i, part := range parts {
		var err error
		if ends[i], err = unit.Parse(part, t.Unit, unit.Point); err != nil {
			return nil, err
		}
	}
	from, to, step := ends[0], ends[1], ends[2]
	// A step is a difference, and the zero of °F is not that of °C.
	if zero, err := unit.Parse("0 "+strings.TrimLeft(parts[2], "0123456789.+ "), t.Unit, unit.Point); err == nil {
		step -= zero
	}
	steps := number.Floor((to - from) / step)
	switch {
	case step <= 0:
		return nil, errors.New("STEP must be above 0")
	case number.Compare(to, from) < 0:
		return nil, errors.New("FROM is above TO")
	case steps >= MaxVaryValues:
		return nil, errVaryLimit
	}
	values := make([]string, int(max(steps, 0))+1)
	for i := range values {
		values[i] = number.Format(from + float64(i)*step)
	}
	return values, nil
}

func varyDimension(codes [2]*model.Code, axis interp.Given, values []string) (*dimension, error) {
	t, _ := findInEither(codes, axis.Name)
	labels := make([]string, len(values))
	for i, value := range values {
		labels[i] = t.String() + "=" + source.Trim(value)
	}
	return newDimension(codes, t.String(), labels, func(entry int) []interp.Given {
		return []interp.Given{{Name: axis.Name, Value: values[entry], Origin: axis.Origin.WithPoint()}}
	})
}
