package web

import (
	"context"

	"github.com/lintel-rules/lintel/cmd/lintel/internal/view"
	"github.com/lintel-rules/lintel/interp/check"
)

func findings(ctx context.Context, r *request) (reply, error) {
	ref := r.query.Ref("code")
	page := view.Findings{Picker: view.NewPicker("code", ref.Code, r.lib.Layers()), On: ref.On}
	var err error
	page.Report, err = r.check(ctx, ref)
	if page.Faults.Add(err); err != nil {
		page.Report = nil
		return badRequest(r.page(page, nil, ref))
	}
	return r.page(page, nil, ref)
}

func (s *snapshot) check(ctx context.Context, ref view.Ref) (*check.Report, error) {
	if ref.Code == "" {
		return check.Library(ctx, s.lib, ref.On)
	}
	code, err := s.code(ref)
	if err != nil {
		return nil, err
	}
	return check.Codes(ctx, code)
}
