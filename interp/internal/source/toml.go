package source

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"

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
	b.parser.Reset([]byte(plainSpaces(file.Text)))
	for table := root; b.parser.NextExpression(); {
		switch e := b.parser.Expression(); e.Kind {
		case unstable.KeyValue:
			b.assign(table, e, 0)
		case unstable.Table:
			table = b.header(root, e)
		case unstable.ArrayTable:
			b.faults.Add(b.arrayTable(e.Key()))
			table = &Node{}
		default:
		}
	}
	if fault := (*unstable.ParserError)(nil); errors.As(b.parser.Error(), &fault) {
		b.faults.Add(b.syntaxFault(fault))
	}
	return root, b.faults.Err()
}

// lexemes finds comments, strings, the opening of a long string that is never closed, and the
// no-break spaces outside all these.
var lexemes = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`#.*|(?s:"""(?:\\.|[^\\])*?"{3,5}|'''.*?'{3,5})|"""|'''|"(?:\\.|[^"\\\n])*"|'[^'\n]*'|[\x{a0}\x{202f}]`)
})

// plainSpaces replaces the no-break spaces that word processors put in, and keeps the offsets.
func plainSpaces(text string) string {
	if !strings.Contains(text, "\u00a0") && !strings.Contains(text, "\u202f") {
		return text
	}
	return lexemes().ReplaceAllStringFunc(text, func(lexeme string) string {
		if Trim(lexeme) == "" {
			return strings.Repeat(" ", len(lexeme))
		}
		return lexeme
	})
}

func (b *tomlBuilder) syntaxFault(fault *unstable.ParserError) Diagnostic {
	text := b.file.Text
	if strings.Contains(fault.Message, "not terminated") {
		for _, span := range lexemes().FindAllStringIndex(text, -1) {
			if opening := text[span[0]:span[1]]; opening == `"""` || opening == "'''" {
				return b.file.At(span[0]).Errorf("syntax", "this is not valid TOML: this text has no closing %s", opening)
			}
		}
	}
	// The highlight is a slice of the input, so its spare capacity tells where it starts.
	at := len(text)
	if fault.Highlight != nil {
		at = cap(b.parser.Data()) - cap(fault.Highlight)
	}
	message := fault.Message
	if r, size := utf8.DecodeRuneInString(text[b.file.At(at).Offset:]); size > 1 { // the parser names only the first byte
		message = strings.Replace(message, fmt.Sprintf("%#U", text[at]), fmt.Sprintf("%#U", r), 1)
	}
	d := b.file.At(at).Errorf("syntax", "this is not valid TOML: %s", message)
	switch {
	case strings.Contains(message, "escape"):
		return d.Hint(`write \\ for a backslash, or put the text in single quotes`)
	case strings.ContainsAny(d.Excerpt, "“”‘’"):
		return d.Hint(`TOML needs straight quotes (") around text`)
	case strings.Contains(d.Excerpt, "="):
		return d.Hint(`text, formulas and numbers with units go in quotes; decimals take a point`)
	}
	return d
}

func (b *tomlBuilder) arrayTable(keys unstable.Iterator) Diagnostic {
	keys.Next()
	at, end := b.pos(keys.Node()), 0
	for more := true; more; more = keys.Next() {
		end = int(keys.Node().Raw.Offset + keys.Node().Raw.Length)
	}
	return at.Errorf("syntax", "[[ ]] tables are not used here").
		Hint("give each its own name, as in [%s.first]", Shorten(b.file.Text[at.Offset:end]))
}

type tomlBuilder struct {
	file   *File
	parser unstable.Parser
	faults Diagnostics
	passed int // the end of the last key or value
}

// pos gives where a node starts, and moves past it. The parser has no position for an array, which
// starts at the next bracket outside a comment.
func (b *tomlBuilder) pos(n *unstable.Node) Pos {
	start, length := int(n.Raw.Offset), int(n.Raw.Length)
	switch n.Kind {
	case unstable.InlineTable:
		length = 1
	case unstable.Array:
		start, length = b.passed, 1
		for text, comment := b.file.Text, false; start < len(text) && (comment || text[start] != '['); start++ {
			comment = text[start] == '#' || comment && text[start] != '\n'
		}
	default:
	}
	b.passed = start + length
	return b.file.At(start)
}

// descend follows a dotted key to the table that holds its last part, and gives a node for that part.
func (b *tomlBuilder) descend(table *Node, keys unstable.Iterator) (parent, last *Node) {
	for depth := 0; keys.Next(); depth++ {
		at := b.pos(keys.Node())
		key, raw := keys.Node().Data, keys.Node().Raw
		name := b.file.Text[raw.Offset : raw.Offset+raw.Length]
		if name != string(key) { // it is quoted
			name = string(key)
		}
		if known := table.Get(name); known != nil && known.Kind == Table && depth < maxNesting && !keys.IsLast() {
			table = known
			continue
		}
		if last = (&Node{Key: name, KeyPos: at, Pos: at}); keys.IsLast() {
			break
		}
		switch known := table.Get(last.Key); {
		case depth >= maxNesting:
			b.faults.Add(tooDeep(at))
			return &Node{}, last
		case known == nil:
			table.add(last)
			table = last
		default:
			b.faults.Add(repeated(last, known))
			return &Node{}, last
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
	n.Pos = b.pos(value)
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
			element := &Node{Key: n.Key, KeyPos: n.KeyPos}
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
