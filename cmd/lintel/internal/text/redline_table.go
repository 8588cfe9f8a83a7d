package text

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/change"
)

// mostRowsShown bounds the rows that are printed of a table that is added or repealed whole.
const mostRowsShown = 40

// A captionedGrid is a table's redline, or one side of it.
type captionedGrid struct {
	caption string
	rows    [][]string
}

// gridsOf shows a table whose rows match none of the old as two tables.
func gridsOf(p change.Provision, m redlineMarks) []captionedGrid {
	grids := []captionedGrid{{"", gridRows(p, m)}}
	if p.Table.OldKeys != nil {
		grids = []captionedGrid{{"The old table:", gridRows(OneSide(p, p.Table.OldKeys), m)}, {"The new table:", gridRows(OneSide(p, p.Table.Keys), m)}}
	}
	return slices.DeleteFunc(grids, func(g captionedGrid) bool { return g.rows == nil })
}

// OneSide keeps the rows that have some keys, and the columns that they fill, as a table that is shown whole.
func OneSide(p change.Provision, keys []string) change.Provision {
	rows := slices.DeleteFunc(slices.Clone(p.Table.Rows), func(row change.RowRedline) bool { return len(row.Keys) != len(keys) })
	side := &change.TableRedline{Keys: keys}
	for _, row := range rows {
		side.Rows = append(side.Rows, change.RowRedline{Keys: row.Keys, Edit: change.Added})
	}
	for i, column := range p.Table.Columns {
		if !slices.ContainsFunc(rows, func(row change.RowRedline) bool { return row.Cells[i].Edit != change.Kept }) {
			continue
		}
		side.Columns = append(side.Columns, column)
		for j, row := range rows {
			side.Rows[j].Cells = append(side.Rows[j].Cells, change.CellRedline{Edit: change.Added, New: cmp.Or(row.Cells[i].New, row.Cells[i].Old)})
		}
	}
	return change.Provision{Edit: change.Added, Table: side}
}

// gridRows gives a header and the rows that differ, already escaped, or nil if there are none to show.
func gridRows(p change.Provision, m redlineMarks) [][]string {
	whole := p.Edit == change.Added || p.Edit == change.Repealed
	if whole && len(p.Table.Rows) > mostRowsShown {
		return nil
	}
	mark := func(edit change.Edit, s string) string {
		if whole {
			edit = change.Kept
		}
		return m.mark(edit, s)
	}
	var header []string
	for _, key := range p.Table.Keys {
		header = append(header, m.escape(key))
	}
	for _, column := range p.Table.Columns {
		header = append(header, mark(column.Edit, column.Name+around(" (", interp.PrintUnit(column.Unit), ")")))
	}
	rows := [][]string{header}
	for _, row := range ShownRows(p) {
		var cells []string
		for _, key := range row.Keys {
			cells = append(cells, mark(row.Edit, key))
		}
		for _, cell := range row.Cells {
			switch cell.Edit {
			case change.Changed:
				cells = append(cells, m.cell(cell.Old, cell.New))
			case change.Uncompared:
				cells = append(cells, m.escape(cmp.Or(cell.Old, "?")+" → "+cmp.Or(cell.New, "?")))
			default:
				cells = append(cells, mark(cell.Edit, cmp.Or(cell.New, cell.Old)))
			}
		}
		rows = append(rows, cells)
	}
	if len(rows) == 1 && (whole || !slices.ContainsFunc(p.Table.Columns, func(c change.ColumnRedline) bool { return c.Edit != change.Kept })) {
		return nil
	}
	return rows
}

// ShownRows are those of a table that differ.
func ShownRows(p change.Provision) []change.RowRedline {
	shown := func(row change.RowRedline) bool {
		return row.Edit != change.Kept && (row.Edit != change.Uncompared || isStated(row))
	}
	if len(slices.DeleteFunc(slices.Clone(p.Table.Rows), func(row change.RowRedline) bool { return !isStated(row) })) > mostRowsShown {
		shown = func(row change.RowRedline) bool { return row.Edit != change.Kept && row.Edit != change.Uncompared }
	}
	return slices.DeleteFunc(slices.Clone(p.Table.Rows), func(row change.RowRedline) bool { return !shown(row) })
}

// isStated reports a row that the new side states and the old excerpt lacks. A few such are worth showing.
func isStated(row change.RowRedline) bool {
	return row.Edit == change.Uncompared && slices.ContainsFunc(row.Cells, func(c change.CellRedline) bool { return c.New != "" })
}

// GridNote counts the rows, and says what an excerpt hides.
func GridNote(p change.Provision) string {
	t := p.Table
	if p.Edit == change.Added || p.Edit == change.Repealed {
		note := Count(len(t.Rows), "row")
		if t.OldExcerpt || t.NewExcerpt {
			note = "An excerpt of " + note
		}
		if len(t.Rows) > mostRowsShown {
			note += "; lintel show CODE " + p.Name + " prints them"
		}
		return note + "."
	}
	counts := map[change.Edit]int{}
	for _, row := range t.Rows {
		counts[row.Edit]++
	}
	note := ""
	for _, edit := range []change.Edit{change.Changed, change.Added, change.Removed, change.Kept, change.Uncompared} {
		if counts[edit] > 0 {
			note = join(", ", note, fmt.Sprintf("%d %s", counts[edit], edit))
		}
	}
	note = around("Rows: ", note, ".")
	if counts[change.Uncompared] == 0 && p.Edit != change.Uncompared {
		return note
	}
	side := "Both tables are excerpts"
	if !t.OldExcerpt {
		side = "The new table is an excerpt"
	} else if !t.NewExcerpt {
		side = "The old table is an excerpt"
	}
	return join(" ", note, side+", and what an excerpt lacks cannot be compared: plug in the complete table with --lib.")
}

func writeGrid(w io.Writer, p change.Provision) {
	const margin = indent + "  "
	for _, g := range gridsOf(p, textMarks) {
		fmt.Fprint(w, "\n", around(margin, g.caption, "\n"))
		columns(w, margin, g.rows)
	}
	if note := GridNote(p); note != "" {
		wrap(w, margin, note)
	}
}
