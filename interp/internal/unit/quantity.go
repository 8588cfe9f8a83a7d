// Package unit reads numbers as people type them, and converts their units.
//
// A plain decimal is read in one pass. Anything else is cut into a sign, a numeral and a unit, or is
// one of two compound forms: feet and inches, or a slope's rise and run. Text that can be read in two
// ways is refused with the cause. A unit is a row of one table, found by a folded form of its
// spelling, and converted values are snapped so that 2300 mm is exactly 2.3 m.
//
// Errors carry no position: callers locate them.
package unit

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/lintel-rules/lintel/interp/internal/source"
)

// Parse reads a number with any compatible unit, and gives it in the declared unit. A bare number is
// in the declared unit already. With no declared unit, only a bare number is accepted.
func Parse(text, declared string, mark Decimal) (float64, error) {
	if x, ok := Plain(text, mark); ok {
		return x, nil
	}
	text = source.Trim(text)
	switch {
	case text == "":
		return 0, errBlank
	case len(text) > MaxLength:
		return 0, fmt.Errorf("%q is longer than the limit of %d bytes for a number", source.Shorten(text), MaxLength)
	}
	x, err := quantity{text, declared, mark}.read()
	switch {
	case errors.Is(err, errMalformed):
		return 0, notANumber(text, declared)
	case err != nil:
		return 0, err
	case math.IsInf(x, 0) || math.IsNaN(x):
		return 0, tooLarge(text)
	case x == 0:
		return 0, nil // not negative zero
	}
	return x, nil
}

// A quantity is trimmed text, with what is needed to read it.
type quantity struct {
	text, declared string
	mark           Decimal
}

func (q quantity) read() (float64, error) {
	sign, unsigned := cutSign(q.text)
	if r, size := utf8.DecodeRuneInString(unsigned); unicode.Is(unicode.Sc, r) && unsigned[:size] == q.declared {
		unsigned = source.Trim(unsigned[size:])
	}
	n, rest := scan(unsigned)
	_, known := lookUp(rest)
	if !known && strings.ContainsFunc(rest, unicode.IsNumber) && !Same(rest, q.declared) {
		if x, err := q.compound(sign, unsigned); !errors.Is(err, errMalformed) {
			return x, err
		}
	}
	x, err := n.value(q.mark)
	if err != nil || rest == "" {
		return sign * x, err
	}
	return q.convert(sign*x, rest)
}

// convert takes x from the unit that was written to the declared one.
func (q quantity) convert(x float64, written string) (float64, error) {
	if Same(written, q.declared) {
		return x, nil
	}
	if from, to := pair(written, q.declared); from != nil {
		return from.convert(x, to), nil
	}
	if _, known := lookUp(written); !known && (q.declared == "" || !looksLikeUnit(written) || looksLikeDate(q.text)) {
		return 0, errMalformed
	}
	return 0, mismatch(fmt.Sprintf("%q", source.Shorten(q.text)), written, q.declared)
}

func looksLikeUnit(s string) bool {
	r, _ := utf8.DecodeRuneInString(s)
	return unicode.IsLetter(r) || unicode.In(r, unicode.Sc, unicode.So)
}

// dates matches what a spreadsheet shows or saves after taking 4/12 or 4:12 for a date or a time.
var dates = sync.OnceValue(func() *regexp.Regexp {
	const month = `(jan|feb|fev|mar|apr|avr|may|mai|jun|jui|jul|aug|aou|sep|oct|nov|dec)[a-z]*\.?`
	return regexp.MustCompile(`^(\d+[-/]\d+[-/]\d+|\d+:\d+(:\d+| [ap]m$)|\d+[- ]` + month + `($|[- ]\d)|` + month + `[- ]\d)`)
})

func looksLikeDate(text string) bool { return dates().MatchString(source.Fold(text)) }

func notANumber(text, declared string) error {
	quoted := fmt.Sprintf("%q", source.Shorten(text))
	switch date := looksLikeDate(text); {
	case date && isAngle(declared):
		return fmt.Errorf("%s is a date or a time, which is what a spreadsheet makes of a slope such as 4/12 or 4:12; write it as 4 in 12", quoted)
	case date:
		return fmt.Errorf("%s is a date or a time, not a number", quoted)
	case isAngle(declared):
		return fmt.Errorf("%s is not a number or a slope such as 30°, 4/12 or 25 %%", quoted)
	case strings.HasPrefix(text, "="):
		return fmt.Errorf("%s is a formula, not a number; save the sheet with its values calculated", quoted)
	}
	return fmt.Errorf("%s is not a number", quoted)
}
