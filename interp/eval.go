package interp

import (
	"strconv"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// A Given is a value for an input, or for a rule in place of its formula, as a user would type it:
// "8", "26 ft", "yes", "Nanaimo". Where two have one name, the later prevails.
type Given struct {
	Name, Value string
	// Origin lets diagnostics point into the file that the value came from. Package sheet sets it.
	Origin model.Origin
}

// A Report is the answer to one case.
type Report struct {
	Code string `json:"code"`
	// On is the date that the code was stacked for, if any.
	On      string  `json:"on,omitempty"`
	Results Results `json:"results"`
	// Steps is the explanation, if one was asked for. Each step comes after those that it uses.
	Steps []Step `json:"steps,omitempty"`
	// Unused, in an explanation, names the given values that no result reads.
	Unused []string `json:"unused,omitempty"`
	// Warnings point out a given value that seems to have been meant for another quantity.
	Warnings Diagnostics `json:"-"`

	code *Code
}

// Eval computes some quantities, scopes or citations. With no names it computes every rule.
// Its error is for bad input; whatever the rules cannot answer is in the results.
func (c *Code) Eval(names []string, given ...Given) (*Report, error) {
	return c.report(eval.Request{Names: names}, given)
}

// Explain is Eval with the Steps that led to each result.
func (c *Code) Explain(names []string, given ...Given) (*Report, error) {
	return c.report(eval.Request{Names: names, Trace: true}, given)
}

func (c *Code) bind(given []Given) ([]model.Bound, error) {
	all := make([]model.Given, len(given))
	for i, g := range given {
		all[i] = model.Given(g)
	}
	return c.model().Bind(all)
}

func (c *Code) report(request eval.Request, given []Given) (*Report, error) {
	var err error
	if request.Given, err = c.bind(given); err != nil {
		return nil, err
	}
	program, err := eval.Compile(c.model(), request)
	if err != nil {
		return nil, err
	}
	report := &Report{Code: c.Name(), On: c.Date(), Steps: explain(c.model(), program.Steps), code: c}
	for _, g := range program.Unused {
		if report.Warnings.Add(bypassed(g, program.Computed)); request.Trace {
			report.Unused = append(report.Unused, g.String())
		}
	}
	machine := program.NewMachine()
	for i, t := range program.Results {
		outcome := machine.Outcome(i)
		if outcome.Ambiguous {
			return nil, ambiguous(outcome, request.Given)
		}
		report.Results = append(report.Results, resultOf(t, outcome))
	}
	return report, nil
}

// bypassed warns where a user gives one tabled value and the code reads its namesake instead, as a
// proposal does that moves from x to x_1000. The result would look as if it followed from the user's.
func bypassed(g model.Bound, computed []*model.Quantity) error {
	stem := func(q *model.Quantity) string {
		cut := strings.LastIndexByte(q.Name, '.') + 1
		first, _, _ := strings.Cut(q.Name[cut:], "_")
		return q.Name[:cut] + first
	}
	for _, q := range computed {
		if _, tables := q.Reads(); !g.Input && tables != nil && q.Cite == g.Cite && q != g.Quantity && stem(q) == stem(g.Quantity) {
			return g.At.Errorf("unused_value", "%s is not used: these results read %s from its table instead", g.Target, q.Name).AsWarning()
		}
	}
	return nil
}

// ambiguous points at the given value that the message quotes.
func ambiguous(o eval.Outcome, given []model.Bound) error {
	at := o.Pos
	for _, g := range given {
		if strings.HasPrefix(o.Message, strconv.Quote(g.Value.Text)) {
			at = g.At
		}
	}
	return source.Diagnostics{at.Errorf("ambiguous", "%s", o.Message)}
}
