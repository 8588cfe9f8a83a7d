package table

import (
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/grid"
	"github.com/lintel-rules/lintel/interp/internal/number"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// repealed in the cells of a patch's row removes the row.
const repealed = "repealed"

type builder struct {
	*Table
	rows   map[string]*Row // by identity
	texts  map[string]int
	writes map[string][]write // what the patches wrote, by address
	faults source.Diagnostics
	above  func(upper, lower string) bool
	// headersAt has the place of each of the Headers.
	headersAt []source.Location
	// baseColumns counts the columns before any patch. A new row needs them all.
	baseColumns int
}

// A write is one patch's value for a cell, or for a key of the description.
type write struct {
	layer, what, value string
	at                 source.Diagnostic
}

// Build reads a table and applies its patches in order. above tells whether one layer builds on
// another. The table is nil if the diagnostics hold an error.
func Build(base *Source, patches []*Source, above func(upper, lower string) bool) (*Table, source.Diagnostics) {
	t := &Table{Spec: base.Spec, Base: base, Patches: patches, Excerpt: base.Partial && !base.Plugged}
	b := builder{Table: t, above: above, rows: map[string]*Row{}, texts: map[string]int{}, writes: map[string][]write{}}
	for _, patch := range patches {
		t.Spec = t.amended(patch.Spec)
		b.recordDescription(patch)
	}
	t.Columns = slices.Clone(t.declared)
	for _, name := range t.axisNames() {
		axis := &Axis{Name: name, Linear: slices.Contains(t.Linear, name), Place: name == PlaceKey && name != t.Across}
		if axis.Place || slices.Contains(t.TextKeys, name) {
			axis.Type = expr.Text
		} else if axis.Linear {
			axis.Type = expr.Number
		}
		t.Axes = append(t.Axes, axis)
	}
	for _, s := range append([]*Source{base}, patches...) {
		if s.GridName != "" && b.faults.Err() == nil {
			b.apply(s)
		}
	}
	if b.faults.Err() == nil {
		b.checkWrites()
		b.checkShape()
		b.index()
	}
	if b.faults.Err() != nil {
		return nil, b.faults.Sorted()
	}
	return t, b.faults.Sorted()
}

func (b *builder) apply(s *Source) {
	sh := b.open(s)
	if sh == nil {
		return
	}
	b.typeAxes(sh)
	if b.matchColumns(sh); s == b.Base {
		b.baseColumns = len(b.Columns)
	}
	seen, effective := map[string]int{}, false
	for _, line := range sh.rows {
		if len(b.faults) >= maxFaults && b.faults.Err() != nil {
			return
		}
		keys, ok := b.rowKeys(sh, line)
		if !ok {
			continue
		}
		row := &Row{Keys: keys, At: source.Location{File: s.GridName, Line: line.Line, Column: 1}}
		if first, again := seen[row.Identity()]; again {
			b.faults.Add(line.Errorf(0, "repeated_row", "the row %s is given twice; the first is on line %d", row.Label(), first))
			continue
		}
		seen[row.Identity()] = line.Line
		effective = b.applyRow(sh, line, row) || effective
	}
	b.Rows = slices.DeleteFunc(b.Rows, func(row *Row) bool { return b.rows[row.Identity()] != row })
	if s.Change == Patch && !effective && !slices.ContainsFunc(patchable, func(key string) bool { return s.Node.Get(key) != nil }) {
		b.faults.Add(sh.header.Errorf(0, "no_change", "this patch changes nothing in table %s", b.Name).AsWarning())
	}
}

// applyRow adds, patches or removes a row, and reports whether that changed anything.
func (b *builder) applyRow(sh *sheet, line grid.Row, row *Row) (changed bool) {
	old := b.rows[row.Identity()]
	if sh.Change == Patch && sh.repeals(line) {
		if old == nil && !b.Excerpt && len(b.writes[row.Identity()]) == 0 {
			b.faults.Add(line.Errorf(0, "unknown_name", "table %s has no row %s to repeal", b.Name, row.Label()))
		}
		b.record(row.Identity(), sh, line, "the row "+row.Label(), repealed)
		delete(b.rows, row.Identity())
		return true
	}
	if old != nil {
		row = old
	} else {
		if sh.Change == Patch && !b.Excerpt && !sh.hasColumns(b.baseColumns) && !b.contested(row, sh.Layer) {
			b.faults.Add(line.Errorf(0, "bad_row", "table %s has no row %s, and this patch lacks the columns to add it", b.Name, row.Label()).
				Suggest(row.Label(), b.labels()))
		}
		b.rows[row.Identity()], b.Rows = row, append(b.Rows, row)
	}
	row.Cells = append(row.Cells, make([]Cell, len(b.Columns)-len(row.Cells))...)
	for _, c := range sh.cells {
		cell := b.cell(sh, line, c, source.Location{File: sh.GridName, Line: line.Line})
		if sh.Change == Patch {
			if cell.Text == "" {
				continue
			}
			name := b.Columns[c.table].Name
			b.record(row.Identity(), sh, line, "the row "+row.Label(), "kept")
			b.record(row.Identity()+name, sh, line, name+" in the row "+row.Label(), b.Meaning(c.table, cell))
			changed = changed || b.Meaning(c.table, cell) != b.Meaning(c.table, row.Cells[c.table])
		}
		row.Cells[c.table] = cell
	}
	return changed || old == nil
}

// hasColumns reports that the grid has all of the table's first n columns.
func (sh *sheet) hasColumns(n int) bool {
	found := 0
	for _, c := range sh.cells {
		if c.table < n {
			found++
		}
	}
	return found == n
}

// contested reports that a layer which this one does not build on has written a row. If the row is
// gone, their conflict is the fault to tell.
func (b *builder) contested(row *Row, layer string) bool {
	writes := b.writes[row.Identity()]
	return len(writes) > 0 && !b.above(layer, writes[len(writes)-1].layer)
}

func (sh *sheet) repeals(line grid.Row) bool {
	return len(sh.cells) > 0 && !slices.ContainsFunc(sh.cells, func(c cellColumn) bool { return !strings.EqualFold(line.Cell(c.grid), repealed) })
}

func (b *builder) labels() []string {
	labels := make([]string, len(b.Rows))
	for i, row := range b.Rows {
		labels[i] = row.Label()
	}
	return labels
}

// Meaning is equal for two spellings of one cell, such as 1.0 and 1.00. It is empty for a blank.
func (t *Table) Meaning(column int, cell Cell) string {
	switch {
	case cell.Text == "":
		return ""
	case cell.Kind != Value:
		return source.Fold(cell.Text) + ": " + cell.Message
	case t.Columns[column].Type == expr.Text:
		return cell.Text
	}
	return number.Format(cell.Number)
}

func (b *builder) record(address string, sh *sheet, line grid.Row, what, value string) {
	b.writes[address] = append(b.writes[address], write{sh.Layer, what, value, line.Errorf(0, "conflict", "")})
}

func (b *builder) recordDescription(patch *Source) {
	for _, entry := range patch.Node.Children {
		if !slices.Contains(patchable, entry.Key) {
			continue
		}
		parts := []*source.Node{entry}
		if entry.Key == "marks" {
			parts = entry.Children
		}
		for _, part := range parts {
			what := part.Key
			if part != entry {
				what = "the mark " + source.Fold(part.Key)
			}
			b.writes[what] = append(b.writes[what], write{patch.Layer, what, part.Spelling(), part.KeyPos.Errorf("conflict", "")})
		}
	}
}

// checkWrites refuses what two unrelated layers wrote differently, unless a later one wrote it again.
func (b *builder) checkWrites() {
	for _, writes := range b.writes {
		last := writes[len(writes)-1]
		for _, w := range writes {
			if w.value != last.value && !slices.ContainsFunc(writes, func(later write) bool { return b.above(later.layer, w.layer) }) {
				d := last.at
				d.Message = w.layer + " and " + last.layer + " both change " + w.what + " of table " + b.Name + ", and neither builds on the other"
				b.faults.Add(d.Hint("the other change is at %s; restate it in a layer that builds on both", w.at.Location))
			}
		}
	}
}

func (b *builder) checkShape() {
	for _, row := range b.Rows {
		row.Cells = append(row.Cells, make([]Cell, len(b.Columns)-len(row.Cells))...)
	}
	at := source.Location{File: b.Base.GridName, Line: 1, Column: 1}
	switch {
	case b.Base.GridName == "" && (len(b.Columns) == 0 || len(b.Rows) == 0 && !b.Excerpt):
		b.faults.Add(b.Node.Pos.Errorf("bad_table", "table %s has no CSV", b.Name).Hint("put its rows in %s", b.Base.Path))
	case len(b.Columns) == 0:
		b.faults.Add(at.Errorf("bad_table", "table %s has no column of values", b.Name))
	case len(b.Rows) == 0 && !b.Excerpt:
		b.faults.Add(at.Errorf("bad_table", "table %s has no rows", b.Name))
	}
	for _, column := range b.Columns {
		if len(b.Linear) > 0 && b.Across != "" && column.Type != expr.Number {
			b.faults.Add(b.Node.Get("linear").KeyPos.Errorf("bad_table", "only numbers can be interpolated"))
		}
	}
}
