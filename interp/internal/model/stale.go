package model

import (
	"slices"

	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/table"
)

// stalePins warns of each amendment whose base is no longer as its layer pinned it.
func (c *Code) stalePins() source.Diagnostics {
	var ds source.Diagnostics
	for _, l := range c.Layers {
		pins := l.Content().Pins
		if pins == nil || !c.hasAllBelow(l) {
			continue
		}
		warn := func(at source.Pos, name string, parts []string) {
			ds.Add(at.Errorf("stale_pin", "the base of %s has changed since %s was pinned: %s", name, l.ID, source.Join(parts, "and")).
				Hint("review it with lintel rebase %s --onto %s, and then run lintel pin %[1]s", l.ID, l.Base()).AsWarning())
		}
		for _, e := range l.Content().Entries {
			steps := c.Steps[e.Name]
			now := steps[slices.IndexFunc(steps, func(s Step) bool { return s.Entry == e })].Before.settings()
			if pinned := pins.Quantities[e.Name]; pinned != nil && e.Section == Amend && now != nil { // a missing target is an error
				if moved := Differences(pinned.Settings, now); len(moved) > 0 {
					warn(e.Node.KeyPos, e.Name, moved)
				}
			}
		}
		for _, s := range l.Content().Tables {
			if pinned, ok := pins.Tables[s.Name]; ok && s.Change != table.Define {
				if moved := pinned.moved(c.TableBelow(l, s.Name)); len(moved) > 0 {
					warn(s.Node.Get("name").Pos, "table "+s.Name, moved)
				}
			}
		}
	}
	return ds
}

func (p PinnedTable) moved(now *table.Table) []string {
	if now == nil {
		return nil
	}
	c := p.Compare(now)
	if c.CellsDiffer() {
		return append(c.Settings, "its cells")
	}
	return c.Settings
}

// hasAllBelow is false if the date leaves out a revision of a layer's base, which its pins may rightly have.
func (s *Stack) hasAllBelow(l *Layer) bool {
	for lower := range s.below[l] {
		if !slices.Contains(s.Layers, lower) {
			return false
		}
	}
	return true
}

// TableBelow builds a table as a layer finds it. It gives nil if there is none, or it does not build.
func (c *Code) TableBelow(l *Layer, name string) *table.Table {
	var sources []*table.Source
	for _, lower := range c.Layers {
		for _, s := range lower.Content().Tables {
			if s.Name == name && c.Above(l, lower) {
				sources = append(sources, s)
			}
		}
	}
	stacked := c.mergeTable(sources, nil, new(source.Diagnostics)) // the code's own merge reports the faults
	if stacked == nil || stacked.base.Change == table.Repeal {
		return nil
	}
	t, _ := stacked.build()
	return t
}
