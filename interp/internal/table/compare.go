package table

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/number"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// A State says what became of a column, a row or a cell.
type State uint8

// The states. What an excerpt lacks is Undetermined, since the printed table may well have it.
const (
	Same State = iota
	Undetermined
	Added
	Removed
	Changed
)

// Differs reports a difference that is certain.
func (s State) Differs() bool { return s > Undetermined }

// A Comparison aligns two versions of a table.
type Comparison struct {
	// Settings are the addresses at which the descriptions differ.
	Settings []string
	// Columns and Rows are those of either version.
	Columns []ComparedColumn
	Rows    []ComparedRow
}

// A ComparedColumn is a column of either version.
type ComparedColumn struct {
	Column
	Identity string
	State    State

	before, after int
}

// A ComparedRow has a cell for each ComparedColumn. Before or After is nil if that version lacks the row.
type ComparedRow struct {
	Before, After *Row
	State         State
	Cells         []ComparedCell
}

// Row is the later version that there is.
func (r ComparedRow) Row() *Row {
	if r.After != nil {
		return r.After
	}
	return r.Before
}

// A ComparedCell has both versions as printed.
type ComparedCell struct {
	Before, After string
	State         State
}

// Compare aligns two tables by their keys. Either may be nil, for a table that is added or repealed.
func Compare(before, after *Table) *Comparison {
	if before == nil {
		before = &Table{}
	}
	if after == nil {
		after = &Table{}
	}
	c := &Comparison{Settings: differentSettings(before.Settings(), after.Settings())}
	for _, pair := range align(before.columnIdentities(), after.columnIdentities()) {
		column := ComparedColumn{Identity: pair.identity, before: pair.before, after: pair.after}
		switch {
		case pair.after < 0:
			column.Column, column.State = before.Columns[pair.before], Removed
		case pair.before < 0:
			column.Column, column.State = after.Columns[pair.after], Added
		default:
			column.Column = after.Columns[pair.after]
		}
		if column.State == Removed && after.mayLackColumns() || column.State == Added && before.mayLackColumns() {
			column.State = Undetermined
		}
		c.Columns = append(c.Columns, column)
	}
	for _, pair := range align(before.rowIdentities(), after.rowIdentities()) {
		var row ComparedRow
		if pair.before >= 0 {
			row.Before = before.Rows[pair.before]
		}
		if pair.after >= 0 {
			row.After = after.Rows[pair.after]
		}
		c.Rows = append(c.Rows, c.compareRow(before, after, row))
	}
	return c
}

func (c *Comparison) compareRow(before, after *Table, row ComparedRow) ComparedRow {
	switch {
	case row.After == nil && after.surelyLacks(row.Before, before):
		row.State = Removed
	case row.Before == nil && before.surelyLacks(row.After, after):
		row.State = Added
	case row.Before == nil || row.After == nil:
		row.State = Undetermined
	}
	whole := row.State
	for _, column := range c.Columns {
		var cell ComparedCell
		var was, is string
		if row.Before != nil && column.before >= 0 {
			was, cell.Before = before.Meaning(column.before, row.Before.Cells[column.before]), before.Printed(column.before, row.Before.Cells[column.before])
		}
		if row.After != nil && column.after >= 0 {
			is, cell.After = after.Meaning(column.after, row.After.Cells[column.after]), after.Printed(column.after, row.After.Cells[column.after])
		}
		switch {
		case was == is:
		case column.State != Same:
			cell.State = column.State
		case whole != Same:
			cell.State = whole
		case was == "" && before.Excerpt, is == "" && after.Excerpt:
			cell.State = Undetermined
		default:
			cell.State = Changed
		}
		if row.Cells = append(row.Cells, cell); whole == Same && cell.State != Same && row.State != Changed {
			if row.State = Changed; cell.State == Undetermined {
				row.State = Undetermined
			}
		}
	}
	return row
}

// surelyLacks reports that a row of another version is absent from this table as printed. An excerpt
// can tell only if its own file had the row, and a patch removed it.
func (t *Table) surelyLacks(row *Row, other *Table) bool {
	return !t.Excerpt || t.Base.GridName == other.Base.GridName && row.At.File == t.Base.GridName
}

// mayLackColumns reports an excerpt whose description does not list its columns.
func (t *Table) mayLackColumns() bool { return t.Excerpt && t.declared == nil }

// Differs reports whether anything is certain to differ.
func (c *Comparison) Differs() bool { return len(c.Settings) > 0 || c.CellsDiffer() }

// CellsDiffer reports whether any row, column or cell is certain to differ.
func (c *Comparison) CellsDiffer() bool {
	return slices.ContainsFunc(c.Columns, func(column ComparedColumn) bool { return column.State.Differs() }) ||
		slices.ContainsFunc(c.Rows, func(row ComparedRow) bool { return row.State.Differs() })
}

// A pairing has the positions of one identity in two lists, or -1.
type pairing struct {
	identity      string
	before, after int
}

// align keeps the later order, and puts what is gone after what used to precede it.
func align(before, after []string) []pairing {
	was, is := map[string]int{}, map[string]bool{}
	for i, identity := range before {
		was[identity] = i
	}
	for _, identity := range after {
		is[identity] = true
	}
	var pairs []pairing
	goneFrom := func(i int) {
		for ; i < len(before) && !is[before[i]]; i++ {
			pairs = append(pairs, pairing{before[i], i, -1})
		}
	}
	goneFrom(0)
	for j, identity := range after {
		if i, kept := was[identity]; kept {
			pairs = append(pairs, pairing{identity, i, j})
			goneFrom(i + 1)
		} else {
			pairs = append(pairs, pairing{identity, -1, j})
		}
	}
	return pairs
}

func (t *Table) rowIdentities() []string {
	identities := make([]string, len(t.Rows))
	for i, row := range t.Rows {
		identities[i] = row.Identity()
	}
	return identities
}

func (t *Table) columnIdentities() []string {
	identities := make([]string, len(t.Columns))
	for i := range t.Columns {
		identities[i] = t.ColumnIdentity(i)
	}
	return identities
}

// ColumnIdentity is equal for two spellings of one column's header.
func (t *Table) ColumnIdentity(column int) string {
	if t.Across != "" {
		return t.Headers[column].Identity
	}
	name := t.Columns[column].Name
	if t.ColumnIndex(source.Fold(name)) != column || t.ColumnIndex(strings.ToUpper(name)) != column {
		return name // w beside W
	}
	return source.Fold(name)
}

// Printed is a cell's own text, unless that is in another unit or has a decimal comma.
func (t *Table) Printed(column int, cell Cell) string {
	if _, isMark := t.marks[source.Fold(cell.Text)]; isMark || cell.Kind != Value || t.Columns[column].Type != expr.Number {
		return cell.Text
	}
	if x, err := strconv.ParseFloat(cell.Text, 64); err == nil && x == cell.Number {
		return cell.Text
	}
	return number.Format(cell.Number)
}

// Settings flattens the description to addresses such as "columns.Ss.unit". It leaves out the name, and
// the keys that only tell how the files are to be taken.
func (t *Table) Settings() map[string]*source.Node {
	settings := map[string]*source.Node{}
	var add func(prefix string, n *source.Node)
	add = func(prefix string, n *source.Node) {
		if n.Kind != source.Table {
			settings[prefix+n.Key] = n
			return
		}
		if prefix == "marks." { // a patch's mark follows, and displaces, the one that it restates
			maps.DeleteFunc(settings, func(address string, _ *source.Node) bool { return strings.HasPrefix(address, prefix+n.Key+".") })
		}
		for _, child := range n.Children {
			add(prefix+n.Key+".", child)
		}
	}
	for _, n := range t.Node.Entries() {
		if !slices.Contains([]string{"name", "partial", "replace", "patch", "repeal"}, n.Key) {
			add("", n)
		}
	}
	return settings
}

// SettingMeaning is equal for two spellings of the setting at an address.
func SettingMeaning(address string, n *source.Node) string {
	switch {
	case n == nil, (address == "type" && n.Text == "number"):
		return ""
	case n.Kind == source.Array && address != "keys":
		return strings.Join(slices.Sorted(slices.Values(n.Texts())), "\x00")
	}
	return n.Spelling()
}

// Describes reports whether a setting only describes, so that changing it moves no result.
func Describes(address string) bool {
	head, _, _ := strings.Cut(address, ".")
	return slices.Contains([]string{"about", "cite", "reading", "objectives", "acknowledge", "increasing"}, head) ||
		head == "columns" && strings.HasSuffix(address, ".about")
}

func differentSettings(a, b map[string]*source.Node) []string {
	var addresses []string
	for _, address := range slices.Compact(slices.Sorted(slices.Values(slices.AppendSeq(slices.Collect(maps.Keys(a)), maps.Keys(b))))) {
		if SettingMeaning(address, a[address]) != SettingMeaning(address, b[address]) {
			addresses = append(addresses, address)
		}
	}
	return addresses
}
