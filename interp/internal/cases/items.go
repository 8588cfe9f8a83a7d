package cases

import (
	"slices"

	"github.com/lintel-rules/lintel/interp/internal/grid"
	"github.com/lintel-rules/lintel/interp/internal/model"
)

// An item is one of a list, that only columns name. A row may lack it.
type item struct {
	list, name string
	columns    []int
}

func (it *item) holds(t model.Target) bool { return t.List == it.list && t.Item == it.name }

func (b *Binding) findItems(o Options) {
	for _, c := range b.columns {
		if c.Item == "" || b.code.Lists[c.List].Rows != nil {
			continue
		}
		i := slices.IndexFunc(b.items, func(it item) bool { return it.holds(c.Target) })
		if i < 0 {
			i, b.items = len(b.items), append(b.items, item{list: c.List, name: c.Item})
		}
		b.items[i].columns = append(b.items[i].columns, c.index)
	}
	for _, name := range o.Given {
		if t, ok := b.code.Find(name); ok {
			b.items = slices.DeleteFunc(b.items, func(it item) bool { return it.holds(t) })
		}
	}
}

// lacks reports that a row leaves an item out. One blank cell is a value that is missing, and must not
// drop its item from a sum; but a line of JSON that has none of its keys leaves no doubt.
func (b *Binding) lacks(row *Row, it *item) bool {
	return !slices.ContainsFunc(it.columns, func(i int) bool { return row.Cell(i) != "" }) &&
		(len(it.columns) > 1 || b.reader.Form() == grid.JSONLines && row.Kind(it.columns[0]) == grid.Untyped)
}

// A Lacking says which of the header's items a row leaves out. It is empty if it has them all.
type Lacking string

// Lacking keeps the items of a list of which the row has none, so that it needs them.
func (b *Binding) Lacking(row *Row) Lacking {
	var lacked []byte
	for i := range b.items {
		it := &b.items[i]
		if b.lacks(row, it) && slices.ContainsFunc(b.items, func(other item) bool { return other.list == it.list && !b.lacks(row, &other) }) {
			if lacked == nil {
				lacked = make([]byte, len(b.items))
			}
			lacked[i] = 1
		}
	}
	return Lacking(lacked)
}

// Omits reports a quantity of an item that is left out.
func (b *Binding) Omits(l Lacking, t model.Target) bool {
	for i := range len(l) {
		if l[i] == 1 && b.items[i].holds(t) {
			return true
		}
	}
	return false
}

// Without gives the binding for rows that lack some items. They need a program of their own.
func (b *Binding) Without(l Lacking) *Binding {
	fewer := &Binding{reader: b.reader, code: b.code, status: b.status}
	for _, c := range b.columns {
		if !b.Omits(l, c.Target) {
			fewer.Varying, fewer.columns = append(fewer.Varying, c.Target), append(fewer.columns, c)
		}
	}
	return fewer
}
