package view

import (
	"cmp"
	"html/template"
	"math"
	"slices"

	"github.com/lintel-rules/lintel/cmd/lintel/internal/chart"
	"github.com/lintel-rules/lintel/interp"
)

// A Curve is one code's results at each X of a plot.
type Curve struct {
	Code    string
	Results []interp.Result
}

// A Plot shows a result against an input, with some of its points as a table.
type Plot struct {
	Title  string
	Chart  template.HTML
	Curves []Curve
	// Gaps say where a curve has no value, and why.
	Gaps   []string
	Header string
	Rows   [][]string
}

// NewPlot draws curves of the quantity of, at the values xs of over.
func NewPlot(of, over *interp.Quantity, request PlotRequest, xs []float64, curves []Curve) *Plot {
	p := &Plot{Title: request.Of + " against " + request.Over, Curves: curves, Header: withUnit(request.Over, over.Unit)}
	series := make([][]chart.Point, len(curves))
	for i, curve := range curves {
		start := 0
		for j, r := range curve.Results {
			y := r.Value.Number
			if r.Status != interp.StatusValue {
				y = math.NaN()
			}
			series[i] = append(series[i], chart.Point{X: xs[j], Y: y})
			if j+1 < len(xs) && curve.Results[j+1].Status == r.Status && curve.Results[j+1].At == r.At && isUnlimited(curve.Results[j+1]) == isUnlimited(r) {
				continue
			}
			if r.Status != interp.StatusValue || isUnlimited(r) {
				p.Gaps = append(p.Gaps, "Under "+curve.Code+", at the points from "+brief(xs[start])+" to "+brief(xs[j])+": "+outcome(curve.Results[start]))
			}
			start = j + 1
		}
	}
	p.Chart = chart.Lines(chart.Labels{Title: p.Title, X: withUnit(over.About, over.Unit), Y: withUnit(request.Of, of.Unit)}, over.Integer, series...)
	const rows = 20
	for j, x := range xs {
		if j%max(len(xs)/rows, 1) == 0 || j == len(xs)-1 {
			row := []string{brief(x)}
			for _, curve := range curves {
				row = append(row, amount(curve.Results[j]))
			}
			p.Rows = append(p.Rows, row)
		}
	}
	return p
}

func isUnlimited(r interp.Result) bool { return math.IsInf(r.Value.Number, 0) }

// Number gives the quantity that a name stands for, if it is a number.
func (c *Catalogue) Number(name string) *interp.Quantity {
	if q, _ := c.resolve(name); q != nil && q.Type == interp.Number {
		return q
	}
	return nil
}

// Plotted is the result that a plot is of: the one asked for if the case still has it, or else its first number.
func (c *Calculator) Plotted() string {
	i := slices.IndexFunc(c.Plottable, func(o option) bool { return o.Value == c.Plot.Of })
	if len(c.Plottable) == 0 {
		return cmp.Or(c.Plot.Of, c.Names[0])
	}
	return c.Plottable[max(i, 0)].Value
}

// Axes are the inputs that a plot can vary, with the one that it does.
func (c *Calculator) Axes() []option {
	if c.Plot.Over == "" || slices.ContainsFunc(c.Variable, func(o option) bool { return o.Value == c.Plot.Over }) {
		return c.Variable
	}
	return append(c.Variable, option{c.Plot.Over, c.Plot.Over})
}
