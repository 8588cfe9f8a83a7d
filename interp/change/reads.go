package change

import (
	"crypto/sha256"
	"encoding/hex"
	"maps"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/table"
)

// A reading is something that a formula reads: a quantity, a table's column, or a list's items.
type reading struct {
	// op is expr.Lookup for a table and expr.Items for a list.
	op           expr.Op
	name, column string
}

func (r reading) String() string {
	switch r.op {
	case expr.Lookup:
		return strings.TrimSuffix(tablePrefix+r.name+"."+r.column, ".")
	case expr.Items:
		return "the items of " + r.name
	default:
		return r.name
	}
}

// excerptMark starts the digest of an excerpt, which says nothing of the complete table.
const excerptMark = "excerpt "

// digest hashes all that can move the result of a reading, short of what it reads in turn. It is empty
// if the code has no such thing. Pins hold these, so what goes into them is part of that format.
func (r reading) digest(code *model.Code) string {
	const length = 6
	var lines []string
	mark := ""
	switch r.op {
	case expr.Lookup:
		t, _ := code.Table(r.name) // a table that does not build is reported by whoever loads it
		if t == nil {
			return ""
		}
		if lines = columnLines(t, r.column); t.Excerpt {
			mark, lines = excerptMark, append(lines, t.Base.Layer)
		}
	case expr.Items:
		list := code.Lists[r.name]
		if list == nil {
			return ""
		}
		if list.Rows != nil {
			items, _ := code.RowItems(list) // as above
			lines = []string{"rows " + strings.Join(items, "\x00")}
		}
	default:
		q := code.Quantity(r.name)
		if q == nil {
			return ""
		}
		for address := range q.Settings {
			if model.IsDescription(address) {
				continue
			}
			if meaning := q.Settings.Meaning(address); meaning != "" {
				lines = append(lines, address+" "+meaning)
			}
		}
	}
	slices.Sort(lines)
	sum := sha256.Sum256([]byte(strings.Join(lines, "\n")))
	return mark + hex.EncodeToString(sum[:length])
}

// columnLines spells one column of a table, or all of them if the table is read across.
func columnLines(t *table.Table, column string) []string {
	var lines []string
	for address, n := range t.Settings() {
		// Marks and the columns' own settings show in the cells and units below.
		if meaning := table.SettingMeaning(address, n); meaning != "" && !table.Describes(address) && !strings.Contains(address, ".") {
			lines = append(lines, address+" "+meaning)
		}
	}
	for i := range t.Columns {
		if column != "" && i != t.ColumnIndex(column) {
			continue
		}
		identity := t.ColumnIdentity(i)
		lines = append(lines, identity+" in "+t.Columns[i].Unit)
		for _, row := range t.Rows {
			if meaning := t.Meaning(i, row.Cells[i]); meaning != "" || !t.Excerpt || len(t.Linear) > 0 {
				lines = append(lines, row.Identity()+identity+" "+meaning)
			}
		}
	}
	return lines
}

// allReadings has a quantity and all that it leads to, whatever `with` replaces.
func allReadings(code *model.Code, q *model.Quantity) map[reading]bool {
	readings := map[reading]bool{}
	for name := range code.Reach(q) {
		readings[reading{name: name}] = true
		for _, f := range code.Quantity(name).Formulas() {
			if f.Root == nil {
				continue
			}
			f.Root.Walk(func(n *expr.Node) {
				if n.Op == expr.Lookup || n.Op == expr.Items {
					readings[reading{n.Op, n.Name, n.Column}] = true
				}
			})
		}
	}
	return readings
}

// A readWalk follows formulas from a rule to the readings that have moved.
type readWalk struct {
	code  *model.Code
	moved func(reading) bool
	known map[reading]bool
}

func newReadWalk(code *model.Code, moved func(reading) bool) *readWalk {
	return &readWalk{code, moved, map[reading]bool{}}
}

func (w *readWalk) hasMoved(r reading) bool {
	moved, ok := w.known[r]
	if !ok {
		moved = w.moved(r)
		w.known[r] = moved
	}
	return moved
}

// A readStep is a reading, reached under some `with`.
type readStep struct {
	reading
	replaced replacedNames
	from     *readStep
}

// replacedNames are those that a `with` replaces. One is true if it is replaced only for the rule's own
// item of a list, so that a macro still reaches it in the others.
type replacedNames map[string]bool

func (s *readStep) path() []string {
	if s == nil {
		return nil
	}
	return append(s.from.path(), s.String())
}

// paths gives a shortest path to each moved reading that a rule reaches by way of no other.
func (w *readWalk) paths(start *model.Quantity) [][]string {
	type visit struct {
		reading
		replaced string
	}
	var paths [][]string
	seen := map[visit]bool{}
	for pending := w.next(&readStep{reading: reading{name: start.Name}}); len(pending) > 0; pending = pending[1:] {
		step := pending[0]
		moved, key := w.hasMoved(step.reading), visit{reading: step.reading}
		if q := w.code.Quantity(step.name); !moved && q != nil && len(step.replaced) > 0 {
			key.replaced = step.replaced.within(w.code.Reach(q))
		}
		switch {
		case seen[key]:
		case moved:
			paths = append(paths, step.path())
		default:
			pending = append(pending, w.next(step)...)
		}
		seen[key] = true
	}
	return paths
}

// within spells the replacements that can matter to a rule.
func (r replacedNames) within(reach map[string]bool) string {
	var names []string
	for name, ownItem := range r {
		if reach[name] && ownItem {
			names = append(names, name+"'")
		} else if reach[name] {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return strings.Join(names, " ")
}

// next lists what a step reads itself.
func (w *readWalk) next(from *readStep) []*readStep {
	q := w.code.Quantity(from.name)
	if q == nil || from.op == expr.Lookup || from.op == expr.Items {
		return nil
	}
	_ = q.Check() // a formula at fault reads nothing
	var steps []*readStep
	follow := func(f *model.Formula, replaced replacedNames) {
		if f == nil || f.Root == nil {
			return
		}
		f.Root.Walk(func(n *expr.Node) {
			if n.Op == expr.Lookup || n.Op == expr.Items {
				steps = append(steps, &readStep{reading{n.Op, n.Name, n.Column}, nil, from})
			}
			inner := replaced
			if n.Op == expr.Ref && n.Var != "" {
				inner = maps.Clone(replaced)
				maps.DeleteFunc(inner, func(_ string, ownItem bool) bool { return ownItem })
			}
			if _, cut := inner[n.Name]; n.Op == expr.Ref && !cut {
				steps = append(steps, &readStep{reading{name: n.Name}, inner, from})
			}
		})
	}
	enter := func(with []model.Replacement, outer replacedNames) replacedNames {
		if len(with) == 0 {
			return outer
		}
		inner := replacedNames{}
		maps.Copy(inner, outer)
		for _, r := range with {
			follow(r.Formula, outer)
			target := w.code.Quantity(r.Name)
			inner[r.Name] = target != nil && target.List != "" && target.List == q.List
		}
		return inner
	}
	inner := enter(q.With, from.replaced)
	follow(q.Applies, inner)
	follow(q.Value, inner)
	for _, c := range q.Cases {
		follow(c.When, inner)
		follow(c.Value, enter(c.With, inner))
	}
	return steps
}
