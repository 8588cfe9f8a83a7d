package web

import (
	"context"
	"slices"

	"github.com/lintel-rules/lintel/cmd/lintel/internal/view"
	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/change"
)

// comparison fills in a missing code: the new is the last proposal, and the old is the edition beneath the new.
func (r *request) comparison() view.Comparison {
	c := view.Comparison{Pair: r.query.Pair(), Layers: r.lib.Layers()}
	if c.New.Code == "" {
		c.New.Code = lastOfKind(c.Layers, "proposal")
	}
	if code, err := r.code(c.New); c.Old.Code == "" && err == nil {
		c.Old.Code = lastOfKind(code.Layers(), "edition")
	}
	c.Old = r.orDefault(c.Old)
	return c
}

func lastOfKind(layers []interp.Layer, kind string) string {
	for _, l := range slices.Backward(layers) {
		if l.Kind == kind {
			return l.ID
		}
	}
	return ""
}

func (r *request) pair(p view.Pair) (before, after *interp.Code, err error) {
	if before, err = r.required("old", p.Old); err == nil {
		after, err = r.required("new", p.New)
	}
	return before, after, err
}

func redline(_ context.Context, r *request) (reply, error) {
	page := view.RedlinePage{Comparison: r.comparison()}
	before, after, err := r.pair(page.Pair)
	var differences *change.Redline
	if err == nil {
		differences, err = change.Diff(before, after)
	}
	if err == nil {
		page.Redline, err = view.NewRedline(before, after, differences)
	}
	if page.Faults.Add(err); err != nil {
		return badRequest(r.page(page, nil, page.New))
	}
	return r.page(page, page.Redline, page.New)
}

func apiDiff(_ context.Context, r *request) (reply, error) {
	if err := r.takes("old", "new", "on", "old_on", "new_on"); err != nil {
		return reply{}, err
	}
	before, after, err := r.pair(r.query.Pair())
	if err != nil {
		return reply{}, err
	}
	differences, err := change.Diff(before, after)
	if err != nil {
		return reply{}, err
	}
	return asJSON(differences, before.Warnings(), after.Warnings())
}

func rebase(_ context.Context, r *request) (reply, error) {
	layer, onto, layers := r.query.Get("layer"), r.query.Ref("onto"), r.lib.Layers()
	page := view.RebasePage{Layer: view.NewPicker("layer", layer, layers), Onto: view.NewPicker("onto", onto.Code, layers), On: onto.On}
	at := view.Ref{Code: layer, On: onto.On}
	if layer == "" || onto.Code == "" {
		return r.page(page, nil, at)
	}
	rebasing, err := change.Rebase(r.lib, layer, onto.Code, onto.On)
	if page.Faults.Add(err); err != nil {
		return badRequest(r.page(page, nil, at))
	}
	page.Rebase = view.NewRebase(r.lib, rebasing)
	return r.page(page, page.Rebase, at)
}
