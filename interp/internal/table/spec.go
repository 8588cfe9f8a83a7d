package table

import (
	"math"
	"regexp"
	"slices"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// PlaceKey is the key that stands for the two columns province and location.
const PlaceKey = "place"

// maxKeys bounds a look-up's forks, which double with each interpolated key.
const maxKeys = 8

// A Change is what a layer does to a table.
type Change uint8

// The changes.
const (
	Define Change = iota
	Replace
	Patch
	Repeal
)

// A Source is one layer's description of a table, with its grid.
type Source struct {
	Spec
	Layer  string
	Change Change
	// Path is where a complete copy of the grid goes in a library.
	Path string
	// GridName and Grid are the file that was found, if any.
	GridName string
	Grid     []byte
	// Plugged is true when the grid comes from a library in front of the description's.
	Plugged bool
}

// A Spec says how to read a table.
type Spec struct {
	Name, About, Cite, Reading, Unit, Across string
	Type                                     expr.Type
	Keys, Linear, Increasing, TextKeys       []string
	Objectives                               []string
	Partial                                  bool
	// Acknowledged are the entries of acknowledge, each keyed by a kind of fault.
	Acknowledged []*source.Node
	// Node is the description as written.
	Node *source.Node

	declared []Column
	marks    map[string]Cell // by folded text
}

// The keys of a description.
var (
	Schema = source.Schema{
		"name": source.IsText, "about": source.IsText, "cite": source.IsText, "reading": source.IsText,
		"unit": source.IsText, "type": source.IsText, "keys": source.IsTexts, "across": source.IsText,
		"linear": source.IsTexts, "increasing": source.IsTexts, "text_keys": source.IsTexts, "key_units": source.IsTable,
		"partial": source.IsBool, "columns": source.IsTable, "marks": source.IsTable,
		"objectives": source.IsTexts, "acknowledge": source.IsTable,
		"replace": source.IsBool, "patch": source.IsBool, "repeal": source.IsBool,
	}
	ColumnSchema = source.Schema{"about": source.IsText, "unit": source.IsText, "type": source.IsText}
	MarkSchema   = source.Schema{
		"refer": source.IsText, "not_applicable": source.IsText, "no_data": source.IsText,
		"value": source.IsNumber, "unlimited": source.IsBool,
	}
	patchable = []string{"cite", "about", "reading", "objectives", "acknowledge", "marks"}
	validName = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_]*$`)
)

// ParseSource reads a description.
func ParseSource(root *source.Node) (*Source, error) {
	var ds source.Diagnostics
	n := Schema.Check(root, &ds)
	s := &Source{Spec: parseSpec(n, &ds)}
	source.Require(root, &ds, "name")
	if name := n.Get("name"); name != nil && !validName.MatchString(name.Text) {
		ds.Add(name.Pos.Errorf("bad_name", "a table's name has only letters, digits and _, so that formulas can call it"))
	}
	for change, key := range []string{Replace: "replace", Patch: "patch", Repeal: "repeal"} {
		if n.Get(key).IsTrue() {
			if s.Change != Define {
				ds.Add(n.Get(key).KeyPos.Errorf("bad_table", "give only one of replace, patch and repeal"))
			}
			s.Change = Change(change)
		}
	}
	if s.Change == Define || s.Change == Replace {
		source.Require(root, &ds, "cite", "keys")
		s.checkKeys(&ds)
		return s, ds.Err()
	}
	for _, entry := range n.Children {
		if !slices.Contains(patchable, entry.Key) && !slices.Contains([]string{"name", "patch", "repeal", "replace"}, entry.Key) {
			ds.Add(entry.KeyPos.Errorf("bad_table", "a patch cannot change %s", entry.Key).Hint("leave it out, or use replace = true"))
		}
	}
	return s, ds.Err()
}

func parseSpec(n *source.Node, ds *source.Diagnostics) Spec {
	s := Spec{
		Name: n.Get("name").Value(), About: n.Get("about").Value(), Cite: n.Get("cite").Value(), Reading: n.Get("reading").Value(),
		Unit: n.Get("unit").Value(), Across: n.Get("across").Value(), Type: cellType(n.Get("type"), expr.Number, ds),
		Keys: n.Get("keys").Texts(), Linear: n.Get("linear").Texts(), Increasing: n.Get("increasing").Texts(), TextKeys: n.Get("text_keys").Texts(),
		Objectives: n.Get("objectives").Texts(), Partial: n.Get("partial").IsTrue(), Acknowledged: n.Get("acknowledge").Entries(),
		Node: n, marks: map[string]Cell{},
	}
	for _, entry := range slices.Concat(s.Acknowledged, n.Get("key_units").Entries()) {
		source.Expect(entry, source.IsText, ds)
	}
	for _, entry := range n.Get("columns").Entries() {
		entry = ColumnSchema.Check(entry, ds)
		column := Column{entry.Key, entry.Get("about").Value(), s.Unit, cellType(entry.Get("type"), s.Type, ds)}
		if unit := entry.Get("unit"); unit != nil {
			column.Unit = unit.Text
		}
		s.declared = append(s.declared, column)
	}
	for _, entry := range n.Get("marks").Entries() {
		s.marks[source.Fold(entry.Key)] = parseMark(entry, ds)
	}
	return s
}

func cellType(n *source.Node, otherwise expr.Type, ds *source.Diagnostics) expr.Type {
	if n == nil {
		return otherwise
	}
	t, ok := map[string]expr.Type{"number": expr.Number, "text": expr.Text, "bool": expr.Bool}[n.Text]
	if !ok {
		ds.Add(n.Pos.Errorf("bad_table", "the type of cells is number, text or bool"))
	}
	return t
}

func parseMark(entry *source.Node, ds *source.Diagnostics) Cell {
	before := len(*ds)
	mark := MarkSchema.Check(entry, ds)
	switch {
	case len(*ds) > before:
	case len(mark.Children) != 1 || mark.Get("unlimited").Value() == "false":
		ds.Add(entry.KeyPos.Errorf("bad_table", "a mark has one of %s", source.Join(MarkSchema.Keys(), "or")))
	case mark.Get("unlimited") != nil:
		return Cell{Kind: Value, Number: math.Inf(1)}
	case mark.Get("value") != nil:
		return Cell{Kind: Value, Number: mark.Get("value").Number}
	default:
		meaning := mark.Children[0]
		return Cell{Kind: map[string]Kind{"refer": Refer, "not_applicable": NotApplicable, "no_data": NoData}[meaning.Key], Message: meaning.Text}
	}
	return Cell{}
}

func (s *Spec) axisNames() []string {
	if s.Across == "" {
		return s.Keys
	}
	return append(slices.Clone(s.Keys), s.Across)
}

func (s *Spec) checkKeys(ds *source.Diagnostics) {
	names := s.axisNames()
	if keys := s.Node.Get("keys"); keys != nil {
		if len(s.Keys) == 0 || len(names) > maxKeys {
			ds.Add(keys.Pos.Errorf("bad_table", "a table has from 1 to %d keys", maxKeys))
		} else if len(slices.Compact(slices.Sorted(slices.Values(names)))) < len(names) {
			ds.Add(keys.Pos.Errorf("bad_table", "two keys have the same name"))
		}
	}
	for _, list := range []string{"linear", "increasing", "text_keys"} {
		for _, key := range s.Node.Get(list).Entries() {
			if !slices.Contains(names, key.Text) {
				ds.Add(key.Pos.Errorf("unknown_name", "%s is not one of the table's keys", key.Text).Suggest(key.Text, names))
			} else if list == "linear" && (key.Text == PlaceKey || slices.Contains(s.TextKeys, key.Text)) {
				ds.Add(key.Pos.Errorf("bad_table", "%s is text, and cannot be interpolated", key.Text))
			}
		}
	}
	for _, entry := range s.Node.Get("key_units").Entries() {
		if !slices.Contains(names, entry.Key) {
			ds.Add(source.UnknownKey(entry, names))
		}
	}
	if s.Across != "" && s.declared != nil {
		ds.Add(s.Node.Get("columns").KeyPos.Errorf("bad_table", "a table has across or columns, not both"))
	}
}

// KeyUnit is the unit of a numeric key, if the description gives one.
func (s *Spec) KeyUnit(key string) string { return s.Node.Get("key_units").Get(key).Value() }

// amended applies a patch's description.
func (s Spec) amended(patch Spec) Spec {
	merged := &source.Node{Pos: s.Node.Pos, KeyPos: s.Node.KeyPos, Children: slices.Clone(s.Node.Children)}
	for _, entry := range patch.Node.Children {
		if !slices.Contains(patchable, entry.Key) {
			continue
		}
		if entry.Key == "marks" {
			both := *entry
			both.Children = slices.Concat(s.Node.Get("marks").Entries(), entry.Children)
			entry = &both
		}
		merged.Children = append(slices.DeleteFunc(merged.Children, func(n *source.Node) bool { return n.Key == entry.Key }), entry)
	}
	return parseSpec(merged, new(source.Diagnostics)) // both have been checked
}
