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
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/unit"
)

// A Case is some given values, and the names of the results that are wanted.
type Case struct {
	Names []string
	Given []interp.Given

	namedAt map[string]source.Pos
}

// Then gives the case with another laid over it: later values prevail, and later names, if there are
// any, take the place of the earlier.
func (c Case) Then(later Case) Case {
	if c.Given = slices.Concat(c.Given, later.Given); len(later.Names) > 0 {
		c.Names, c.namedAt = later.Names, later.namedAt
	}
	return c
}

// Locate moves the faults that a code found in the case's Names to where they were written.
func (c Case) Locate(err error) error {
	var ds source.Diagnostics
	ds.Add(err)
	for i, d := range ds {
		if at, ok := c.namedAt[d.Excerpt]; ok && d.File == eval.NamePos("").File.Name {
			ds[i] = at.Errorf(d.Kind, "%s", d.Message)
			ds[i].Suggestion = d.Suggestion
		}
	}
	return ds.Err()
}

func (c *Case) addName(name string, at source.Pos) {
	if c.namedAt == nil {
		c.namedAt = map[string]source.Pos{}
	}
	c.Names, c.namedAt[name] = append(c.Names, name), at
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
			for _, name := range entry.Children {
				c.addName(name.Text, name.Pos)
			}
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
	for i, word := range words {
		switch name, value, isGiven := strings.Cut(word, "="); {
		case !isGiven && i > 0 && strings.Contains(words[i-1], "=") && (unit.Known(word) || strings.HasSuffix(words[i-1], ",") || strings.HasPrefix(word, "(")):
			ds.Add(line.At(offset).Errorf("usage", "a value that has spaces needs quotes").Hint(`write "%s %s"`, words[i-1], word))
		case !isGiven:
			c.addName(word, line.At(offset))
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
