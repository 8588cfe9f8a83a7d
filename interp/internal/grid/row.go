package grid

import (
	"fmt"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/unit"
)

// A Row is one record of a sheet.
type Row struct {
	// Cells are as written, without their quotes. Empty cells beyond the header are dropped. A row of
	// text may be shorter or longer than the header; a workbook's row is never shorter.
	Cells []string
	// Line is where the row starts in a text file, or its number in a workbook.
	Line int

	origin *origin
	text   string // as in the file, from which a cell's position is worked out if it is needed
	width  int    // the cells that text has, with the empty ones at its end
	kinds  []Kind // of the cells, in a workbook or in JSON
	fault  *source.Diagnostic
}

// An origin is what the rows of one sheet share.
type origin struct {
	file      string
	sheet     string
	separator byte // zero unless the form is Separated
	form      Form
	keys      map[string]int // the columns of JSON Lines
	first     []Row          // for the header of JSON Lines, the line in which each key first appears
}

// A Form is a kind of file.
type Form int

// The forms.
const (
	Separated Form = iota
	Workbook
	JSONLines
)

func (o *origin) isWorkbook() bool { return o.form == Workbook }

// A Kind is how a file stores a cell.
type Kind uint8

// The kinds. Every cell of CSV is Untyped, and so is a key that a line of JSON lacks.
const (
	Untyped Kind = iota
	Text
	// A Number's cell may show its format too: a unit, a percentage or a date.
	Number
	Bool
)

// Kind is that of a cell.
func (r Row) Kind(i int) Kind {
	if i < len(r.kinds) {
		return r.kinds[i]
	}
	return Untyped
}

// Text is the row as its file has it. It is empty in a workbook.
func (r Row) Text() string { return r.text }

// Cell is the text of a cell without the spaces around it. It is empty beyond the row's ends.
func (r Row) Cell(i int) string {
	if i < 0 || i >= len(r.Cells) {
		return ""
	}
	return source.Trim(r.Cells[i])
}

// Errorf makes an error at a cell. A cell beyond a short row is at the end of its line.
func (r Row) Errorf(cell int, kind, format string, args ...any) source.Diagnostic {
	cell = max(cell, 0)
	switch {
	case r.origin == nil:
		return source.Location{Line: r.Line}.Errorf(kind, format, args...)
	case r.origin.isWorkbook():
		name := fmt.Sprintf("%s%d", ColumnLetters(cell), r.Line)
		if r.origin.sheet != "" {
			name += fmt.Sprintf(" of sheet %q", source.Shorten(r.origin.sheet))
		}
		at := source.Location{File: r.origin.file, Line: r.Line, Column: cell + 1}
		return at.Errorf(kind, "cell %s: %s", name, fmt.Sprintf(format, args...))
	case cell < len(r.origin.first):
		return r.origin.first[cell].Errorf(cell, kind, format, args...)
	case r.origin.form == JSONLines:
		return r.errorAt(r.memberOffset(cell), kind, format, args...)
	}
	return r.errorAt(cellOffset(r.text, r.origin.separator, cell), kind, format, args...)
}

// errorAt makes an error at a byte of a text row.
func (r Row) errorAt(offset int, kind, format string, args ...any) source.Diagnostic {
	// The excerpt is cloned so that a kept error does not keep the block that its row was cut from.
	d := (&source.File{Name: r.origin.file, Text: r.text}).At(offset).Errorf(kind, format, args...)
	d.Line += r.Line - 1
	d.Excerpt = strings.Clone(d.Excerpt)
	return d
}

// extent counts the cells up to the last that is filled.
func (r Row) extent() int {
	n := len(r.Cells)
	for n > 0 && r.Cell(n-1) == "" {
		n--
	}
	return n
}

// ColumnLetters gives A for 0 and AA for 26.
func ColumnLetters(i int) string {
	if i >= 26 {
		return ColumnLetters(i/26-1) + ColumnLetters(i%26)
	}
	return string(rune('A' + i))
}

// A Column is a cell of the header. "roof.width (ft)" has the Name "roof.width" and the Unit "ft".
type Column struct {
	// Raw is the whole header, trimmed.
	Raw  string
	Name string
	// Unit is whatever stands in final brackets, or a known unit after a final comma.
	Unit string
}

func parseColumn(raw string) Column {
	name, inside := raw, ""
	if open := finalBracket(raw); open > 0 {
		name, inside = raw[:open], raw[open+1:len(raw)-1]
	} else if comma := strings.LastIndexByte(raw, ','); comma > 0 && unit.Known(raw[comma+1:]) {
		name, inside = raw[:comma], raw[comma+1:]
	}
	return Column{Raw: raw, Name: source.Trim(name), Unit: source.Trim(inside)}
}

// finalBracket finds the bracket that the last character closes, or gives -1.
func finalBracket(s string) int {
	depth := 0
	for i := len(s) - 1; i >= 0; i-- {
		switch s[i] {
		case ')', ']':
			depth++
		case '(', '[':
			if depth--; depth == 0 {
				return i
			}
		}
		if depth <= 0 {
			break
		}
	}
	return -1
}
