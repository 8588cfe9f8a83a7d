package grid

import (
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/unit"
)

// headerSearch is how many rows are looked at: the longest title, and enough rows to outweigh it.
const headerSearch = 2*MaxTitleRows + 10

// findHeader picks the header among a sheet's first rows, and counts the expected names in it.
func findHeader(rows []Row, o Options) (header, known int) {
	rows = rows[:min(len(rows), headerSearch)]
	byShape := headerByShape(rows)
	header, known = byShape, o.countExpected(rows[byShape])
	for i, row := range rows[:min(len(rows), MaxTitleRows+1)] {
		// A row of data that happens to mention a name must not turn the rows above it into a title.
		if i > byShape && row.extent() <= rows[byShape].extent() && looksLikeData(rows, i) ||
			i > header && known > 0 && row.extent() <= rows[header].extent() && !o.headsNumbers(rows, i) {
			continue
		}
		// Nor may it take the place of a header that is short of a cell.
		if n := o.countExpected(row); n > known || n == known && n > 0 && i < header && looksLikeData(rows, header) {
			header, known = i, n
		}
	}
	return header, known
}

// headerByShape finds the first row that is as wide as the rows usually are. A title is narrower.
func headerByShape(rows []Row) int {
	counts, usual := map[int]int{}, 0
	for _, row := range rows {
		if width := row.extent(); filled(row) > 1 {
			counts[width]++
			if counts[width] > counts[usual] || counts[width] == counts[usual] && width > usual {
				usual = width
			}
		}
	}
	i := slices.IndexFunc(rows, func(row Row) bool { return filled(row) > 1 && row.extent() >= usual })
	if i < 0 || i > MaxTitleRows {
		return 0
	}
	for i > 0 && looksLikeData(rows, i) {
		i-- // the rows are too long for their header, which the caller should hear of
	}
	return i
}

// headsNumbers reports a row with an expected name above a number.
func (o Options) headsNumbers(rows []Row, i int) bool {
	if i+1 < len(rows) {
		for column := range rows[i].Cells {
			if isNumber(rows[i+1].Cell(column)) && o.expects(parseColumn(rows[i].Cell(column))) {
				return true
			}
		}
	}
	return false
}

// looksLikeData reports a row that has numbers, and has them wherever the next row does.
func looksLikeData(rows []Row, i int) bool {
	if !slices.ContainsFunc(rows[i].Cells, isNumber) {
		return false
	}
	if i+1 < len(rows) {
		for column, below := range rows[i+1].Cells {
			if cell := rows[i].Cell(column); cell != "" && isNumber(below) && !isNumber(cell) {
				return false
			}
		}
	}
	return true
}

func filled(row Row) int {
	n := 0
	for i := range row.Cells {
		if row.Cell(i) != "" {
			n++
		}
	}
	return n
}

// isNumber accepts either decimal mark.
func isNumber(cell string) bool {
	if !strings.ContainsAny(cell, "0123456789") {
		return false
	}
	mark := unit.Unsure
	if strings.Contains(cell, ",") {
		mark = unit.Comma
	}
	_, err := unit.ParseNumber(cell, mark)
	return err == nil
}

func (o Options) countExpected(row Row) int {
	if o.Known == nil {
		return 0
	}
	n := 0
	for i := range row.Cells {
		if cell := row.Cell(i); cell != "" && o.expects(parseColumn(cell)) {
			n++
		}
	}
	return n
}

// expects also tries the whole header, since brackets need not hold a unit.
func (o Options) expects(c Column) bool {
	return o.Known(c.Name) || c.Raw != c.Name && o.Known(c.Raw)
}
