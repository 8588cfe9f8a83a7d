package table

import (
	"bytes"
	"errors"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/grid"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/unit"
)

// maxFaults stops a wrong file from burying its first faults.
const maxFaults = 20

// A sheet is one source's grid, with its columns matched to the table's.
type sheet struct {
	*Source
	header  grid.Row
	columns []grid.Column
	rows    []grid.Row
	mark    unit.Decimal
	// keys has the grid's columns for each key: two for a place, else one.
	keys     [][]int
	keyUnits []func(float64) float64
	cells    []cellColumn
}

func unchanged(x float64) float64 { return x }

func keyHeaders(key string) []string {
	if key == PlaceKey {
		return []string{"province", "location"}
	}
	return []string{key}
}

// open reads a source's grid and finds its key columns. It gives nil if that fails.
func (b *builder) open(s *Source) *sheet {
	var known []string
	for _, key := range b.Keys {
		known = append(known, keyHeaders(key)...)
	}
	isKnown := func(header string) bool {
		return indexOfName(header, len(known), func(i int) string { return known[i] }) >= 0 || b.ColumnIndex(header) >= 0
	}
	reader, err := grid.Open(s.GridName, bytes.NewReader(s.Grid), grid.Options{Known: isKnown, ReadsAll: b.declared == nil})
	if err != nil {
		b.faults.Add(err)
		return nil
	}
	defer reader.Close()
	sh := &sheet{Source: s, header: reader.Header(), columns: reader.Columns()}
	for {
		row, err := reader.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			b.faults.Add(err)
			return nil
		}
		// A row that is plainly short or long is reported with the other faults of rows.
		if err := reader.Check(&row); err != nil && len(row.Cells) == len(sh.columns) && len(b.faults) < maxFaults {
			b.faults.Add(err)
		}
		sh.rows = append(sh.rows, row)
	}
	if sh.mark = reader.Decimal(); !b.findKeys(sh) {
		return nil
	}
	return sh
}

func (b *builder) findKeys(sh *sheet) bool {
	before := len(b.faults)
	for _, key := range b.Keys {
		var found []int
		convert := unchanged
		for _, name := range keyHeaders(key) {
			i := indexOfName(name, len(sh.columns), func(i int) string { return sh.columns[i].Name })
			if i < 0 {
				b.lacksColumn(sh, name)
				continue
			}
			if again := slices.IndexFunc(sh.columns[i+1:], func(c grid.Column) bool { return c.Name == name }); again >= 0 {
				b.faults.Add(sh.header.Errorf(i+1+again, "bad_table", "two columns are headed %s", name))
			}
			if found = append(found, i); sh.columns[i].Unit != "" && b.KeyUnit(key) == "" {
				b.faults.Add(sh.header.Errorf(i, "bad_table", "the description of table %s gives no unit for %s to be converted to", b.Name, name).
					Hint("take the unit out of the header, or add key_units.%s to the description", key))
			} else {
				convert = b.converter(sh, i, b.KeyUnit(key))
			}
		}
		sh.keys, sh.keyUnits = append(sh.keys, found), append(sh.keyUnits, convert)
	}
	return len(b.faults) == before
}

func (b *builder) converter(sh *sheet, column int, to string) func(float64) float64 {
	if sh.columns[column].Unit == "" {
		return unchanged
	}
	convert, err := unit.Converter(sh.columns[column].Unit, to)
	if err != nil {
		b.faults.Add(sh.header.Errorf(column, "bad_unit", "%v", err))
		return unchanged
	}
	return convert
}

// typeAxis tells a numeric key from a text by what most of its cells are, so that one misprint in a
// column of numbers is reported rather than making text of them all.
func (b *builder) typeAxis(axis *Axis, texts []string, mark unit.Decimal) {
	if axis.Type != expr.Unknown || len(texts) == 0 {
		return
	}
	numeric := 0
	for _, text := range texts {
		if _, err := parseKey(text, mark, unchanged); err == nil {
			numeric++
		}
	}
	if axis.Type = expr.Text; 2*numeric >= len(texts) {
		axis.Type = expr.Number
	}
}

func (b *builder) typeAxes(sh *sheet) {
	for k, found := range sh.keys {
		var texts []string
		for _, row := range sh.rows {
			texts = append(texts, row.Cell(found[0]))
		}
		b.typeAxis(b.Axes[k], texts, sh.mark)
	}
	if b.Across != "" {
		var texts []string
		for i := range sh.columns {
			if sh.holdsValues(i) {
				texts = append(texts, b.acrossText(sh, i))
			}
		}
		b.typeAxis(b.Axes[len(b.Keys)], texts, sh.mark)
	}
}

func (b *builder) key(axis *Axis, text string, sh *sheet, convert func(float64) float64, row grid.Row, column int) (Key, bool) {
	if axis.Type != expr.Number {
		return textKey(text), true
	}
	key, err := parseKey(text, sh.mark, convert)
	if err != nil {
		d := row.Errorf(column, "bad_key", "cannot read %q as a key of %s: %v", source.Shorten(text), axis.Name, err)
		if !axis.Linear {
			d = d.Hint("if these keys are labels, add text_keys = [%q] to the description", axis.Name)
		}
		b.faults.Add(d)
	}
	return key, err == nil
}

func (b *builder) rowKeys(sh *sheet, row grid.Row) ([]Key, bool) {
	if len(row.Cells) != len(sh.columns) {
		b.faults.Add(row.Errorf(min(len(row.Cells)-1, len(sh.columns)), "bad_row", "this row has %d cells, and the header has %d", len(row.Cells), len(sh.columns)))
		return nil, false
	}
	keys := make([]Key, len(sh.keys))
	for k, found := range sh.keys {
		for _, column := range found {
			if row.Cell(column) == "" {
				b.faults.Add(row.Errorf(column, "bad_key", "this row has no %s", sh.columns[column].Name).Hint("repeat a key on each of its rows"))
				return nil, false
			}
		}
		var ok bool
		if b.Axes[k].Place {
			keys[k] = placeKey(row.Cell(found[0]), row.Cell(found[1]))
		} else if keys[k], ok = b.key(b.Axes[k], row.Cell(found[0]), sh, sh.keyUnits[k], row, found[0]); !ok {
			return nil, false
		}
	}
	return keys, true
}

func (b *builder) cell(sh *sheet, row grid.Row, c cellColumn, at source.Location) Cell {
	text := row.Cell(c.grid)
	cell, isMark := b.mark(text)
	column := b.Columns[c.table]
	switch {
	case text == "":
	case sh.Change == Patch && strings.EqualFold(text, repealed):
		b.faults.Add(row.Errorf(c.grid, "bad_cell", "a single cell cannot be repealed").Hint("repeal all of the row's cells, or give this one a mark"))
	case isMark && cell.Kind == Value && column.Type != expr.Number:
		b.faults.Add(row.Errorf(c.grid, "bad_cell", "the mark %s stands for a number, but this column holds %s", text, column.Type))
	case isMark:
	case column.Type == expr.Text:
		cell = Cell{Kind: Value, Number: float64(b.intern(text))}
	case column.Type == expr.Bool:
		value, ok := source.ParseBool(text)
		if cell.Kind = Value; value {
			cell.Number = 1
		} else if !ok {
			b.faults.Add(row.Errorf(c.grid, "bad_cell", "%q is neither true nor false", source.Shorten(text)))
		}
	default:
		x, err := unit.ParseNumber(text, sh.mark)
		if err == nil && math.IsInf(c.convert(x), 0) { // which would pass for "unlimited"
			err = errTooLarge
		}
		if cell = (Cell{Kind: Value, Number: c.convert(x)}); err != nil {
			b.faults.Add(row.Errorf(c.grid, "bad_cell", "%v", err).Hint("a cell is a number, blank, or one of the marks in the table's description"))
		}
	}
	cell.Text, cell.Layer, cell.At = text, sh.Layer, at
	return cell
}

// mark finds the mark that a cell is. A status mark may carry a figure in brackets.
func (b *builder) mark(text string) (Cell, bool) {
	if len(b.marks) == 0 {
		return Cell{}, false
	}
	if cell, ok := b.marks[source.Fold(text)]; ok {
		return cell, true
	}
	name, _, _ := strings.Cut(text, "(")
	cell, ok := b.marks[source.Fold(name)]
	return cell, ok && cell.Kind != Value && strings.HasSuffix(text, ")")
}

func (b *builder) intern(text string) int {
	index, ok := b.texts[text]
	if !ok {
		index, b.Texts = len(b.Texts), append(b.Texts, text)
		b.texts[text] = index
	}
	return index
}
