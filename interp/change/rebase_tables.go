package change

import (
	"cmp"
	"slices"

	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/table"
)

// tableVersions are one table in each base, and as the layer leaves it on each. Any may be nil.
type tableVersions struct {
	oldBase, newBase, onOld, onNew *table.Table
	// theirs is what the new base did to the old.
	theirs *table.Comparison
}

func (b *rebaser) judgeTables() (amendments []Amendment) {
	var sources []*table.Source
	for _, l := range b.own {
		sources = append(sources, l.Content().Tables...)
	}
	for _, ofOne := range groupBy(sources, func(s *table.Source) string { return s.Name }) {
		amendments = append(amendments, b.judgeTable(ofOne))
	}
	return amendments
}

// applySources gives nil if the table is repealed, or does not build.
func applySources(t *table.Table, sources []*table.Source) (*table.Table, source.Diagnostics) {
	var base *table.Source
	var patches []*table.Source
	if t != nil {
		base, patches = t.Base, slices.Clone(t.Patches)
	}
	for _, s := range sources {
		if s.Change == table.Patch {
			patches = append(patches, s)
		} else {
			base, patches = s, nil
		}
	}
	if base == nil || base.Change == table.Repeal {
		return nil, nil
	}
	return table.Build(base, patches, func(string, string) bool { return true })
}

// compareBases prefers the pinned text. Rows that the layer came to patch after it was pinned are taken as they are today.
func (b *rebaser) compareBases(first *table.Source) (v tableVersions) {
	v.newBase, _ = b.newBase.Table(first.Name) // both bases have loaded
	if first.Change != table.Define {
		v.oldBase, _ = b.oldBase.Table(first.Name)
	}
	v.theirs = table.Compare(v.oldBase, v.newBase)
	pinned, ok := pinsOf(b.newBase.Library.Layer(first.Layer)).Tables[first.Name]
	if !ok || first.Change == table.Define {
		return v
	}
	today := v.theirs.Rows
	if v.theirs = pinned.Compare(v.newBase); !pinned.Whole && slices.EqualFunc(v.theirs.Columns, table.Compare(v.oldBase, v.newBase).Columns,
		func(x, y table.ComparedColumn) bool { return x.Identity == y.Identity }) {
		v.theirs.Rows = append(v.theirs.Rows, slices.DeleteFunc(today, func(row table.ComparedRow) bool {
			return slices.ContainsFunc(pinned.Rows, func(p *table.Row) bool { return p.Identity() == row.Row().Identity() })
		})...)
	}
	v.oldBase = pinned.Table
	return v
}

func (b *rebaser) judgeTable(sources []*table.Source) Amendment {
	first, change := sources[0], table.Patch
	for _, s := range sources {
		if s.Change != table.Patch && change != table.Define {
			change = s.Change
		}
	}
	v := b.compareBases(first)
	var faults source.Diagnostics
	v.onOld, _ = applySources(v.oldBase, sources)
	v.onNew, faults = applySources(v.newBase, sources)
	a := Amendment{Name: tablePrefix + first.Name, Outlook: Untouched, Location: first.Node.Get("name").Pos.Location(),
		Action: [...]string{table.Define: "adds", table.Replace: "replaces", table.Patch: "patches", table.Repeal: "repeals"}[change],
		Cite:   liveTable(cmp.Or(v.onOld, v.oldBase, v.newBase)).Cite}
	a.Article = tableArticle(a.Cite)
	switch {
	case v.newBase == nil && change == table.Define:
		return a
	case v.newBase == nil && change == table.Repeal:
		a.Outlook, a.Detail = Redundant, mustDelete
	case v.newBase == nil:
		a.Outlook, a.Detail = TargetGone, "The new base does not have it."
	case change == table.Patch:
		b.judgePatch(&a, v, faults)
	default:
		v.judgeWhole(&a, change)
	}
	b.explained[a.Location] = a.Outlook != Untouched
	return a
}

// judgeWhole judges a table that the layer defines, replaces or repeals, and that the new base has.
func (v tableVersions) judgeWhole(a *Amendment, change table.Change) {
	apart := table.Compare(v.newBase, v.onOld)
	agrees := v.onOld != nil && !tableMovesResults(apart) && !v.onOld.Excerpt && !v.newBase.Excerpt
	switch {
	case change == table.Define && agrees:
		a.Outlook, a.Detail = Redundant, mustDelete
	case change == table.Define:
		a.Outlook = NameTaken
	case agrees && !apart.Differs():
		a.Outlook = Redundant
	case tableMovesResults(v.theirs):
		a.Outlook = BothChanged
	case unrelatedExcerpts(v.oldBase, v.newBase):
		a.Outlook, a.Detail = BothChanged, v.newBase.Base.Layer+" replaces it too. What an excerpt lacks cannot be compared."
	}
	if a.Outlook == Redundant || !v.theirs.Differs() {
		return
	}
	a.Parts = v.settingsSideBySide(v.theirs.Settings)
	ours := cellsOf(table.Compare(nil, v.onOld))
	for _, cell := range listCells(v.theirs) {
		if mine := ours[cell.address].After; cell.State.Differs() && (change != table.Define || mine != cell.After) {
			a.Parts = append(a.Parts, cell.sideBySide(mine))
		}
	}
}

// judgePatch goes cell by cell, as stacking does.
func (b *rebaser) judgePatch(a *Amendment, v tableVersions, faults source.Diagnostics) {
	patched := cmp.Or(v.onNew, v.onOld)
	theirs, ours := cellsOf(v.theirs), cellsOf(table.Compare(nil, patched))
	effect := table.Compare(v.newBase, patched)
	effects := cellsOf(effect)
	written := b.writtenCells(patched)
	var gone, clashes bool
	for _, cell := range listCells(v.theirs) {
		repealed := v.onOld != nil && cell.Before != "" && ours[cell.address].address == cellAddress{} && effects[cell.address].State != table.Same
		if !cell.State.Differs() || !written[cell.address] && !repealed {
			continue
		}
		gone = gone || cell.State == table.Removed
		clashes = clashes || effects[cell.address].State != table.Same
		a.Parts = append(a.Parts, theirs[cell.address].sideBySide(ours[cell.address].After))
	}
	settings := slices.DeleteFunc(slices.Clone(v.theirs.Settings), func(address string) bool {
		reinterprets := !table.Describes(address) && len(written) > 0 // such as another unit
		return !reinterprets && !slices.Contains(effect.Settings, address)
	})
	a.Parts = append(v.settingsSideBySide(settings), a.Parts...)
	switch {
	case v.onNew == nil:
		a.Outlook, a.Detail = TargetGone, "The patch does not fit the new base's table."
		for _, d := range faults {
			if b.explained[d.Location] = true; d.Severity == source.Error {
				a.Detail += " At " + d.String() + ", " + d.Message + "."
			}
		}
	case gone:
		a.Outlook, a.Detail = TargetGone, "The new base has removed a row or column that the patch changes."
	case !effect.Differs() && !slices.ContainsFunc(effect.Rows, func(row table.ComparedRow) bool { return row.State != table.Same }):
		a.Outlook = Redundant
	case clashes || len(settings) > 0:
		a.Outlook = BothChanged
	case unrelatedExcerpts(v.oldBase, v.newBase) && len(written) > 0:
		a.Outlook, a.Detail = BothChanged, v.newBase.Base.Layer+" replaces the table. What an excerpt lacks cannot be compared."
	}
}

// writtenCells are those that the layer's patches fill, whether or not that changes them.
func (b *rebaser) writtenCells(t *table.Table) map[cellAddress]bool {
	written := map[cellAddress]bool{}
	for _, row := range liveTable(t).Rows {
		for i, cell := range row.Cells {
			if slices.ContainsFunc(b.own, func(l *model.Layer) bool { return l.ID == cell.Layer }) {
				written[cellAddress{row.Identity(), t.ColumnIdentity(i)}] = true
			}
		}
	}
	return written
}

func (v tableVersions) settingsSideBySide(addresses []string) []ThreeWay {
	was, theirs, ours := liveTable(v.oldBase).Settings(), liveTable(v.newBase).Settings(), liveTable(v.onOld).Settings()
	var parts []ThreeWay
	for _, address := range addresses {
		parts = append(parts, threeWay(address, nodeTokens(was[address]), nodeTokens(theirs[address]), nodeTokens(ours[address]),
			true, table.SettingMeaning(address, was[address]) != table.SettingMeaning(address, ours[address])))
	}
	return parts
}

type cellAddress struct{ row, column string }

// A placedCell is a cell of a comparison, with its names.
type placedCell struct {
	table.ComparedCell
	address     cellAddress
	row, column string
}

func listCells(c *table.Comparison) []placedCell {
	var cells []placedCell
	for _, row := range c.Rows {
		for i, cell := range row.Cells {
			cells = append(cells, placedCell{cell, cellAddress{row.Row().Identity(), c.Columns[i].Identity}, row.Row().Label(), c.Columns[i].Name})
		}
	}
	return cells
}

func cellsOf(c *table.Comparison) map[cellAddress]placedCell {
	cells := map[cellAddress]placedCell{}
	for _, cell := range listCells(c) {
		cells[cell.address] = cell
	}
	return cells
}

func (c placedCell) sideBySide(ours string) ThreeWay {
	part := threeWay("", proseTokens(c.Before), proseTokens(c.After), proseTokens(ours), true, ours != c.Before)
	part.Row, part.Key = c.row, c.column
	return part
}
