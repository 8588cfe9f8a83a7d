package sheet

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/lintel-rules/lintel/interp/internal/cases"
	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/grid"
	"github.com/lintel-rules/lintel/interp/internal/number"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// jsonLines writes each row as an object.
type jsonLines struct {
	*Batch
	keys [][]byte // each with its quotes and its colon
}

func newJSONLines(b *Batch) *jsonLines {
	e := &jsonLines{Batch: b}
	var names []string
	for i, header := range b.headers {
		names = append(names, unused(cmp.Or(source.Trim(header), fmt.Sprintf("column %d", i+1)), names))
		e.keys = append(e.keys, append(appendJSON(nil, names[i]), ':'))
	}
	return e
}

func (e *jsonLines) start(w io.Writer) (io.Writer, error) { return w, nil }

func (e *jsonLines) finish() error { return nil }

func (e *jsonLines) appendRow(text []byte, r *record) ([]byte, error) {
	text = e.appendInput(append(text, '{'), r.Row)
	keys := e.keys[len(e.rows.Roles):]
	for i := range e.program.Results {
		switch text = append(text, keys[i]...); {
		case r.values == nil || r.values[i].Status != eval.HasValue:
			text = append(text, "null"...)
		case r.values[i].Type == expr.Text:
			text = appendJSON(text, r.values[i].Text)
		case r.values[i].Type == expr.Bool:
			text = strconv.AppendBool(text, r.values[i].Number == 1)
		case math.IsInf(r.values[i].Number, 1):
			text = appendJSON(text, number.Unlimited)
		default:
			text = number.Append(text, r.values[i].Number)
		}
		text = append(text, ',')
	}
	return append(appendJSON(append(text, keys[len(keys)-1]...), r.status), "}\n"...), nil
}

// appendInput writes a row's own members, each with a comma after it. Those of JSON keep their types
// and, unless a key has had to change, their nesting.
func (e *jsonLines) appendInput(text []byte, row *cases.Row) []byte {
	switch {
	case e.rows.Form() != grid.JSONLines:
		for i := range e.rows.Roles {
			text = append(e.appendCell(append(text, e.keys[i]...), row, i), ',')
		}
	case e.rows.Check(row) != nil: // its status has its text
	case e.renamed:
		for column, value := range row.Members() {
			text = append(append(append(text, e.keys[column]...), value...), ',')
		}
	default:
		if members := source.Trim(row.Text()[1 : len(row.Text())-1]); members != "" {
			text = append(append(text, members...), ',')
		}
	}
	return text
}

// appendCell keeps a workbook's types. CSV is text, except in the columns that are read as numbers.
func (e *jsonLines) appendCell(text []byte, row *cases.Row, column int) []byte {
	if row.Cell(column) == "" {
		return append(text, "null"...)
	}
	if value, ok := boolIn(row, column); ok {
		return strconv.AppendBool(text, value)
	}
	if e.rows.Roles[column] == cases.Numbers || row.Kind(column) == grid.Number {
		if figures, ok := numberIn(row, column, e.rows.Decimal()); ok {
			return append(text, figures...)
		}
	}
	return appendJSON(text, row.Cells[column])
}

// appendJSON quotes valid UTF-8, without the allocations of package json.
func appendJSON(text []byte, s string) []byte {
	text = append(text, '"')
	for i := range len(s) {
		switch c := s[i]; {
		case c == '"', c == '\\':
			text = append(text, '\\', c)
		case c == '\n':
			text = append(text, `\n`...)
		case c < ' ':
			text = fmt.Appendf(text, `\u%04x`, c)
		default:
			text = append(text, c)
		}
	}
	return append(text, '"')
}
