package sheet

import (
	"strconv"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/cases"
	"github.com/lintel-rules/lintel/interp/internal/grid"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/unit"
)

// looksLikeFormula reports text that a spreadsheet would run. A negative number is none, nor is a lone
// dash; +15551234567 is text unless its column is read as numbers.
func looksLikeFormula(cell string, role cases.Role) bool {
	if cell = source.Trim(cell); !cases.StartsFormula(cell) || cell == "-" {
		return false
	}
	if cell[0] != '-' && (cell[0] != '+' || role != cases.Numbers) {
		return true
	}
	figures := strings.TrimRight(cell[1:], " %")
	if at := strings.IndexAny(figures, "eE"); at > 0 && isDigits(strings.TrimLeft(figures[at+1:], "+-")) {
		figures = figures[:at]
	}
	return !strings.ContainsAny(figures, digits) || strings.Trim(figures, digits+"., \u00a0\u202f") != ""
}

const (
	digits = "0123456789"
	// mostDigits is how many of them a spreadsheet keeps.
	mostDigits = 15
)

func isDigits(s string) bool {
	for i := range len(s) {
		if s[i] < '0' || s[i] > '9' {
			return false
		}
	}
	return s != ""
}

// numberIn gives a cell's figures, with a decimal point, if its file stores it as a bare number or, in
// CSV, if it would lose nothing as one. 007, 1e5 and a long serial number would.
func numberIn(row *cases.Row, column int, mark unit.Decimal) (figures string, ok bool) {
	cell := row.Cell(column)
	if kind := row.Kind(column); kind != grid.Untyped {
		if kind != grid.Number || strings.Trim(cell, digits+"-+.eE") != "" || isSerial(cell) {
			return "", false
		}
		_, err := strconv.ParseFloat(cell, 64)
		return cell, err == nil
	}
	point := "."
	if mark == unit.Comma {
		point = ","
	}
	whole, fraction, hasPoint := strings.Cut(strings.TrimPrefix(cell, "-"), point)
	if !isDigits(whole) || hasPoint && !isDigits(fraction) || len(whole) > 1 && whole[0] == '0' || isSerial(whole) {
		return "", false
	}
	return strings.Replace(cell, ",", ".", 1), true
}

// isSerial reports a whole number with more digits than a spreadsheet keeps.
func isSerial(figures string) bool {
	return len(figures) > mostDigits && isDigits(strings.TrimPrefix(figures, "-"))
}

// boolIn gives a cell that its file stores as true or false.
func boolIn(row *cases.Row, column int) (value, ok bool) {
	if row.Kind(column) != grid.Bool {
		return false, false
	}
	return source.ParseBool(row.Cell(column))
}
