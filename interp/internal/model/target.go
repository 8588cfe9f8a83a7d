package model

import (
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/unit"
)

// A Target is a quantity as a case names it: for one item of its list, or, if Item is empty, for all.
type Target struct {
	*Quantity
	Item string
}

// String gives the name as users write it.
func (t Target) String() string {
	if t.Item == "" {
		return t.Name
	}
	return t.List + "." + t.Item + t.Name[len(t.List):]
}

// Find reads a name such as a.b, or list.item.b. Letter case counts only where two names differ by it.
func (c *Code) Find(name string) (Target, bool) {
	name = source.Trim(name)
	if q := c.findLoosely(name); q != nil {
		return Target{Quantity: q}, true
	}
	last := strings.LastIndexByte(name, '.')
	for end := last - 2; end > 0; end-- {
		if name[end] != '.' {
			continue
		}
		item := source.Trim(name[end+1 : last]) // a stray space must not make a second item
		if q := c.findLoosely(name[:end] + name[last:]); q != nil && q.List != "" && item != "" {
			return Target{q, item}, true
		}
	}
	return Target{}, false
}

func (c *Code) findLoosely(name string) *Quantity {
	if q := c.quantities[name]; q != nil {
		return q
	}
	return c.folded()[strings.ToLower(name)]
}

// Unknown reports a name that Find does not know.
func (c *Code) Unknown(name string, at source.Pos) source.Diagnostic {
	message, suggestion := names{c}.Missing(name, name)
	for list := range c.Lists {
		if rest, ok := strings.CutPrefix(name, list+"."); ok && suggestion == "" && strings.Contains(rest, ".") {
			_, suggestion = names{c}.Missing(list+rest[strings.LastIndexByte(rest, '.'):], "")
		}
	}
	d := at.Errorf("unknown_name", "%s in %s", message, c.Name)
	d.Suggestion = suggestion
	return d
}

// Select gives the quantities that a scope or a citation stands for, in the Code's order. A scope may
// be one item of a list.
func (c *Code) Select(name string) []Target {
	name = source.Trim(name)
	scope := strings.ToLower(strings.TrimSuffix(name, ".")) + "."
	var inScope, ofItem, cited []Target
	for _, q := range c.Quantities() {
		switch {
		case strings.HasPrefix(strings.ToLower(q.Name), scope):
			inScope = append(inScope, Target{Quantity: q})
		case q.List != "" && strings.HasPrefix(name, q.List+"."):
			ofItem = append(ofItem, Target{q, name[len(q.List)+1:]})
		case Cites(q.Cite, name) || slices.ContainsFunc(q.Cases, func(c *Case) bool { return Cites(c.Cite, name) }):
			cited = append(cited, Target{Quantity: q})
		}
	}
	if inScope != nil {
		return inScope
	}
	return append(ofItem, cited...)
}

// A Given is a value for a quantity, as a user typed it.
type Given struct {
	Name, Value string
	Origin      Origin
}

// An Origin says where a Given was written.
type Origin struct {
	name, value source.Pos
	// set is the table or line that holds it. One set may not give a quantity twice.
	set  source.Pos
	mark unit.Decimal
}

// Errorf makes an error at the value, or at no place if it came from none.
func (o Origin) Errorf(kind, format string, args ...any) source.Diagnostic {
	if o.value.File == nil {
		return source.Location{}.Errorf(kind, format, args...)
	}
	return o.value.Errorf(kind, format, args...)
}

// WithPoint is the origin of a value whose decimal mark is known to be a point.
func (o Origin) WithPoint() Origin {
	o.mark = unit.Point
	return o
}

// GivenAt makes a Given that was typed as text.
func GivenAt(name, value string, nameAt, valueAt, set source.Pos) Given {
	return Given{name, value, Origin{nameAt, valueAt, set, unit.Unsure}}
}

// Givens reads a table of values. A null is left out, as a blank cell is.
func Givens(table *source.Node, ds *source.Diagnostics) []Given {
	var all []Given
	for _, leaf := range Leaves(table) {
		switch leaf.Kind {
		case source.Null:
		case source.Array:
			ds.Add(leaf.Pos.Errorf("wrong_type", "%s must be one number, text, true or false", source.Shorten(leaf.Name)).
				Hint("give each item of a list a name, as in %s.first.…", source.Shorten(leaf.Name)))
		default:
			all = append(all, Given{leaf.Name, leaf.Text, Origin{leaf.KeyPos, leaf.Pos, table.Pos, MarkOf(leaf.Node)}})
		}
	}
	return all
}

// A Bound is a Given that has been read.
type Bound struct {
	Target
	Value Value
	// Typed is the value as it was written, at At.
	Typed string
	At    source.Pos
}

// MaxFaults is how many faults of one case are reported. Suggestions for more would take long.
const MaxFaults = 50

// Bind reads given values. Where two name one target, the later takes the earlier's place. A value for
// all of a list's items also takes the place of those that an earlier file gave for single items.
func (c *Code) Bind(given []Given) ([]Bound, error) {
	var ds source.Diagnostics
	var all []Bound
	index, sets := map[Target]int{}, map[Target]source.Pos{}
	for _, g := range given {
		if len(ds) >= MaxFaults {
			break
		}
		o := g.Origin
		if o.name.File == nil {
			line := &source.File{Name: "given", Text: g.Name + "=" + g.Value}
			o.name, o.value = line.At(0), line.At(len(g.Name)+1)
		}
		t, ok := c.Find(g.Name)
		if !ok {
			ds.Add(c.Unknown(g.Name, o.name))
			continue
		}
		value, err := t.Parse(g.Value, "", o.mark)
		if err != nil {
			ds.Add(o.value.Errorf("bad_value", "%s: %v", t, err))
		}
		if o.set.File != nil && sets[t] == o.set {
			ds.Add(o.name.Errorf("repeated_key", "%s is given twice", t))
		}
		if _, again := index[t]; !again {
			index[t], all = len(all), append(all, Bound{})
		}
		all[index[t]], sets[t] = Bound{t, value, g.Value, o.value}, o.set
		for i := 0; t.List != "" && t.Item == "" && i < len(all); i++ {
			if item := all[i].Target; item.Quantity == t.Quantity && sets[item] != o.set {
				all[i] = Bound{item, value, g.Value, o.value}
			}
		}
	}
	return all, ds.Err()
}
