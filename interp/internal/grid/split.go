package grid

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/lintel-rules/lintel/interp/internal/source"
)

// A splitter cuts decoded text into rows. Cells are substrings of a block of text, and their slices
// are cut from a shared slab, so that a row costs no allocation of its own.
type splitter struct {
	origin *origin
	text   string    // read, and not yet split
	line   int       // of the start of text
	more   io.Reader // nil once text is all there is
	buffer bytes.Buffer
	slab   []string
	// lenient makes a faulty row of a line whose quote is not closed, and goes on.
	lenient bool
}

const (
	blockSize = 64 << 10
	slabSize  = 1024
)

func (s *splitter) next() (Row, error) {
	for {
		if s.text == "" && s.more == nil {
			return Row{}, io.EOF
		}
		row, whole, err := s.split()
		switch {
		case err != nil:
			return s.recover(err)
		case !whole:
			// Doubling keeps the repeated splitting of a long row linear.
			if err := s.fill(max(blockSize, len(s.text))); err != nil {
				return Row{}, err
			}
		case row.extent() > 0:
			return row, nil
		}
	}
}

// recover takes the first line of a row that cannot be split, if the splitter is lenient.
func (s *splitter) recover(err error) (Row, error) {
	line, rest, whole := strings.Cut(s.text, "\n")
	var fault source.Diagnostic
	if !s.lenient || !errors.As(err, &fault) || fault.Suggestion != quoteHint || !whole && s.more != nil || len(line) > MaxCellSize {
		return Row{}, err
	}
	cells := splitLine(line, s.origin.separator)
	row := Row{Cells: cells, Line: s.line, origin: s.origin, text: line, width: len(cells), fault: &fault}
	s.text = rest
	s.line++
	return row, nil
}

// fill adds up to size bytes to the text.
func (s *splitter) fill(size int) error {
	s.buffer.Reset()
	s.buffer.WriteString(s.text)
	n, err := s.buffer.ReadFrom(io.LimitReader(s.more, int64(size)))
	if err != nil {
		return source.Unreadable(s.origin.file, err)
	}
	if n < int64(size) {
		s.more = nil
	}
	s.text = s.buffer.String()
	return nil
}

// splitPlain is next for the usual row, in one pass: a short line, already read, whose first cell is
// filled and that has quotes only tightly around cells. It leaves any other row alone.
func (s *splitter) splitPlain(row *Row) bool {
	end := strings.IndexByte(s.text, '\n')
	if end <= 0 || end >= MaxColumns {
		return false
	}
	line, separator, cells := s.text[:end], s.origin.separator, s.slab
	for at := 0; at <= len(line); at++ {
		start := at
		if at < len(line) && line[at] == '"' {
			length := strings.IndexByte(line[at+1:], '"')
			if at += length + 2; length < 0 || at < len(line) && line[at] != separator {
				return false
			}
			cells = append(cells, line[start+1:at-1])
			continue
		}
		for ; at < len(line) && line[at] != separator; at++ {
			if line[at] == '"' {
				return false
			}
		}
		cells = append(cells, line[start:at])
	}
	if source.Trim(cells[0]) == "" {
		return false
	}
	row.Cells, row.Line, row.origin, row.text, row.width = slices.Clip(cells), s.line, s.origin, line, len(cells)
	s.text, s.slab = s.text[end+1:], cells[len(cells):]
	s.line++
	return true
}

// split takes one row from the text, unless the text ends before it is whole.
func (s *splitter) split() (row Row, whole bool, err error) {
	if cap(s.slab) < slabSize/16 {
		s.slab = make([]string, 0, slabSize)
	}
	text, cells, quotedLines := s.text, s.slab, -1
	row = Row{Line: s.line, origin: s.origin, text: text}
	end := -1
	for end < 0 || end < len(text) && text[end] != '\n' {
		start := end + 1
		var cell string
		var form cellForm
		cell, end, form = cutCell(text, start, s.origin.separator)
		tooLong := len(cell) > MaxCellSize
		switch {
		case form == unclosed && (tooLong || end < len(text) || s.more == nil):
			return row, false, unclosedQuote(row, start, tooLong && end == len(text))
		case tooLong:
			return row, false, row.errorAt(start, "limit", cellTooLong, MaxCellSize>>10)
		case end > MaxRowSize:
			return row, false, row.errorAt(0, "limit", rowTooLong, MaxRowSize>>20)
		case len(cells) == MaxColumns:
			return row, false, row.errorAt(start, "limit", rowTooWide, MaxColumns)
		case end == len(text) && s.more != nil:
			return row, false, nil
		case form == multiline && quotedLines < 0:
			quotedLines = start
		}
		cells = append(cells, cell)
	}
	row.Cells, row.text, row.width = slices.Clip(cells), text[:end], len(cells)
	if quotedLines >= 0 {
		if holdsRows(row.text, s.origin.separator) {
			return row, false, row.errorAt(quotedLines, "syntax", "this quote is not closed on its line, and would swallow the rows below").Hint(quoteHint)
		}
		s.line += strings.Count(row.text, "\n")
	}
	s.text, s.slab = text[min(end+1, len(text)):], cells[len(cells):]
	s.line++
	return row, true, nil
}

const (
	cellTooLong = "the cell is longer than the limit of %d KiB"
	rowTooLong  = "the row is longer than the limit of %d MiB"
	rowTooWide  = "the row is wider than the limit of %d columns"
	quoteHint   = "close the quote, or remove it"
)

func unclosedQuote(row Row, offset int, pastLimit bool) source.Diagnostic {
	if pastLimit {
		return row.errorAt(offset, "limit", "this quote is not closed within the limit of %d KiB for a cell", MaxCellSize>>10).Hint(quoteHint)
	}
	return row.errorAt(offset, "syntax", "this quote is not closed").Hint(quoteHint)
}

type cellForm int

const (
	oneLine cellForm = iota
	multiline
	unclosed
)

// cutCell reads the cell at start, and finds the separator or line end after it. A quote has meaning
// only around a whole cell: those in 14' 6" and "A" wing are text.
func cutCell(text string, start int, separator byte) (cell string, end int, form cellForm) {
	open := skipSpaces(text, start)
	if open < len(text) && text[open] == '"' {
		closing := closingQuote(text, open)
		if closing < 0 {
			return text[open:], len(text), unclosed
		}
		cell, end = text[open+1:closing], skipSpaces(text, closing+1)
		if strings.Contains(cell, "\n") {
			form = multiline
		}
		switch {
		case end == len(text) || text[end] == separator || text[end] == '\n':
			return strings.ReplaceAll(cell, `""`, `"`), end, form
		case len(text)-end < len("\u202f") && !utf8.FullRuneInString(text[end:]):
			return cell, len(text), form // the block ends inside what may be a space
		case form == multiline:
			return cell, end, unclosed
		}
	}
	for end = start; end < len(text) && text[end] != separator && text[end] != '\n'; end++ {
	}
	return text[start:end], end, oneLine
}

func closingQuote(text string, open int) int {
	for at := open + 1; ; at += 2 {
		i := strings.IndexByte(text[at:], '"')
		if i < 0 {
			return -1
		}
		if at += i; !strings.HasPrefix(text[at:], `""`) {
			return at
		}
	}
}

func skipSpaces(text string, i int) int {
	for i < len(text) {
		switch c := text[i]; {
		case c == ' ':
			i++
		case c < utf8.RuneSelf:
			return i
		case strings.HasPrefix(text[i:], "\u00a0"):
			i += len("\u00a0")
		case strings.HasPrefix(text[i:], "\u202f"):
			i += len("\u202f")
		default:
			return i
		}
	}
	return i
}

// holdsRows reports that a row of several lines is really several rows, joined by two stray quotes.
// Its first line and a later one then split alike, with a number in the same column; or all of three
// or more lines split alike.
func holdsRows(text string, separator byte) bool {
	line, rest, _ := strings.Cut(text, "\n")
	first := splitLine(line, separator)
	if len(first) < 2 {
		return false
	}
	alike, unlike := 0, 0
	for line := range strings.Lines(rest) {
		cells := splitLine(strings.TrimSuffix(line, "\n"), separator)
		if len(cells) != len(first) {
			unlike++
			continue
		}
		alike++
		for i, cell := range cells {
			if isNumber(cell) && isNumber(first[i]) {
				return true
			}
		}
	}
	return alike >= 2 && unlike == 0 && len(first) > 2
}

// splitLine splits one line, and takes a quote that it leaves open for a stray.
func splitLine(line string, separator byte) []string {
	var cells []string
	for start := 0; start <= len(line); {
		cell, end, form := cutCell(line, start, separator)
		if form == unclosed {
			cell, end, _ = cutCell(line, skipSpaces(line, start)+1, separator)
		}
		cells, start = append(cells, cell), end+1
	}
	return cells
}

// cellOffset finds the first character of a cell in a row's text.
func cellOffset(text string, separator byte, cell int) int {
	start := 0
	for ; cell > 0 && start < len(text); cell-- {
		_, end, _ := cutCell(text, start, separator)
		start = end + 1
	}
	return skipSpaces(text, start)
}
