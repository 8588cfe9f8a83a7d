// Package answer evaluates one case in the way that the command line and the JSON API share: where the
// case names no result, it gives all that follows from its values.
package answer

import (
	"errors"
	"slices"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/sheet"
)

// ErrNothingFollows is the error of a case that names no result, and gives too little to choose any.
var ErrNothingFollows = errors.New("no result follows from the values given: name one, to learn what it needs")

// Case evaluates a case, with its steps if they are wanted.
func Case(code *interp.Code, c sheet.Case, explain bool) (report *interp.Report, err error) {
	if len(c.Names) == 0 {
		if c.Names, err = whatFollows(code, c); err != nil {
			return nil, err
		} else if len(c.Names) == 0 {
			return nil, ErrNothingFollows
		}
	}
	if explain {
		return code.Explain(c.Names, c.Given...)
	}
	return code.Eval(c.Names, c.Given...)
}

// whatFollows names the rules that rest on a given value, and need no more.
func whatFollows(code *interp.Code, c sheet.Case) ([]string, error) {
	report, err := code.Explain(nil, c.Given...)
	if err != nil {
		return nil, err
	}
	restsOnGiven, follows := make([]bool, len(report.Steps)), map[string]bool{}
	for i, step := range report.Steps {
		restsOnGiven[i] = step.Source == "given" || slices.ContainsFunc(step.Uses, func(use int) bool { return restsOnGiven[use] })
		follows[step.Name] = follows[step.Name] || step.Requested && restsOnGiven[i]
	}
	var names []string
	for _, r := range report.Results {
		if follows[r.Name] && r.Status != interp.StatusNeeds && r.Status != interp.StatusNotApplicable {
			names = append(names, r.Name)
		}
	}
	return names, nil
}
