package change

import (
	"cmp"
	"maps"
	"slices"

	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/table"
)

// A lonePart is a rule, input, table or list that both codes have, with another meaning in each.
type lonePart struct {
	// name is as in Share.Provision.
	name, about, cite string
	quantity          *model.Quantity
	table             *table.Table
	list              *model.List
	// code is the old code with this part alone changed, once it is needed. It is nil after a fault.
	code  *model.Code
	fault string
}

// findParts lists what changes meaning, in the new code's order.
func (p *studyPlan) findParts() {
	older, newer := p.codes[0], p.codes[1]
	for _, q := range newer.Quantities() {
		if before := older.Quantity(q.Name); before != nil &&
			slices.ContainsFunc(model.Differences(before.Settings, q.Settings), func(address string) bool { return !model.IsDescription(address) }) {
			p.parts = append(p.parts, &lonePart{name: q.Name, about: q.About, cite: q.Cite, quantity: q})
		}
	}
	for _, name := range newer.TableNames() {
		// A table that does not build is reported when a request reaches it.
		before, _ := older.Table(name)
		if t, _ := newer.Table(name); before != nil && t != nil && (before.Base != t.Base || !slices.Equal(before.Patches, t.Patches)) {
			p.parts = append(p.parts, &lonePart{name: "table." + name, about: t.About, cite: t.Cite, table: t})
		}
	}
	for _, name := range slices.Sorted(maps.Keys(newer.Lists)) {
		if before, list := older.Lists[name], newer.Lists[name]; before != nil && before.Rows.Value() != list.Rows.Value() {
			p.parts = append(p.parts, &lonePart{name: "list." + name, list: list})
		}
	}
}

// causesOf lists the parts that a quantity reaches in either code.
func (p *studyPlan) causesOf(name string) []*lonePart {
	reached := map[string]bool{}
	for _, code := range p.codes {
		if code.Quantity(name) == nil {
			return nil
		}
		for name := range code.Reach(code.Quantity(name)) {
			q := code.Quantity(name)
			reached[name] = true
			_, tables := q.Reads()
			for _, t := range tables {
				reached["table."+t] = true
			}
			if list := code.Lists[q.List]; list != nil {
				reached["list."+q.List], reached["table."+list.Rows.Value()] = true, true
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(p.parts), func(part *lonePart) bool { return !reached[part.name] })
}

// derive applies the part to the old code, with the names and tables that it reads and the old code lacks.
func (part *lonePart) derive(older, newer *model.Code) {
	base := *older
	base.Lists = map[string]*model.List{}
	maps.Copy(base.Lists, newer.Lists)
	maps.Copy(base.Lists, older.Lists)
	var pending []*model.Quantity
	var drafts []*model.Draft
	var tables []*table.Table
	needTable := func(name string) {
		before, _ := older.Table(name)
		if t, _ := newer.Table(name); before == nil && t != nil && !slices.Contains(tables, t) {
			tables = append(tables, t)
		}
	}
	switch {
	case part.quantity != nil:
		pending = append(pending, part.quantity)
	case part.table != nil:
		tables = append(tables, part.table)
	default:
		base.Lists[part.list.Name] = part.list
		needTable(part.list.Rows.Value())
	}
	for i := 0; i < len(pending); i++ {
		q := pending[i]
		drafts = append(drafts, q.Draft)
		names, read := q.Reads()
		for _, r := range slices.Concat(q.With, casesWith(q)) {
			names = append(slices.Clip(names), r.Name)
		}
		for _, name := range names {
			if next := newer.Quantity(name); next != nil && older.Quantity(name) == nil && !slices.Contains(pending, next) {
				pending = append(pending, next)
			}
		}
		for _, name := range read {
			needTable(name)
		}
		if list := base.Lists[q.List]; list != nil {
			needTable(list.Rows.Value())
		}
	}
	code, err := base.Derive(drafts, tables)
	if err != nil {
		part.fault = firstMessage(err)
		return
	}
	part.code = code
}

func casesWith(q *model.Quantity) []model.Replacement {
	var all []model.Replacement
	for _, c := range q.Cases {
		all = append(all, c.With...)
	}
	return all
}

// shareTally is what one part alone does to one result.
type shareTally struct {
	counts moveCounts
	sum    float64
}

func (r *trackedResult) attribution(t *resultTally) *Attribution {
	a := &Attribution{Shares: []Share{}, InteractionCases: t.interactions}
	left := t.change.sum
	for i, part := range r.causes {
		share := Share{Provision: part.name, About: part.about, Cite: part.cite, Fault: cmp.Or(part.fault, r.faults[part])}
		tally := shareTally{t.counts, t.change.sum} // the only part is the whole change
		if tally.counts[undeterminedCase] = 0; len(r.causes) > 1 {
			tally = t.shares[i]
		}
		share.Counts, share.Mean = tally.counts.public(), meanOf(tally.sum, t.change.count)
		if left -= tally.sum; share.Moved()+share.Undetermined > 0 {
			a.Shares = append(a.Shares, share)
		} else {
			a.Idle = append(a.Idle, part.name)
		}
	}
	if t.interactions > 0 {
		a.Interaction = meanOf(left, t.change.count)
	}
	return a
}
