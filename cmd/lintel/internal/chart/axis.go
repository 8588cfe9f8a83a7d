package chart

import (
	"math"
	"strconv"
	"strings"
)

// An axis maps a range of values, widened to round ticks, onto a range of pixels.
type axis struct {
	low, high, step float64
	from, to        float64
}

// newAxis steps by 1, 2 or 5 times a power of ten, and by no less than finest.
func newAxis(low, high, finest, from, to float64) axis {
	const ticks = 7
	if high-low <= 1e-9*max(math.Abs(low), math.Abs(high), 1e-3) {
		margin := max(math.Abs(low)/10, 0.5)
		low, high = low-margin, high+margin
	}
	step := max(RoundStep(high/ticks-low/ticks), finest)
	return axis{math.Floor(low/step+1e-9) * step, math.Ceil(high/step-1e-9) * step, step, from, to}
}

// RoundStep gives the least of 1, 2 or 5 times a power of ten that is at least x.
func RoundStep(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= x*(1-1e-9) {
			return factor * power
		}
	}
	return 10 * power
}

func (a axis) pixel(x float64) float64 { return a.from + (x-a.low)/(a.high-a.low)*(a.to-a.from) }

func (a axis) ticks() []float64 {
	const most = 50 // in case the range overflowed
	var all []float64
	for i := 0.0; i < most && a.low+i*a.step <= a.high+a.step/2; i++ {
		all = append(all, a.low+i*a.step)
	}
	return all
}

func (a axis) label(x float64) string {
	switch {
	case math.Abs(x) < a.step/2:
		return "0"
	case math.Abs(x) >= 1e7 || a.step < 1e-5:
		return strings.ReplaceAll(strconv.FormatFloat(x, 'g', 10, 64), "-", "−")
	}
	places := max(0, int(-math.Floor(math.Log10(a.step)+1e-9)))
	return strings.Replace(strconv.FormatFloat(x, 'f', places, 64), "-", "−", 1)
}
