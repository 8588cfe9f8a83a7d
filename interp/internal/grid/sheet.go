package grid

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/lintel-rules/lintel/interp/internal/source"
)

// A sheet streams the rows of one worksheet.
type sheet struct {
	*workbook
	xml    *part
	origin *origin
	line   int // of the last row
	width  int // of the last row, as a guess at the next
}

func (s *sheet) next() (Row, error) {
	for {
		token, err := s.xml.RawToken()
		if err != nil {
			return Row{}, s.damaged(err)
		}
		switch t := token.(type) {
		case xml.StartElement:
			if t.Name.Local == "row" {
				if row, err := s.readRow(t); err != nil || row.extent() > 0 {
					return row, err
				}
			}
		case xml.EndElement:
			if t.Name.Local == "sheetData" {
				if err := s.xml.finish(); err != nil {
					return Row{}, err
				}
				return Row{}, io.EOF
			}
		}
	}
}

func (s *sheet) readRow(start xml.StartElement) (Row, error) {
	s.xml.budget = maxElementSize
	s.line++
	if n, err := strconv.ParseInt(attribute(start, "r"), 10, 32); err == nil && n > 0 {
		s.line = int(n)
	}
	row := Row{Line: s.line, origin: s.origin, Cells: make([]string, 0, s.width), kinds: make([]Kind, 0, s.width)}
	for column, size := -1, 0; ; {
		start, more, err := s.xml.child("row")
		if err != nil || !more {
			s.width = len(row.Cells)
			return row, err
		}
		if start.Name.Local != "c" {
			continue
		}
		column++
		if at := columnOf(attribute(start, "r")); at >= 0 {
			column = at
		}
		text, kind, err := s.readCell(start)
		size += len(text)
		switch {
		case err != nil:
			return row, err
		case text == "":
			continue
		case len(text) > MaxCellSize:
			return row, row.Errorf(column, "limit", cellTooLong, MaxCellSize>>10)
		case size > MaxRowSize:
			return row, row.Errorf(0, "limit", rowTooLong, MaxRowSize>>20)
		case column >= MaxColumns:
			return row, row.Errorf(MaxColumns, "limit", rowTooWide, MaxColumns)
		case row.Cell(column) != "":
			return row, row.Errorf(column, "syntax", "the workbook is damaged: it holds this cell twice")
		}
		for len(row.Cells) <= column {
			row.Cells, row.kinds = append(row.Cells, ""), append(row.kinds, Untyped)
		}
		row.Cells[column], row.kinds[column] = text, kind
	}
}

// columnOf gives 2 for C7, and -1 if there are no letters.
func columnOf(reference string) int {
	n := 0
	for _, c := range []byte(reference) {
		if c |= 'a' - 'A'; c < 'a' || c > 'z' || n > MaxColumns {
			break
		}
		n = n*26 + int(c-'a') + 1
	}
	return n - 1
}

// A storedCell is a cell as the file has it.
type storedCell struct {
	kind, style          string
	value, formula       string
	hasValue, hasFormula bool
}

func (s *sheet) readCell(start xml.StartElement) (string, Kind, error) {
	c := storedCell{kind: attribute(start, "t"), style: attribute(start, "s")}
	for {
		start, more, err := s.xml.child("c")
		switch {
		case err != nil:
		case !more:
			text, err := s.textOf(c)
			return text, c.storedAs(), err
		case start.Name.Local == "v":
			c.value, err = s.xml.text()
			c.hasValue = true
		case start.Name.Local == "is":
			c.value, err = s.xml.richText("is")
			c.kind, c.hasValue = "inlineStr", true
		case start.Name.Local == "f":
			c.formula, err = s.xml.text()
			c.hasFormula = true
		}
		if err != nil {
			return "", Untyped, err
		}
	}
}

func (c storedCell) storedAs() Kind {
	switch c.kind {
	case "", "n", "d":
		return Number
	case "b":
		return Bool
	}
	return Text
}

func (s *sheet) textOf(c storedCell) (string, error) {
	// Programs that write formulas without working them out store nothing for the value, or a zero.
	if c.hasFormula && (!c.hasValue || c.value == "" && c.kind != "str" || c.value == "0" && s.uncalculated) {
		return "=" + cmp.Or(c.formula, "…"), nil
	}
	switch {
	case c.value == "", c.kind == "inlineStr", c.kind == "e", c.kind == "d":
		return c.value, nil
	case c.kind == "str":
		return unescape(c.value), nil
	case c.kind == "s":
		i, err := strconv.Atoi(source.Trim(c.value))
		text, ok := s.texts.at(i)
		if err != nil || !ok {
			return "", s.damaged(fmt.Errorf("row %d refers to a text that it lacks", s.line))
		}
		return text, nil
	case c.kind == "b":
		if value, ok := source.ParseBool(c.value); ok {
			return strings.ToUpper(strconv.FormatBool(value)), nil
		}
		return c.value, nil
	}
	var f format
	if style, err := strconv.Atoi(cmp.Or(c.style, "0")); err == nil && 0 <= style && style < len(s.formats) {
		f = s.formats[style]
	}
	if rise, ok := strings.CutSuffix(c.formula, "/12"); ok && f == (format{}) && isNumber(rise) {
		f.kind = twelfths // =4/12 is how a slope is kept from becoming a date
	}
	return f.apply(c.value, s.from1904), nil
}

// child gives the next element that starts before parent ends.
func (p *part) child(parent string) (start xml.StartElement, more bool, err error) {
	for {
		token, err := p.RawToken()
		if err != nil {
			return start, false, p.archive.damaged(err)
		}
		switch t := token.(type) {
		case xml.StartElement:
			if t.Name.Local == parent {
				return start, false, p.archive.damaged(errors.New("an element is not closed"))
			}
			return t, true, nil
		case xml.EndElement:
			if t.Name.Local == parent {
				return start, false, nil
			}
		}
	}
}

// text reads the content of an element that has just started.
func (p *part) text() (string, error) {
	var text []byte
	for {
		token, err := p.RawToken()
		if err != nil {
			return "", p.archive.damaged(err)
		}
		switch t := token.(type) {
		case xml.CharData:
			text = append(text, t...)
		case xml.EndElement:
			return string(text), nil
		}
	}
}

// richText joins the runs of a text, without the phonetic guides that follow them.
func (p *part) richText(parent string) (string, error) {
	var all strings.Builder
	for phonetic := false; ; {
		start, more, err := p.child(parent)
		if err != nil || !more {
			return unescape(all.String()), err
		}
		phonetic = phonetic || start.Name.Local == "rPh"
		if start.Name.Local == "t" && !phonetic {
			run, err := p.text()
			if err != nil {
				return "", err
			}
			all.WriteString(run)
		}
	}
}

var escapes = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`) })

// unescape reads _x000D_, which is how a workbook writes what XML cannot hold.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	text = escapes().ReplaceAllStringFunc(text, func(escape string) string {
		code, _ := strconv.ParseUint(escape[2:6], 16, 16)
		return string(rune(code))
	})
	return strings.ReplaceAll(text, "\r\n", "\n")
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name && a.Name.Space == "" {
			return a.Value
		}
	}
	return ""
}
