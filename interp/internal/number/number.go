// Package number says what a number means in a rule.
//
// Arithmetic is float64, but whatever takes a decision (a comparison, a table key, a rounding) sees
// a value at 12 significant digits, and no finer than 1e-12. That absorbs the binary error of a few
// dozen operations, so 0.55*6 + 0.2 equals 3.5, and keeps apart any two figures that a person writes.
package number

import (
	"math"
	"strconv"
)

const (
	digits = 12
	// Tiny is the size below which a value is zero.
	Tiny = 0.5e-12
)

// Snap gives the value that decisions see.
func Snap(x float64) float64 {
	size := math.Abs(x)
	switch {
	case size < 1:
		return roundAt(x, digits)
	case size > math.MaxFloat64/2 || math.IsNaN(x):
		return x
	}
	return roundAt(x, digits-wholeDigits(size))
}

// wholeDigits counts the digits before the point of a size of 1 or more.
func wholeDigits(size float64) int {
	n := 1
	for size >= math.Pow10(n) {
		n++
	}
	return n
}

// Compare gives -1, 0 or 1.
func Compare(a, b float64) int {
	if !Apart(a, b) && a != b {
		a, b = Snap(a), Snap(b)
	}
	switch {
	case a < b:
		return -1
	case a > b:
		return 1
	}
	return 0
}

// Apart reports that two values differ by so much that snapping cannot change their order. It lets
// a hot path compare them directly. It is false for NaN and the infinities.
func Apart(a, b float64) bool {
	return math.Abs(a-b) > 4e-11*math.Abs(a)+4e-12
}

// Round rounds half away from zero, to a number of decimal places that may be negative.
func Round(x float64, places int) float64 {
	x = Snap(x)
	if places >= digits || math.IsInf(x, 0) {
		return x
	}
	return roundAt(x, max(places, -400))
}

// Floor is the greatest whole number not above x.
func Floor(x float64) float64 { return math.Floor(Snap(x)) }

// Ceil is the least whole number not below x.
func Ceil(x float64) float64 { return math.Ceil(Snap(x)) }

// roundAt rounds the shortest decimal that stands for x. It never gives negative zero.
func roundAt(x float64, places int) float64 {
	const exactPowers = 22
	if 0 <= places && places <= exactPowers {
		scale := math.Pow10(places)
		scaled := x * scale
		// Away from a tie the binary product rounds as the decimal would, and the quotient of two
		// exact numbers is the float nearest to the decimal.
		if whole := math.RoundToEven(scaled); math.Abs(scaled) < 1e13 && math.Abs(scaled-whole) < 0.49 {
			if whole == 0 {
				return 0
			}
			return whole / scale
		}
	}
	return roundDigits(x, places)
}

func roundDigits(x float64, places int) float64 {
	var buffer [32]byte
	text := strconv.AppendFloat(buffer[:0], math.Abs(x), 'e', -1, 64) // d.ddde±xx
	mark := len(text) - 1
	for text[mark] != 'e' {
		mark--
	}
	exponent, _ := strconv.Atoi(string(text[mark+1:]))
	figures := text[:1]
	if mark > 1 {
		figures = append(figures, text[2:mark]...)
	}
	keep := exponent + 1 + places
	if keep >= len(figures) && x != 0 {
		return x
	}
	var whole int64
	if keep >= 0 && x != 0 {
		for _, figure := range figures[:keep] {
			whole = whole*10 + int64(figure-'0')
		}
		if figures[keep] >= '5' {
			whole++
		}
	}
	if whole == 0 {
		return 0
	}
	text = append(strconv.AppendInt(buffer[:0], whole, 10), 'e')
	rounded, _ := strconv.ParseFloat(string(strconv.AppendInt(text, int64(-places), 10)), 64)
	return math.Copysign(rounded, x)
}
