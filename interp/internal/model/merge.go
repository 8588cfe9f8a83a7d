package model

import (
	"maps"
	"slices"

	"github.com/lintel-rules/lintel/interp/internal/source"
)

// A Step is one entry, with the quantity as its own layer found it and left it.
type Step struct {
	Entry *Entry
	// Before is nil if no layer below defines the quantity.
	Before, After *Draft

	reach []string
	// decides is what it changed, and what it settled between the layers below. What an entry only
	// repeats is not in it, and so cannot undo an unrelated layer's change.
	decides []string
}

// Changed lists the addresses whose meaning the entry changed.
func (s Step) Changed() []string { return Differences(s.Before.settings(), s.After.settings()) }

func (s Step) reaches(address string) bool {
	return slices.ContainsFunc(s.reach, func(outer string) bool { return within(address, outer) })
}

func (d *Draft) settings() Settings {
	if d == nil {
		return nil
	}
	return d.Settings
}

// A clash is an address that two unrelated steps leave in dispute.
type clash struct {
	a, b    Step
	address string
	// settlers stand on both, and restate it.
	settlers []*Layer
}

// merge applies all the entries for one quantity, which are in the stack's order.
func (s *Stack) merge(entries []*Entry, ds *source.Diagnostics) (*Draft, []Step) {
	var steps []Step
	var clashes []*clash
	for _, e := range entries {
		under := func(l *Layer) bool { return s.Above(e.Layer, l) }
		lower := keep(steps, func(step Step) bool { return under(step.Entry.Layer) })
		disputed := keep(clashes, func(c *clash) bool { return under(c.a.Entry.Layer) && under(c.b.Entry.Layer) })
		open := keep(disputed, func(c *clash) bool { return e.Section == Amend && !slices.ContainsFunc(c.settlers, under) })
		before := s.combine(lower, open)
		a := apply(before, e)
		step := Step{Entry: e, Before: before, After: a.Draft, reach: a.reach}
		if *ds = append(*ds, a.faults...); len(entries) == 1 {
			return step.After, []Step{step}
		}
		step.decides = s.decisions(step, lower)
		for _, c := range disputed {
			if step.reaches(c.address) {
				c.settlers = append(c.settlers, e.Layer)
			}
		}
		for _, other := range steps {
			if !under(other.Entry.Layer) {
				clashes = append(clashes, clashesOf(other, step)...)
			}
		}
		steps = append(steps, step)
	}
	reportClashes(keep(clashes, func(c *clash) bool { return c.settlers == nil }), ds)
	return s.combine(steps, nil), steps
}

func keep[T any](all []T, wanted func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(all), func(one T) bool { return !wanted(one) })
}

// highest leaves out the steps that another stands on.
func (s *Stack) highest(steps []Step) []Step {
	return keep(steps, func(step Step) bool {
		return !slices.ContainsFunc(steps, func(other Step) bool { return s.Above(other.Entry.Layer, step.Entry.Layer) })
	})
}

// deciders are the steps that have the last word on an address.
func (s *Stack) deciders(steps []Step, address string) []Step {
	return s.highest(keep(steps, func(step Step) bool { return slices.Contains(step.decides, address) }))
}

func decided(steps []Step) []string {
	var all []string
	for _, step := range steps {
		all = append(all, step.decides...)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

func (s *Stack) decisions(step Step, lower []Step) []string {
	all, after := step.Changed(), step.After.settings()
	for _, address := range decided(lower) {
		overrules := func(other Step) bool {
			theirs := other.After.settings()
			restores := IsDescription(address) && theirs[address].Node == nil
			return (restores || step.reaches(address)) && differ(after, theirs, address)
		}
		if !slices.Contains(all, address) && slices.ContainsFunc(s.deciders(lower, address), overrules) {
			all = append(all, address)
		}
	}
	return all
}

// combine gives the quantity as some steps leave it, address by address. What one side of an open
// clash removed is kept, so that the entry that settles it can restate either side.
func (s *Stack) combine(steps []Step, open []*clash) *Draft {
	tops := keep(s.highest(steps), func(step Step) bool { return step.After != nil })
	if len(tops) == 0 {
		return nil
	} else if len(tops) == 1 {
		return tops[0].After
	}
	alive := keep(tops, func(step Step) bool { return !step.After.Repealed })
	if i := slices.IndexFunc(tops, func(step Step) bool { return step.After.Repealed }); i >= 0 && (len(open) == 0 || len(alive) == 0) {
		return tops[i].After
	}
	d := &Draft{Settings: Settings{}}
	take := func(address string, from ...Step) {
		for _, step := range from {
			if setting, ok := step.After.settings()[address]; ok {
				d.Settings[address] = setting
			}
		}
	}
	if len(alive) < len(tops) { // the repeal is in dispute, and with it the descriptions that it removed
		for _, step := range alive {
			maps.Copy(d.Settings, step.After.Settings)
		}
	}
	for _, c := range open {
		take(c.address, c.a, c.b)
	}
	for _, address := range decided(steps) {
		take(address, s.deciders(steps, address)...)
	}
	d.gatherCases(alive)
	d.History = s.history(steps, alive)
	return d
}

// history starts with a definition, and leaves out what came before one of the tops defined the quantity again.
func (s *Stack) history(steps, tops []Step) []*Entry {
	var all []*Entry
	for _, step := range steps {
		if e := step.Entry; slices.ContainsFunc(tops, func(top Step) bool { return slices.Contains(top.After.History, e) }) &&
			!slices.ContainsFunc(tops, func(top Step) bool { return s.Above(top.After.History[0].Layer, e.Layer) }) {
			all = append(all, e)
		}
	}
	first := slices.IndexFunc(all, func(e *Entry) bool { return e.Section != Amend })
	return slices.Concat(all[first:first+1], all[:first], all[first+1:])
}

// gatherCases names the cases of combined settings, and drops what describes a case that is gone.
func (d *Draft) gatherCases(tops []Step) {
	var cases []string
	for _, top := range tops {
		cases = append(cases, keep(top.After.Cases, func(name string) bool { return !slices.Contains(cases, name) })...)
	}
	for _, name := range cases {
		addresses := keep(slices.Collect(maps.Keys(d.Settings)), func(address string) bool { return within(address, "cases."+name) })
		if changesMeaning(addresses) {
			d.Cases = append(d.Cases, name)
			continue
		}
		for _, address := range addresses {
			delete(d.Settings, address)
		}
	}
}

func changesMeaning(addresses []string) bool {
	return slices.ContainsFunc(addresses, func(address string) bool { return !IsDescription(address) })
}

// clashesOf judges the steps of two unrelated layers. Any two changes of meaning clash, since each was
// drafted without the other. Descriptions clash only at one address.
func clashesOf(a, b Step) []*clash {
	both := changesMeaning(a.decides) && changesMeaning(b.decides)
	var all []*clash
	for _, address := range Differences(a.After.settings(), b.After.settings()) {
		inA, inB := slices.Contains(a.decides, address), slices.Contains(b.decides, address)
		clashes := both && (inA || inB)
		if IsDescription(address) {
			clashes = inA && inB && a.After.settings().Meaning(address) != "" && b.After.settings().Meaning(address) != ""
		}
		if clashes {
			all = append(all, &clash{a: a, b: b, address: address})
		}
	}
	return all
}

// reportClashes gives one error for each pair of layers, whose clashes are next to one another.
func reportClashes(clashes []*clash, ds *source.Diagnostics) {
	var addresses []string
	for i, c := range clashes {
		a, b := c.a.Entry, c.b.Entry
		if addresses = append(addresses, c.address); i+1 < len(clashes) && clashes[i+1].a.Entry == a && clashes[i+1].b.Entry == b {
			continue
		}
		ds.Add(b.Node.KeyPos.Errorf("conflict", "%s and %s both change %s, and neither builds on the other", a.Layer.ID, b.Layer.ID, b.Name).
			Hint("the other change is at %s; restate %s in a layer that builds on both", a.Node.KeyPos, source.Join(addresses, "and")))
		addresses = nil
	}
}
