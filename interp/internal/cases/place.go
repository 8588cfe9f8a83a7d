package cases

import (
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/grid"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// The headers of a place, as in a table.
const (
	provinceHeader = "province"
	locationHeader = "location"
)

func isPlaceHeader(header string) bool {
	return strings.EqualFold(header, provinceHeader) || strings.EqualFold(header, locationHeader)
}

// placeInput finds the code's one input of free text that is called location, or gives nil.
func placeInput(code *model.Code) (found *model.Quantity) {
	for _, q := range code.Quantities() {
		if q.Input && q.List == "" && q.Declared.Type == expr.Text && q.Declared.Choices == nil && strings.HasSuffix(q.Name, "."+locationHeader) {
			if found != nil {
				return nil
			}
			found = q
		}
	}
	return found
}

// matchPlace lets a table of places serve as a sheet of cases. Its location column gives the place
// unless something else does, and its province column completes it.
func (b *Binding) matchPlace(o Options) {
	place, r := model.Target{Quantity: placeInput(b.code)}, b.reader
	if place.Quantity == nil {
		return
	}
	find := func(header string) int {
		return slices.IndexFunc(r.Columns(), func(c grid.Column) bool { return strings.EqualFold(c.Raw, header) })
	}
	if i := find(locationHeader); i >= 0 && !slices.Contains(b.Varying, place) && !b.isGiven(o, place) {
		_ = b.bind(place, i, "") // it is not bound yet, and has no unit
	}
	if i := slices.Index(b.Varying, place); i >= 0 {
		c := &b.columns[i]
		if c.isPlace, c.province = true, find(provinceHeader); c.province >= 0 {
			r.Roles[c.province] = Words
		}
	}
}

// postalCodes are by folded name, with spaces for hyphens.
var postalCodes = map[string]string{
	"alberta": "AB", "british columbia": "BC", "colombie britannique": "BC", "manitoba": "MB",
	"new brunswick": "NB", "nouveau brunswick": "NB", "newfoundland and labrador": "NL", "newfoundland": "NL",
	"terre neuve et labrador": "NL", "nova scotia": "NS", "nouvelle ecosse": "NS", "northwest territories": "NT",
	"territoires du nord ouest": "NT", "nunavut": "NU", "ontario": "ON", "prince edward island": "PE", "pei": "PE", //nolint:misspell // French
	"ile du prince edouard": "PE", "quebec": "QC", "saskatchewan": "SK", "yukon": "YT",
}

// joinPlace writes a place as tables know it: "Richmond, BC".
func joinPlace(location, province string) string {
	if location == "" || province == "" {
		return location
	}
	if code, ok := postalCodes[strings.NewReplacer("-", " ", ".", "").Replace(source.Fold(province))]; ok {
		province = code
	} else if short := strings.ReplaceAll(province, ".", ""); len(short) == 2 {
		province = strings.ToUpper(short)
	}
	if before, ok := strings.CutSuffix(source.Fold(location), source.Fold(province)); ok && strings.TrimRight(before, ", ") != before {
		return location
	}
	return location + ", " + province
}
