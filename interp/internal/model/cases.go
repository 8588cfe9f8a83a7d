package model

import (
	"math/bits"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/source"
)

// MaxCases lets a set of cases be one machine word.
const MaxCases = 64

// A Case is one case of a rule.
type Case struct {
	Name, About, Cite, Reading string
	// When is nil for the otherwise case, and Value for a case that has Refer.
	When, Value *Formula
	Refer       string
	With        []Replacement
	// Over has a bit for each case that this one prevails over, however indirectly.
	Over uint64
	// Outcome is the setting of its value or refer.
	Outcome Setting
}

func (q *Quantity) readCases(ds *source.Diagnostics) {
	names := q.Draft.Cases
	if len(names) > MaxCases {
		ds.Add(q.At().Errorf("limit", "%s has more cases than the limit of %d", q.Name, MaxCases).Hint("use a table"))
		names = names[:MaxCases]
	}
	fallback := ""
	for i, name := range names {
		c := q.readCase(name, ds)
		q.Cases = append(q.Cases, c)
		otherwise := q.Settings[caseAddress(name)+"otherwise"]
		switch {
		case c.When != nil:
			q.Precedence = append(q.Precedence, i)
		case fallback != "" && otherwise.IsTrue():
			ds.Add(otherwise.KeyPos.Errorf("bad_rule", "%s has two otherwise cases, %s and %s", q.Name, fallback, name))
		default:
			fallback = name
		}
	}
	for _, c := range q.Cases {
		q.readOver(c, names, ds)
	}
	for k, via := range q.Cases {
		for _, c := range q.Cases {
			if c.Over&(1<<k) != 0 {
				c.Over |= via.Over
			}
		}
	}
	for i, c := range q.Cases {
		if c.Over&(1<<i) != 0 {
			ds.Add(q.Settings[caseAddress(c.Name)+"over"].KeyPos.Errorf("cycle", "the case %s of %s prevails over itself, by way of over", c.Name, q.Name))
			break
		}
	}
	// A case prevails over more cases than any case under it. Names break ties, so that order cannot.
	slices.SortFunc(q.Precedence, func(i, j int) int {
		if more := bits.OnesCount64(q.Cases[j].Over) - bits.OnesCount64(q.Cases[i].Over); more != 0 {
			return more
		}
		return strings.Compare(q.Cases[i].Name, q.Cases[j].Name)
	})
}

func (q *Quantity) readCase(name string, ds *source.Diagnostics) *Case {
	s, prefix := q.Settings, caseAddress(name)
	c := &Case{Name: name, About: s[prefix+"about"].Value(), Cite: s[prefix+"cite"].Value(), Reading: s[prefix+"reading"].Value(),
		When: s.formula(prefix + "when"), Value: s.formula(prefix + "value"), Refer: s[prefix+"refer"].Value(),
		With: s.replacements(prefix+"with", ds), Outcome: s[prefix+"refer"]}
	if (c.When != nil) == s[prefix+"otherwise"].IsTrue() {
		ds.Add(q.caseAt(name).Errorf("bad_rule", "the case %s needs either when or otherwise = true", name))
	}
	if (c.Value != nil) == (strings.TrimSpace(c.Refer) != "") {
		ds.Add(q.caseAt(name).Errorf("bad_rule", "the case %s needs either a value or refer", name))
	}
	if c.Value != nil {
		c.Outcome = c.Value.Setting
	}
	return c
}

// caseAt is where a case was last written.
func (q *Quantity) caseAt(name string) source.Pos {
	for _, e := range slices.Backward(q.History) {
		if n := e.Node.Get("cases").Get(name); n != nil {
			return n.KeyPos
		}
	}
	return q.At()
}

func (q *Quantity) readOver(c *Case, names []string, ds *source.Diagnostics) {
	over := q.Settings[caseAddress(c.Name)+"over"]
	if len(over.Entries()) > 0 && c.When == nil {
		ds.Add(over.KeyPos.Errorf("bad_rule", "an otherwise case holds only when no other does, so it cannot prevail over one"))
	}
	q.markOver(c, over, names, map[string]bool{}, ds)
}

// markOver looks through a case that a later layer repealed, to those that it prevailed over.
func (q *Quantity) markOver(c *Case, over Setting, names []string, seen map[string]bool, ds *source.Diagnostics) {
	for _, other := range over.Entries() {
		if i := slices.Index(names, other.Text); i >= 0 {
			c.Over |= 1 << i
			continue
		}
		var last Setting
		repealed := false
		for _, e := range q.History {
			n := e.Node.Get("cases").Get(other.Text)
			if n.Get("over") != nil {
				last = Setting{n.Get("over"), e}
			}
			repealed = repealed || n != nil
		}
		if !repealed || q.lacked(over.Entry, other.Text) {
			ds.Add(other.Pos.Errorf("unknown_name", "%s has no case %s", q.Name, source.Shorten(other.Text)).Suggest(other.Text, names))
		} else if !seen[other.Text] {
			seen[other.Text] = true
			q.markOver(c, last, names, seen, ds)
		}
	}
}

// lacked reports that the rule had no such case as an entry left it.
func (q *Quantity) lacked(e *Entry, name string) bool {
	for _, step := range q.code.Steps[q.Name] {
		if step.Entry == e {
			return !slices.Contains(step.After.Cases, name)
		}
	}
	return e == q.Last() // of a derived code
}
