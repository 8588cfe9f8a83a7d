package sheet

import (
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/internal/cases"
	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/grid"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/unit"
)

// A Format is a kind of file that a batch writes.
type Format string

// The formats.
const (
	// CSV has semicolons if the input has them or has decimal commas, and else commas.
	CSV   Format = "csv"
	TSV   Format = "tsv"
	XLSX  Format = "xlsx"
	JSONL Format = "jsonl"
)

// A Batch is a sheet of cases, opened for some results.
type Batch struct {
	code    *model.Code
	given   []model.Bound
	rows    *cases.Reader
	binding *cases.Binding
	program *eval.Program
	// headers are the sheet's own, then the results', then that of the status.
	headers []string
	renamed bool // one of the sheet's own has made way
}

// OpenBatch reads the header of a CSV, TSV, xlsx or JSON Lines file, whose name is for diagnostics.
// The case names the results, and has the values that hold wherever a row gives none.
func OpenBatch(code *interp.Code, c Case, name string, file io.Reader) (*Batch, error) {
	m := (*model.CodeHandle)(code).Model()
	options := cases.Options{Codes: []*model.Code{m}, Names: c.Names}
	var given []model.Given
	for _, g := range c.Given {
		given, options.Given = append(given, model.Given(g)), append(options.Given, g.Name)
	}
	bound, err := m.Bind(given)
	if err != nil {
		return nil, err
	}
	rows, err := cases.Open(name, file, options)
	if err != nil {
		return nil, err
	}
	b := &Batch{code: m, given: bound, rows: rows, binding: rows.Bindings[0]}
	if b.program, err = eval.Compile(m, eval.Request{Names: c.Names, Given: bound, Varying: b.binding.Varying}); err != nil {
		_ = rows.Close()
		return nil, err
	}
	b.nameColumns()
	return b, nil
}

// nameColumns leaves each result's name to that result, and loses no column of the sheet.
func (b *Batch) nameColumns() {
	var results []string
	for _, t := range b.program.Results {
		results = append(results, t.String())
	}
	b.headers = slices.Clone(b.rows.Header().Cells)
	status := cases.StatusHeader
	for i, column := range b.rows.Columns() {
		if b.rows.Roles[i] == cases.Earlier {
			b.headers[i], b.renamed = unused(cases.EarlierPrefix+column.Raw, b.headers), true
		} else if b.binding.NeedsMark(i, b.program.Results) {
			b.headers[i], b.renamed = cases.GivenPrefix+column.Raw, true
		} else if scope, _, _ := strings.Cut(column.Raw, "."); strings.EqualFold(scope, cases.StatusHeader) {
			status = cases.OtherStatusHeader
		}
	}
	b.headers = append(append(b.headers, results...), unused(status, b.headers))
}

// unused numbers a name that is taken.
func unused(name string, taken []string) string {
	free := name
	for n := 2; slices.Contains(taken, free); n++ {
		free = name + " " + strconv.Itoa(n)
	}
	return free
}

// Warnings are about the header: columns that are not read, though they look as if they should be.
func (b *Batch) Warnings() interp.Diagnostics { return b.rows.Warnings }

// Format is that of the input.
func (b *Batch) Format() Format {
	switch {
	case b.rows.Form() == grid.Workbook:
		return XLSX
	case b.rows.Form() == grid.JSONLines:
		return JSONL
	case b.rows.Separator() == '\t' && len(b.rows.Roles) > 1: // one column shows no separator
		return TSV
	}
	return CSV
}

// Close frees what OpenBatch took. It leaves the file open.
func (b *Batch) Close() error { return b.rows.Close() }

// A record is a row with its results.
type record struct {
	*cases.Row
	// number counts the rows from 1, with the header.
	number int
	// values is empty for a bad row.
	values []eval.Value
	status string
}

// An encoder writes one format. Only appendRow is safe to share.
type encoder interface {
	// start writes the header, and gives the writer for the rows.
	start(w io.Writer) (io.Writer, error)
	appendRow(text []byte, r *record) ([]byte, error)
	finish() error
}

func (b *Batch) encoder(o Output) (encoder, error) {
	comma := b.rows.Decimal() == unit.Comma
	switch o.Format {
	case CSV:
		if separator := b.rows.Separator(); comma && separator != ',' || separator == ';' && len(b.rows.Roles) > 1 {
			return newSeparated(b, ';', o.ForExcel), nil
		}
		return newSeparated(b, ',', o.ForExcel), nil
	case TSV:
		return newSeparated(b, '\t', o.ForExcel), nil
	case XLSX:
		return newWorkbook(b)
	case JSONL:
		return newJSONLines(b), nil
	}
	return nil, interp.Location{}.Errorf("usage", "there is no format %q", o.Format)
}
