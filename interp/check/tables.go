package check

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/number"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/table"
)

// An entry is a cell with its key on every axis.
type entry struct {
	table.Cell
	keys   []table.Key
	row    *table.Row
	column int
}

func (e *examination) tables() {
	for _, t := range e.allTables() {
		if t.Excerpt {
			e.report.Excerpts = append(e.report.Excerpts, t.Base.Path)
		} else {
			e.blanks(t)
		}
		for k, axis := range t.Axes {
			if axis.Type != expr.Number {
				continue
			}
			for _, line := range linesAlong(t, k) {
				if !t.Excerpt {
					e.holes(t, k, line)
				}
				if slices.Contains(t.Increasing, axis.Name) {
					e.increasing(t, k, line)
				}
			}
		}
	}
}

// linesAlong gives the runs of cells that differ only in one numeric key, each in the order of that key.
func linesAlong(t *table.Table, axis int) [][]entry {
	var lines [][]entry
	index := map[string]int{}
	for _, row := range t.Rows {
		for column, cell := range row.Cells {
			next, others := entry{cell, row.Keys, row, column}, ""
			if t.Across != "" {
				next.keys = append(slices.Clone(row.Keys), t.Headers[column])
			} else {
				others = t.Columns[column].Name
			}
			for k, key := range next.keys {
				if k != axis {
					others += "\x00" + key.Identity
				}
			}
			if _, known := index[others]; !known {
				index[others], lines = len(lines), append(lines, nil)
			}
			lines[index[others]] = append(lines[index[others]], next)
		}
	}
	for _, line := range lines {
		slices.SortStableFunc(line, func(a, b entry) int {
			return cmp.Or(cmp.Compare(a.keys[axis].Low, b.keys[axis].Low), cmp.Compare(a.keys[axis].High, b.keys[axis].High))
		})
	}
	return lines
}

// blanks makes one finding of a table's blank cells, since a column is often left out whole.
func (e *examination) blanks(t *table.Table) {
	const mostNamed = 3
	var rows []*table.Row
	var cells []string
	for _, row := range t.Rows {
		var blank []string
		for i, cell := range row.Cells {
			if cell.Text == "" {
				blank = append(blank, t.Columns[i].Name)
			}
		}
		if blank != nil {
			rows, cells = append(rows, row), append(cells, fmt.Sprintf("no %s for %s", source.Join(blank, "or"), row.Label()))
		}
	}
	if len(rows) > mostNamed {
		cells = append(cells[:mostNamed], fmt.Sprintf("and blanks in %d more rows", len(rows)-mostNamed))
	}
	if rows != nil {
		e.add(Finding{Kind: kindMissingCell, Name: tablePrefix + t.Name, Location: rows[0].At, Message: t.Cite + " has " + strings.Join(cells, "; "),
			Suggestion: "fill each blank, or put a mark that says why there is no figure"}, "blank")
	}
}

// holes looks between the neighbouring keys of a line for a row that other lines have, and for
// numbers that no interval takes.
func (e *examination) holes(t *table.Table, k int, line []entry) {
	axis := t.Axes[k]
	for i := 1; i < len(line); i++ {
		low, high := line[i-1].keys[k], line[i].keys[k]
		f := Finding{Name: tablePrefix + t.Name, Location: line[i].row.At}
		if k == len(t.Keys) { // the headers are those of every row
			f.Location = source.Location{File: t.Base.GridName, Line: 1, Column: 1}
		}
		skipped := slices.IndexFunc(axis.Keys, func(key table.Key) bool { return precedes(low, key) && precedes(key, high) })
		touch := low.High == high.Low
		switch {
		case skipped >= 0:
			f.Kind, f.Message = kindMissingCell, fmt.Sprintf("%s has no row for %s %s between %s and %s, as it has elsewhere",
				t.Cite, axis.Name, axis.Keys[skipped].Text, line[i-1].row.Label(), line[i].row.Label())
		case touch && low.HighOpen && high.LowOpen:
			f.Kind, f.Message = kindHole, fmt.Sprintf("%s has no key for %s = %s, between %s and %s", t.Cite, axis.Name, number.Format(low.High), low.Text, high.Text)
		case !touch && precedes(low, high) && !axis.Linear && (low.Low < low.High || high.Low < high.High) && !consecutive(low, high):
			f.Kind, f.Message = kindHole, fmt.Sprintf("%s has no key for %s between %s and %s", t.Cite, axis.Name, low.Text, high.Text)
		default:
			continue
		}
		if f.Kind == kindHole { // one mistake repeats in every group of rows
			first := slices.IndexFunc(t.Rows, func(row *table.Row) bool { return k < len(row.Keys) && row.Keys[k].Identity == high.Identity })
			if first >= 0 {
				f.Location = t.Rows[first].At
			}
		}
		e.add(f, f.Message)
	}
}

func precedes(a, b table.Key) bool {
	return a.High < b.Low || a.High == b.Low && (a.HighOpen || b.LowOpen)
}

// consecutive reports that two keys count things, as 4 and x >= 5 do.
func consecutive(low, high table.Key) bool {
	return (low.Low == low.High || high.Low == high.High) && !low.HighOpen && !high.LowOpen && low.High == number.Floor(low.High) && high.Low == low.High+1
}

// increasing blames, of two cells that fall, the one that is out of line with the rest.
func (e *examination) increasing(t *table.Table, k int, line []entry) {
	line = slices.DeleteFunc(slices.Clone(line), func(c entry) bool { return c.Kind != table.Value || t.Columns[c.column].Type != expr.Number })
	falls := func(i, j int) bool { return number.Compare(line[i].Number, line[j].Number) > 0 }
	for i := 1; i < len(line); i++ {
		if !falls(i-1, i) {
			continue
		}
		blamed, other, relation := line[i-1], line[i], "above"
		if i > 1 && falls(i-2, i) || i+1 < len(line) && !falls(i-1, i+1) {
			blamed, other, relation = other, blamed, "below"
		}
		e.add(Finding{Kind: kindIncreasing, Name: tablePrefix + t.Name, Location: blamed.At,
			Message: fmt.Sprintf("%s under %s for %s is %s the %s at %s %s, though %s should never fall as %[6]s rises", blamed.Text,
				t.Columns[blamed.column].Name, blamed.row.Label(), relation, other.Text, t.Axes[k].Name, other.keys[k].Text, t.Cite)}, t.Columns[blamed.column].Name)
	}
}
