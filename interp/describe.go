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

func describe(code *model.Code, q *model.Quantity, usedBy []string) Quantity {
	sort := q.Sort()
	uses, tables := q.Reads()
	d := Quantity{Name: q.Name, Input: q.Input, List: q.List, About: q.About, Cite: q.Cite, Article: q.Article(), Symbol: q.Symbol,
		Type: typeOf(sort.Type), Integer: q.Integer, Unit: q.Unit, Choices: slices.Clone(sort.Choices), Range: q.Range.String(), Requirement: q.Requirement,
		Applies: formulaOf(code, q.Applies, nil), With: replacementsOf(code, q.With), Value: formulaOf(code, q.Value, nil),
		Reading: q.Reading, Objectives: slices.Clone(q.Objectives), Acknowledged: map[string]string{}, Uses: slices.Clone(uses), Tables: slices.Clone(tables), UsedBy: usedBy}
	if q.Default != nil {
		d.Default = valueOf(eval.Value{Type: sort.Type, Value: *q.Default})
	}
	for _, c := range q.Cases {
		d.Cases = append(d.Cases, Case{c.Name, c.About, c.Cite, formulaOf(code, c.When, nil), overOf(q, c),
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

// overOf names the cases as written, or, if one of them was repealed, all that the case still prevails over.
func overOf(q *model.Quantity, c *model.Case) []string {
	written := q.Settings["cases."+c.Name+".over"].Texts()
	if !slices.ContainsFunc(written, func(name string) bool { return !slices.Contains(q.Draft.Cases, name) }) {
		return written
	}
	var all []string
	for i, other := range q.Cases {
		if c.Over&(1<<i) != 0 {
			all = append(all, other.Name)
		}
	}
	return all
}

func replacementsOf(code *model.Code, with []model.Replacement) []Replacement {
	var all []Replacement
	for _, r := range with {
		all = append(all, Replacement{r.Name, formulaOf(code, r.Formula, nil)})
	}
	return all
}

// PrintUnit spells a declared unit as the Code prints it: m² for m2.
func PrintUnit(declared string) string { return unit.Pretty(declared) }
