// Package sheet reads cases, from a command line and from TOML and JSON files, and runs sheets of them.
//
// What it reads keeps its position, so that a value which a code refuses is reported where it was written.
//
// A Batch compiles its request once. One goroutine cuts the input into chunks of rows; each core
// parses, evaluates and encodes whole chunks; and the caller's goroutine writes them in order.
package sheet

import (
	"io"
	"path/filepath"
	"strings"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// A Case is some given values, and the names of the results that are wanted.
type Case struct {
	Names []string
	Given []interp.Given
}

// resultsKey is the one key of a case file that is not a quantity.
const resultsKey = "results"

// ReadCase reads a TOML or JSON case file. Its name is for diagnostics.
func ReadCase(name string, r io.Reader) (Case, error) {
	file, err := source.Read(name, r)
	if err != nil {
		return Case{}, err
	}
	parse := source.ParseTOML
	switch extension := strings.ToLower(filepath.Ext(name)); {
	case extension == ".csv", extension == ".tsv", extension == ".xlsx", extension == ".jsonl":
		return Case{}, source.Location{File: name}.Errorf("file_type", "a case file is TOML or JSON").Hint("a sheet of cases is for lintel batch")
	case extension == ".json", strings.HasPrefix(strings.TrimSpace(file.Text), "{"):
		parse = source.ParseJSON
	}
	root, err := parse(file)
	if err != nil {
		return Case{}, err
	}
	var ds source.Diagnostics
	if !source.Expect(root, source.IsTable, &ds) {
		return Case{}, ds
	}
	var c Case
	values := &source.Node{Pos: root.Pos}
	for _, entry := range root.Children {
		if entry.Key != resultsKey || entry.Kind == source.Table {
			values.Children = append(values.Children, entry)
		} else if source.Expect(entry, source.IsTexts, &ds) {
			c.Names = entry.Texts()
		}
	}
	for _, g := range model.Givens(values, &ds) {
		c.Given = append(c.Given, interp.Given(g))
	}
	return c, ds.Err()
}

// ParseArguments reads the words of a command line: each name=value is given, and any other word is a name.
func ParseArguments(words []string) (Case, error) {
	line := &source.File{Name: "command line", Text: strings.ReplaceAll(strings.Join(words, " "), "\n", " ")}
	var c Case
	var ds source.Diagnostics
	offset := 0
	for _, word := range words {
		switch name, value, isGiven := strings.Cut(word, "="); {
		case !isGiven:
			c.Names = append(c.Names, word)
		case name == "" || value == "":
			ds.Add(line.At(offset+len(name)).Errorf("usage", "a value is given as name=value, with no space around the =").
				Hint(`quote a value that has spaces: "name=14 ft"`))
		default:
			c.Given = append(c.Given, interp.Given(model.GivenAt(name, value, line.At(offset), line.At(offset+len(name)+1), line.At(0))))
		}
		offset += len(word) + 1
	}
	return c, ds.Err()
}
