package model

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/table"
)

// A Code is a stack of layers, merged. It is immutable, and safe to share.
type Code struct {
	// Name and On are what was asked for.
	Name, On string
	*Stack
	Library *Library
	// Steps has what each layer did to each quantity that any layer names, from the lowest up.
	Steps map[string][]Step
	// Lists are by name.
	Lists    map[string]*List
	Warnings source.Diagnostics
	// Fingerprint is a hash of the stacked rules and tables.
	Fingerprint func() string
	// Quantities lists the inputs and rules in the Code's order.
	Quantities func() []*Quantity

	written    []*Quantity // in the order of layers and files
	quantities map[string]*Quantity
	repealed   map[string]*Entry
	tables     map[string]*stackedTable
	folded     func() map[string]*Quantity
	reaches    *sync.Map // of Reach, by quantity
	// checking guards the quantities' formulas and sorts until they are checked.
	checking *sync.Mutex
}

func (lib *Library) load(name, on string) (*Code, error) {
	stack, err := lib.Stack(name, on)
	if err != nil {
		return nil, err
	}
	c, ds := lib.assemble(name, on, stack)
	if ds.Err() != nil { // an amendment that was refused changes nothing, which needs no saying
		return nil, slices.DeleteFunc(ds, func(d source.Diagnostic) bool { return d.Kind == "no_change" }).Err()
	}
	return c, nil
}

// assemble merges a stack, whatever errors it has. The code is nil only if a file cannot be read.
func (lib *Library) assemble(name, on string, stack *Stack) (*Code, source.Diagnostics) {
	c := &Code{Name: name, On: on, Stack: stack, Library: lib, Steps: map[string][]Step{}, Lists: map[string]*List{},
		repealed: map[string]*Entry{}, tables: map[string]*stackedTable{}, checking: new(sync.Mutex)}
	var ds source.Diagnostics
	shipped := !strings.Contains(name, "+")
	for _, l := range stack.Layers {
		ds, shipped = append(ds, l.Content().Faults...), shipped && l.Content().Shipped
		if l.Warning != "" {
			ds.Add(source.Location{File: l.Root.Path(RulesFolder, l.ID+"/"+LayerFile)}.Errorf("layer_warning", "%s", l.Warning).AsWarning())
		}
	}
	// What an unreadable file defines would be reported missing everywhere.
	unread := slices.ContainsFunc(ds, func(d source.Diagnostic) bool {
		return d.Severity == source.Error && (d.Kind == "syntax" || d.Kind == "unreadable" || d.Kind == "limit")
	})
	if unread {
		return nil, ds
	}
	c.mergeLists(&ds)
	c.mergeTables(&ds)
	c.mergeQuantities(&ds)
	c.index()
	if !shipped {
		ds = append(ds, c.Verify()...)
	} else {
		ds = append(ds, c.stalePins()...)
	}
	for _, stacked := range c.tables {
		if stacked.base.Plugged && stacked.base.Change != table.Repeal {
			_, faults := stacked.build()
			ds = append(ds, faults...)
		}
	}
	c.Warnings = slices.Concat(ds, lib.Warnings).Sorted()
	return c, ds
}

func (c *Code) mergeLists(ds *source.Diagnostics) {
	withRows := map[string][]*List{}
	for _, l := range c.Layers {
		for _, list := range l.Content().Lists {
			if list.Rows != nil {
				withRows[list.Name] = append(withRows[list.Name], list)
			} else if c.Lists[list.Name] == nil {
				c.Lists[list.Name] = list
			}
		}
	}
	for name, all := range withRows {
		c.Lists[name] = c.mergeRows(all, ds)
	}
}

// mergeRows takes the rows of the highest layer that changes or settles them. To repeat them changes nothing.
func (s *Stack) mergeRows(all []*List, ds *source.Diagnostics) *List {
	var last []*List // none of which stands on another
	for i, list := range all {
		same := func(other *List) bool { return other.Rows.Text == list.Rows.Text }
		if twin := slices.IndexFunc(all[:i], func(other *List) bool { return other.Layer == list.Layer && !same(other) }); twin >= 0 {
			ds.Add(list.Rows.Pos.Errorf("redefined", "this layer gives the rows of %s twice", list.Name).Hint("the other is at %s", all[twin].Rows.Pos))
			continue
		}
		lower := keep(all[:i], func(other *List) bool { return s.Above(list.Layer, other.Layer) })
		found := keep(lower, func(a *List) bool {
			return !slices.ContainsFunc(lower, func(b *List) bool { return s.Above(b.Layer, a.Layer) })
		})
		if len(found) == 0 || len(keep(found, same)) < len(found) {
			last = append(keep(last, func(other *List) bool { return !slices.Contains(lower, other) }), list)
		}
	}
	for _, list := range last[1:] {
		if first := last[0]; list.Rows.Text != first.Rows.Text {
			ds.Add(list.Rows.Pos.Errorf("conflict", "%s and %s give different rows for the list %s", first.Layer.ID, list.Layer.ID, list.Name).
				Hint("the other is at %s; restate rows in a layer that builds on both", first.Rows.Pos))
		}
	}
	return last[0]
}

func (c *Code) mergeTables(ds *source.Diagnostics) {
	sources := map[string][]*table.Source{}
	for _, l := range c.Layers {
		for _, s := range l.Content().Tables {
			sources[s.Name] = append(sources[s.Name], s)
		}
	}
	names := slices.Collect(maps.Keys(sources))
	for name, all := range sources {
		if stacked := c.mergeTable(all, names, ds); stacked != nil {
			c.tables[name] = stacked
		}
	}
}

func (c *Code) mergeQuantities(ds *source.Diagnostics) {
	var names, defined []string
	entries := map[string][]*Entry{}
	for _, l := range c.Layers {
		for _, e := range l.Content().Entries {
			if entries[e.Name] = append(entries[e.Name], e); len(entries[e.Name]) == 1 {
				names = append(names, e.Name)
			}
			if e.Section != Amend {
				defined = append(defined, e.Name)
			}
		}
	}
	for _, name := range names {
		before := len(*ds)
		draft, steps := c.merge(entries[name], ds)
		c.Steps[name] = steps
		switch {
		case draft == nil:
			for i := before; i < len(*ds); i++ {
				(*ds)[i] = (*ds)[i].Hint("a new rule goes under [rules], and a new input under [inputs]").Suggest(name, defined)
			}
		case draft.Repealed:
			c.repealed[name] = draft.Last()
		default:
			c.written = append(c.written, c.newQuantity(draft, ds))
		}
	}
}

func (c *Code) index() {
	c.quantities = make(map[string]*Quantity, len(c.written))
	for _, q := range c.written {
		c.quantities[q.Name] = q
	}
	c.reaches = new(sync.Map)
	c.Fingerprint = sync.OnceValue(c.fingerprint)
	c.Quantities = sync.OnceValue(func() []*Quantity {
		return slices.SortedStableFunc(slices.Values(c.written), func(a, b *Quantity) int { return CompareNumbering(a.Article(), b.Article()) })
	})
	c.folded = sync.OnceValue(func() map[string]*Quantity {
		folded := map[string]*Quantity{}
		for _, q := range c.written {
			key := strings.ToLower(q.Name)
			if _, taken := folded[key]; taken {
				q = nil // w and W
			}
			folded[key] = q
		}
		return folded
	})
}

// Quantity finds an input or a rule by its exact name, or gives nil.
func (c *Code) Quantity(name string) *Quantity { return c.quantities[name] }

// RepealOf gives the entry that repealed a quantity, or nil.
func (c *Code) RepealOf(name string) *Entry { return c.repealed[name] }

// Derive gives the code with some quantities and tables replaced or added: a mutant, or one provision
// of a proposal applied alone. It is not verified; a fault shows when a request reaches it.
func (c *Code) Derive(drafts []*Draft, tables []*table.Table) (*Code, error) {
	d := c.derive(drafts, tables, len(tables) == 0)
	for _, draft := range drafts {
		if old := c.quantities[draft.History[0].Name]; old != nil && old.Sort().Type != d.Quantity(old.Name).Sort().Type {
			d = c.derive(drafts, tables, false)
			break
		}
	}
	return d, d.Warnings.Err()
}

// derive may share the other quantities, already checked, so long as nothing that they read changes type.
func (c *Code) derive(drafts []*Draft, tables []*table.Table, share bool) *Code {
	d := *c
	d.Warnings, d.written, d.tables = nil, slices.Clone(c.written), maps.Clone(c.tables)
	for _, t := range tables {
		d.tables[t.Name] = &stackedTable{t.Base, func() (*table.Table, source.Diagnostics) { return t, nil }}
	}
	if !share {
		d.checking = new(sync.Mutex)
		for i, q := range d.written {
			d.written[i] = d.newQuantity(q.Draft, &d.Warnings)
		}
	}
	for _, draft := range drafts {
		q := d.newQuantity(draft, &d.Warnings)
		if i := slices.IndexFunc(d.written, func(old *Quantity) bool { return old.Name == q.Name }); i >= 0 {
			d.written[i] = q
		} else {
			d.written = append(d.written, q)
		}
	}
	d.index()
	return &d
}
