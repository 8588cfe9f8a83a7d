package unit

import (
	"fmt"
	"regexp"
	"strings"
	"sync"
	"unicode"

	"github.com/lintel-rules/lintel/interp/internal/source"
)

// These patterns match folded text, in which ½ has become 1/2 and ″ two primes.
const (
	amountPattern = `(\d+[ -]\d+/\d+|\d+/\d+|[\d.,]+)`
	feetPattern   = ` ?(?:'|ft\.?|feet|foot|pi\.?|pieds?)`
	inchPattern   = ` ?(?:"|''|in\.?|inch|inches|po\.?|pouces?)`
)

var (
	riseAndRun = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^` + amountPattern + `(?: ?[/:] ?| ?(?:in|sur|dans|pour) ?)([\d.,]+)$`)
	})
	mixedNumber   = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\d+ \d+/\d+$`) })
	feetAndInches = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(?:` + amountPattern + feetPattern + `(?: ?-? ?` + amountPattern + `(?:` + inchPattern + `)?)?|` + amountPattern + inchPattern + `)$`)
	})
)

// compound reads a slope's rise and run, a mixed number, or feet and inches with their fractions. An
// angle is never a mixed number, since 0 1/3 is what a spreadsheet makes of the slope 4/12.
func (q quantity) compound(sign float64, unsigned string) (float64, error) {
	if isAngle(q.declared) {
		// The usual 4/12 is worth reading without a pattern.
		if i := strings.IndexAny(unsigned, "/:"); i > 0 && leadingDigits(unsigned) == i && i+1+leadingDigits(unsigned[i+1:]) == len(unsigned) {
			return q.slope(sign, unsigned[:i], unsigned[i+1:])
		}
		if parts := riseAndRun().FindStringSubmatch(foldCompound(unsigned)); parts != nil {
			return q.slope(sign, parts[1], parts[2])
		}
	} else if folded := foldCompound(unsigned); mixedNumber().MatchString(folded) {
		x, err := q.amount(folded)
		return sign * x, err
	}
	parts := feetAndInches().FindStringSubmatch(foldCompound(unsigned))
	if parts == nil {
		return 0, errMalformed
	}
	var feet, inches float64
	var err error
	if parts[1] != "" {
		if feet, err = q.amount(parts[1]); err != nil {
			return 0, err
		}
	}
	if text := parts[2] + parts[3]; text != "" {
		if inches, err = q.amount(text); err != nil {
			return 0, err
		}
	}
	if parts[2] != "" && inches >= 12 {
		return 0, fmt.Errorf("%q has 12 inches or more after its feet", source.Shorten(q.text))
	}
	return q.convert(sign*(12*feet+inches), "in")
}

func (q quantity) slope(sign float64, riseText, runText string) (float64, error) {
	// 1/4/12 is a date, while 1/4:12 is a low slope.
	if strings.Count(q.text, "/") > 1 {
		return 0, errMalformed
	}
	rise, err := q.amount(riseText)
	if err != nil {
		return 0, err
	}
	run, err := q.amount(runText)
	if err != nil {
		return 0, err
	}
	if run == 0 {
		return 0, fmt.Errorf("the slope %q has a run of zero", source.Shorten(q.text))
	}
	degrees := degreesOf(sign * rise / run)
	if Same(q.declared, "deg") {
		return degrees, nil
	}
	return q.convert(degrees, "deg")
}

// amount reads 5.5, 1/2, 5 1/2 or 5-1/2.
func (q quantity) amount(text string) (float64, error) {
	above, below, isFraction := strings.Cut(text, "/")
	if !isFraction {
		return numeral{figures: text}.value(q.mark)
	}
	whole := "0"
	if i := strings.IndexAny(above, " -"); i >= 0 {
		whole, above = above[:i], above[i+1:]
	}
	w, okWhole := Plain(whole, Point)
	a, okAbove := Plain(above, Point)
	b, okBelow := Plain(below, Point)
	// An improper fraction is more likely a lost space: 51/2 for 5 1/2.
	if !okWhole || !okAbove || !okBelow || a >= b {
		return 0, errMalformed
	}
	return w + a/b, nil
}

// foldCompound also parts 5½ into 5 1/2, which folding alone would make 51/2.
func foldCompound(text string) string {
	var b strings.Builder
	for _, r := range text {
		switch {
		case '¼' <= r && r <= '¾', '⅐' <= r && r <= '⅞':
			b.WriteByte(' ')
		case r > unicode.MaxASCII && unicode.IsNumber(r):
			return "" // folding would make 10² into 102
		}
		b.WriteRune(r)
	}
	return strings.Map(plainMark, source.Fold(b.String()))
}

// plainMark gives the keyboard's form of the marks that word processors put in.
func plainMark(r rune) rune {
	switch r {
	case '′':
		return '\''
	case '“', '”':
		return '"'
	case '⁄', '∕':
		return '/'
	case '∶':
		return ':'
	case 'º', '˚':
		return '°'
	}
	return r
}
