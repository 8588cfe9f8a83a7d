package interp

import (
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/table"
)

// A Table describes a table, as the stacked layers leave it.
type Table struct {
	Name       string   `json:"name"`
	About      string   `json:"about,omitempty"`
	Cite       string   `json:"cite"`
	Reading    string   `json:"reading,omitempty"`
	Objectives []string `json:"objectives,omitempty"`
	// Keys head the leading columns. With Across, the other headers are one more key.
	Keys    []string `json:"keys"`
	Across  string   `json:"across,omitempty"`
	Linear  []string `json:"linear,omitempty"`
	Columns []Column `json:"columns"`
	// Rows have the keys and then the cells, as printed.
	Rows [][]string `json:"rows"`
	// Marks has the meaning of each status mark that a cell holds.
	Marks map[string]string `json:"marks,omitempty"`
	// Excerpt is true when rows may be missing. A complete copy goes at Path in a library.
	Excerpt bool     `json:"excerpt,omitempty"`
	Path    string   `json:"path"`
	UsedBy  []string `json:"used_by,omitempty"`
	// History has the file of rows of the table and of each patch.
	History []Change `json:"history"`
}

// A Column is a table's column of cells.
type Column struct {
	Name  string `json:"name"`
	About string `json:"about,omitempty"`
	Unit  string `json:"unit,omitempty"`
}

func describeTable(t *table.Table, usedBy []string) Table {
	d := Table{Name: t.Name, About: t.About, Cite: t.Cite, Reading: t.Reading, Objectives: slices.Clone(t.Objectives), Keys: slices.Clone(t.Keys),
		Across: t.Across, Linear: slices.Clone(t.Linear), Rows: [][]string{}, Marks: map[string]string{}, Excerpt: t.Excerpt, Path: t.Base.Path, UsedBy: usedBy}
	for _, column := range t.Columns {
		d.Columns = append(d.Columns, Column{column.Name, column.About, column.Unit})
	}
	for _, row := range t.Rows {
		var texts []string
		for _, key := range row.Keys {
			texts = append(texts, key.Text)
		}
		for _, cell := range row.Cells {
			if texts = append(texts, cell.Text); cell.Message != "" {
				mark, _, _ := strings.Cut(cell.Text, "(")
				d.Marks[strings.TrimSpace(mark)] = cell.Message
			}
		}
		d.Rows = append(d.Rows, texts)
	}
	for _, s := range append([]*table.Source{t.Base}, t.Patches...) {
		change := Change{Layer: s.Layer, Location: Location{File: s.GridName}}
		if s.GridName == "" {
			change.Location = s.Node.Pos.Location()
		}
		d.History = append(d.History, change)
	}
	return d
}
