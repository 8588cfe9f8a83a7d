package model

import (
	"slices"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/unit"
)

// Verify builds every table and checks every formula, and gives the errors and warnings.
func (c *Code) Verify() source.Diagnostics {
	var ds source.Diagnostics
	for _, name := range c.TableNames() {
		_, faults := c.tables[name].build()
		ds = append(ds, faults...)
	}
	for _, list := range c.Lists {
		if list.Rows != nil {
			_, err := c.RowItems(list)
			ds.Add(err)
		}
	}
	for _, q := range c.written {
		ds.Add(q.Check())
	}
	ds = slices.Concat(ds, c.cycles(), c.stalePins())
	for _, q := range c.written {
		if q.Sort().Type == expr.Unknown && len(q.values()) > 0 && ds.Err() == nil {
			ds.Add(q.At().Errorf("type", "the type of %s cannot be told from its formulas", q.Name).Hint("give it a type"))
		}
	}
	for _, steps := range c.Steps {
		for i, step := range steps {
			if step.After != step.Before && len(step.Changed()) == 0 && !c.settles(steps[:i], step.Entry.Layer) {
				ds.Add(step.Entry.Node.KeyPos.Errorf("no_change", "this amendment changes nothing in %s", step.Entry.Name).AsWarning())
			}
			ds.Add(step.keptFigures())
		}
	}
	return slices.DeleteFunc(ds, func(d source.Diagnostic) bool { return d.Kind == brokenTable }).Sorted()
}

// keptFigures warns of an amendment that changes a unit, and leaves figures that were written in the old one.
func (s Step) keptFigures() error {
	was, is := s.Before.settings()["unit"], s.After.settings()["unit"]
	if was.Node == nil || is.Node == nil || unit.Pretty(was.Text) == unit.Pretty(is.Text) {
		return nil
	}
	kept := keep([]string{"default", "min", "max", "above", "below"}, func(key string) bool {
		figure := s.After.Settings[key]
		return figure.Node != nil && figure.Entry != s.Entry && figure.Number != 0
	})
	if len(kept) == 0 {
		return nil
	}
	return is.KeyPos.Errorf("changed_unit", "%s keeps its %s, written in %s and now read in %s", s.Entry.Name, source.Join(kept, "and"), was.Text, is.Text).
		Hint("restate each in the new unit").AsWarning()
}

// settles reports that a layer stands on two unrelated changes, so that restating either is a decision.
func (c *Code) settles(earlier []Step, top *Layer) bool {
	for i, a := range earlier {
		for _, b := range earlier[:i] {
			if c.Above(top, a.Entry.Layer) && c.Above(top, b.Entry.Layer) && !c.related(a.Entry.Layer, b.Entry.Layer) {
				return true
			}
		}
	}
	return false
}

// RowItems names the items of a list that has Rows.
func (c *Code) RowItems(list *List) ([]string, error) {
	t, err := c.Table(list.Rows.Text)
	switch {
	case err != nil:
		return nil, err
	case t == nil:
		return nil, list.Rows.Pos.Errorf("unknown_name", "there is no table %s", source.Shorten(list.Rows.Text)).Suggest(list.Rows.Text, c.TableNames())
	case len(t.Keys) != 1 || t.Axes[0].Type != expr.Text:
		return nil, list.Rows.Pos.Errorf("bad_table", "the rows of a list need a table with one key, of text")
	case t.Excerpt:
		return nil, list.Rows.Pos.Errorf("bad_table", "table %s is partial, so the list would lack items", t.Name)
	}
	items := make([]string, len(t.Rows))
	for i, row := range t.Rows {
		items[i] = row.Label()
	}
	return items, nil
}
