package interp

import (
	"maps"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/unit"
)

// A Quantity describes an input or a rule, as the stacked layers leave it.
type Quantity struct {
	Name    string `json:"name"`
	Input   bool   `json:"input,omitempty"`
	List    string `json:"list,omitempty"`
	About   string `json:"about"`
	Cite    string `json:"cite,omitempty"`
	Article string `json:"article"`
	Symbol  string `json:"symbol,omitempty"`

	Type    Type     `json:"type"`
	Integer bool     `json:"integer,omitempty"`
	Unit    string   `json:"unit,omitempty"`
	Choices []string `json:"choices,omitempty"`
	// Range is in words, such as "at least 0 and at most 90".
	Range       string `json:"range,omitempty"`
	Default     Value  `json:"default,omitzero"`
	Requirement bool   `json:"requirement,omitempty"`

	Applies *Formula      `json:"applies,omitempty"`
	With    []Replacement `json:"with,omitempty"`
	Value   *Formula      `json:"value,omitempty"`
	Cases   []Case        `json:"cases,omitempty"`

	Reading    string   `json:"reading,omitempty"`
	Objectives []string `json:"objectives,omitempty"`
	// Acknowledged has, by kind, the faults of the Code's own text.
	Acknowledged map[string]string `json:"acknowledged,omitempty"`
	// Uses and Tables are what its formulas name; UsedBy are the rules that name it.
	Uses    []string `json:"uses,omitempty"`
	Tables  []string `json:"tables,omitempty"`
	UsedBy  []string `json:"used_by,omitempty"`
	History []Change `json:"history"`
}

// A Case is one case of a rule. It has no When if it is the otherwise case, and no Value if it refers.
type Case struct {
	Name    string        `json:"name"`
	About   string        `json:"about,omitempty"`
	Cite    string        `json:"cite,omitempty"`
	When    *Formula      `json:"when,omitempty"`
	Over    []string      `json:"over,omitempty"`
	With    []Replacement `json:"with,omitempty"`
	Value   *Formula      `json:"value,omitempty"`
	Refer   string        `json:"refer,omitempty"`
	Reading string        `json:"reading,omitempty"`
}

// A Replacement is one entry of a `with`.
type Replacement struct {
	Name  string   `json:"name"`
	Value *Formula `json:"value"`
}

// A Change is one layer's part in a quantity or table. The first defined it.
type Change struct {
	Layer    string   `json:"layer"`
	Location Location `json:"location"`
	// Keys are what an amendment changed, such as "cite" or "cases.steep.value".
	Keys []string `json:"keys,omitempty"`
}

// Describe gives the quantities that some names, scopes or citations stand for. With no names it
// gives them all, in the Code's order.
func (c *Code) Describe(names ...string) ([]Quantity, error) {
	code := c.model()
	var chosen []*model.Quantity
	var ds Diagnostics
	for _, name := range names {
		targets := slices.DeleteFunc(code.Select(name), func(t model.Target) bool { return t.Item != "" })
		if t, ok := code.Find(name); ok {
			targets = []model.Target{t}
		} else if len(targets) == 0 {
			ds.Add(code.Unknown(name, eval.NamePos(name)))
		}
		for _, t := range targets {
			chosen = appendNew(chosen, t.Quantity)
		}
	}
	if len(names) == 0 {
		chosen = code.Quantities()
	}
	usedBy := map[string][]string{}
	for _, q := range code.Quantities() {
		reads, _ := q.Reads()
		for _, name := range reads {
			usedBy[name] = append(usedBy[name], q.Name)
		}
	}
	described := make([]Quantity, len(chosen))
	for i, q := range chosen {
		described[i] = describe(code, q)
		described[i].UsedBy = usedBy[q.Name]
	}
	return described, ds.Err()
}

func describe(code *model.Code, q *model.Quantity) Quantity {
	sort := q.Sort()
	uses, tables := q.Reads()
	d := Quantity{Name: q.Name, Input: q.Input, List: q.List, About: q.About, Cite: q.Cite, Article: q.Article(), Symbol: q.Symbol,
		Type: typeOf(sort.Type), Integer: q.Integer, Unit: q.Unit, Choices: slices.Clone(sort.Choices), Range: q.Range.String(), Requirement: q.Requirement,
		Applies: formulaOf(code, q.Applies, nil), With: replacementsOf(code, q.With), Value: formulaOf(code, q.Value, nil),
		Reading: q.Reading, Objectives: slices.Clone(q.Objectives), Acknowledged: map[string]string{}, Uses: slices.Clone(uses), Tables: slices.Clone(tables)}
	if q.Default != nil {
		d.Default = valueOf(eval.Value{Type: sort.Type, Value: *q.Default})
	}
	for _, c := range q.Cases {
		over := slices.DeleteFunc(q.Settings["cases."+c.Name+".over"].Texts(), func(name string) bool { return !slices.Contains(q.Draft.Cases, name) })
		d.Cases = append(d.Cases, Case{c.Name, c.About, c.Cite, formulaOf(code, c.When, nil), over,
			replacementsOf(code, c.With), formulaOf(code, c.Value, nil), c.Refer, c.Reading})
	}
	for address := range maps.Keys(q.Settings) {
		if kind, ok := strings.CutPrefix(address, "acknowledge."); ok {
			d.Acknowledged[kind] = q.Settings[address].Text
		}
	}
	for _, step := range code.Steps[q.Name] {
		if slices.Contains(q.History, step.Entry) {
			change := Change{Layer: step.Entry.Layer.ID, Location: step.Entry.Node.KeyPos.Location()}
			if step.Entry.Section == model.Amend {
				change.Keys = step.Changed()
			}
			d.History = append(d.History, change)
		}
	}
	return d
}

func replacementsOf(code *model.Code, with []model.Replacement) []Replacement {
	var all []Replacement
	for _, r := range with {
		all = append(all, Replacement{r.Name, formulaOf(code, r.Formula, nil)})
	}
	return all
}

// An Article is the heading of the rule files that have one name, in all of a code's layers.
type Article struct {
	// Number is the files' name, such as "9.4.2.2".
	Number string `json:"number"`
	// Title is the highest layer's.
	Title   string     `json:"title,omitempty"`
	Layers  []string   `json:"layers"`
	Omitted []Omission `json:"omitted,omitempty"`
}

// An Omission is a provision that a layer does not encode.
type Omission struct {
	Cite  string `json:"cite"`
	Why   string `json:"why"`
	Layer string `json:"layer"`
}

// Articles lists the code's Articles in order.
func (c *Code) Articles() []Article {
	byNumber := map[string]Article{}
	for _, l := range c.model().Layers {
		for _, file := range l.Content().Articles {
			a := byNumber[file.Number]
			if a.Number, a.Layers = file.Number, appendNew(a.Layers, l.ID); file.Title != "" {
				a.Title = file.Title
			}
			for _, omitted := range file.Omitted {
				a.Omitted = append(a.Omitted, Omission{omitted.Key, omitted.Text, l.ID})
			}
			byNumber[file.Number] = a
		}
	}
	return slices.SortedFunc(maps.Values(byNumber), func(a, b Article) int { return model.CompareNumbering(a.Number, b.Number) })
}

// PrintUnit spells a declared unit as the Code prints it: m² for m2.
func PrintUnit(declared string) string { return unit.Pretty(declared) }
