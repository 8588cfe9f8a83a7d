package view

import (
	"cmp"
	"html/template"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/lintel-rules/lintel/cmd/lintel/internal/mathml"
	"github.com/lintel-rules/lintel/interp"
)

// Browse is a code's contents, some of its provisions, or the results of a search.
type Browse struct {
	*Catalogue
	Picker Picker
	// Faults say why the contents stand in for what was asked for.
	Faults interp.Diagnostics

	// Name is what was asked for. Article is set if it is shown whole.
	Name, Heading string
	Article       *article
	Rules, Inputs []provision
	Shown         []printedTable
	Omitted       []interp.Omission

	Search string
	Hits   []hit
}

func (b *Browse) heading() heading {
	return heading{"browse", strings.TrimPrefix(b.Heading+" · "+b.Ref.Code, " · "), "browse"}
}

// NewBrowse shows what a name stands for. A quantity is shown within its Article.
func NewBrowse(c *Catalogue, layers []interp.Layer, name string) (*Browse, error) {
	b := &Browse{Catalogue: c, Picker: NewPicker("code", c.Ref.Code, layers), Name: name, Heading: name, Article: c.article(name)}
	if q, _ := c.resolve(name); q != nil {
		b.Article = c.article(q.Article)
	}
	if name == "" {
		return b, nil
	} else if b.Article != nil {
		name = b.Article.Number
	}
	contents, err := c.Code.Show(name)
	if b.Article == nil && err != nil {
		return nil, err
	} else if err != nil {
		contents = &interp.Contents{}
	}
	var quantities []*interp.Quantity
	if b.Article != nil {
		b.Heading, quantities, b.Omitted = b.Article.Heading(), b.Article.Quantities, b.Article.Omitted
	} else {
		for _, q := range contents.Quantities {
			quantities = append(quantities, c.quantities[q.Name])
		}
		for _, a := range contents.Articles {
			b.Omitted = append(b.Omitted, a.Omitted...)
		}
	}
	for _, q := range quantities {
		if p := c.provision(q); q.Input {
			b.Inputs = append(b.Inputs, p)
		} else {
			b.Rules = append(b.Rules, p)
		}
	}
	for _, t := range contents.Tables {
		b.Shown = append(b.Shown, printedTable{t, c.Ref})
	}
	if quantities == nil && len(b.Shown) == 1 {
		b.Heading = b.Shown[0].Cite
	}
	return b, nil
}

type provision struct {
	*interp.Quantity
	Ref      Ref
	Notation *mathml.Notation
	Where    []*interp.Quantity
	Reads    []*interp.Table
}

func (c *Catalogue) provision(q *interp.Quantity) provision {
	p := provision{Quantity: q, Ref: c.Ref, Notation: mathml.NewNotation(q.Name, q.Symbol, formulasOf(q)...)}
	for _, name := range q.Uses {
		if used := c.quantities[name]; used != nil {
			p.Where = append(p.Where, used)
		}
	}
	for _, name := range q.Tables {
		if t := c.table(name); t != nil {
			p.Reads = append(p.Reads, t)
		}
	}
	return p
}

// Set typesets one of the provision's formulas.
func (p provision) Set(f *interp.Formula) template.HTML { return p.Notation.Formula(f.Term) }

// Sign stands between the quantity and its value.
func (p provision) Sign() string { return signsOf(p.Value)[0] }

// Listed has the cases with the fallback last.
func (p provision) Listed() []interp.Case {
	cases := slices.Clone(p.Cases)
	if i := slices.IndexFunc(cases, func(c interp.Case) bool { return c.When == nil }); i >= 0 {
		cases = append(slices.Delete(cases, i, i+1), p.Cases[i])
	}
	return cases
}

// Kind says in words what values a quantity takes.
func (p provision) Kind() string {
	kind := cmp.Or(strings.Join(p.Choices, ", "), map[interp.Type]string{interp.Bool: "true or false"}[p.Type], string(p.Type))
	if p.Integer {
		kind = "whole number"
	}
	if p.Unit != "" {
		kind += " in " + interp.PrintUnit(p.Unit)
	}
	return strings.TrimSuffix(kind+", "+p.Range, ", ")
}

type printedTable struct {
	interp.Table
	Ref Ref
}

// Key spells an interval with its column's name in the place of x.
func (t printedTable) Key(column int, key string) string {
	parts := strings.Fields(signs(key))
	if i := slices.Index(parts, "x"); i >= 0 && strings.ContainsAny(key, "<>≤≥") {
		parts[i] = t.Keys[column]
	}
	return strings.Join(parts, " ")
}

type hit struct {
	Name, Symbol, About, Cite string
	// Context is the text that matched, if the row does not show it.
	Context string
	rank    int
}

// Find lists what has every word of a search, without regard to case or accents. Names come first,
// then descriptions, then formulas, readings and the keys of tables.
func (b *Browse) Find(search string) {
	b.Search, b.Heading = search, "Search for “"+search+"”"
	wanted := strings.Fields(fold(search))
	matches := func(texts ...string) bool {
		all := fold(strings.Join(texts, "\n"))
		return !slices.ContainsFunc(wanted, func(word string) bool { return !strings.Contains(all, word) })
	}
	consider := func(h hit, more []string) {
		shown := strings.Join([]string{h.Name, h.Symbol, h.About, h.Cite}, "\n")
		switch i := slices.IndexFunc(more, func(text string) bool { return matches(shown, text) }); {
		case strings.HasSuffix("."+fold(h.Name), "."+fold(search)):
		case matches(shown):
			h.rank = 1
		case i >= 0:
			h.rank, h.Context = 2, more[i]
		default:
			return
		}
		b.Hits = append(b.Hits, h)
	}
	for _, a := range b.Articles {
		var omitted []string
		for _, o := range a.Omitted {
			omitted = append(omitted, "Not encoded: "+o.Cite+" "+o.Why)
		}
		consider(hit{Name: a.Number, About: a.Title}, omitted)
		for _, q := range a.Quantities {
			consider(hit{Name: q.Name, Symbol: q.Symbol, About: q.About, Cite: q.Cite}, textsOf(q))
		}
	}
	for _, t := range b.Tables {
		more := []string{t.Reading}
		for i, row := range t.Rows {
			more = append(more, "Row "+strconv.Itoa(i+1)+": "+strings.Join(row[:len(t.Keys)], ", "))
		}
		consider(hit{Name: "table." + t.Name, About: t.About, Cite: t.Cite}, more)
	}
	slices.SortStableFunc(b.Hits, func(a, b hit) int { return a.rank - b.rank })
}

func textsOf(q *interp.Quantity) []string {
	texts := []string{q.Reading, strings.Join(q.Objectives, ", "), strings.Join(q.Choices, ", ")}
	for _, c := range q.Cases {
		texts = append(texts, c.About, c.Cite, c.Refer, c.Reading)
	}
	for _, f := range formulasOf(q) {
		if f != nil {
			texts = append(texts, f.Text)
		}
	}
	return texts
}

func fold(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		} else if r == '’' {
			return '\''
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(s))
}
