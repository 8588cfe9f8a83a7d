package interp

import (
	"fmt"

	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/unit"
)

// A Request says what to compute for many cases.
type Request struct {
	// Names are quantities, scopes or citations. With none, every rule is computed.
	Names []string
	// Given holds for all the cases. What depends on it alone is computed once.
	Given []Given
	// Varying names the inputs and rules that are set case by case.
	Varying []string
}

// A Program is a compiled request. It is immutable, and safe to share between goroutines.
type Program struct{ compiled *eval.Program }

// Prepare compiles what a request reaches.
func (c *Code) Prepare(r Request) (*Program, error) {
	var ds source.Diagnostics
	given, err := c.bind(r.Given)
	ds.Add(err)
	request := eval.Request{Names: r.Names, Given: given}
	for _, name := range r.Varying {
		t, ok := c.model().Find(name)
		if request.Varying = append(request.Varying, t); !ok {
			ds.Add(c.model().Unknown(name, eval.NamePos(name)))
		}
	}
	if err := ds.Err(); err != nil {
		return nil, err
	}
	compiled, err := eval.Compile(c.model(), request)
	if err != nil {
		return nil, err
	}
	return &Program{compiled}, nil
}

// Names lists the results, with scopes, citations and lists spelt out. An Evaluator numbers them so.
func (p *Program) Names() []string {
	names := make([]string, len(p.compiled.Results))
	for i, t := range p.compiled.Results {
		names[i] = t.String()
	}
	return names
}

// An Evaluator runs a Program on one case at a time: set what varies, then read the results. What is
// set stays until it is set again. Each goroutine needs its own.
//
// Varying quantities are numbered from 0 as in the Request. One that is not set falls back on the
// Request's Given, then on its default or formula. A value that is refused leaves it not set.
type Evaluator struct {
	machine          *eval.Machine
	varying, results []model.Target
}

// NewEvaluator makes an evaluator with nothing set.
func (p *Program) NewEvaluator() *Evaluator {
	return &Evaluator{p.compiled.NewMachine(), p.compiled.Varying, p.compiled.Results}
}

// Set reads a value of any type as a user would type it.
func (e *Evaluator) Set(varying int, text string) error {
	value, err := e.varying[varying].Parse(text, "", unit.Unsure)
	if err != nil {
		e.machine.Clear(varying)
		return e.refusal(varying, err)
	}
	e.machine.Set(varying, value)
	return nil
}

// SetNumber sets a number in the quantity's declared unit.
func (e *Evaluator) SetNumber(varying int, x float64) error {
	if e.machine.SetUnchecked(varying, x) {
		return nil
	}
	if err := e.machine.SetNumber(varying, x); err != nil {
		return e.refusal(varying, err)
	}
	return nil
}

func (e *Evaluator) refusal(varying int, err error) error {
	return Diagnostic{Kind: "bad_value", Severity: source.Error, Message: fmt.Sprintf("%s: %v", e.varying[varying], err)}
}

// Clear leaves a quantity not set.
func (e *Evaluator) Clear(varying int) { e.machine.Clear(varying) }

// Value gives a result's value and status. It allocates nothing.
func (e *Evaluator) Value(result int) (Value, Status) {
	v := e.machine.Value(result)
	return valueOf(v), Status(v.Status.String())
}

// Result gives a result in full, with its reason in words.
func (e *Evaluator) Result(result int) Result {
	return resultOf(e.results[result], e.machine.Outcome(result))
}
