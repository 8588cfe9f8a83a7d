package sheet

import (
	"bytes"
	"io"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/cases"
	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/number"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/unit"
)

// separated writes CSV and TSV. It appends to a worker's own buffer, which encoding/csv cannot.
type separated struct {
	*Batch
	separator    byte
	comma, mark  bool // a decimal comma; a byte-order mark
	needsQuoting [256]bool
}

func newSeparated(b *Batch, separator byte, forExcel bool) *separated {
	e := &separated{Batch: b, separator: separator, comma: b.rows.Decimal() == unit.Comma, mark: forExcel && !b.rows.IsPlainText()}
	// The other separators are quoted too, since a spreadsheet splits by its own.
	for _, c := range []byte{separator, ';', '\t', '"', '\n', '\r'} {
		e.needsQuoting[c] = true
	}
	return e
}

func (e *separated) start(w io.Writer) (io.Writer, error) {
	var text []byte
	if e.mark {
		text = append(text, "\uFEFF"...)
	}
	for _, header := range e.headers {
		text = append(e.appendCell(text, header, cases.Other), e.separator)
	}
	text[len(text)-1] = '\n'
	_, err := w.Write(text)
	return w, err
}

func (e *separated) finish() error { return nil }

func (e *separated) appendRow(text []byte, r *record) ([]byte, error) {
	for i, role := range e.rows.Roles {
		if i < len(r.Cells) {
			text = e.appendCell(text, r.Cells[i], role)
		}
		text = append(text, e.separator)
	}
	for i := range e.program.Results {
		if r.values != nil && r.values[i].Status == eval.HasValue {
			text = e.appendValue(text, &r.values[i])
		}
		text = append(text, e.separator)
	}
	return append(e.appendCell(text, r.status, cases.Other), '\n'), nil
}

func (e *separated) appendValue(text []byte, v *eval.Value) []byte {
	switch {
	case v.Type == expr.Text:
		return e.appendCell(text, v.Text, cases.Other)
	case v.Type == expr.Bool && v.Number == 1:
		return append(text, "true"...)
	case v.Type == expr.Bool:
		return append(text, "false"...)
	}
	start := len(text)
	if text = number.Append(text, v.Number); !e.comma {
		return text
	}
	if point := bytes.IndexByte(text[start:], '.'); point >= 0 {
		if text[start+point] = ','; e.separator == ',' {
			return e.appendCell(text[:start], string(text[start:]), cases.Numbers)
		}
	}
	return text
}

func (e *separated) appendCell(text []byte, cell string, role cases.Role) []byte {
	if cell == "" {
		return text
	}
	// Only a sign or a space can start a formula.
	if c := cell[0]; (c < '0' || c == '=' || c == '@' || c > '~') && looksLikeFormula(cell, role) {
		cell = cases.TextMark + cell
	}
	for i := range len(cell) {
		if e.needsQuoting[cell[i]] {
			return append(append(append(text, '"'), strings.ReplaceAll(cell, `"`, `""`)...), '"')
		}
	}
	return append(text, cell...)
}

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

// plainNumber gives a cell with a point for its decimal mark, if it is a number that a spreadsheet
// can hold and show just as it is written. 007, 1e5 and a long serial number are not.
func plainNumber(cell string, mark unit.Decimal) (figures string, places int, ok bool) {
	point := "."
	if mark == unit.Comma {
		point = ","
	}
	whole, fraction, hasPoint := strings.Cut(strings.TrimPrefix(cell, "-"), point)
	if !isDigits(whole) || hasPoint && !isDigits(fraction) || len(whole) > 1 && whole[0] == '0' || len(whole)+len(fraction) > mostDigits {
		return "", 0, false
	}
	return strings.Replace(cell, ",", ".", 1), len(fraction), true
}
