package change

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// An Edit says what became of a provision, or of a part of one.
type Edit string

// The edits. A part is Kept, Added, Removed or Changed; a provision that is gone is Repealed.
const (
	Kept     Edit = "same"
	Added    Edit = "added"
	Removed  Edit = "removed"
	Repealed Edit = "repealed"
	// Changed is, of a provision, a change that can move a result.
	Changed Edit = "changed"
	// Renumbered has new citations and the same meaning. It may be reworded too.
	Renumbered Edit = "renumbered"
	// Reworded has only other descriptions: about, symbol, reading, objectives or acknowledged faults.
	Reworded Edit = "reworded"
	// Uncompared is what one side has and the other, being an excerpt, does not show. Of a table, it
	// says that the rest agrees.
	Uncompared Edit = "uncompared"
)

// A Provision is the redline of one input, rule, list or table.
type Provision struct {
	// Name starts with "table." for a table.
	Name string `json:"name"`
	// Kind is input, rule, requirement, list or table.
	Kind string `json:"kind"`
	Edit Edit   `json:"edit"`
	// Article, About and Cite are the new side's, or the old side's if it is repealed.
	Article string `json:"article"`
	About   string `json:"about,omitempty"`
	Cite    string `json:"cite,omitempty"`
	// OldCite is set if the citation differs.
	OldCite string `json:"old_cite,omitempty"`
	// Layer last wrote it, at Location.
	Layer    string          `json:"layer,omitempty"`
	Location interp.Location `json:"location,omitzero"`
	// Fields are all of its settings, changed or not, in reading order.
	Fields []Field       `json:"fields"`
	Table  *TableRedline `json:"table,omitempty"`
}

// A Field is the redline of one setting.
type Field struct {
	// Case names the case that the Key belongs to, if any.
	Case string `json:"case,omitempty"`
	Key  string `json:"key"`
	Edit Edit   `json:"edit"`
	// Old and New are as their authors spelt them, on one line.
	Old      string    `json:"old,omitempty"`
	New      string    `json:"new,omitempty"`
	Segments []Segment `json:"segments"`
}

// keyOrder is the order in which a provision's settings are read.
var keyOrder = strings.Fields(`about cite symbol type choices unit min above max below default requirement
	applies when otherwise over with value refer keys across linear cases reading acknowledge objectives`)

func keyRank(key string) int {
	head, _, _ := strings.Cut(key, ".")
	if i := slices.Index(keyOrder, head); i >= 0 {
		return i
	}
	return slices.Index(keyOrder, "cases")
}

// splitAddress parts "cases.low.when" into "low" and "when".
func splitAddress(address string) (caseName, key string) {
	if rest, ok := strings.CutPrefix(address, "cases."); ok {
		caseName, key, _ = strings.Cut(rest, ".")
		return caseName, key
	}
	return "", address
}

// liveDraft gives an empty draft for one that is absent or repealed.
func liveDraft(d *model.Draft) *model.Draft {
	if d == nil || d.Repealed {
		return &model.Draft{}
	}
	return d
}

func draftIn(code *model.Code, name string) *model.Draft {
	if q := code.Quantity(name); q != nil {
		return q.Draft
	}
	return nil
}

func draftDifferences(a, b *model.Draft) []string {
	return model.Differences(liveDraft(a).Settings, liveDraft(b).Settings)
}

func movesResults(addresses []string) bool {
	return slices.ContainsFunc(addresses, func(address string) bool { return !model.IsDescription(address) })
}

// draftAddresses lists the settings of some drafts in reading order. Cases come as the first draft has them.
func draftAddresses(drafts ...*model.Draft) []string {
	var addresses, cases []string
	for _, d := range drafts {
		addresses, cases = slices.AppendSeq(addresses, maps.Keys(liveDraft(d).Settings)), append(cases, liveDraft(d).Cases...)
	}
	slices.SortFunc(addresses, func(a, b string) int {
		caseA, keyA := splitAddress(a)
		caseB, keyB := splitAddress(b)
		return cmp.Or(keyRank(a)-keyRank(b), slices.Index(cases, caseA)-slices.Index(cases, caseB), keyRank(keyA)-keyRank(keyB), cmp.Compare(a, b))
	})
	return slices.Compact(addresses)
}

func nodeTokens(n *source.Node) []token {
	if n != nil && n.Kind == source.Array {
		return proseTokens(strings.Join(n.Texts(), ", "))
	}
	return proseTokens(n.Value())
}

func isFormulaSetting(address string) bool {
	return model.IsFormula(address) || model.KeyOf(address) == "with"
}

func settingTokens(d *model.Draft, address string) []token {
	setting, ok := liveDraft(d).Settings[address]
	switch {
	case !ok:
		return nil
	case model.IsFormula(address):
		return formulaTokens(setting.Text, setting.Entry.Scope)
	case !isFormulaSetting(address):
		return nodeTokens(setting.Node)
	}
	leaves, scope := model.Leaves(setting.Node), setting.Entry.Scope
	slices.SortFunc(leaves, func(a, b model.Leaf) int {
		return cmp.Compare(expr.Absolute(scope, a.Name), expr.Absolute(scope, b.Name))
	})
	parts := make([]string, len(leaves))
	for i, leaf := range leaves {
		parts[i] = leaf.Name + " = " + joinTokens(formulaTokens(leaf.Text, scope))
	}
	return formulaTokens(strings.Join(parts, "; "), scope)
}

// redlineField cuts the redline of a setting, once its meaning has told whether it differs.
func redlineField(address string, before, after []token, differs bool) Field {
	const shortestPhrase = 3
	f := Field{Edit: Changed, Segments: []Segment{}}
	f.Case, f.Key = splitAddress(address)
	shortest := 1
	if isFormulaSetting(address) && differs {
		spellOutScopes(before, after)
	} else if slices.Contains([]string{"about", "reading", "refer", "acknowledge"}, model.KeyOf(address)) {
		shortest = shortestPhrase
	}
	f.Old, f.New = joinTokens(before), joinTokens(after)
	switch {
	case !differs:
		f.Edit, f.Segments = Kept, []Segment{{Edit: Kept, Text: cmp.Or(f.New, f.Old)}}
		if f.Old != f.Segments[0].Text {
			f.Segments[0].Old = f.Old
		}
		return f
	case len(before) == 0:
		f.Edit = Added
	case len(after) == 0:
		f.Edit = Removed
	}
	f.Segments = append(f.Segments, cutRedline(before, after, shortest)...)
	return f
}

func draftFields(before, after *model.Draft) []Field {
	differences := draftDifferences(before, after)
	var fields []Field
	for _, address := range draftAddresses(after, before) {
		fields = append(fields, redlineField(address, settingTokens(before, address), settingTokens(after, address), slices.Contains(differences, address)))
	}
	return fields
}

func quantityKind(q *model.Quantity) string {
	switch {
	case q.Input:
		return "input"
	case q.Requirement:
		return "requirement"
	}
	return "rule"
}

// quantityProvision reports false if the two codes agree on a quantity.
func quantityProvision(before, after *model.Code, name string) (Provision, bool) {
	was, is := draftIn(before, name), draftIn(after, name)
	differences := draftDifferences(was, is)
	if len(differences) == 0 {
		return Provision{}, false
	}
	q := cmp.Or(after.Quantity(name), before.Quantity(name))
	p := Provision{Name: name, Kind: quantityKind(q), Article: q.Article(), About: q.About, Cite: q.Cite, Fields: draftFields(was, is)}
	entry := q.Last()
	if is == nil {
		entry = cmp.Or(after.RepealOf(name), entry)
	}
	p.Layer, p.Location = entry.Layer.ID, entry.Node.KeyPos.Location()
	p.classify(was != nil, is != nil, movesResults(differences))
	return p, true
}

// classify sets the Edit and OldCite of a provision that has its Fields.
func (p *Provision) classify(existed, exists, moves bool) {
	p.Edit = Reworded
	for _, f := range p.Fields {
		if f.Key == "cite" && f.Edit == Changed && f.Case == "" {
			p.OldCite = f.Old
		}
		if f.Key == "cite" && f.Edit != Kept {
			p.Edit = Renumbered
		}
	}
	switch {
	case !existed:
		p.Edit = Added
	case !exists:
		p.Edit = Repealed
	case moves:
		p.Edit = Changed
	}
}

// listProvision reports false unless a list takes its items from elsewhere than it did. A list that
// comes or goes shows in its quantities.
func listProvision(before, after *model.Code, name string) (Provision, bool) {
	was, is := before.Lists[name], after.Lists[name]
	member := slices.IndexFunc(after.Quantities(), func(q *model.Quantity) bool {
		return strings.HasPrefix(q.Name, name+".") && before.Quantity(q.Name) != nil && before.Quantity(q.Name).List+q.List != ""
	})
	items := func(list *model.List) string {
		switch {
		case list == nil:
			return ""
		case list.Rows == nil:
			return "those of the case"
		}
		return "the rows of " + tablePrefix + list.Rows.Text
	}
	if member < 0 || items(was) == items(is) {
		return Provision{}, false
	}
	return Provision{Name: name, Kind: "list", Edit: Changed, Article: after.Quantities()[member].Article(), Layer: cmp.Or(is, was).Layer.ID,
		Fields: []Field{redlineField("items", proseTokens(items(was)), proseTokens(items(is)), true)}}, true
}
