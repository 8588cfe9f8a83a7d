package web

import (
	"context"

	"github.com/lintel-rules/lintel/cmd/lintel/internal/view"
	"github.com/lintel-rules/lintel/interp/change"
	"github.com/lintel-rules/lintel/interp/suite"
)

// suites runs all that the libraries have. Nothing in the address is taken for a path.
func suites(ctx context.Context, r *request) (reply, error) {
	ref := r.query.Ref("code")
	page := &view.Suites{Chosen: ref.Code}
	cases, err := suite.Load(r.lib)
	page.Faults.Add(err)
	for i := range cases {
		if err := ctx.Err(); err != nil {
			return reply{}, err
		}
		page.Add(cases[i].Run())
	}
	for _, layer := range r.lib.Layers() {
		studies, err := r.studies(layer.ID)
		page.Faults.Add(err)
		for i, study := range studies {
			impact, err := study.Run(ctx, change.RunOptions{NoAttribution: true})
			if page.Faults.Add(err); err == nil {
				page.AddStudy(layer.ID, i, impact)
			}
		}
	}
	page.Faults = page.Faults.Sorted()
	return r.page(page, nil, ref)
}
