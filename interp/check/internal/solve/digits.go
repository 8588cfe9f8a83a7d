package solve

import (
	"math"

	"github.com/lintel-rules/lintel/interp/internal/number"
)

// Largest bounds an input whose range has no end.
const Largest = 1e15

// Next is the least number above x that comparisons tell from it.
func Next(x float64) float64 {
	if x = number.Snap(x); math.Abs(x) > math.MaxFloat64/4 {
		return math.Nextafter(x, inf)
	}
	step := math.Pow10(int(math.Log10(max(math.Abs(x), 1))) - 13)
	for number.Snap(x+step) == x {
		step *= 10
	}
	return number.Snap(x + step)
}

// lastSeenAs is the greatest float that snaps to x.
func lastSeenAs(x float64) float64 {
	if math.Abs(x) > math.MaxFloat64/4 {
		return x
	}
	edge := (x + Next(x)) / 2
	for number.Snap(edge) == x {
		edge = math.Nextafter(edge, inf)
	}
	for number.Snap(edge) > x {
		edge = math.Nextafter(edge, -inf)
	}
	return edge
}

// writtenFrom is the least number of 12 digits that is not below x.
func writtenFrom(x float64) float64 {
	if snapped := number.Snap(x); snapped >= x {
		return snapped
	}
	return Next(x)
}

// simplest gives a number of s as a person would pick it: with few digits, and near 1.
func simplest(s Set) float64 {
	switch {
	case s.has(1):
		return 1
	case s.has(0.5):
		return 0.5
	case s.has(0), !s.hasNumbers():
		return 0
	case s.High < 0:
		return -simplest(Between(-s.High, -s.Low))
	}
	if s.High < 1 { // come as near to 1 as a round figure can
		s.Low = max(s.Low, s.High/4)
	}
	for places := -int(math.Log10(s.Low)) - 1; places <= 12; places++ {
		x, step := number.Round(s.Low, places), math.Pow10(-places)
		if x < s.Low {
			x = number.Snap(x + step)
		}
		if s.has(x) && (s.Low < 1 || x <= 2*s.Low) {
			return x
		}
	}
	return s.Low
}

// middle halves a wide range by order of magnitude, and a narrow one by length.
func middle(s Set) float64 {
	const wide, small = 16, 1e-3
	switch {
	case s.Low < 0 && s.High > 0:
		return 0
	case s.High <= 0 && s.Low < 0:
		return -middle(Between(-s.High, -s.Low))
	case s.High > wide*max(s.Low, small):
		return math.Sqrt(max(s.Low, small)) * math.Sqrt(s.High)
	}
	return s.Low/2 + s.High/2
}

// rank numbers the floats in order, and atRank is its inverse.
func rank(x float64) int64 {
	if x <= 0 {
		return -int64(math.Float64bits(math.Abs(x)))
	}
	return int64(math.Float64bits(x))
}

func atRank(r int64) float64 {
	if r < 0 {
		return -math.Float64frombits(uint64(-r))
	}
	return math.Float64frombits(uint64(r))
}
