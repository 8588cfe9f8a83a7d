package source

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// maxNesting bounds keys within keys, and so every walk over a tree of Nodes.
const maxNesting = 32

// ParseTOML gives the file's top-level table.
//
// It builds on go-toml's syntax tree rather than on a decoder, because only the tree has the
// position of every key and array element, and a number's digits as they were written.
func ParseTOML(file *File) (*Node, error) {
	root := &Node{Pos: file.At(0), KeyPos: file.At(0)}
	b := tomlBuilder{file: file}
	// Word processors indent with no-break spaces. Two spaces keep the offsets.
	b.parser.Reset([]byte(outsideStrings(file.Text, "\u00a0", "  ")))
	for table := root; b.parser.NextExpression(); {
		switch e := b.parser.Expression(); e.Kind {
		case unstable.KeyValue:
			b.assign(table, e, 0)
		case unstable.Table:
			table = b.header(root, e)
		case unstable.ArrayTable:
			key := e.Key()
			key.Next()
			b.faults.Add(b.pos(key.Node()).Errorf("syntax", "[[ ]] tables are not used here").
				Hint("give each its own name, as in [%s.first]", key.Node().Data))
			table = &Node{}
		default:
		}
	}
	if fault := (*unstable.ParserError)(nil); errors.As(b.parser.Error(), &fault) {
		// The highlight is a slice of the input, so its spare capacity tells where it starts.
		at := len(file.Text)
		if fault.Highlight != nil {
			at = cap(b.parser.Data()) - cap(fault.Highlight)
		}
		d := file.At(at).Errorf("syntax", "this is not valid TOML: %s", fault.Message)
		switch {
		case strings.ContainsAny(d.Excerpt, "“”‘’"):
			d = d.Hint(`TOML needs straight quotes (") around text`)
		case strings.Contains(d.Excerpt, "="):
			d = d.Hint(`text, formulas and numbers with units go in quotes; decimals take a point`)
		}
		b.faults.Add(d)
	}
	return root, b.faults.Err()
}

// outsideStrings replaces old with replacement on each line, up to its first quote.
func outsideStrings(text, old, replacement string) string {
	if !strings.Contains(text, old) {
		return text
	}
	var b strings.Builder
	for line := range strings.Lines(text) {
		quote := strings.IndexAny(line, `"'`)
		if quote < 0 {
			quote = len(line)
		}
		b.WriteString(strings.ReplaceAll(line[:quote], old, replacement) + line[quote:])
	}
	return b.String()
}

type tomlBuilder struct {
	file   *File
	parser unstable.Parser
	faults Diagnostics
}

func (b *tomlBuilder) pos(n *unstable.Node) Pos { return b.file.At(int(n.Raw.Offset)) }

// descend follows a dotted key to the table that holds its last part, and gives a node for that part.
func (b *tomlBuilder) descend(table *Node, keys unstable.Iterator) (parent, last *Node) {
	for depth := 0; keys.Next(); depth++ {
		at := b.pos(keys.Node())
		last = &Node{Key: string(keys.Node().Data), KeyPos: at, Pos: at}
		if keys.IsLast() {
			break
		}
		switch known := table.Get(last.Key); {
		case depth >= maxNesting:
			b.faults.Add(tooDeep(at))
			return &Node{}, last
		case known == nil:
			table.add(last)
			table = last
		case known.Kind != Table:
			b.faults.Add(repeated(last, known))
			return &Node{}, last
		default:
			table = known
		}
	}
	return table, last
}

func (b *tomlBuilder) header(root *Node, e *unstable.Node) *Node {
	parent, table := b.descend(root, e.Key())
	switch known := parent.Get(table.Key); {
	case known == nil:
		parent.add(table)
	case known.Kind != Table || known.closed:
		b.faults.Add(repeated(table, known))
	default:
		table = known
	}
	table.closed = true
	return table
}

func (b *tomlBuilder) assign(table *Node, e *unstable.Node, depth int) {
	parent, entry := b.descend(table, e.Key())
	if known := parent.Get(entry.Key); known != nil {
		b.faults.Add(repeated(entry, known))
		return
	}
	b.fill(entry, e.Value(), depth)
	parent.add(entry)
}

func (b *tomlBuilder) fill(n *Node, value *unstable.Node, depth int) {
	if value.Raw.Length > 0 {
		n.Pos = b.pos(value)
	}
	if depth > maxNesting {
		b.faults.Add(tooDeep(n.Pos))
		return
	}
	switch value.Kind {
	case unstable.InlineTable:
		n.closed = true
		for entries := value.Children(); entries.Next(); {
			b.assign(n, entries.Node(), depth+1)
		}
	case unstable.Array:
		n.Kind = Array
		for elements := value.Children(); elements.Next(); {
			element := &Node{Key: n.Key, KeyPos: n.KeyPos, Pos: n.Pos}
			b.fill(element, elements.Node(), depth+1)
			n.Children = append(n.Children, element)
		}
	case unstable.String:
		n.Kind, n.Text = String, string(value.Data)
	case unstable.Bool:
		n.Kind, n.Text = Bool, string(value.Data)
	case unstable.Integer, unstable.Float:
		b.faults.Add(n.setNumber(strings.ReplaceAll(string(value.Data), "_", "")))
	default:
		n.Kind, n.Text = Date, string(value.Data)
	}
}

func (n *Node) setNumber(text string) error {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return n.Pos.Errorf("bad_value", "%s is not a finite decimal number", Shorten(text))
	}
	n.Kind, n.Text, n.Number = Number, text, x
	return nil
}

func repeated(again, first *Node) Diagnostic {
	return again.KeyPos.Errorf("repeated_key", "%s is given twice; the first is on line %d", Shorten(again.Key), first.KeyPos.Location().Line)
}

func tooDeep(at Pos) Diagnostic {
	return at.Errorf("limit", "keys are nested deeper than the limit of %d", maxNesting)
}
