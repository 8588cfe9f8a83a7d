package model

import (
	"slices"

	"github.com/lintel-rules/lintel/interp/internal/expr"
)

// Reads lists, once each, the quantities and the tables that a rule's formulas name.
func (q *Quantity) Reads() (quantities, tables []string) {
	_ = q.Check() // a formula at fault reads nothing
	return q.quantitiesRead, q.tablesRead
}

func (q *Quantity) findReads() (quantities, tables []string) {
	for _, f := range q.Formulas() {
		if f.Root == nil {
			continue
		}
		f.Root.Walk(func(n *expr.Node) {
			if n.Op == expr.Ref && !slices.Contains(quantities, n.Name) {
				quantities = append(quantities, n.Name)
			} else if n.Op == expr.Lookup && !slices.Contains(tables, n.Name) {
				tables = append(tables, n.Name)
			}
		})
	}
	return quantities, tables
}

// Reach is the names that a quantity's formulas lead to by any path, whatever `with` replaces.
// It includes the quantity's own.
func (c *Code) Reach(q *Quantity) map[string]bool {
	if known, ok := c.reaches.Load(q); ok {
		return known.(map[string]bool)
	}
	reach := map[string]bool{q.Name: true}
	for pending := []*Quantity{q}; len(pending) > 0; pending = pending[1:] {
		names, _ := pending[0].Reads()
		for _, name := range names {
			if next := c.quantities[name]; !reach[name] && next != nil {
				reach[name], pending = true, append(pending, next)
			}
		}
	}
	c.reaches.Store(q, reach)
	return reach
}
