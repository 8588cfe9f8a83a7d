package change

import (
	"context"
	"errors"
	"io"
	"maps"
	"slices"

	"github.com/lintel-rules/lintel/interp/internal/cases"
	"github.com/lintel-rules/lintel/interp/internal/model"
)

// maxItemSets bounds the sets of list items that rows have, since each is compiled apart.
const maxItemSets = 256

// A sheetRow outlives its block only if a tally keeps one of its cases.
type sheetRow struct {
	cases.Row
	index int
}

func (p *studyPlan) openSheet(codes []*model.Code) error {
	if p.Over == nil {
		return nil
	}
	file, name, err := p.Over()
	if err != nil {
		return err
	}
	p.file = file
	o := cases.Options{Codes: codes}
	for _, m := range p.Measures {
		o.Names = append(o.Names, m.Of)
	}
	for _, g := range p.Given {
		o.Given = append(o.Given, g.Name)
	}
	if p.sheet, err = cases.Open(name, file, o); err != nil {
		return err
	}
	p.impact.Warnings, p.bindings = append(p.impact.Warnings, p.sheet.Warnings...), map[*model.Code]*cases.Binding{}
	for i, code := range codes {
		p.bindings[code] = p.sheet.Bindings[i]
	}
	return nil
}

// runSheet holds one block of rows at a time.
func (p *studyPlan) runSheet(ctx context.Context) error {
	p.byItems = map[[2]cases.Lacking][]*studyPass{{}: p.passes}
	var order [][2]cases.Lacking
	blocks := map[[2]cases.Lacking][]*sheetRow{}
	flush := func() error {
		for _, lacking := range order {
			if err := p.runBlock(ctx, p.byItems[lacking], blocks[lacking]); err != nil {
				return err
			}
		}
		order = order[:0]
		clear(blocks)
		return nil
	}
	for {
		cells, err := p.sheet.Next()
		switch {
		case errors.Is(err, io.EOF) && p.rowCount == 0:
			return p.sheet.Header().Errorf(0, "no_cases", "there are no rows below the header")
		case errors.Is(err, io.EOF):
			return flush()
		case err != nil:
			return err
		}
		row := &sheetRow{cells, p.rowCount}
		lacking := [2]cases.Lacking{p.sheet.Bindings[0].Lacking(&row.Row), p.sheet.Bindings[1].Lacking(&row.Row)}
		if blocks[lacking] = append(blocks[lacking], row); len(blocks[lacking]) == 1 {
			order = append(order, lacking)
			if err := p.prepareFor(row, lacking); err != nil {
				return err
			}
		}
		if p.rowCount++; p.rowCount%sheetBlock == 0 {
			if err := flush(); err != nil {
				return err
			}
		}
	}
}

// prepareFor compiles the passes for rows that lack the same items as this one, unless it has done so.
func (p *studyPlan) prepareFor(row *sheetRow, lacking [2]cases.Lacking) error {
	if p.byItems[lacking] != nil {
		return nil
	} else if len(p.byItems) > maxItemSets {
		return row.Errorf(0, "limit", "the rows have more different sets of list items than the limit of %d", maxItemSets)
	}
	whole, before := p.bindings, len(p.passes)
	p.bindings = maps.Clone(whole)
	for code, b := range whole {
		p.bindings[code] = b.Without(b.Lacking(&row.Row))
	}
	err := p.addSubjects(slices.DeleteFunc(slices.Clone(p.subjects), func(s *subject) bool {
		return p.sheet.Bindings[0].Omits(lacking[0], s.target) || p.sheet.Bindings[1].Omits(lacking[1], s.target)
	}))
	p.bindings, p.byItems[lacking] = whole, p.passes[before:]
	return err
}
