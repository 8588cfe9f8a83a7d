package web

import (
	"context"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/cmd/lintel/internal/view"
	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/sheet"
)

func calculate(ctx context.Context, r *request) (reply, error) {
	c := view.ReadCase(r.query)
	c.Ref = r.orDefault(c.Ref)
	if pasted := r.query.Get("paste"); pasted != "" {
		file, err := sheet.ReadCase("pasted case", strings.NewReader(pasted))
		if err != nil {
			return reply{}, err
		}
		c.Paste(file.Names, file.Given)
	}
	if err := limitItems(c.Given, c.Items...); err != nil {
		return reply{}, err
	} else if r.query.Get("sent") != "" || r.query.Get("paste") != "" { // a form sends its blanks and buttons too
		return redirect(c.Address())
	}
	own, err := r.catalogue(c.Ref)
	if err != nil {
		return reply{}, err
	}
	attempts := []view.Attempt{{Catalogue: own}}
	if c.Against != "" && c.Against != c.Code {
		other, err := r.catalogue(view.Ref{Code: c.Against, On: c.On})
		if err != nil {
			return reply{}, err
		}
		attempts = append(attempts, view.Attempt{Catalogue: other})
	}
	page := view.NewCalculator(c, own, r.lib.Layers())
	cases, notes := share(c, attempts)
	for i := range attempts {
		attempts[i].Report = attempt(page, attempts[i].Catalogue.Code, cases[i])
	}
	if page.Ask(attempts...); page.Faults != nil {
		return badRequest(r.page(page, nil, c.Ref))
	} else if attempts[0].Report == nil {
		return r.page(page, nil, c.Ref)
	}
	page.Sheet = view.NewSheet(own.Code, attempts[0].Report)
	if last := attempts[len(attempts)-1]; len(attempts) > 1 && last.Report != nil {
		page.Sheet.Against(last.Catalogue.Code, last.Report)
	}
	page.Sheet.Notes = notes
	if c.Plot.Over != "" {
		c.Plot.Of = page.Plotted()
		page.Sheet.Plot, err = plot(ctx, c.Plot, attempts, cases)
		page.PlotFaults.Add(err)
	}
	return r.page(page, page.Sheet, c.Ref)
}

// share gives each code the case without what only the other has, and notes what it left out.
func share(c view.Case, attempts []view.Attempt) (cases []sheet.Case, notes []string) {
	given, uncounted := attempts[0].Catalogue.Counted(c)
	if uncounted != nil {
		notes = append(notes, "Not counted until they have a value: "+strings.Join(uncounted, ", ")+".")
	}
	cases = make([]sheet.Case, len(attempts))
	for i, a := range attempts {
		var left []string
		lacks := func(name string) bool {
			other := attempts[len(attempts)-1-i].Catalogue
			if a.Catalogue.Knows(name) || !other.Knows(name) {
				return false
			}
			left = append(left, name)
			return true
		}
		cases[i].Names = slices.DeleteFunc(slices.Clone(c.Names), func(name string) bool { return i > 0 && lacks(name) })
		cases[i].Given = slices.DeleteFunc(slices.Clone(given), func(g interp.Given) bool { return lacks(g.Name) })
		if left != nil {
			notes = append(notes, "Left out under "+a.Catalogue.Ref.Code+", which does not have them: "+strings.Join(left, ", ")+".")
		}
	}
	return cases, notes
}

// attempt explains a case. If values are refused it records why, and tries without them, only so that
// the form can keep its other questions.
func attempt(page *view.Calculator, code *interp.Code, c sheet.Case) *interp.Report {
	if len(c.Names) == 0 {
		return nil
	}
	report, err := code.Explain(c.Names, c.Given...)
	if err != nil {
		page.Faults.Add(err)
		page.Faults = page.Faults.Sorted()
		accepted := slices.DeleteFunc(c.Given, func(g interp.Given) bool { return view.Refusal(page.Faults, g) != nil })
		report, _ = code.Explain(c.Names, accepted...)
	}
	return report
}
