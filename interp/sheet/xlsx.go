package sheet

import (
	"archive/zip"
	"compress/flate"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/grid"
	"github.com/lintel-rules/lintel/interp/internal/number"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// Excel's limits. It will not open a workbook that is past one.
const (
	maxExcelRows       = 1 << 20
	maxExcelCharacters = 1<<15 - 1
	useCSV             = "write CSV or JSON Lines instead"
)

// workbook writes xlsx. Its texts are inline, so that workers can write rows apart and nothing is
// kept; and a cell of text is never a formula, whatever it starts with.
type workbook struct {
	*Batch
	letters []string // of each column
	archive *zip.Writer
	sheet   io.Writer
}

func newWorkbook(b *Batch) (*workbook, error) {
	if len(b.headers) > grid.MaxColumns {
		return nil, source.Location{}.Errorf("limit", "the output is wider than Excel's limit of %d columns", grid.MaxColumns).Hint(useCSV)
	}
	e := &workbook{Batch: b}
	for i := range b.headers {
		e.letters = append(e.letters, grid.ColumnLetters(i))
	}
	return e, nil
}

func (e *workbook) start(w io.Writer) (_ io.Writer, err error) {
	e.archive = zip.NewWriter(w)
	e.archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, flate.BestSpeed) })
	for _, p := range workbookParts() { // the sheet is the last
		if e.sheet, err = e.archive.Create(p.path); err == nil {
			_, err = io.WriteString(e.sheet, xmlDeclaration+p.content)
		}
		if err != nil {
			return nil, err
		}
	}
	text := []byte("<cols>")
	for i, header := range e.headers {
		width := min(max(utf8.RuneCountInString(header)+3, 12), 60)
		text = fmt.Appendf(text, `<col min="%d" max="%[1]d" width="%d" customWidth="1"/>`, i+1, width)
	}
	text = append(text, `</cols><sheetData><row r="1">`...)
	for i, header := range e.headers {
		if tooLongForExcel(header) {
			return nil, excelCellLimit(e.rows.Header(), i)
		}
		text = appendText(e.openCell(text, i, 1, boldStyle), header)
	}
	_, err = e.sheet.Write(append(text, "</row>"...))
	return e.sheet, err
}

func (e *workbook) finish() error {
	if _, err := io.WriteString(e.sheet, "</sheetData></worksheet>"); err != nil {
		return err
	}
	return e.archive.Close()
}

func (e *workbook) appendRow(text []byte, r *record) ([]byte, error) {
	if r.number > maxExcelRows {
		return nil, r.Errorf(0, "limit", "this row is past Excel's limit of %d rows", maxExcelRows).Hint(useCSV)
	}
	text = append(strconv.AppendInt(append(text, `<row r="`...), int64(r.number), 10), `">`...)
	width := len(e.rows.Roles)
	for i, cell := range r.Cells[:min(width, len(r.Cells))] {
		if tooLongForExcel(cell) {
			return nil, excelCellLimit(*r.Row, i)
		} else if cell != "" {
			text = e.appendCell(text, i, r)
		}
	}
	for i := range r.values {
		if v := &r.values[i]; v.Status == eval.HasValue {
			text = appendValue(e.openCell(text, width+i, r.number, generalStyle), v)
		}
	}
	if tooLongForExcel(r.status) {
		return nil, excelCellLimit(*r.Row, width)
	}
	return append(appendText(e.openCell(text, len(e.headers)-1, r.number, generalStyle), r.status), "</row>"...), nil
}

func tooLongForExcel(cell string) bool {
	return len(cell) > maxExcelCharacters && len(utf16.Encode([]rune(cell))) > maxExcelCharacters
}

func excelCellLimit(row grid.Row, column int) error {
	return row.Errorf(column, "limit", "the cell is longer than Excel's limit of %d characters", maxExcelCharacters).Hint(useCSV)
}

// openCell writes a cell's tag, up to its type.
func (e *workbook) openCell(text []byte, column, row, style int) []byte {
	text = strconv.AppendInt(append(append(text, `<c r="`...), e.letters[column]...), int64(row), 10)
	if style != generalStyle {
		text = strconv.AppendInt(append(text, `" s="`...), int64(style), 10)
	}
	return append(text, '"')
}

// appendCell writes a number or a date as one, in a format that shows it as it was written.
func (e *workbook) appendCell(text []byte, column int, r *record) []byte {
	if figures, style, ok := e.asNumber(r.Row, column); ok {
		return append(append(append(e.openCell(text, column, r.number, style), "><v>"...), figures...), "</v></c>"...)
	}
	text = e.openCell(text, column, r.number, generalStyle)
	if value, ok := boolIn(r.Row, column); ok {
		return appendBool(text, value)
	}
	return appendText(text, r.Cells[column])
}

func (e *workbook) asNumber(row *grid.Row, column int) (figures string, style int, ok bool) {
	const generalDigits = 11 // Excel shows a longer number with an exponent
	if figures, ok = numberIn(row, column, e.rows.Decimal()); ok {
		whole, fraction, _ := strings.Cut(figures, ".")
		if (strings.HasSuffix(fraction, "0") || len(whole) > generalDigits) && len(figures) <= mostDigits && !strings.ContainsAny(figures, "eE") {
			style = fixedStyles + len(fraction)
		}
		return figures, style, true
	}
	cell, kind := row.Cell(column), row.Kind(column)
	if percent, ok := strings.CutSuffix(cell, "%"); ok && kind == grid.Number {
		x, err := strconv.ParseFloat(percent+"e-2", 64)
		return strconv.FormatFloat(x, 'g', -1, 64), percentStyle, err == nil
	}
	if kind != grid.Text && len(cell) == len(time.DateOnly) && cell[4] == '-' {
		const secondsPerDay, daysTo1970 = 86400, 25569
		day, err := time.Parse(time.DateOnly, cell)
		return strconv.FormatInt(day.Unix()/secondsPerDay+daysTo1970, 10), dateStyle, err == nil && day.Year() > 1900
	}
	return "", generalStyle, false
}

func appendValue(text []byte, v *eval.Value) []byte {
	switch {
	case v.Type == expr.Text:
		return appendText(text, v.Text)
	case v.Type == expr.Bool:
		return appendBool(text, v.Number == 1)
	case math.IsInf(v.Number, 1):
		return appendText(text, number.Unlimited)
	}
	return append(number.Append(append(text, "><v>"...), v.Number), "</v></c>"...)
}

func appendBool(text []byte, b bool) []byte {
	if b {
		return append(text, ` t="b"><v>1</v></c>`...)
	}
	return append(text, ` t="b"><v>0</v></c>`...)
}

func appendText(text []byte, s string) []byte {
	if text = append(text, ` t="inlineStr"><is><t`...); source.Trim(s) != s || strings.Contains(s, "\n") {
		text = append(text, ` xml:space="preserve"`...)
	}
	text = append(text, '>')
	for i, r := range s {
		switch {
		case r == '&':
			text = append(text, "&amp;"...)
		case r == '<':
			text = append(text, "&lt;"...)
		case r == '>':
			text = append(text, "&gt;"...)
		case r < ' ' && r != '\t' && r != '\n', r == 0xFFFE, r == 0xFFFF,
			r == '_' && i+6 < len(s) && s[i+1] == 'x' && s[i+6] == '_': // XML cannot hold it, or it looks like this escape
			text = fmt.Appendf(text, "_x%04X_", r)
		default:
			text = utf8.AppendRune(text, r)
		}
	}
	return append(text, "</t></is></c>"...)
}
