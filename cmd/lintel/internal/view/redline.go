package view

import (
	"cmp"
	"html/template"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/cmd/lintel/internal/mathml"
	"github.com/lintel-rules/lintel/cmd/lintel/internal/text"
	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/change"
)

// A Pair names two codes to compare.
type Pair struct{ Old, New Ref }

// Pair reads the two codes. Each may have a date of its own.
func (q Query) Pair() Pair {
	side := func(key string) Ref {
		ref := q.Ref(key)
		if on := q.Get(key + "_on"); on != "" {
			ref.On = on
		}
		return ref
	}
	return Pair{side("old"), side("new")}
}

func (p Pair) query() Query {
	return Query{}.with("old", p.Old.Code).with("old_on", p.Old.On).with("new", p.New.Code).with("new_on", p.New.On)
}

// Page is the address of a page that needs only the two codes.
func (p Pair) Page(path string) string { return p.query().address(path) }

// A Comparison is the part of a page that chooses two codes.
type Comparison struct {
	Pair
	Layers []interp.Layer
	// Faults stand in for what could not be compared.
	Faults interp.Diagnostics
}

// Picker offers the codes for one side.
func (c Comparison) Picker(side string) Picker {
	return NewPicker(side, map[string]string{"old": c.Old.Code, "new": c.New.Code}[side], c.Layers)
}

// A RedlinePage is a redline, if there is one, under the form that asks for it.
type RedlinePage struct {
	Comparison
	Redline *Redline
}

func (p RedlinePage) heading() heading {
	return heading{"redline-page", "Changes from " + p.Old.Code + " to " + p.New.Code, "compare"}
}

// A Redline sets out the changes as a proposed-change form does.
type Redline struct {
	Pair
	Stamps   []Stamp
	Summary  string
	Articles []redlineArticle
	Affected []change.Affected
}

type redlineArticle struct {
	Heading    string
	Provisions []redlineProvision
	// Renumbered have nothing but new citations.
	Renumbered []change.Provision
}

type redlineProvision struct {
	change.Provision
	Ref   Ref
	Shown []redlineField
	Grids []grid
	Note  string
}

type redlineField struct {
	change.Field
	Formula bool
	// Opens marks the first field of a case.
	Opens bool
	// Was and Now are a rule's formulas, typeset.
	Was, Now template.HTML
}

func (r *Redline) heading() heading {
	return heading{"redline-report", "Changes from " + r.Old.Code + " to " + r.New.Code, ""}
}

// NewRedline lays out the differences between two codes.
func NewRedline(before, after *interp.Code, r *change.Redline) (*Redline, error) {
	var sides [2]*Catalogue
	for i, code := range []*interp.Code{before, after} {
		var err error
		if sides[i], err = NewCatalogue(code); err != nil {
			return nil, err
		}
	}
	v := &Redline{Pair{RefOf(before), RefOf(after)}, []Stamp{stampOf("Old code", before), stampOf("New code", after)}, text.RedlineSummary(r), nil, r.Affected}
	for number, provisions := range text.RunsOf(r.Provisions, func(p change.Provision) string { return p.Article }) {
		a := redlineArticle{Heading: (&article{Article: interp.Article{Number: number, Title: r.Titles[number]}}).Heading()}
		for _, p := range provisions {
			if text.CiteMoves(p) == "" {
				a.Provisions = append(a.Provisions, redlineOf(p, sides))
			} else {
				a.Renumbered = append(a.Renumbered, p)
			}
		}
		v.Articles = append(v.Articles, a)
	}
	return v, nil
}

func redlineOf(p change.Provision, sides [2]*Catalogue) redlineProvision {
	shown := redlineProvision{Provision: p, Ref: sides[1].Ref}
	if p.Edit == change.Repealed {
		shown.Ref = sides[0].Ref
	}
	for _, f := range text.ShownFields(p) {
		field := redlineField{Field: f, Formula: isFormula(f.Key)}
		field.Opens = f.Case != "" && (shown.Shown == nil || shown.Shown[len(shown.Shown)-1].Case != f.Case)
		if f.Key == "otherwise" && f.Edit != change.Changed && cmp.Or(f.New, f.Old) == "true" {
			field.Key, field.Segments = "when", []change.Segment{{Edit: f.Edit, Text: "no other case holds"}}
		}
		if f.Key == "value" && f.Edit != change.Kept {
			field.typeset(sides[0].quantities[p.Name], sides[1].quantities[p.Name])
		}
		shown.Shown = append(shown.Shown, field)
	}
	if p.Table != nil {
		shown.Grids, shown.Note = gridsOf(p), text.GridNote(p)
	}
	return shown
}

// A grid is a table's redline, or one side of it.
type grid struct {
	change.TableRedline
	Caption string
	// Whole is Added or Removed if all of it is.
	Whole change.Edit
}

// gridsOf shows a table whose keys have changed as two, since none of its rows match.
func gridsOf(p change.Provision) []grid {
	if t := p.Table; t.OldKeys != nil {
		return []grid{{*text.OneSide(p, t.OldKeys).Table, "The old table", change.Removed}, {*text.OneSide(p, t.Keys).Table, "The new table", change.Added}}
	}
	g := grid{*p.Table, "Its rows", map[change.Edit]change.Edit{change.Added: change.Added, change.Repealed: change.Removed}[p.Edit]}
	g.Rows = text.ShownRows(p)
	return []grid{g}
}

// Folded keeps a long table that is added or removed whole from filling the printed pages.
func (g grid) Folded() bool {
	const mostRows = 40
	return g.Whole != "" && len(g.Rows) > mostRows
}

func isFormula(key string) bool {
	return slices.Contains([]string{"value", "when", "applies", "with"}, strings.Split(key, ".")[0])
}

// typeset has each notation cover both formulas, so that a symbol means the same in each. It leaves out
// formulas that have no arithmetic to show.
func (f *redlineField) typeset(sides ...*interp.Quantity) {
	formulas := make([]*interp.Formula, len(sides))
	for i, q := range sides {
		if q == nil {
			continue
		} else if f.Case == "" {
			formulas[i] = q.Value
		} else if j := slices.IndexFunc(q.Cases, func(c interp.Case) bool { return c.Name == f.Case }); j >= 0 {
			formulas[i] = q.Cases[j].Value
		}
	}
	if !slices.ContainsFunc(formulas, func(f *interp.Formula) bool {
		return f != nil && f.Term.Kind == interp.TermCall && !mathml.IsStatement(f.Term)
	}) {
		return
	}
	for i, line := range []*template.HTML{&f.Was, &f.Now} {
		if formulas[i] != nil {
			notation := mathml.NewNotation(sides[i].Name, sides[i].Symbol, formulas...)
			*line = notation.Subject() + template.HTML(" "+signsOf(formulas[i])[0]+" ") + notation.Formula(formulas[i].Term)
		}
	}
}

// Label names a setting in words.
func (f redlineField) Label() string {
	label := map[string]string{"value": "formula", "cite": "citation", "about": "description", "over": "prevails over", "applies": "applies if"}[f.Key]
	if label == "" {
		label = strings.Replace(f.Key, "acknowledge.", "known fault: ", 1)
	}
	return label
}

// Reads gives the path from an unchanged rule to the changes.
func (*Redline) Reads(a change.Affected) string { return text.ReadsLine(a.Paths) }

// A marked text is struck through if it is removed, and underlined if it is added.
func marked(edit change.Edit, s string) template.HTML {
	tag := map[change.Edit]string{change.Added: "ins", change.Removed: "del", change.Repealed: "del"}[edit]
	inner := strings.TrimSpace(s)
	if tag == "" || inner == "" {
		return template.HTML(template.HTMLEscapeString(s))
	}
	before, after, _ := strings.Cut(s, inner)
	return template.HTML(before + "<" + tag + ">" + template.HTMLEscapeString(inner) + "</" + tag + ">" + after)
}
