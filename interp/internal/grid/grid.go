// Package grid reads a sheet of cells under a header: CSV, TSV or xlsx, as people save them.
//
// The kind of file is known by its content. Open samples the first rows to find the separator, the
// header below any title, and the decimal mark; the rest is streamed. Cells are text in either kind
// of file, so one parser of numbers serves both. An xlsx cell whose stored number would mislead, such
// as a date or a percentage, becomes text that says what it is.
//
// Text is split here, not by encoding/csv, which either refuses the inch mark in 14' 6" or lets an
// unclosed quote swallow rows, and which bounds nothing.
package grid

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/unit"
)

// The limits of a sheet. Its number of rows has none.
const (
	// MaxCellSize is in bytes. It holds the longest cell that Excel does.
	MaxCellSize = 128 << 10
	// MaxRowSize is in bytes.
	MaxRowSize = 1 << 20
	// MaxColumns is Excel's own limit.
	MaxColumns = 16384
	// MaxTitleRows is how many filled rows may stand above the header.
	MaxTitleRows = 50
	// MaxWorkbookSize bounds an xlsx file as saved, in bytes.
	MaxWorkbookSize = 512 << 20
	// MaxExpansion is how many times its saved size a large part of an xlsx file may unpack to.
	MaxExpansion = 200
	// MaxWorkbookText bounds an xlsx file's distinct texts, which are held in memory, in bytes.
	MaxWorkbookText = 128 << 20
)

// Options guide the search for the header.
type Options struct {
	// Known says whether a header, without its unit, is one that the caller expects. Where it is set,
	// only those columns vouch for the decimal mark. It may be nil.
	Known func(header string) bool
	// ReadsAll says that the caller reads the other columns too, so that they all vouch for the mark.
	ReadsAll bool
	// Cases says that each row stands alone. The file may then be JSON Lines, and a line with a stray
	// quote does not end the reading: the caller must Check each row.
	Cases bool
}

// A Reader gives the rows below a header.
type Reader struct {
	header  Row
	columns []Column
	decimal unit.Decimal
	// usualWidth is the number of cells that most of the first rows have.
	usualWidth int
	recoded    bool
	// ahead holds the rows that were read to find the header, and err what follows them.
	ahead []Row
	err   error
	rest  rowSource
	close func() error
}

// A rowSource gives the rows that are not empty, then io.EOF.
type rowSource interface {
	next() (Row, error)
}

// Open reads as far as it needs to know the header. Its errors are source.Diagnostics, located in name.
func Open(name string, r io.Reader, o Options) (*Reader, error) {
	const magicSize = 8
	rewind := rewinder(r)
	head, err := io.ReadAll(io.LimitReader(r, magicSize))
	if err != nil {
		return nil, source.Unreadable(name, err)
	}
	switch {
	case bytes.HasPrefix(head, []byte("PK\x03\x04")):
		return openWorkbook(name, head, r, o)
	case bytes.HasPrefix(head, []byte("\xD0\xCF\x11\xE0")):
		return nil, wrongKind(name, "an old .xls workbook, or one with a password")
	case bytes.HasPrefix(head, []byte("%PDF-")):
		return nil, wrongKind(name, "a PDF document")
	case len(head) < magicSize:
		return openText(name, bytes.NewReader(head), nil, o)
	}
	return openText(name, io.MultiReader(bytes.NewReader(head), r), rewind, o)
}

// rewinder gives a function that starts r again from where it is now, or nil for a pipe.
func rewinder(r io.Reader) func() (io.Reader, error) {
	file, ok := r.(io.Seeker)
	if !ok {
		return nil
	}
	start, err := file.Seek(0, io.SeekCurrent)
	if err != nil {
		return nil
	}
	return func() (io.Reader, error) {
		_, err := file.Seek(start, io.SeekStart)
		return r, err
	}
}

// newReader starts below rows[header]. The rows were sampled from rest, up to err.
func newReader(rows []Row, header int, rest rowSource, err error, o Options) *Reader {
	r := &Reader{header: rows[header], ahead: rows[header+1:], rest: rest, err: err}
	width := r.header.extent()
	if filled := r.measure(); o.Cases { // a case may have notes under no header
		width = filled
		r.header.Cells = append(slices.Clip(r.header.Cells), make([]string, max(0, width-len(r.header.Cells)))...)
	}
	r.header.Cells = r.header.Cells[:width]
	r.columns = make([]Column, len(r.header.Cells))
	for i := range r.columns {
		r.columns[i] = parseColumn(r.header.Cell(i))
	}
	return r
}

// Columns describes the header's cells, up to the last that is filled.
func (r *Reader) Columns() []Column { return r.columns }

// Header is the row that Columns describes.
func (r *Reader) Header() Row { return r.header }

// Decimal is the decimal mark that the file's first rows show.
func (r *Reader) Decimal() unit.Decimal { return r.decimal }

// Form is the kind of file.
func (r *Reader) Form() Form { return r.header.origin.form }

// Separator is zero unless the form is Separated.
func (r *Reader) Separator() byte { return r.header.origin.separator }

// IsPlainText reports a text file that starts as UTF-8, with no byte-order mark.
func (r *Reader) IsPlainText() bool { return !r.recoded && r.Form() != Workbook }

// First is the first row, until Next is called. It has no cells if there is none.
func (r *Reader) First() Row {
	if len(r.ahead) == 0 {
		return Row{}
	}
	return r.ahead[0]
}

// Sheet names the sheet that is read, if a workbook has several.
func (r *Reader) Sheet() string { return r.header.origin.sheet }

// Next gives the next row that is not empty, or io.EOF. Any other error is a source.Diagnostic, and
// ends the reading too. Rows stay valid after later calls.
func (r *Reader) Next() (row Row, err error) {
	if err = r.read(&row); err != nil {
		return Row{}, err
	}
	return row, nil
}

func (r *Reader) read(row *Row) error {
	switch {
	case len(r.ahead) > 0:
		*row, r.ahead[0], r.ahead = r.ahead[0], Row{}, r.ahead[1:]
	case r.err != nil:
		return r.err
	default:
		if *row, r.err = r.rest.next(); r.err != nil {
			return r.err
		}
	}
	r.fitToHeader(row)
	return nil
}

func (r *Reader) fitToHeader(row *Row) {
	switch width := len(r.columns); {
	case len(row.Cells) > width:
		end := max(width, row.extent())
		row.Cells = row.Cells[:end:end]
	case len(row.Cells) < width && row.origin.isWorkbook():
		row.Cells = append(row.Cells, make([]string, width-len(row.Cells))...)
	}
}

// Close frees what Open took. It leaves the underlying reader open.
func (r *Reader) Close() error {
	release := r.close
	if r.close = nil; release == nil {
		return nil
	}
	return release()
}

// sample reads enough rows to judge a sheet by. The error is what stopped it sooner.
func sample(from rowSource, most int) ([]Row, error) {
	const mostCells = 1 << 20
	var rows []Row
	for cells := 0; len(rows) < most && cells < mostCells; {
		row, err := from.next()
		if err != nil {
			return rows, err
		}
		rows = append(rows, row)
		cells += len(row.Cells) + len(row.text)/8
	}
	return rows, nil
}

// noRows explains a sample that is empty.
func noRows(name string, err error) error {
	if errors.Is(err, io.EOF) {
		return source.Location{File: name, Line: 1, Column: 1}.Errorf("empty", "the file is empty: it needs a header row")
	}
	return err
}

func wrongKind(name, what string) source.Diagnostic {
	return source.Location{File: name}.Errorf("file_type", "cannot read it: it is %s", what).Hint("save the sheet as .xlsx or CSV")
}
