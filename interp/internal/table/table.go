// Package table reads the Code's tables and looks values up in them.
//
// A description (TOML) says how to read a grid (CSV or xlsx). Build reads the grid, applies the
// patches of later layers, and only then judges the result, so that no patch can leave keys
// overlapping. The rows are indexed as a tree with one level per key: text keys first, then stepped
// keys, then interpolated ones. A look-up walks that tree, and forks where it interpolates.
package table

import (
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// A Table is a table as the stacked layers leave it. It is immutable.
type Table struct {
	// Spec is the description, with what the patches changed in it.
	Spec
	// Base and Patches are what it was built from.
	Base    *Source
	Patches []*Source
	// Excerpt is true when rows of the printed table may be missing.
	Excerpt bool
	// Axes are the look-up's arguments: the keys, and then the across key, if any.
	Axes []*Axis
	// Columns are the columns of cells. With an across key, Headers has their keys.
	Columns []Column
	Headers []Key
	Rows    []*Row
	// Texts are the distinct values of text cells, which hold an index into it.
	Texts []string

	order  []int // the axes, from the root of the tree down
	root   *branch
	across *branch
}

// An Axis is one key of a table.
type Axis struct {
	Name string
	// Type is Unknown while the table has no rows to tell it by.
	Type   expr.Type
	Linear bool
	Place  bool
	// Keys are the distinct keys in any row: numbers in order, texts as they first appear.
	Keys []Key

	speller func() source.Speller // of the text keys
	byText  map[string]int        // every accepted spelling; ambiguous where a place needs its province
}

const ambiguous = -1

// A Column is a column of cells.
type Column struct {
	Name, About, Unit string
	Type              expr.Type
}

// A Row has one key for each axis but the across key, and one cell for each column.
type Row struct {
	Keys  []Key
	Cells []Cell
	At    source.Location
}

// A Kind says what a cell, or a look-up, has in place of a value.
type Kind uint8

// The kinds. Only a look-up can be Outside or Ambiguous.
const (
	NoData Kind = iota
	Value
	Refer
	NotApplicable
	Outside
	Ambiguous
)

// A Cell is one cell. The zero Cell is blank.
type Cell struct {
	Kind Kind
	// Text is the cell as printed.
	Text string
	// Number is the value: 0 or 1 for true/false, an index into Table.Texts for text.
	Number float64
	// Message is the meaning of a status mark.
	Message string
	Layer   string
	At      source.Location
}

// Label names a row by its keys.
func (r *Row) Label() string {
	texts := make([]string, len(r.Keys))
	for i, key := range r.Keys {
		texts[i] = key.Text
	}
	return strings.Join(texts, ", ")
}

// Identity is equal for rows with the same keys, however they are spelt.
func (r *Row) Identity() string {
	var b strings.Builder
	for _, key := range r.Keys {
		b.WriteString(key.Identity + "\x00")
	}
	return b.String()
}

// ColumnIndex finds a column by name, in any letter case, or gives -1.
func (t *Table) ColumnIndex(name string) int {
	return indexOfName(name, len(t.Columns), func(i int) string { return t.Columns[i].Name })
}

// indexOfName prefers the exact spelling, since symbols such as w and W differ only in case.
func indexOfName(name string, n int, nameAt func(int) string) int {
	found := -1
	for i := range n {
		if nameAt(i) == name {
			return i
		}
	}
	for i := range n {
		if source.Fold(nameAt(i)) == source.Fold(name) {
			if found >= 0 {
				return -1
			}
			found = i
		}
	}
	return found
}

// ColumnNames lists the columns of cells.
func (t *Table) ColumnNames() []string {
	names := make([]string, len(t.Columns))
	for i, column := range t.Columns {
		names[i] = column.Name
	}
	return names
}

// Signature describes the look-up of a column, or says why there is none.
func (t *Table) Signature(column string) (*expr.Signature, *expr.Fault) {
	s := &expr.Signature{Result: expr.Sort{Type: t.Type}}
	for _, axis := range t.Axes {
		s.Keys = append(s.Keys, expr.Key{Name: axis.Name, Type: axis.Type})
	}
	index := t.ColumnIndex(column)
	switch {
	case t.Across != "" && column == "":
		return s, nil
	case t.Across != "":
		return nil, &expr.Fault{Kind: "unknown_name", Message: "table." + t.Name + " has no named columns: give " + t.Across + " as its last argument"}
	case column == "" && len(t.Columns) == 1:
		index = 0
	case column == "":
		return nil, &expr.Fault{Kind: "unknown_name", Message: "say which column of table." + t.Name + " to read: " + source.Join(t.ColumnNames(), "or")}
	case index < 0:
		return nil, &expr.Fault{Kind: "unknown_name", Message: "table." + t.Name + " has no column " + column, Suggestion: source.DidYouMean(column, t.ColumnNames())}
	}
	s.Column, s.Result.Type = t.Columns[index].Name, t.Columns[index].Type
	return s, nil
}

// Layers lists the layer that gave the table and those that patched it.
func (t *Table) Layers() []string {
	layers := []string{t.Base.Layer}
	for _, patch := range t.Patches {
		layers = append(layers, patch.Layer)
	}
	return slices.Compact(layers)
}
