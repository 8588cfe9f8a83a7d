package table

import (
	"fmt"
	"math"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/number"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// Explain words a miss. instead names what the user could give in place of the look-up.
func (t *Table) Explain(m Miss, instead string) string {
	if m.row != nil {
		cell := m.row.Cells[m.column]
		where := fmt.Sprintf("%s for %s", t.Columns[m.column].Name, m.row.Label())
		if cell.Text != "" {
			return fmt.Sprintf("%s (%s has %s under %s)", cell.Message, t.Cite, cell.Text, where)
		}
		return fmt.Sprintf("%s has no %s in %s. %s", t.Cite, where, t.Base.Layer, t.remedy(instead))
	}
	axis := t.Axes[m.axis]
	asked := fmt.Sprintf("%s %q", axis.Name, source.Shorten(m.arg.Text))
	if axis.Type == expr.Number || axis.Type == expr.Unknown && m.arg.Text == "" {
		asked = axis.Name + " = " + number.Format(m.arg.Number)
	}
	switch {
	case m.Kind == Ambiguous:
		return fmt.Sprintf("%q is in more than one province: write %s", m.arg.Text, source.Join(axis.namesakes(m.arg.Text), "or"))
	case m.unbounded:
		return fmt.Sprintf("%s cannot be interpolated at %s: a neighbouring cell is not a number", t.Cite, asked)
	case m.missing != nil:
		return fmt.Sprintf("%s lacks the row for %s %s, so %s cannot be interpolated. %s", t.Cite, axis.Name, m.missing.Text, asked, t.remedy(instead))
	case m.Kind == Outside:
		return fmt.Sprintf("%s is outside %s, which has %s", asked, t.Cite, axis.extent(m.among))
	}
	which, near := t.Cite+" of "+t.Base.Layer, ""
	if t.Excerpt {
		which = "the excerpt of " + which
	}
	if _, known := axis.find(m.arg.Text); axis.Type == expr.Text && !known {
		if near = axis.didYouMean(m.arg.Text); near != "" {
			near = "D" + near[1:] + " "
		}
	}
	return fmt.Sprintf("%s has no row for %s. %s%s", which, asked, near, t.remedy(instead))
}

func (t *Table) remedy(instead string) string {
	if t.Excerpt {
		return fmt.Sprintf("Plug in the complete table with --lib DIR, as DIR/%s, or give %s=VALUE", t.Base.Path, instead)
	}
	return fmt.Sprintf("Add it to %s, or give %s=VALUE", t.Base.GridName, instead)
}

// didYouMean tries a place without its province too, which may be wrong or may hide a bracket.
func (a *Axis) didYouMean(text string) string {
	near := a.speller().DidYouMean(text)
	if comma := strings.LastIndexByte(text, ','); near == "" && a.Place && comma > 0 {
		return a.speller().DidYouMean(text[:comma])
	}
	return near
}

func (a *Axis) texts() []string {
	texts := make([]string, len(a.Keys))
	for i, key := range a.Keys {
		texts[i] = key.Text
	}
	return texts
}

func (a *Axis) namesakes(location string) []string {
	var names []string
	for _, key := range a.Keys {
		if a.byText[key.Location] == ambiguous && source.Fold(key.Location) == source.Fold(location) {
			names = append(names, `"`+key.Text+`"`)
		}
	}
	return names
}

// extent describes the keys that were tried, or with none, all of the axis.
func (a *Axis) extent(among *branch) string {
	const most = 12
	if among != nil {
		a = &Axis{Linear: a.Linear}
		for _, f := range among.forks {
			a.Keys = append(a.Keys, f.Key)
		}
	}
	first, last := a.Keys[0], a.Keys[len(a.Keys)-1]
	switch {
	case a.Linear && math.IsInf(first.Low, 0):
		return "keys up to " + last.Text
	case a.Linear || len(a.Keys) > most:
		return "keys from " + first.Text + " to " + last.Text
	}
	return source.Join(a.texts(), "and")
}
