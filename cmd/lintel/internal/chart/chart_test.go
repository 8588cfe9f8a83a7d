package chart

import (
	"math"
	"strings"
	"testing"
)

func TestTicksAreRoundAndSpanTheValues(t *testing.T) {
	for _, c := range []struct {
		low, high, finest float64
		want              string
	}{
		{0, 12, 0, "0 2 4 6 8 10 12"},
		{-0.45, 0.31, 0, "−0.6 −0.4 −0.2 0 0.2 0.4"},
		{0.1 + 0.2, 0.6, 0, "0.30 0.35 0.40 0.45 0.50 0.55 0.60"},
		{0, 2, 1, "0 1 2"},
		{0, 0, 0, "−0.6 −0.4 −0.2 0 0.2 0.4 0.6"},
	} {
		a := newAxis(c.low, c.high, c.finest, 0, 100)
		var labels []string
		for _, x := range a.ticks() {
			labels = append(labels, a.label(x))
		}
		if got := strings.Join(labels, " "); got != c.want {
			t.Errorf("from %g to %g the ticks are %s, not %s", c.low, c.high, got, c.want)
		}
	}
}

// The plot is 640 wide from x = 62, and 278 high from y = 292, so both axes step by a seventh of those.
func TestALineBreaksWhereThereIsNoValue(t *testing.T) {
	points := []Point{{X: 0, Y: 0}, {X: 1, Y: 7}, {X: 2, Y: math.NaN()}, {X: 3, Y: 0}, {X: 4, Y: math.Inf(1)}, {X: 6, Y: 7}, {X: 7, Y: 0}}
	svg := string(Lines(Labels{X: "<x>"}, false, points))
	for _, want := range []string{`d="M62.0 292.0L153.4 14.0M610.6 14.0L702.0 292.0"`, `cx="336.3" cy="292.0"`, `<text x="702.0" y="311" text-anchor="middle">7<`, "&lt;x&gt;"} {
		if !strings.Contains(svg, want) {
			t.Errorf("there is no %s in %s", want, svg)
		}
	}
	if svg := Lines(Labels{}, false, points[2:3]); svg != "" {
		t.Errorf("no values give %s", svg)
	}
}
