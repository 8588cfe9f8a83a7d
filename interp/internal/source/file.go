// Package source reads the text that people write, and says where in it something is wrong.
//
// A File is decoded to UTF-8 with LF line ends once, on entry, so that every later stage can hold a
// position as a byte offset. Lines and columns are worked out only when a diagnostic needs them.
// TOML and JSON both parse to one tree of Nodes that keeps the order and position of every key.
package source

import (
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
)

// MaxFileSize bounds the files that are read whole: rules, suites, cases and tables.
const MaxFileSize = 16 << 20

// A File is decoded text with the name that diagnostics show.
type File struct {
	Name string
	Text string
}

// Read decodes a whole file.
func Read(name string, r io.Reader) (*File, error) {
	raw, err := io.ReadAll(io.LimitReader(r, MaxFileSize+1))
	if err != nil {
		return nil, Unreadable(name, err)
	}
	if len(raw) > MaxFileSize {
		return nil, Location{File: name, Line: 1, Column: 1}.Errorf("limit", "the file is larger than the limit of %d MiB", MaxFileSize>>20)
	}
	return &File{Name: name, Text: decode(raw)}, nil
}

// At is the position of a byte offset in the file's text.
func (f *File) At(offset int) Pos { return Pos{f, max(0, min(offset, len(f.Text)))} }

// A Pos is a place in a File. The zero Pos is nowhere.
type Pos struct {
	File   *File
	Offset int
}

// A Location is a position as people count it: from 1, in characters.
type Location struct {
	File   string `json:"file,omitempty"`
	Line   int    `json:"line,omitempty"`
	Column int    `json:"column,omitempty"`
}

func (l Location) String() string {
	switch {
	case l.Line == 0:
		return l.File
	case l.Column == 0:
		return fmt.Sprintf("%s:%d", l.File, l.Line)
	}
	return fmt.Sprintf("%s:%d:%d", l.File, l.Line, l.Column)
}

// Location counts the line and column.
func (p Pos) Location() Location {
	if p.File == nil {
		return Location{}
	}
	before := p.File.Text[:p.Offset]
	lineStart := strings.LastIndexByte(before, '\n') + 1
	return Location{p.File.Name, strings.Count(before, "\n") + 1, utf8.RuneCountInString(before[lineStart:]) + 1}
}

func (p Pos) String() string { return p.Location().String() }

func (p Pos) line() string {
	if p.File == nil {
		return ""
	}
	line, _, _ := strings.Cut(p.File.Text[strings.LastIndexByte(p.File.Text[:p.Offset], '\n')+1:], "\n")
	return line
}
