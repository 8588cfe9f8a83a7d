package model

import (
	"slices"

	"github.com/lintel-rules/lintel/interp/internal/source"
)

// A Step is one entry, with the quantity as its own layer found it and left it.
type Step struct {
	Entry *Entry
	// Before is nil if no layer below defines the quantity.
	Before, After *Draft

	reach []string
}

// Changed lists the addresses whose meaning the entry changed.
func (s Step) Changed() []string { return Differences(s.Before.settings(), s.After.settings()) }

func (d *Draft) settings() Settings {
	if d == nil {
		return nil
	}
	return d.Settings
}

// merge applies all the entries for one quantity, which are in the stack's order.
func (s *Stack) merge(entries []*Entry, ds *source.Diagnostics) (*Draft, []Step) {
	steps := make([]Step, len(entries))
	for i, e := range entries {
		before := replay(entries[:i], func(lower *Entry) bool { return s.Above(e.Layer, lower.Layer) })
		a := apply(before, e)
		steps[i], *ds = Step{e, before, a.Draft, a.reach}, append(*ds, a.faults...)
	}
	linear := true
	for i, step := range steps {
		for _, earlier := range steps[:i] {
			if !s.related(step.Entry.Layer, earlier.Entry.Layer) {
				linear = false
				ds.Add(s.conflict(earlier, step, steps[i+1:]))
			}
		}
	}
	if linear {
		return steps[len(steps)-1].After, steps
	}
	return replay(entries, func(*Entry) bool { return true }), steps
}

// replay ignores faults. Those of an entry's own are reported by merge; the rest come of an unrelated
// layer's having done the same, or having repealed what the entry only describes.
func replay(entries []*Entry, keep func(*Entry) bool) *Draft {
	var draft *Draft
	for _, e := range entries {
		if !keep(e) {
			continue
		}
		if e.Section != Amend && draft != nil && !draft.Repealed { // unrelated layers define it alike
			a := &application{Draft: &Draft{Settings: Settings{}, History: append(slices.Clone(draft.History), e)}, entry: e}
			a.write("", e.Node)
			a.keepDescriptions(draft)
			draft = a.Draft
			continue
		}
		draft = apply(draft, e).Draft
	}
	return draft
}

func (a *application) keepDescriptions(other *Draft) {
	for address, setting := range other.Settings {
		if _, given := a.Settings[address]; !given && IsDescription(address) {
			a.Settings[address] = setting
		}
	}
}

// conflict judges the steps of two unrelated layers. Any two changes of meaning clash, since each was
// drafted without the other. Descriptions clash only at one address.
func (s *Stack) conflict(a, b Step, later []Step) error {
	ofA, ofB := a.Changed(), b.Changed()
	apart := Differences(a.After.settings(), b.After.settings())
	changesMeaning := func(addresses []string) bool {
		return slices.ContainsFunc(addresses, func(address string) bool { return !IsDescription(address) })
	}
	both := changesMeaning(ofA) && changesMeaning(ofB)
	var open []string
	for _, address := range apart {
		inA, inB := slices.Contains(ofA, address), slices.Contains(ofB, address)
		clashes := both && (inA || inB)
		if IsDescription(address) {
			clashes = inA && inB && a.After.settings().Meaning(address) != "" && b.After.settings().Meaning(address) != ""
		}
		if clashes && !slices.ContainsFunc(later, func(top Step) bool {
			return s.Above(top.Entry.Layer, a.Entry.Layer) && s.Above(top.Entry.Layer, b.Entry.Layer) &&
				slices.ContainsFunc(top.reach, func(outer string) bool { return within(address, outer) })
		}) {
			open = append(open, address)
		}
	}
	if open == nil {
		return nil
	}
	return b.Entry.Node.KeyPos.Errorf("conflict", "%s and %s both change %s, and neither builds on the other", a.Entry.Layer.ID, b.Entry.Layer.ID, b.Entry.Name).
		Hint("the other change is at %s; restate %s in a layer that builds on both", a.Entry.Node.KeyPos, source.Join(open, "and"))
}
