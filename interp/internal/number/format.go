package number

import (
	"math"
	"strconv"
)

// Unlimited is how a table's "no limit", which is held as +Inf, prints.
const Unlimited = "unlimited"

// Append writes all that decisions see of x, and no more.
func Append(text []byte, x float64) []byte {
	if math.IsInf(x, 1) {
		return append(text, Unlimited...)
	}
	if math.Abs(x) >= 1e15 {
		return strconv.AppendFloat(text, Snap(x), 'g', -1, 64)
	}
	if x = Snap(x); math.Abs(x) < 1e11 {
		return appendSnapped(text, x)
	}
	return strconv.AppendFloat(text, x, 'f', -1, 64)
}

// appendSnapped writes x from its twelve digits, which is quicker than a search for the shortest.
func appendSnapped(text []byte, x float64) []byte {
	places := digits
	if x < 0 {
		text, x = append(text, '-'), -x
	}
	if x >= 1 {
		places -= wholeDigits(x)
	}
	n := uint64(x*math.Pow10(places) + 0.5)
	for ; places >= 4 && n%10_000 == 0; places -= 4 {
		n /= 10_000
	}
	for ; places > 0 && n%10 == 0; places-- {
		n /= 10
	}
	var figures [digits + 2]byte
	at := len(figures)
	for ; n > 0 || places >= 0; n /= 10 {
		at--
		figures[at] = byte('0' + n%10)
		if places--; places == 0 {
			at--
			figures[at] = '.'
		}
	}
	return append(text, figures[at:]...)
}

// Format is Append as a string.
func Format(x float64) string { return string(Append(nil, x)) }

// Fixed writes x with a number of decimal places. A value that rounds to zero has no sign.
func Fixed(x float64, places int) string {
	if math.IsInf(x, 1) {
		return Unlimited
	}
	return strconv.FormatFloat(Round(x, places), 'f', max(places, 0), 64)
}

// Significant writes x with at most that many significant digits, but never rounds its whole part.
func Significant(x float64, figures int) string {
	size := math.Abs(Snap(x))
	if size == 0 || math.IsInf(size, 0) {
		return Format(x)
	}
	return Format(Round(x, max(0, figures-1-int(math.Floor(math.Log10(size))))))
}

// Brief writes x for a reader: in full if six digits hold it, else to three decimals or four
// significant digits, whichever says more. Trailing zeros stay, to show that it was rounded.
func Brief(x float64) string {
	if full := Format(x); full == Significant(x, 6) {
		return full
	}
	return Fixed(x, max(3, 3-int(math.Floor(math.Log10(math.Abs(x))))))
}
