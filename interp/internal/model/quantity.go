package model

import (
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// Types are the values of a quantity's type.
var Types = []string{"number", "integer", "bool", "text"}

// A Quantity is an input or a rule, as the stacked layers leave it.
type Quantity struct {
	*Draft
	Name string
	// List names the list that the quantity belongs to, if any.
	List                               string
	About, Cite, Symbol, Unit, Reading string
	Objectives                         []string
	Input, Requirement, Integer        bool
	Range                              Range
	// Declared is the type and choices as written. Sort gives them for rules that declare none.
	Declared expr.Sort
	Default  *Value

	// A rule has a Value or Cases. Call Check before reading the trees of its formulas.
	Applies, Value *Formula
	With           []Replacement
	Cases          []*Case
	// Precedence lists the indices of the cases that have a condition, each before those that it prevails over.
	Precedence []int

	code      *Code
	faults    source.Diagnostics
	checked   sync.Once
	sort      expr.Sort
	inference progress

	quantitiesRead, tablesRead []string
}

// A Formula is one expression of a rule.
type Formula struct {
	Setting
	// Address is that of its setting, which the formulas of one `with` share.
	Address string
	// Root is nil if the formula is at fault.
	Root *expr.Node

	parsed bool
}

// A Replacement is one entry of a `with`.
type Replacement struct {
	Name string
	*Formula
}

// At is where the quantity is defined.
func (q *Quantity) At() source.Pos { return q.History[0].Node.KeyPos }

// Article is the Article that the quantity cites, or else that of its file.
func (q *Quantity) Article() string {
	if article := ArticleOf(q.Cite); article != "" {
		return article
	}
	return q.History[0].Article
}

// Formulas lists all of a rule's formulas.
func (q *Quantity) Formulas() []*Formula {
	all := []*Formula{q.Applies, q.Value}
	for _, r := range q.With {
		all = append(all, r.Formula)
	}
	for _, c := range q.Cases {
		all = append(all, c.When, c.Value)
		for _, r := range c.With {
			all = append(all, r.Formula)
		}
	}
	return slices.DeleteFunc(all, func(f *Formula) bool { return f == nil })
}

func (c *Code) newQuantity(d *Draft, ds *source.Diagnostics) *Quantity {
	s := d.Settings
	q := &Quantity{Draft: d, Name: d.History[0].Name, code: c,
		About: s["about"].Value(), Cite: s["cite"].Value(), Symbol: s["symbol"].Value(), Unit: s["unit"].Value(), Reading: s["reading"].Value(),
		Objectives: s["objectives"].Texts(), Requirement: s["requirement"].IsTrue(),
		Applies: s.formula("applies"), Value: s.formula("value"), With: s.replacements("with", ds)}
	if cut := strings.LastIndexByte(q.Name, '.'); cut > 0 && c.Lists[q.Name[:cut]] != nil {
		if q.List = q.Name[:cut]; q.Name[cut+1:] == "name" {
			ds.Add(q.At().Errorf("bad_name", "in a list, name is the item's own name"))
		}
	}
	q.readCases(ds)
	q.Input = q.Value == nil && len(q.Cases) == 0 && d.History[0].Section == DefineInput
	q.readType(ds)
	q.readRange(ds)
	q.checkKeys(ds)
	if n := s["default"]; n.Node != nil && q.Input && q.Declared.Type != expr.Unknown {
		value, err := q.Parse(n.Text, "", MarkOf(n.Node))
		if q.Default = &value; err != nil {
			ds.Add(n.Pos.Errorf("bad_value", "the default is refused: %v", err))
		}
	}
	return q
}

func (s Settings) formula(address string) *Formula {
	if setting, ok := s[address]; ok {
		return &Formula{Setting: setting, Address: address}
	}
	return nil
}

func (s Settings) replacements(address string, ds *source.Diagnostics) []Replacement {
	var all []Replacement
	with := s[address]
	for _, leaf := range Leaves(with.Node) {
		name := expr.Absolute(with.Entry.Scope, leaf.Name)
		if slices.ContainsFunc(all, func(r Replacement) bool { return r.Name == name }) {
			ds.Add(leaf.KeyPos.Errorf("repeated_key", "%s is replaced twice", name))
		} else if source.Expect(leaf.Node, source.IsFormula, ds) {
			all = append(all, Replacement{name, &Formula{Setting: Setting{leaf.Node, with.Entry}, Address: address}})
		}
	}
	return all
}

func (q *Quantity) checkKeys(ds *source.Diagnostics) {
	s, at := q.Settings, q.Last().Node.KeyPos
	schema, what, required := RuleSchema, "a rule", []string{"about", "cite"}
	if q.Input {
		schema, what, required = InputSchema, "an input", required[:1]
	}
	for _, key := range required {
		if strings.TrimSpace(s[key].Value()) == "" {
			ds.Add(at.Errorf("missing_key", "%s has no %s", q.Name, key))
		}
	}
	for address, setting := range s {
		if _, ok := schema[address]; !ok && !strings.Contains(address, ".") {
			ds.Add(setting.KeyPos.Errorf("unknown_key", "%s is %s, and takes no %s", q.Name, what, address))
		}
	}
	switch {
	case q.Value != nil && len(q.Cases) > 0:
		ds.Add(q.Value.KeyPos.Errorf("bad_rule", "%s has both a value and cases", q.Name).Hint("make the value a case with otherwise = true"))
	case q.Value == nil && len(q.Cases) == 0 && !q.Input:
		ds.Add(at.Errorf("missing_key", "%s has neither a value nor cases", q.Name))
	case q.Input && s["type"].Node == nil && s["choices"].Node == nil:
		ds.Add(at.Errorf("missing_key", "%s has no type", q.Name).Hint("give it type = \"number\", \"integer\", \"bool\" or \"text\", or choices"))
	}
}

func (q *Quantity) readType(ds *source.Diagnostics) {
	if n := q.Settings["type"]; n.Node != nil {
		q.Integer = n.Text == "integer"
		if i := slices.Index(Types, n.Text); i >= 0 {
			q.Declared.Type = [...]expr.Type{expr.Number, expr.Number, expr.Bool, expr.Text}[i]
		} else {
			ds.Add(n.Pos.Errorf("bad_value", "a type is %s", source.Join(Types, "or")).Suggest(n.Text, Types))
		}
	}
	implies := func(key string, t expr.Type) {
		if n := q.Settings[key]; n.Node == nil || n.Kind == source.Bool && !n.IsTrue() {
			return
		} else if q.Declared.Type == expr.Unknown {
			q.Declared.Type = t
		} else if q.Declared.Type != t {
			ds.Add(n.KeyPos.Errorf("type", "%s is for %s, and %s is %s", key, t, q.Name, q.Declared.Type))
		}
	}
	implies("choices", expr.Text)
	implies("requirement", expr.Bool)
	for _, key := range []string{"unit", "min", "max", "above", "below"} {
		implies(key, expr.Number)
	}
	choices := q.Settings["choices"]
	if choices.Node != nil && len(choices.Children) == 0 {
		ds.Add(choices.Pos.Errorf("bad_value", "there are no choices"))
	}
	for _, choice := range choices.Entries() {
		if slices.Contains(q.Declared.Choices, choice.Text) {
			ds.Add(choice.Pos.Errorf("bad_value", "the choice %q is given twice", source.Shorten(choice.Text)))
		}
		q.Declared.Choices = append(q.Declared.Choices, choice.Text)
	}
}

func (q *Quantity) readRange(ds *source.Diagnostics) {
	var last Setting
	bound := func(closed, open string, none float64) (float64, bool) {
		switch c, o := q.Settings[closed], q.Settings[open]; {
		case c.Node != nil && o.Node != nil:
			ds.Add(o.KeyPos.Errorf("bad_rule", "give %s or %s, not both", closed, open))
		case c.Node != nil:
			last = c
			return c.Number, false
		case o.Node != nil:
			last = o
			return o.Number, true
		}
		return none, false
	}
	r := &q.Range
	r.Low, r.LowOpen = bound("min", "above", math.Inf(-1))
	r.High, r.HighOpen = bound("max", "below", math.Inf(1))
	if r.Low > r.High || r.Low == r.High && (r.LowOpen || r.HighOpen) {
		ds.Add(last.Pos.Errorf("bad_value", "no number is %s", r))
	}
}
