package web

import (
	"context"
	"math"
	"slices"

	"github.com/lintel-rules/lintel/cmd/lintel/internal/view"
	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/sheet"
)

// plotSteps puts the points under two pixels apart, so that a jump is drawn as one.
const plotSteps = 400

// plot has a curve for each code that has the result.
func plot(ctx context.Context, p view.PlotRequest, attempts []view.Attempt, cases []sheet.Case) (*view.Plot, error) {
	of, over := attempts[0].Catalogue.Number(p.Of), attempts[0].Catalogue.Number(p.Over)
	switch {
	case of == nil || over == nil:
		return nil, usage("a plot needs two numbers that %s has, and %s against %s is not that", attempts[0].Catalogue.Ref.Code, p.Of, p.Over)
	case p.From == "" || p.To == "":
		return nil, usage("to plot against %s, fill in From and To", p.Over)
	}
	xs, err := abscissae(attempts[0].Catalogue.Code, p, over.Integer)
	if err != nil {
		return nil, err
	}
	var curves []view.Curve
	for i, a := range attempts {
		otherOf, otherOver := a.Catalogue.Number(p.Of), a.Catalogue.Number(p.Over)
		if otherOf == nil {
			continue
		} else if otherOver == nil || otherOf.Unit != of.Unit || otherOver.Unit != over.Unit {
			return nil, usage("%s does not have %s and %s in the same units, so the two codes cannot share a plot", a.Catalogue.Ref.Code, p.Of, p.Over)
		}
		results, err := sweep(ctx, a.Catalogue.Code, p, cases[i].Given, xs)
		if err != nil {
			return nil, err
		}
		curves = append(curves, view.Curve{Code: a.Catalogue.Ref.Code, Results: results})
	}
	return view.NewPlot(of, over, p, xs, curves), nil
}

// abscissae reads the two ends as values of the input, with any unit, and steps between them.
func abscissae(code *interp.Code, p view.PlotRequest, whole bool) ([]float64, error) {
	var ends [2]float64
	for i, text := range []string{p.From, p.To} {
		report, err := code.Eval([]string{p.Over}, interp.Given{Name: p.Over, Value: text})
		if err != nil {
			return nil, err
		}
		ends[i] = report.Results[0].Value.Number
	}
	if span := ends[1] - ends[0]; !(span > 0) || math.IsInf(span, 0) {
		return nil, usage("a plot goes from a lower number to a higher one, not from %s to %s", p.From, p.To)
	}
	xs := make([]float64, plotSteps+1)
	for i := range xs {
		if xs[i] = ends[0] + (ends[1]-ends[0])*(float64(i)/plotSteps); whole {
			xs[i] = math.Round(xs[i])
		}
	}
	return slices.Compact(xs), nil
}

func sweep(ctx context.Context, code *interp.Code, p view.PlotRequest, given []interp.Given, xs []float64) ([]interp.Result, error) {
	program, err := code.Prepare(interp.Request{Names: []string{p.Of}, Given: given, Varying: []string{p.Over}})
	if err != nil {
		return nil, err
	} else if names := program.Names(); len(names) > 1 {
		return nil, usage("%s has a result for each item: plot one, such as %s", p.Of, names[0])
	}
	evaluator, results := program.NewEvaluator(), make([]interp.Result, len(xs))
	for i, x := range xs {
		if err := ctx.Err(); err != nil {
			return nil, err
		} else if err := evaluator.SetNumber(0, x); err != nil {
			return nil, err
		}
		results[i] = evaluator.Result(0)
	}
	return results, nil
}
