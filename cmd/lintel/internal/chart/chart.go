// Package chart draws line plots, histograms and scatter plots as inline SVG.
//
// Marks carry classes and no colours: the page's style sheet gives each class a colour and also a dash
// or a fill, so that a chart reads in black and white.
package chart

import (
	"fmt"
	"html"
	"html/template"
	"math"
	"strings"
)

// The size of a chart and its margins, in the units of its viewBox.
const (
	wide, narrow, height     = 720, 440, 340
	left, right, top, bottom = 62, 18, 14, 48
)

// Labels name a chart, for those who cannot see it, and its axes.
type Labels struct{ Title, X, Y string }

// A Point has a Y of NaN where there is no value. Its Label shows when the pointer rests on it.
type Point struct {
	X, Y  float64
	Label string
}

func (p Point) drawn() bool { return !math.IsNaN(p.X+p.Y) && !math.IsInf(p.X+p.Y, 0) }

type canvas struct {
	strings.Builder
	x, y axis
}

// newCanvas draws the grid and the axes. Counts step by no less than 1.
func newCanvas(labels Labels, width float64, low, high Point, finestY float64) *canvas {
	c := &canvas{x: newAxis(low.X, high.X, 0, left, width-right), y: newAxis(low.Y, high.Y, finestY, height-bottom, top)}
	fmt.Fprintf(c, `<svg class="chart" viewBox="0 0 %g %d" role="img" aria-label="%s">`, width, height, html.EscapeString(labels.Title))
	for _, y := range c.y.ticks() {
		c.line("grid", Point{X: c.x.low, Y: y}, Point{X: c.x.high, Y: y})
		fmt.Fprintf(c, `<text x="%d" y="%.1f" text-anchor="end">%s</text>`, left-7, c.y.pixel(y)+4, c.y.label(y))
	}
	for _, x := range c.x.ticks() {
		fmt.Fprintf(c, `<path class="axis" d="M%.1f %dv5"/><text x="%.1[1]f" y="%[3]d" text-anchor="middle">%s</text>`, c.x.pixel(x), height-bottom, height-bottom+19, c.x.label(x))
	}
	fmt.Fprintf(c, `<path class="axis" d="M%d %dV%dH%g"/>`, left, top, height-bottom, width-right)
	fmt.Fprintf(c, `<text class="label" x="%g" y="%d" text-anchor="middle">%s</text>`, (left+width-right)/2, height-6, html.EscapeString(labels.X))
	fmt.Fprintf(c, `<text class="label" transform="translate(14 %d) rotate(-90)" text-anchor="middle">%s</text>`, (top+height-bottom)/2, html.EscapeString(labels.Y))
	return c
}

func (c *canvas) line(class string, from, to Point) {
	fmt.Fprintf(c, `<path class="%s" d="M%.1f %.1fL%.1f %.1f"/>`, class, c.x.pixel(from.X), c.y.pixel(from.Y), c.x.pixel(to.X), c.y.pixel(to.Y))
}

func (c *canvas) finish() template.HTML { return template.HTML(c.String() + "</svg>") } // every text was escaped

// bounds reports false if no point can be drawn.
func bounds(series ...[]Point) (low, high Point, ok bool) {
	low, high = Point{X: math.Inf(1), Y: math.Inf(1)}, Point{X: math.Inf(-1), Y: math.Inf(-1)}
	for _, points := range series {
		for _, p := range points {
			if p.drawn() {
				low, high, ok = Point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}, Point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}, true
			}
		}
	}
	return low, high, ok
}

// Lines plots series that are in order of X, with the classes series0, series1 and so on. A line breaks
// where there is no value. With dots, points are not joined. It is empty if nothing can be drawn.
func Lines(labels Labels, dots bool, series ...[]Point) template.HTML {
	low, high, ok := bounds(series...)
	if !ok {
		return ""
	}
	first := series[0]
	c := newCanvas(labels, wide, Point{X: first[0].X, Y: min(low.Y, 0)}, Point{X: first[len(first)-1].X, Y: max(high.Y, 0)}, 0)
	for i, points := range series {
		var path, marks strings.Builder
		for j, p := range points {
			x, y, joined := c.x.pixel(p.X), c.y.pixel(p.Y), !dots && j > 0 && points[j-1].drawn()
			switch {
			case !p.drawn():
			case joined:
				fmt.Fprintf(&path, "L%.1f %.1f", x, y)
			case dots || j+1 == len(points) || !points[j+1].drawn():
				fmt.Fprintf(&marks, `<circle class="dot%d" cx="%.1f" cy="%.1f" r="%d"/>`, i, x, y, 3+3*i)
			default:
				fmt.Fprintf(&path, "M%.1f %.1f", x, y)
			}
		}
		fmt.Fprintf(c, `<path class="series%d" d="%s"/>%s`, i, &path, &marks)
	}
	return c.finish()
}

// A Bin counts the values from From to To.
type Bin struct {
	From, To float64
	Count    int
	Label    string
}

// Histogram draws bins that are in order. Those below zero have the class down, and the others up.
func Histogram(labels Labels, bins []Bin) template.HTML {
	if len(bins) == 0 {
		return ""
	}
	most := 0
	for _, bin := range bins {
		most = max(most, bin.Count)
	}
	c := newCanvas(labels, narrow, Point{X: min(bins[0].From, 0)}, Point{X: max(bins[len(bins)-1].To, 0), Y: float64(most)}, 1)
	for _, bin := range bins {
		class := "up"
		if bin.From < 0 {
			class = "down"
		}
		x, y := c.x.pixel(bin.From), c.y.pixel(float64(bin.Count))
		fmt.Fprintf(c, `<rect class="%s" x="%.1f" y="%.1f" width="%.1f" height="%.1f"><title>%s</title></rect>`,
			class, x, y, c.x.pixel(bin.To)-x, height-bottom-y, html.EscapeString(bin.Label))
	}
	c.line("zero", Point{Y: c.y.low}, Point{Y: c.y.high})
	return c.finish()
}

// Scatter plots points on two equal scales, with the diagonal. Those above it are triangles that point
// up, and those below it point down. Where several fall on one pixel, the first is drawn.
func Scatter(labels Labels, points []Point) template.HTML {
	low, high, ok := bounds(points)
	if !ok {
		return ""
	}
	least, most := min(low.X, low.Y), max(high.X, high.Y)
	c := newCanvas(labels, narrow, Point{X: least, Y: least}, Point{X: most, Y: most}, 0)
	c.line("zero", Point{X: c.x.low, Y: c.y.low}, Point{X: c.x.high, Y: c.y.high})
	taken := map[string]bool{}
	for _, p := range points {
		class, shape := "same", "m-2-2h4v4h-4z"
		if p.Y > p.X {
			class, shape = "up", "m0-3l3 5h-6z"
		} else if p.Y < p.X {
			class, shape = "down", "m0 3l3-5h-6z"
		}
		mark := fmt.Sprintf(`class="%s" d="M%.0f %.0f%s"`, class, c.x.pixel(p.X), c.y.pixel(p.Y), shape)
		if p.drawn() && !taken[mark] {
			taken[mark] = true
			fmt.Fprintf(c, `<path %s><title>%s</title></path>`, mark, html.EscapeString(p.Label))
		}
	}
	return c.finish()
}
