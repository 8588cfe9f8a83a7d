package web

import (
	"cmp"
	"context"
	"encoding/json"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/lintel-rules/lintel/cmd/lintel/internal/view"
	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/change"
	"github.com/lintel-rules/lintel/interp/sheet"
)

func impact(ctx context.Context, r *request) (reply, error) {
	page := &view.ImpactPage{Comparison: r.comparison(), Vary: r.query.All("vary"), Round: r.query.Get("round"), Bands: r.query.Get("bands")}
	var attempts []view.Attempt
	for _, ref := range []view.Ref{page.New, page.Old} {
		c, err := r.catalogue(ref)
		if err != nil {
			return reply{}, err
		}
		attempts = append(attempts, view.Attempt{Catalogue: c})
	}
	page.Form = view.NewCalculator(view.ReadCase(r.query), attempts[0].Catalogue, page.Layers)
	if err := limitItems(page.Form.Given, page.Form.Items...); err != nil {
		return reply{}, err
	} else if r.query.Get("sent") != "" {
		return redirect(page.Address())
	}
	cases, _ := share(page.Form.Case, attempts)
	for i := range attempts {
		attempts[i].Report = attempt(page.Form, attempts[i].Catalogue.Code, cases[i])
	}
	study, err := r.studyOf(page, attempts[1].Catalogue.Code, attempts[0].Catalogue.Code)
	if err == nil {
		var kept view.Cases
		var found *change.Impact
		if found, err = study.Run(ctx, change.RunOptions{EachRow: kept.Keep}); err == nil {
			page.Impact = view.NewImpact(study, found, &kept)
		}
		page.Form.Supplied = study.Vary
	}
	page.Form.OverPlaces = true
	page.Form.Ask(attempts...)
	if page.Faults.Add(err); err != nil {
		return badRequest(r.page(page, nil, page.New))
	}
	return r.page(page, page.Impact, page.New)
}

// studyOf lists the new code's saved studies on the page, and gives the one that is chosen, or else the form's own.
func (r *request) studyOf(page *view.ImpactPage, before, after *interp.Code) (*change.Study, error) {
	saved, err := r.studies(after.Name())
	page.Faults.Add(err)
	for i, s := range saved {
		page.Studies = append(page.Studies, cmp.Or(s.Title, "Study "+strconv.Itoa(i+1)))
	}
	if chosen := r.query.Get("study"); chosen != "" {
		if n, err := strconv.Atoi(chosen); err == nil && n >= 1 && n <= len(saved) {
			page.Study, page.Pair = n, view.Pair{Old: view.RefOf(saved[n-1].Old), New: page.New}
			return saved[n-1], nil
		}
		return nil, usage("%s has no saved study %s", after.Name(), chosen)
	}
	given, _ := page.Form.Catalogue.Counted(page.Form.Case)
	study := newStudy(before, after, sheet.Case{Names: page.Form.Names, Given: given})
	study.Bands = page.Bands
	for _, axis := range page.Vary {
		name, values, ok := strings.Cut(axis, "=")
		if !ok {
			return nil, usage("an input is varied as name=FROM:TO:STEP, which %q is not", axis)
		}
		study.Vary = append(study.Vary, interp.Given{Name: strings.TrimSpace(name), Value: strings.TrimSpace(values)})
	}
	if page.Round != "" {
		places, err := strconv.Atoi(page.Round)
		if err != nil {
			return nil, usage("%q is not a whole number of decimal places", page.Round)
		}
		study.Round = &places
	}
	return study, nil
}

func newStudy(before, after *interp.Code, c sheet.Case) *change.Study {
	study := &change.Study{Old: before, New: after, Given: c.Given}
	for _, name := range c.Names {
		study.Measures = append(study.Measures, change.Measure{Of: name})
	}
	return study
}

// studies are those saved for a layer. A sheet that one names is read only if it is in a library.
func (s *snapshot) studies(layer string) ([]*change.Study, error) {
	all, err := change.LayerStudies(s.lib, layer)
	all = slices.DeleteFunc(all, func(study *change.Study) bool { return study == nil })
	for _, study := range all {
		if open := study.Over; open != nil {
			study.Over = func() (io.ReadCloser, string, error) {
				file, path, err := open()
				if err == nil && !slices.ContainsFunc(s.dirs, func(dir string) bool { return within(dir, path) }) {
					file.Close()
					return nil, "", usage("the study reads %s, which is outside the libraries: run it with lintel impact", path)
				}
				return file, path, err
			}
		}
	}
	return all, err
}

func within(dir, path string) bool {
	for _, name := range []*string{&dir, &path} {
		resolved, err := filepath.EvalSymlinks(*name)
		if err == nil {
			*name, err = filepath.Abs(resolved)
		}
		if err != nil {
			return false
		}
	}
	relative, err := filepath.Rel(dir, path)
	return err == nil && filepath.IsLocal(relative)
}

func apiImpact(ctx context.Context, r *request) (reply, error) {
	body, err := decode[struct {
		caseBody
		Old    string          `json:"old"`
		New    string          `json:"new"`
		OldOn  string          `json:"old_on"`
		NewOn  string          `json:"new_on"`
		Vary   json.RawMessage `json:"vary"`
		Places []string        `json:"places"`
		Round  *int            `json:"round"`
		Bands  string          `json:"bands"`
	}](r)
	if err != nil {
		return reply{}, err
	}
	before, after, err := r.pair(view.Pair{Old: view.Ref{Code: body.Old, On: cmp.Or(body.OldOn, body.On)}, New: view.Ref{Code: body.New, On: cmp.Or(body.NewOn, body.On)}})
	if err != nil {
		return reply{}, err
	}
	c, err := body.read()
	if err != nil {
		return reply{}, err
	}
	grid, err := readValues("vary", body.Vary)
	if err != nil {
		return reply{}, err
	}
	study := newStudy(before, after, c)
	study.Vary, study.Places, study.Round, study.Bands = grid.Given, body.Places, body.Round, body.Bands
	found, err := study.Run(ctx, change.RunOptions{})
	if err != nil {
		return reply{}, err
	}
	return asJSON(found, before.Warnings(), after.Warnings(), found.Warnings)
}
