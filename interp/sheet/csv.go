package sheet

import (
	"bytes"
	"io"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/cases"
	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/number"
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
