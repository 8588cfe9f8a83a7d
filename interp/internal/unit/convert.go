package unit

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/lintel-rules/lintel/interp/internal/number"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// Converter gives the function that takes numbers under a header's unit to the declared unit. A header
// without a unit leaves them as they are.
func Converter(from, to string) (func(float64) float64, error) {
	if from == "" || Same(from, to) {
		return func(x float64) float64 { return x }, nil
	}
	a, b := pair(from, to)
	if a == nil {
		return nil, mismatch(fmt.Sprintf("a number in %q", source.Shorten(from)), from, to)
	}
	return func(x float64) float64 { return a.convert(x, b) }, nil
}

// ParseUnder is Parse for a cell under a header that may name a unit. A bare number is in the header's
// unit; a cell that states its own keeps it.
func ParseUnder(text, header, declared string, mark Decimal) (float64, error) {
	if header == "" || header == declared {
		return Parse(text, declared, mark)
	}
	x, err := ParseNumber(text, mark)
	if err != nil || isAngle(declared) && strings.Contains(text, "/") { // a fraction may be a slope
		return Parse(text, declared, mark)
	}
	if Same(header, declared) {
		return x, nil
	}
	from, to := pair(header, declared)
	if from == nil {
		_, err = Converter(header, declared)
		return 0, err
	}
	if x = from.convert(x, to); math.IsInf(x, 0) {
		return 0, tooLarge(text)
	}
	return x, nil
}

// Same reports whether two spellings name one unit.
func Same(a, b string) bool {
	if a == b {
		return true
	}
	as, aKnown := lookUp(a)
	bs, bKnown := lookUp(b)
	if aKnown || bKnown {
		return aKnown && bKnown && as[0] == bs[0]
	}
	folded := key(a)
	return folded != "" && folded == key(b)
}

// Known reports whether a spelling names a unit, and is not a mere label.
func Known(spelling string) bool {
	_, known := lookUp(spelling)
	return known
}

// Pretty gives a declared unit as it is printed: m² for m2, °C for degC.
func Pretty(declared string) string {
	found, known := lookUp(declared)
	if !known {
		return declared
	}
	// An author who declares kN/m2 should not be shown kPa.
	spellings := strings.Split(found[0].spellings, "|")
	if strings.Contains(declared, "/") {
		if i := slices.IndexFunc(spellings, func(s string) bool { return key(s) == key(declared) }); i >= 0 {
			return spellings[i]
		}
	}
	return spellings[0]
}

func (u *unit) convert(x float64, to *unit) float64 {
	if u.dimension == gradient {
		return degreesOf(x*u.size) / to.size
	}
	return number.Snap((x-u.zero)*(u.size/to.size) + to.zero)
}

// degreesOf is not snapped, so that a rule's tan() gives the gradient back.
func degreesOf(gradient float64) float64 { return math.Atan(gradient) / math.Pi * 180 }

// pair finds the meanings of two spellings under which one converts to the other, or gives nils.
func pair(from, to string) (*unit, *unit) {
	froms, _ := lookUp(from)
	tos, _ := lookUp(to)
	for _, b := range tos {
		for _, a := range froms {
			if a.dimension == b.dimension && a.dimension != gradient || a.dimension == gradient && b.dimension == angle {
				return a, b
			}
		}
	}
	return nil, nil
}

func isAngle(spelling string) bool {
	found, known := lookUp(spelling)
	return known && found[0].dimension == angle
}

// mismatch says why a subject, written in one unit, cannot be had in the declared one.
func mismatch(subject, written, declared string) error {
	from, fromKnown := lookUp(written)
	to, toKnown := lookUp(declared)
	switch {
	case declared == "":
		return fmt.Errorf("%s has a unit, but a plain number is needed", subject)
	case !toKnown || to[0].dimension == gradient:
		return fmt.Errorf("%s cannot be converted to %s", subject, declared)
	case !fromKnown:
		return fmt.Errorf("unknown unit %q: %s takes %s", source.Shorten(written), to[0].dimension, source.Join(spellingsFor(to[0].dimension), "or"))
	}
	return fmt.Errorf("%s is %s, but %s (%s) is needed", subject, from[0].dimension, to[0].dimension, Pretty(declared))
}

func spellingsFor(d dimension) []string {
	var names []string
	for _, u := range &units {
		if u.dimension == d || d == angle && u.dimension == gradient {
			name, _, _ := strings.Cut(u.spellings, "|")
			names = append(names, name)
		}
	}
	return names
}

// index holds each spelling as the table has it, which spares most look-ups the folding, and its key.
var index = sync.OnceValue(func() map[string][]*unit {
	m := make(map[string][]*unit, 8*len(units))
	for i := range units {
		u := &units[i]
		for spelling := range strings.SplitSeq(u.spellings, "|") {
			for _, name := range [...]string{spelling, key(spelling)} {
				if !slices.Contains(m[name], u) {
					m[name] = append(m[name], u)
				}
			}
		}
	}
	return m
})

func lookUp(spelling string) (meanings []*unit, known bool) {
	switch spelling {
	case "", "mPa", "mN": // letter case is forgiven, except where it spells milli for mega
		return nil, false
	}
	if meanings, known = index()[spelling]; !known {
		meanings, known = index()[key(spelling)]
	}
	return meanings, known
}

// key folds a spelling, and drops the punctuation that people vary: W/(m2.K) is W/m²·K.
func key(spelling string) string {
	// Marks are made plain both before folding, which would turn º into o, and after, which parts ″.
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(" ^.·⋅•*×()", r) {
			return -1
		}
		return plainMark(r)
	}, source.Fold(strings.Map(plainMark, spelling)))
}
