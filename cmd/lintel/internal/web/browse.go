package web

import (
	"context"

	"github.com/lintel-rules/lintel/cmd/lintel/internal/view"
)

func home(_ context.Context, r *request) (reply, error) {
	return r.page(view.Home{Layers: r.lib.Layers()}, nil, view.Ref{})
}

func browse(_ context.Context, r *request) (reply, error) {
	c, err := r.catalogue(r.orDefault(r.query.Ref("code")))
	if err != nil {
		return reply{}, err
	}
	name, search := r.query.Get("name"), r.query.Get("q")
	if search != "" {
		name = ""
	}
	page, err := view.NewBrowse(c, r.lib.Layers(), name)
	if err != nil { // as when the code is changed to one that lacks the Article
		page, _ = view.NewBrowse(c, r.lib.Layers(), "")
		page.Faults.Add(err)
		return badRequest(r.page(page, nil, c.Ref))
	} else if search != "" {
		page.Find(search)
	}
	return r.page(page, nil, c.Ref)
}
