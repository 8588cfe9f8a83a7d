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
	// Whole is false if it has only the rows that the layer patches. Those that the patch adds are blank.
	Whole bool
}

// The keys of PinsFile. A pinned quantity also has those of a rule file.
var (
	pinsSchema        = source.Schema{"format": source.IsNumber, "quantities": source.IsTable, "tables": source.IsTable, "reads": source.IsTable}
	quantityPinSchema = source.Schema{"scope": source.IsText, "scopes": source.IsTable}
	tablePinSchema    = source.Schema{"from": source.IsText, "whole": source.IsBool, "description": source.IsTable, "rows": source.IsText, "absent": source.IsText}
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
	s.Layer = n.Get("from").Text
	t := buildPinned(*s, n.Get("rows"), ds)
	if absent := n.Get("absent"); absent != nil && t != nil { // built apart, since their keys may overlap those that they displace
		if blank := buildPinned(*s, absent, ds); blank != nil && slices.Equal(blank.Columns, t.Columns) {
			t.Rows = append(t.Rows, blank.Rows...)
		} else if blank != nil {
			ds.Add(absent.Pos.Errorf("bad_table", "absent must have the same columns as rows"))
		}
	}
	return PinnedTable{t, n.Get("whole").IsTrue()}
}

// buildPinned builds a table from rows in a text of the pins file, and places any fault there.
func buildPinned(s table.Source, rows *source.Node, ds *source.Diagnostics) *table.Table {
	excerpt := s.Partial
	s.GridName, s.Grid, s.Partial = "pinned.csv", []byte(rows.Text), true // it may have no rows
	t, faults := table.Build(&s, nil, nil)
	if t != nil {
		t.Excerpt = excerpt
		return t
	}
	lines := strings.SplitAfter(rows.Text, "\n")
	for _, d := range faults {
		ds.Add(rows.Inside(len(strings.Join(lines[:min(max(d.Line-1, 0), len(lines))], ""))).Errorf(d.Kind, "%s", d.Message))
	}
	return nil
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
