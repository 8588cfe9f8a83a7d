package view

import (
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp"
)

// A Catalogue is the whole of a code, indexed for pages and forms. It is safe to share.
type Catalogue struct {
	Code *interp.Code
	Stamp
	Articles []*article
	Tables   []interp.Table

	quantities map[string]*interp.Quantity
	// suggestions has the keys of the tables that each free text is looked up in.
	suggestions map[string][]string
	// places marks the inputs that name a place.
	places map[string]bool
}

type article struct {
	interp.Article
	Quantities []*interp.Quantity
}

// NewCatalogue describes a code.
func NewCatalogue(code *interp.Code) (*Catalogue, error) {
	contents, err := code.Show()
	if err != nil {
		return nil, err
	}
	c := &Catalogue{Code: code, Stamp: stampOf("", code), Tables: contents.Tables, quantities: map[string]*interp.Quantity{},
		suggestions: map[string][]string{}, places: map[string]bool{}}
	for _, a := range contents.Articles {
		c.Articles = append(c.Articles, &article{Article: a})
	}
	for i := range contents.Quantities {
		q := &contents.Quantities[i]
		c.quantities[q.Name] = q
		c.place(q)
	}
	c.Articles = slices.DeleteFunc(c.Articles, func(a *article) bool { return a.Quantities == nil && a.Omitted == nil })
	for _, a := range c.Articles {
		if a.Title == "" && !a.Numbered() {
			a.Title = "Shared: " + a.Number
		}
	}
	for _, q := range c.quantities {
		for _, f := range formulasOf(q) {
			if f != nil {
				c.suggest(f.Term)
			}
		}
	}
	for name, keys := range c.suggestions {
		slices.Sort(keys)
		c.suggestions[name] = slices.Compact(keys)
	}
	return c, nil
}

// place files a quantity, of which they come in order. An Article that is cited but has no file goes
// after the last that has quantities.
func (c *Catalogue) place(q *interp.Quantity) {
	a := c.article(q.Article)
	if a == nil {
		at := 0
		for i, other := range c.Articles {
			if other.Quantities != nil {
				at = i + 1
			}
		}
		a = &article{Article: interp.Article{Number: q.Article}}
		c.Articles = slices.Insert(c.Articles, at, a)
	}
	a.Quantities = append(a.Quantities, q)
}

func (c *Catalogue) article(number string) *article {
	if i := slices.IndexFunc(c.Articles, func(a *article) bool { return strings.EqualFold(a.Number, strings.TrimSuffix(number, ".")) }); i >= 0 {
		return c.Articles[i]
	}
	return nil
}

func (c *Catalogue) table(name string) *interp.Table {
	if i := slices.IndexFunc(c.Tables, func(t interp.Table) bool { return t.Name == name }); i >= 0 {
		return &c.Tables[i]
	}
	return nil
}

func (c *Catalogue) suggest(t interp.Term) {
	for i, arg := range t.Args {
		c.suggest(arg)
		q := c.quantities[arg.Name]
		if t.Kind != interp.TermLookup || arg.Kind != interp.TermName || q == nil || q.Type != interp.Text || q.Choices != nil {
			continue
		}
		if table := c.table(t.Name); table != nil && i < len(table.Keys) {
			c.places[q.Name] = c.places[q.Name] || table.Keys[i] == "place"
			for _, row := range table.Rows {
				c.suggestions[q.Name] = append(c.suggestions[q.Name], row[i])
			}
		}
	}
}

// resolve reads a name such as a.b or list.item.b, spelt exactly.
func (c *Catalogue) resolve(name string) (q *interp.Quantity, item string) {
	if q := c.quantities[name]; q != nil {
		return q, ""
	}
	last := strings.LastIndexByte(name, '.')
	for end := last - 2; end > 0; end-- {
		if q := c.quantities[name[:end]+name[last:]]; name[end] == '.' && q != nil && q.List != "" {
			return q, name[end+1 : last]
		}
	}
	return nil, ""
}

// Knows reports whether a name is that of a quantity, or of a quantity of a list's item.
func (c *Catalogue) Knows(name string) bool {
	q, _ := c.resolve(name)
	return q != nil
}

// Counted gives a case's values, with each item that has none of its own given one of those that its
// list shares: an item exists only by having a value. It also names the items for which there is none.
func (c *Catalogue) Counted(of Case) (given []interp.Given, uncounted []string) {
	given = slices.Clone(of.Given)
	for _, item := range of.Items {
		i := slices.IndexFunc(of.Given, func(g interp.Given) bool {
			q := c.quantities[g.Name]
			return q != nil && q.List != "" && strings.HasPrefix(item, q.List+".")
		})
		if i < 0 {
			uncounted = append(uncounted, item)
		} else {
			shared := of.Given[i]
			given = append(given, interp.Given{Name: item + strings.TrimPrefix(shared.Name, c.quantities[shared.Name].List), Value: shared.Value})
		}
	}
	return given, uncounted
}

// formulasOf may hold nils.
func formulasOf(q *interp.Quantity) []*interp.Formula {
	all, with := []*interp.Formula{q.Value, q.Applies}, slices.Clone(q.With)
	for _, c := range q.Cases {
		all, with = append(all, c.Value, c.When), append(with, c.With...)
	}
	for _, r := range with {
		all = append(all, r.Value)
	}
	return all
}

// Heading is the Article's number and title. A file that is not named for an Article has the title alone.
func (a *article) Heading() string {
	switch {
	case a.Title == "":
		return a.Number
	case !a.Numbered():
		return a.Title
	}
	return a.Number + ". " + a.Title
}

// Numbered is false of a file of shared inputs.
func (a *article) Numbered() bool { return strings.ContainsAny(a.Number, "0123456789") }

// Cited reports whether the Article's number stands for any of its rules, which may all cite a table instead.
func (a *article) Cited() bool {
	return a.Numbered() && slices.ContainsFunc(a.Rules(), func(q *interp.Quantity) bool { return strings.Contains(q.Cite, a.Number) })
}

// Rules are the quantities that are not inputs.
func (a *article) Rules() []*interp.Quantity {
	return slices.DeleteFunc(slices.Clone(a.Quantities), func(q *interp.Quantity) bool { return q.Input })
}

// Inputs are the others.
func (a *article) Inputs() []*interp.Quantity {
	return slices.DeleteFunc(slices.Clone(a.Quantities), func(q *interp.Quantity) bool { return !q.Input })
}

// Sources are the layers that wrote or changed any of the Article.
func (a *article) Sources() []string {
	layers := slices.Clone(a.Layers)
	for _, q := range a.Quantities {
		for _, change := range q.History {
			layers = appendNew(layers, change.Layer)
		}
	}
	return layers
}
