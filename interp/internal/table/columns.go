package table

import (
	"slices"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/grid"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/unit"
)

// A cellColumn ties a column of the grid to one of the table.
type cellColumn struct {
	grid, table int
	convert     func(float64) float64
}

// holdsValues is false for a key's column, and for an empty one, such as a margin.
func (sh *sheet) holdsValues(column int) bool {
	return !slices.ContainsFunc(sh.keys, func(found []int) bool { return slices.Contains(found, column) }) &&
		(sh.columns[column].Raw != "" || slices.ContainsFunc(sh.rows, func(row grid.Row) bool { return row.Cell(column) != "" }))
}

// acrossText is a header as a key. What it has in brackets is part of it, unless that is a unit.
func (b *builder) acrossText(sh *sheet, column int) string {
	c := sh.columns[column]
	if _, err := unit.Converter(c.Unit, b.Unit); err != nil {
		return c.Raw
	}
	return c.Name
}

// matchColumns ties the grid's other columns to the table's, and adds those that are new.
func (b *builder) matchColumns(sh *sheet) {
	for i, c := range sh.columns {
		if !sh.holdsValues(i) {
			continue
		}
		index, convert := b.ColumnIndex(c.Name), unchanged
		switch {
		case b.declared != nil && index < 0 && sh.Change != Patch:
			continue
		case c.Raw == "":
			b.faults.Add(sh.header.Errorf(i, "bad_table", "this column has no header"))
			continue
		case b.Across != "":
			index = b.acrossColumn(sh, i)
		case index < 0 && sh.Change == Patch:
			b.faults.Add(sh.header.Errorf(i, "unknown_name", "table %s has no column %s", b.Name, c.Name).Suggest(c.Name, b.ColumnNames()))
		case b.declared == nil && sh.Change != Patch && (index < 0 || b.Columns[index].Name != c.Name):
			index, b.Columns = len(b.Columns), append(b.Columns, Column{Name: c.Name, Unit: b.Unit, Type: b.Type})
		}
		if index < 0 {
			continue
		}
		if slices.ContainsFunc(sh.cells, func(other cellColumn) bool { return other.table == index }) {
			b.faults.Add(sh.header.Errorf(i, "bad_table", "two columns are headed %s", c.Name))
		}
		if b.Across == "" || b.acrossText(sh, i) != c.Raw {
			convert = b.converter(sh, i, b.Columns[index].Unit)
		}
		sh.cells = append(sh.cells, cellColumn{i, index, convert})
	}
	for index, column := range b.declared {
		if sh.Change != Patch && !slices.ContainsFunc(sh.cells, func(c cellColumn) bool { return c.table == index }) {
			b.lacksColumn(sh, column.Name)
		}
	}
}

// lacksColumn points at a header that may be a slip for the name.
func (b *builder) lacksColumn(sh *sheet, name string) {
	near := slices.IndexFunc(sh.columns, func(c grid.Column) bool {
		return b.ColumnIndex(c.Name) < 0 && len(source.Nearest(c.Name, []string{name})) > 0
	})
	b.faults.Add(sh.header.Errorf(near, "bad_table", "table %s needs one column headed %s", b.Name, name))
}

func (b *builder) acrossColumn(sh *sheet, column int) int {
	text := b.acrossText(sh, column)
	axis, c := b.Axes[len(b.Keys)], sh.columns[column]
	key, ok := b.key(axis, text, sh, unchanged, sh.header, column)
	if !ok {
		return -1
	}
	if axis.Type == expr.Number && c.Unit != "" && !unit.Same(c.Unit, b.Unit) {
		b.faults.Add(sh.header.Errorf(column, "bad_unit", "nothing tells whether %s is the unit of %s or of the cells", c.Unit, axis.Name).
			Hint("take the unit out of the header, and give the cells in %s", b.Unit))
	}
	if index := slices.IndexFunc(b.Headers, func(k Key) bool { return k.Identity == key.Identity }); index >= 0 {
		return index
	}
	if sh.Change == Patch && len(sh.rows) < len(b.Rows) {
		if near := source.DidYouMean(text, b.ColumnNames()); near != "" {
			b.faults.Add(sh.header.Errorf(column, "new_column", "this patch adds the column %s", text).Hint("%s", near).AsWarning())
		}
	}
	b.headersAt = append(b.headersAt, sh.header.Errorf(column, "", "").Location)
	b.Headers, b.Columns = append(b.Headers, key), append(b.Columns, Column{Name: text, Unit: b.Unit, Type: b.Type})
	return len(b.Columns) - 1
}
