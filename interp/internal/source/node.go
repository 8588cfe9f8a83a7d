package source

import (
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf16"
	"unicode/utf8"
)

// A Kind is the type of a Node.
type Kind int

// The kinds of Node.
const (
	Table Kind = iota
	Array
	String
	Number
	Bool
	Date
	Null // in JSON only
)

func (k Kind) String() string {
	return [...]string{"a table of keys", "a list in [ ]", "text in quotes", "a number", "true or false", "a date", "null"}[k]
}

// A Node is one value of a TOML or JSON file.
type Node struct {
	Kind Kind
	// Key is the node's name in its table, written at KeyPos.
	Key    string
	KeyPos Pos
	Pos    Pos
	// Text is a string's content, and any other scalar as it was written.
	Text   string
	Number float64
	// Children are a table's entries or an array's elements, in the file's order.
	Children []*Node

	index  map[string]*Node // of a large table
	closed bool             // the table was defined, not just passed through
}

// Get finds a table's entry, or gives nil. It may be called on nil.
func (n *Node) Get(key string) *Node {
	if n == nil || n.Kind != Table {
		return nil
	}
	if n.index != nil {
		return n.index[key]
	}
	for _, child := range n.Children {
		if child.Key == key {
			return child
		}
	}
	return nil
}

func (n *Node) add(child *Node) {
	const scanned = 16
	n.Children = append(n.Children, child)
	switch {
	case n.index != nil:
		n.index[child.Key] = child
	case len(n.Children) > scanned:
		n.index = map[string]*Node{}
		for _, c := range n.Children {
			n.index[c.Key] = c
		}
	}
}

// Entries are the children of a node that may be nil.
func (n *Node) Entries() []*Node {
	if n == nil {
		return nil
	}
	return n.Children
}

// Value is the Text of a node that may be nil.
func (n *Node) Value() string {
	if n == nil {
		return ""
	}
	return n.Text
}

// IsTrue reports whether the node is there and is true.
func (n *Node) IsTrue() bool { return n != nil && n.Kind == Bool && n.Text == "true" }

// Texts are the elements of an array that may be nil.
func (n *Node) Texts() []string {
	var texts []string
	for _, child := range n.Entries() {
		texts = append(texts, child.Text)
	}
	return texts
}

// Inside is the position of a byte of a string's content, which escapes and joined lines set apart
// from its place in the file.
func (n *Node) Inside(offset int) Pos {
	if n.Kind != String || n.Pos.File == nil {
		return n.Pos
	}
	raw, at := n.Pos.File.Text, n.Pos.Offset
	escapes := strings.HasPrefix(raw[at:], `"`)
	switch {
	case strings.HasPrefix(raw[at:], `"""`), strings.HasPrefix(raw[at:], `'''`):
		at += 3
		if strings.HasPrefix(raw[at:], "\n") {
			at++
		}
	case escapes, strings.HasPrefix(raw[at:], `'`):
		at++
	}
	for done := 0; at < len(raw); {
		width, yield := 1, 1
		if escapes && raw[at] == '\\' {
			width, yield = escape(raw[at:])
		}
		if yield > 0 && done >= offset {
			break
		}
		at, done = at+width, done+yield
	}
	return n.Pos.File.At(at)
}

// escape measures the escape that starts s: its length in the file, and in the string.
func escape(s string) (width, yield int) {
	if rest := strings.TrimLeft(s[1:], " \t\n"); len(rest) < len(s)-1 {
		return len(s) - len(rest), 0
	}
	if len(s) > 1 {
		if digits := map[byte]int{'x': 2, 'u': 4, 'U': 8}[s[1]]; digits > 0 && len(s) >= 2+digits {
			r := hexRune(s[2 : 2+digits])
			if len(s) >= 12 && s[6:8] == `\u` && utf16.DecodeRune(r, hexRune(s[8:12])) != utf8.RuneError {
				return 12, utf8.UTFMax // JSON's pair of surrogates
			}
			return 2 + digits, len(string(r))
		}
	}
	return 2, 1
}

func hexRune(digits string) rune {
	r, _ := strconv.ParseInt(digits, 16, 32)
	return rune(r)
}

// A Shape is what a key may hold.
type Shape int

// The shapes of a Schema.
const (
	IsText Shape = iota
	IsTexts
	IsNumber
	IsBool
	IsDate
	IsTable
	IsScalar
	IsFormula // text, or a number or true/false written without its quotes
)

// A Schema names the keys that a table may have.
type Schema map[string]Shape

// Check reports the keys of a table that the schema lacks or that hold the wrong thing, and gives
// the table without them, so that its reader need not look again.
func (s Schema) Check(table *Node, ds *Diagnostics) *Node {
	sound := &Node{Key: table.Key, KeyPos: table.KeyPos, Pos: table.Pos}
	if !Expect(table, IsTable, ds) {
		return sound
	}
	for _, entry := range table.Children {
		shape, ok := s[entry.Key]
		if !ok {
			ds.Add(UnknownKey(entry, s.Keys()))
		} else if Expect(entry, shape, ds) {
			sound.add(entry)
		}
	}
	return sound
}

// Keys lists the schema's keys in order.
func (s Schema) Keys() []string {
	keys := make([]string, 0, len(s))
	for key := range s {
		keys = append(keys, key)
	}
	slices.Sort(keys)
	return keys
}

// UnknownKey reports an entry whose key is none of those known.
func UnknownKey(entry *Node, known []string) Diagnostic {
	return entry.KeyPos.Errorf("unknown_key", "unknown key %q", Shorten(entry.Key)).
		Hint("the keys here are %s", Join(known, "and")).Suggest(entry.Key, known)
}

// Expect reports a node that does not have a shape.
func Expect(n *Node, shape Shape, ds *Diagnostics) bool {
	var ok bool
	var want string
	switch shape {
	case IsTexts:
		ok = n.Kind == Array && !slices.ContainsFunc(n.Children, func(c *Node) bool { return c.Kind != String })
		want = `a list of texts, such as ["a", "b"]`
	case IsScalar:
		ok, want = n.Kind == String || n.Kind == Number || n.Kind == Bool, "a number, text, true or false"
	case IsFormula:
		ok, want = n.Kind == String || n.Kind == Number || n.Kind == Bool, "a formula in quotes"
	case IsDate:
		ok, want = (n.Kind == Date || n.Kind == String) && IsDay(n.Text), "a date, such as 2025-06-16"
	default:
		kind := [...]Kind{IsText: String, IsNumber: Number, IsBool: Bool, IsTable: Table}[shape]
		ok, want = n.Kind == kind, kind.String()
	}
	if !ok {
		d := n.Pos.Errorf("wrong_type", "%s must be %s", Shorten(n.Key), want)
		_, err := strconv.ParseFloat(n.Text, 64)
		if n.Kind == String && (shape == IsNumber && err == nil || shape == IsBool && (n.Text == "true" || n.Text == "false")) {
			d = d.Hint("write it without quotes")
		}
		ds.Add(d)
	}
	return ok
}

// Require reports the keys that a table lacks.
func Require(table *Node, ds *Diagnostics, keys ...string) {
	for _, key := range keys {
		if table.Get(key) == nil {
			ds.Add(table.Pos.Errorf("missing_key", "%s is missing", key))
		}
	}
}

// IsDay reports whether s is a date of the form 2025-06-16. Such dates sort as text.
func IsDay(s string) bool {
	_, err := time.Parse(time.DateOnly, s)
	return err == nil
}

// Spelling is equal for nodes that hold the same value, however it was written.
func (n *Node) Spelling() string {
	switch {
	case n == nil:
		return ""
	case n.Kind == Number:
		return strconv.FormatFloat(n.Number, 'g', -1, 64)
	case n.Kind == String:
		return strconv.Quote(strings.Join(strings.Fields(n.Text), " "))
	case n.Kind != Table && n.Kind != Array:
		return n.Text
	}
	parts := make([]string, len(n.Children))
	for i, child := range n.Children {
		if parts[i] = child.Spelling(); n.Kind == Table {
			parts[i] = child.Key + "=" + parts[i]
		}
	}
	if n.Kind == Table {
		slices.Sort(parts)
	}
	return "[" + strings.Join(parts, ",") + "]"
}
