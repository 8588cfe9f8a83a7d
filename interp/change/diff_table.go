package change

import (
	"cmp"
	"maps"
	"slices"

	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/table"
)

// tablePrefix sets a table's name apart from those of quantities, as it does in formulas.
const tablePrefix = "table."

// A TableRedline has every row and column of either side, changed or not.
type TableRedline struct {
	// Keys head the leading columns.
	Keys []string `json:"keys"`
	// OldKeys is set if the old table had more or fewer. Its rows then have those, and match none of the new.
	OldKeys []string        `json:"old_keys,omitempty"`
	Columns []ColumnRedline `json:"columns"`
	Rows    []RowRedline    `json:"rows"`
	// OldExcerpt and NewExcerpt say that rows of the printed table may be missing on that side.
	OldExcerpt bool `json:"old_excerpt,omitempty"`
	NewExcerpt bool `json:"new_excerpt,omitempty"`
}

// A ColumnRedline is a column of cells.
type ColumnRedline struct {
	Name string `json:"name"`
	Unit string `json:"unit,omitempty"`
	Edit Edit   `json:"edit"`
}

// A RowRedline has one cell for each column.
type RowRedline struct {
	Keys  []string      `json:"keys"`
	Edit  Edit          `json:"edit"`
	Cells []CellRedline `json:"cells"`
}

// A CellRedline has a cell as each side prints it.
type CellRedline struct {
	Edit Edit   `json:"edit"`
	Old  string `json:"old,omitempty"`
	New  string `json:"new,omitempty"`
}

var stateEdits = [...]Edit{table.Same: Kept, table.Undetermined: Uncompared, table.Added: Added, table.Removed: Removed, table.Changed: Changed}

func tableArticle(cite string) string { return cmp.Or(model.ArticleOf(cite), cite) }

// unrelatedExcerpts reports that two tables may differ in rows that neither shows.
func unrelatedExcerpts(a, b *table.Table) bool {
	return a != nil && b != nil && (a.Excerpt || b.Excerpt) && a.Base.Layer != b.Base.Layer
}

func tableMovesResults(c *table.Comparison) bool {
	return c.CellsDiffer() || slices.ContainsFunc(c.Settings, func(address string) bool { return !table.Describes(address) })
}

// tableProvision reports false if two tables agree. One of them may be nil.
func tableProvision(before, after *table.Table) (Provision, bool) {
	c, t := table.Compare(before, after), cmp.Or(after, before)
	uncompared := unrelatedExcerpts(before, after) || slices.ContainsFunc(c.Rows, func(row table.ComparedRow) bool { return row.State == table.Undetermined })
	if !c.Differs() && !uncompared {
		return Provision{}, false
	}
	last := t.Base
	if len(t.Patches) > 0 {
		last = t.Patches[len(t.Patches)-1]
	}
	p := Provision{Name: tablePrefix + t.Name, Kind: "table", Article: tableArticle(t.Cite), About: t.About, Cite: t.Cite,
		Layer: last.Layer, Location: last.Node.Get("name").Pos.Location(), Fields: tableFields(before, after, c), Table: gridRedline(before, after, c)}
	if p.classify(before != nil, after != nil, tableMovesResults(c)); uncompared && !tableMovesResults(c) {
		p.Edit = Uncompared
	}
	return p, true
}

// liveTable gives an empty table for one that is absent.
func liveTable(t *table.Table) *table.Table { return cmp.Or(t, &table.Table{}) }

func tableAddresses(tables ...*table.Table) []string {
	var addresses []string
	for _, t := range tables {
		addresses = slices.AppendSeq(addresses, maps.Keys(liveTable(t).Settings()))
	}
	slices.SortFunc(addresses, func(a, b string) int { return cmp.Or(keyRank(a)-keyRank(b), cmp.Compare(a, b)) })
	return slices.Compact(addresses)
}

func tableFields(before, after *table.Table, c *table.Comparison) []Field {
	was, is := liveTable(before).Settings(), liveTable(after).Settings()
	var fields []Field
	for _, address := range tableAddresses(before, after) {
		fields = append(fields, redlineField(address, nodeTokens(was[address]), nodeTokens(is[address]), slices.Contains(c.Settings, address)))
	}
	return fields
}

func gridRedline(before, after *table.Table, c *table.Comparison) *TableRedline {
	g := &TableRedline{Keys: slices.Clone(cmp.Or(after, before).Keys), Rows: []RowRedline{}, OldExcerpt: liveTable(before).Excerpt, NewExcerpt: liveTable(after).Excerpt}
	if before != nil && len(before.Keys) != len(g.Keys) {
		g.OldKeys = slices.Clone(before.Keys)
	}
	for _, column := range c.Columns {
		g.Columns = append(g.Columns, ColumnRedline{column.Name, column.Unit, stateEdits[column.State]})
	}
	for _, row := range c.Rows {
		r := RowRedline{Edit: stateEdits[row.State]}
		for _, key := range row.Row().Keys {
			r.Keys = append(r.Keys, key.Text)
		}
		for _, cell := range row.Cells {
			r.Cells = append(r.Cells, CellRedline{stateEdits[cell.State], cell.Before, cell.After})
		}
		g.Rows = append(g.Rows, r)
	}
	return g
}
