package grid

import (
	"cmp"
	"errors"
	"io"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/unit"
)

// The first rows, or the first bytes if they end sooner, settle the form of a text file.
const (
	sampleRows = 1000
	sampleSize = 256 << 10
)

// separators are in the order that breaks a tie: the rarer in prose, the surer.
const separators = "\t;,"

func openText(name string, r io.Reader, rewind func() (io.Reader, error), o Options) (*Reader, error) {
	decoder := source.Decode(r)
	s := &splitter{origin: &origin{file: name}, line: 1, more: decoder, lenient: o.Cases}
	if err := s.fill(sampleSize); err != nil {
		return nil, err
	}
	if what := otherKind(s.text); what != "" {
		return nil, wrongKind(name, what)
	}
	if o.Cases && isJSON(s.text) {
		return openJSONLines(s, rewind)
	}
	stated := s.takeSeparatorLine()
	if !stated {
		s.origin.separator = s.guessSeparator(o)
	}
	rows, err := sample(s, sampleRows)
	if len(rows) == 0 {
		return nil, noRows(name, err)
	}
	header, known := findHeader(rows, o)
	if fault := rows[header].fault; fault != nil {
		return nil, *fault
	}
	if known == 0 && o.Known != nil && err != nil && !errors.Is(err, io.EOF) {
		return nil, err // the header may lie beyond the fault
	}
	reader := newReader(rows, header, s, err, o)
	reader.recoded = decoder.Recoded()
	reader.decimal = reader.findDecimal(o, s.origin.separator == ';' && (stated || len(reader.header.Cells) > 1))
	return reader, nil
}

// otherKind names what the start of a file shows it to be, if that is not a sheet.
func otherKind(text string) string {
	head := strings.ToLower(source.Trim(text[:min(len(text), 512)]))
	controls := 0
	for i := range len(head) {
		if head[i] < ' ' && head[i] != '\t' && head[i] != '\n' {
			controls++
		}
	}
	if controls > 1+len(head)/32 || strings.Contains(text, "\x00") {
		return "not text"
	}
	for _, tag := range []string{"<?xml", "<!doctype", "<html", "<table"} {
		if strings.HasPrefix(head, tag) {
			return "a web page or an XML document"
		}
	}
	return ""
}

// takeSeparatorLine obeys a first line such as sep=; which may have been padded by a spreadsheet.
func (s *splitter) takeSeparatorLine() bool {
	line, rest, _ := strings.Cut(s.text, "\n")
	const prefix = "sep="
	line = strings.TrimLeft(line, `" `)
	if len(line) <= len(prefix) || !strings.EqualFold(line[:len(prefix)], prefix) {
		return false
	}
	separator := line[len(prefix) : len(prefix)+1]
	if !strings.Contains(separators+"|:", separator) || strings.Trim(line[len(prefix):], separator+separators+`" `) != "" {
		return false
	}
	s.origin.separator, s.text, s.line = separator[0], rest, s.line+1
	return true
}

// A fit says how well a separator explains a file's first rows.
type fit struct {
	known   int     // headers that the caller expects
	columns int     // in the header
	regular float64 // the share of rows as wide as the header
	titles  int     // rows above the header, which are not read
	cells   int     // in the header, with empty ones
}

func (f fit) beats(other fit) bool {
	return cmp.Or(
		cmp.Compare(f.known, other.known),
		cmp.Compare(min(f.columns, 2), min(other.columns, 2)),
		cmp.Compare(f.regular, other.regular),
		cmp.Compare(other.titles, f.titles),
		cmp.Compare(f.cells, other.cells),
	) > 0
}

// guessSeparator tries each separator on the text that has been read.
func (s *splitter) guessSeparator(o Options) byte {
	if first, _, _ := strings.Cut(s.text, "\n"); !strings.ContainsAny(s.text, "\t;") {
		if cells := strings.Split(first, ","); len(cells) > 1 && o.Known != nil && o.Known(cells[0]) {
			return ',' // the usual file needs no trials
		}
	}
	best, bestFit := byte(','), fit{}
	var faulty byte
	for _, separator := range []byte(separators) {
		trial := &splitter{origin: &origin{separator: separator}, text: s.text}
		rows, err := sample(trial, headerSearch) // a fault is met again, and reported, if this separator wins
		if err != nil && !errors.Is(err, io.EOF) && faulty == 0 {
			faulty = separator
		}
		if len(rows) == 0 {
			// A file of nothing but this separator is empty.
			if strings.IndexByte(s.text, separator) >= 0 && strings.Trim(s.text, string(separator)+" \n") == "" {
				return separator
			}
			continue
		}
		header, known := findHeader(rows, o)
		f := fit{known: known, titles: header, columns: rows[header].extent(), cells: len(rows[header].Cells)}
		regular, below := 0, rows[header+1:]
		for _, row := range below {
			if row.extent() <= f.columns && f.columns <= len(row.Cells) {
				regular++
			}
		}
		f.regular = float64(regular) / float64(max(len(below), 1))
		if f.beats(bestFit) {
			best, bestFit = separator, f
		}
	}
	if faulty != 0 && bestFit.known == 0 && bestFit.columns < 2 {
		return faulty // the others split nothing, and would only hide its fault
	}
	return best
}

// findDecimal looks for numbers that can be read only one way. Columns that the caller does not
// expect have no say, since a Sentence numbered 9.4 is no evidence. Semicolons suggest the comma.
func (r *Reader) findDecimal(o Options, semicolons bool) unit.Decimal {
	var seen [unit.Comma + 1]bool
	for i, column := range r.columns {
		if o.Known != nil && !o.ReadsAll && !o.expects(column) {
			continue
		}
		for _, row := range r.ahead {
			if cell := row.Cell(i); strings.ContainsAny(cell, ".,") && (!o.Cases || r.fits(&row)) {
				seen[unit.MarkOf(cell)] = true
			}
		}
	}
	switch point, comma := seen[unit.Point], seen[unit.Comma] || semicolons; {
	case point && !comma:
		return unit.Point
	case comma && !point:
		return unit.Comma
	}
	return unit.Unsure
}
