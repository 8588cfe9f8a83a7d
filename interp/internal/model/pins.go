package model

import (
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/table"
)

// PinsFormat is the version of PinsFile that this program reads and writes.
const PinsFormat = 1

// Pins are the base that a layer was written against. All three maps are by name.
type Pins struct {
	// Quantities are those that the layer amends, as it found them.
	Quantities map[string]*Draft
	Tables     map[string]PinnedTable
	// Reads has a digest of all else in the base that the layer's rules lead to.
	Reads map[string]string
}

// A PinnedTable is a table as a layer found it.
type PinnedTable struct {
	*table.Table
	// Whole is false if it has only the rows that the layer patches.
	Whole bool
}

// The keys of PinsFile. A pinned quantity also has those of a rule file.
var (
	pinsSchema        = source.Schema{"format": source.IsNumber, "quantities": source.IsTable, "tables": source.IsTable, "reads": source.IsTable}
	quantityPinSchema = source.Schema{"scope": source.IsText, "scopes": source.IsTable}
	tablePinSchema    = source.Schema{"from": source.IsText, "whole": source.IsBool, "description": source.IsTable, "rows": source.IsText}
)

func readPins(l *Layer, name string, ds *source.Diagnostics) *Pins {
	var faults source.Diagnostics
	var pins *Pins
	if node, err := l.Root.ReadTOML(RulesFolder, name); err != nil {
		faults.Add(err)
	} else if format := node.Get("format"); format != nil && format.Kind == source.Number && format.Number != PinsFormat {
		ds.Add(format.Pos.Errorf("bad_format", "these pins are in format %s, and this Lintel reads format %d", format.Text, PinsFormat).Hint("use a newer Lintel"))
	} else {
		pins = parsePins(node, &faults)
	}
	for _, d := range faults {
		ds.Add(d.Hint("lintel pin writes this file: restore it, or delete it and run lintel pin %s", l.ID))
		pins = nil
	}
	return pins
}

func parsePins(node *source.Node, ds *source.Diagnostics) *Pins {
	source.Require(node, ds, "format")
	node = pinsSchema.Check(node, ds)
	pins := &Pins{map[string]*Draft{}, map[string]PinnedTable{}, map[string]string{}}
	for _, n := range node.Get("quantities").Entries() {
		if source.Expect(n, source.IsTable, ds) {
			pins.Quantities[n.Key] = parseQuantityPin(n, ds)
		}
	}
	for _, n := range node.Get("tables").Entries() {
		pins.Tables[n.Key] = parseTablePin(n, ds)
	}
	for _, leaf := range Leaves(node.Get("reads")) {
		if source.Expect(leaf.Node, source.IsText, ds) {
			pins.Reads[leaf.Name] = leaf.Text
		}
	}
	return pins
}

func parseQuantityPin(n *source.Node, ds *source.Diagnostics) *Draft {
	source.Require(n, ds, "about")
	text := joined(InputSchema, RuleSchema, quantityPinSchema).Check(n, ds)
	for i, c := range text.Get("cases").Entries() {
		text.Get("cases").Children[i] = CaseSchema.Check(c, ds)
	}
	draft := apply(nil, &Entry{Section: DefineRule, Name: n.Key, Scope: text.Get("scope").Value(), Node: text}).Draft
	for key := range quantityPinSchema {
		delete(draft.Settings, key)
	}
	for _, leaf := range Leaves(text.Get("scopes")) { // a formula that came from a file of another scope
		if setting, ok := draft.Settings[leaf.Name]; !ok {
			ds.Add(leaf.KeyPos.Errorf("unknown_key", "the pin of %s has no %s", source.Shorten(n.Key), source.Shorten(leaf.Name)))
		} else if source.Expect(leaf.Node, source.IsText, ds) {
			draft.Settings[leaf.Name] = Setting{setting.Node, &Entry{Scope: leaf.Text}}
		}
	}
	for address, setting := range draft.Settings {
		if !IsFormula(address) {
			continue
		}
		if _, faults := expr.Parse(setting.Text); faults != nil {
			ds.Add(setting.Inside(faults[0].At).Errorf(faults[0].Kind, "%s", faults[0].Message))
		}
	}
	return draft
}

func parseTablePin(n *source.Node, ds *source.Diagnostics) PinnedTable {
	before := len(*ds)
	if n = tablePinSchema.Check(n, ds); len(*ds) == before {
		source.Require(n, ds, "from", "description", "rows")
	}
	if len(*ds) > before {
		return PinnedTable{}
	}
	s, err := table.ParseSource(n.Get("description"))
	if err == nil && s.Change != table.Define {
		err = s.Node.Pos.Errorf("bad_table", "a pin describes a table, and does not change one")
	}
	if err != nil {
		ds.Add(err)
		return PinnedTable{}
	}
	rows, excerpt := n.Get("rows"), s.Partial
	s.Layer, s.GridName, s.Grid, s.Partial = n.Get("from").Text, "pinned.csv", []byte(rows.Text), true // it may have no rows
	t, faults := table.Build(s, nil, nil)
	if t == nil {
		for _, d := range faults {
			lines := strings.SplitAfter(rows.Text, "\n")
			ds.Add(rows.Inside(len(strings.Join(lines[:min(max(d.Line-1, 0), len(lines))], ""))).Errorf(d.Kind, "%s", d.Message))
		}
		return PinnedTable{}
	}
	t.Excerpt = excerpt
	return PinnedTable{t, n.Get("whole").IsTrue()}
}

// Compare aligns the pinned rows with those of the table as it now is.
func (p PinnedTable) Compare(now *table.Table) *table.Comparison {
	c := table.Compare(p.Table, now)
	// The pin names its text keys even where the table's own rows tell them.
	c.Settings = slices.DeleteFunc(c.Settings, func(address string) bool { return address == "text_keys" })
	if !p.Whole {
		c.Rows = slices.DeleteFunc(c.Rows, func(row table.ComparedRow) bool {
			// A blank row stands for one that the patch adds.
			return row.Before == nil || !slices.ContainsFunc(row.Cells, func(cell table.ComparedCell) bool { return cell.Before+cell.After != "" })
		})
	}
	return c
}

// stalePins warns of each amendment whose base is no longer as its layer pinned it.
func (c *Code) stalePins() source.Diagnostics {
	var ds source.Diagnostics
	for _, l := range c.Layers {
		pins := l.Content().Pins
		if pins == nil || !c.hasAllBelow(l) {
			continue
		}
		warn := func(at source.Pos, name string, parts []string) {
			ds.Add(at.Errorf("stale_pin", "the base of %s has changed since %s was pinned: %s", name, l.ID, source.Join(parts, "and")).
				Hint("review it with lintel rebase %s --onto %s, and then run lintel pin %[1]s", l.ID, l.Base()).AsWarning())
		}
		for _, e := range l.Content().Entries {
			steps := c.Steps[e.Name]
			now := steps[slices.IndexFunc(steps, func(s Step) bool { return s.Entry == e })].Before.settings()
			if pinned := pins.Quantities[e.Name]; pinned != nil && e.Section == Amend && now != nil { // a missing target is an error
				if moved := Differences(pinned.Settings, now); len(moved) > 0 {
					warn(e.Node.KeyPos, e.Name, moved)
				}
			}
		}
		for _, s := range l.Content().Tables {
			if pinned, ok := pins.Tables[s.Name]; ok && s.Change != table.Define {
				if moved := pinned.moved(c.TableBelow(l, s.Name)); len(moved) > 0 {
					warn(s.Node.Get("name").Pos, "table "+s.Name, moved)
				}
			}
		}
	}
	return ds
}

func (p PinnedTable) moved(now *table.Table) []string {
	if now == nil {
		return nil
	}
	c := p.Compare(now)
	if c.CellsDiffer() {
		return append(c.Settings, "its cells")
	}
	return c.Settings
}

// hasAllBelow is false if the date leaves out a revision of a layer's base, which its pins may rightly have.
func (s *Stack) hasAllBelow(l *Layer) bool {
	for lower := range s.below[l] {
		if !slices.Contains(s.Layers, lower) {
			return false
		}
	}
	return true
}

// TableBelow builds a table as a layer finds it. It gives nil if there is none, or it does not build.
func (c *Code) TableBelow(l *Layer, name string) *table.Table {
	var sources []*table.Source
	for _, lower := range c.Layers {
		for _, s := range lower.Content().Tables {
			if s.Name == name && c.Above(l, lower) {
				sources = append(sources, s)
			}
		}
	}
	stacked := c.mergeTable(sources, nil, new(source.Diagnostics)) // the code's own merge reports the faults
	if stacked == nil || stacked.base.Change == table.Repeal {
		return nil
	}
	t, _ := stacked.build()
	return t
}
