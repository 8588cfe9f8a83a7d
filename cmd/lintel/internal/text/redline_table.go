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
const mostRowsShown = 30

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
	shown := func(row change.RowRedline) bool {
		return row.Edit != change.Kept && (row.Edit != change.Uncompared || isStated(row))
	}
	if len(slices.DeleteFunc(slices.Clone(p.Table.Rows), func(row change.RowRedline) bool { return !isStated(row) })) > mostRowsShown {
		shown = func(row change.RowRedline) bool { return row.Edit != change.Kept && row.Edit != change.Uncompared }
	}
	var header []string
	for _, key := range p.Table.Keys {
		header = append(header, m.escape(key))
	}
	for _, column := range p.Table.Columns {
		header = append(header, mark(column.Edit, column.Name+around(" (", interp.PrintUnit(column.Unit), ")")))
	}
	rows := [][]string{header}
	for _, row := range p.Table.Rows {
		if !shown(row) {
			continue
		}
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

// isStated reports a row that the new side states and the old excerpt lacks. A few such are worth showing.
func isStated(row change.RowRedline) bool {
	return row.Edit == change.Uncompared && slices.ContainsFunc(row.Cells, func(c change.CellRedline) bool { return c.New != "" })
}

// GridNote counts the rows, and says what an excerpt hides.
func GridNote(p change.Provision) string {
	t := p.Table
	if p.Edit == change.Added || p.Edit == change.Repealed {
		note := count(len(t.Rows), "row")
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
	if rows := gridRows(p, textMarks); rows != nil {
		fmt.Fprintln(w)
		columns(w, margin, rows)
	}
	if note := GridNote(p); note != "" {
		wrap(w, margin, note)
	}
}
