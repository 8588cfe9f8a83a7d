package interp

import (
	"maps"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// Contents describes a code, or a part of it, in the Code's order.
type Contents struct {
	Code        string     `json:"code"`
	On          string     `json:"on,omitempty"`
	Fingerprint string     `json:"fingerprint"`
	Layers      []Layer    `json:"layers"`
	Articles    []Article  `json:"articles,omitempty"`
	Quantities  []Quantity `json:"quantities,omitempty"`
	Tables      []Table    `json:"tables,omitempty"`
}

// Show describes what some names stand for: quantities, scopes, citations, or tables as "table.NAME".
// With no names it describes the whole code.
func (c *Code) Show(names ...string) (*Contents, error) {
	code := c.model()
	articles, quantities, tables := c.articles(), code.Quantities(), code.TableNames()
	if len(names) > 0 {
		var err error
		if articles, quantities, tables, err = choose(code, names, articles); err != nil {
			return nil, err
		}
	}
	readers, tableReaders := map[string][]string{}, map[string][]string{}
	for _, q := range code.Quantities() {
		quantitiesRead, tablesRead := q.Reads()
		for _, name := range quantitiesRead {
			readers[name] = append(readers[name], q.Name)
		}
		for _, name := range tablesRead {
			tableReaders[name] = append(tableReaders[name], q.Name)
		}
	}
	contents := &Contents{Code: c.Name(), On: c.Date(), Fingerprint: c.Fingerprint(), Layers: c.Layers(), Articles: articles}
	for _, q := range quantities {
		contents.Quantities = append(contents.Quantities, describe(code, q, readers[q.Name]))
	}
	for _, name := range tables {
		t, err := code.Table(name)
		if err != nil {
			return nil, err
		}
		contents.Tables = append(contents.Tables, describeTable(t, tableReaders[name]))
	}
	return contents, nil
}

func choose(code *model.Code, names []string, all []Article) (articles []Article, quantities []*model.Quantity, tables []string, err error) {
	var ds Diagnostics
	for _, name := range names {
		targets := slices.DeleteFunc(code.Select(name), func(t model.Target) bool { return t.Item != "" })
		if t, ok := code.Find(name); ok {
			targets = []model.Target{t}
		}
		for _, t := range targets {
			quantities = appendNew(quantities, t.Quantity)
		}
		found := len(targets) > 0
		tableName, isTable := strings.CutPrefix(name, "table.")
		for _, other := range code.TableNames() {
			if t, _ := code.Table(other); other == tableName || t != nil && model.Cites(t.Cite, name) {
				tables, found = appendNew(tables, other), true
			}
		}
		for _, a := range all {
			if model.Cites(a.Number, name) || slices.ContainsFunc(a.Omitted, func(o Omission) bool { return model.Cites(o.Cite, name) }) {
				articles, found = append(articles, a), true
			}
		}
		if !found && isTable {
			ds.Add(eval.NamePos(name).Errorf("unknown_name", "there is no table %s in %s", source.Shorten(tableName), code.Name).Suggest(tableName, code.TableNames()))
		} else if !found {
			ds.Add(code.Unknown(name, eval.NamePos(name)))
		}
	}
	return articles, quantities, tables, ds.Err()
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

func (c *Code) articles() []Article {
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
