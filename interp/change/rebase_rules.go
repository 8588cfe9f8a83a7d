package change

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/table"
)

// quantityVersions are one quantity in each base, and as the layer leaves it on each. Any may be nil.
type quantityVersions struct {
	oldBase, newBase, onOld, onNew *model.Draft
}

func (b *rebaser) judgeQuantities() []Amendment {
	var entries []*model.Entry
	for _, l := range b.own {
		entries = append(entries, l.Content().Entries...)
	}
	amendments := []Amendment{}
	for _, ofOne := range groupBy(entries, func(e *model.Entry) string { return e.Name }) {
		amendments = append(amendments, b.judgeQuantity(ofOne))
	}
	return amendments
}

func applyEntries(draft *model.Draft, entries []*model.Entry) (*model.Draft, source.Diagnostics) {
	var all source.Diagnostics
	for _, e := range entries {
		var faults source.Diagnostics
		draft, faults = model.Apply(draft, e)
		all = append(all, faults...)
	}
	return draft, all
}

func (b *rebaser) judgeQuantity(entries []*model.Entry) Amendment {
	first := entries[0]
	a := Amendment{Name: first.Name, Action: "adds", Outlook: Untouched, Location: first.Node.KeyPos.Location()}
	v := quantityVersions{newBase: draftIn(b.newBase, a.Name)}
	if first.Section == model.Amend {
		a.Action, v.oldBase = "amends", cmp.Or(pinsOf(first.Layer).Quantities[a.Name], draftIn(b.oldBase, a.Name))
	}
	var faults source.Diagnostics
	v.onOld, _ = applyEntries(v.oldBase, entries)
	v.onNew, faults = applyEntries(v.newBase, entries)
	if entries[len(entries)-1].Node.Get("repeal").IsTrue() {
		a.Action = "repeals"
	}
	a.Cite = cmp.Or(liveDraft(v.onOld).Settings["cite"].Value(), liveDraft(v.oldBase).Settings["cite"].Value())
	a.Article = cmp.Or(model.ArticleOf(a.Cite), first.Article)
	switch {
	case first.Section != model.Amend && v.newBase == nil:
	case first.Section != model.Amend && movesResults(draftDifferences(v.newBase, v.onOld)):
		a.Outlook = NameTaken
	case first.Section != model.Amend, v.newBase == nil && a.Action == "repeals":
		a.Outlook = Redundant
	case v.newBase == nil:
		a.Outlook, a.Detail = TargetGone, "The new base does not have it."
		if repeal := b.newBase.RepealOf(a.Name); repeal != nil {
			a.Detail = repeal.Layer.ID + " repeals it."
		}
	default:
		a.Outlook, a.Detail = v.judgeAmendment(entries)
	}
	if a.Outlook != Untouched {
		for _, d := range faults {
			b.explained[d.Location] = true
		}
	}
	if a.Outlook == Redundant && len(faults) > 0 {
		a.Detail = mustDelete
	}
	if len(draftDifferences(v.oldBase, v.newBase)) > 0 {
		a.Parts = v.sideBySide()
	}
	b.rewritten[a.Name] = movesResults(draftDifferences(v.onOld, v.onNew))
	b.weighed[a.Name] = slices.ContainsFunc(draftDifferences(v.oldBase, v.onOld), func(address string) bool {
		return !model.IsDescription(address) || model.KeyOf(address) == "acknowledge"
	})
	return a
}

// judgeAmendment holds, as stacking does, that any two changes of meaning clash, since each was drafted
// without the other. Descriptions clash only at one address.
func (v quantityVersions) judgeAmendment(entries []*model.Entry) (outlook Outlook, detail string) {
	if gone := v.casesGone(entries); gone != nil {
		return TargetGone, "The new base has no case " + source.Join(gone, "or") + "."
	}
	theirs, ours, effect := draftDifferences(v.oldBase, v.newBase), draftDifferences(v.oldBase, v.onOld), draftDifferences(v.newBase, v.onNew)
	if len(effect) == 0 {
		return Redundant, ""
	}
	ours = append(ours, effect...) // restating the old text undoes the new base's change
	switch {
	case movesResults(theirs) && movesResults(ours) && (movesResults(effect) || movesResults(draftDifferences(v.onOld, v.onNew))):
		return BothChanged, ""
	case v.onNew.Repealed: // whatever the new base calls it
	case slices.ContainsFunc(effect, func(address string) bool { return slices.Contains(theirs, address) }):
		return BothChanged, ""
	}
	return Untouched, ""
}

// casesGone lists the cases that the layer amends and the new base lacks.
func (v quantityVersions) casesGone(entries []*model.Entry) []string {
	var gone []string
	for _, e := range entries {
		for _, n := range e.Node.Get("cases").Entries() {
			gone = slices.DeleteFunc(gone, func(name string) bool { return name == n.Key })
			existed, takes := slices.Contains(liveDraft(v.oldBase).Cases, n.Key), slices.Contains(liveDraft(v.onNew).Cases, n.Key)
			if !n.Get("repeal").IsTrue() && !v.onNew.Repealed && !slices.Contains(v.newBase.Cases, n.Key) && (existed || !takes) {
				gone = append(gone, n.Key)
			}
		}
	}
	return gone
}

func (v quantityVersions) sideBySide() []ThreeWay {
	theirs, ours := draftDifferences(v.oldBase, v.newBase), draftDifferences(v.oldBase, v.onOld)
	if v.newBase == nil {
		theirs = ours // what else went with it is of no concern
	}
	var parts []ThreeWay
	for _, address := range draftAddresses(v.oldBase, v.newBase, v.onOld) {
		if inTheirs, inOurs := slices.Contains(theirs, address), slices.Contains(ours, address); inTheirs || inOurs {
			parts = append(parts, threeWay(address, settingTokens(v.oldBase, address), settingTokens(v.newBase, address), settingTokens(v.onOld, address), inTheirs, inOurs))
		}
	}
	return parts
}

// followReads finds, for each rule that the layer writes, what it reads that is missing or has moved.
func (b *rebaser) followReads(amendments []Amendment) {
	walk := newReadWalk(b.onNew, b.hasMoved)
	for i := range amendments {
		a := &amendments[i]
		q := b.onNew.Quantity(a.Name)
		if q == nil || a.Outlook != Untouched || !b.weighed[a.Name] && !slices.ContainsFunc(q.Formulas(), b.wrote) {
			continue
		}
		if a.Paths = walk.paths(q); a.Paths != nil {
			a.Outlook = ReadsMoved
		}
		var faults source.Diagnostics
		faults.Add(q.Check())
		var missing []string
		for _, d := range faults {
			if d.Kind == "unknown_name" || d.Kind == "repealed" {
				a.Outlook, b.explained[d.Location] = ReadsMissing, true
				if !slices.Contains(missing, d.Message) {
					missing = append(missing, d.Message)
				}
			}
		}
		if missing != nil {
			a.Detail = "On the new base, " + strings.Join(missing, "; ") + "."
		}
	}
}

func (b *rebaser) wrote(f *model.Formula) bool { return slices.Contains(b.own, f.Entry.Layer) }

// findReaders finds the rules of the new base that would read what the layer repeals.
func (b *rebaser) findReaders(amendments []Amendment) {
	readers := map[string][]string{}
	for _, q := range b.onNew.Quantities() {
		if theirs := b.newBase.Quantity(q.Name); theirs != nil && q.Check() != nil {
			names, tables := theirs.Reads()
			for _, name := range names {
				readers[name] = append(readers[name], q.Name)
			}
			for _, name := range tables {
				readers[tablePrefix+name] = append(readers[tablePrefix+name], q.Name)
			}
		}
	}
	for i := range amendments {
		if a := &amendments[i]; a.Action == "repeals" && a.Outlook == Untouched && readers[a.Name] != nil {
			a.Outlook, a.Detail = BothChanged, "The new base reads it in "+source.Join(readers[a.Name], "and")+"."
		}
	}
}

// hasMoved reports that a reading differs between the bases, in a way that the layer does not cover.
func (b *rebaser) hasMoved(read reading) bool {
	if moved, own := b.rewritten[read.String()]; own {
		return moved
	}
	if t, _ := b.onNew.Table(read.name); read.op == expr.Lookup && t != nil && b.owns(t.Base) {
		return false
	}
	was, is := read.digest(b.oldBase), read.digest(b.newBase)
	for _, l := range b.own {
		// The digest of an excerpt cannot be held against the complete table, nor the reverse.
		if pinned, ok := pinsOf(l).Reads[read.String()]; ok && is != "" && !b.wroteBelow(l, read) && strings.HasPrefix(pinned, excerptMark) == strings.HasPrefix(is, excerptMark) {
			return pinned != is
		}
	}
	return was != is
}

func (b *rebaser) owns(s *table.Source) bool {
	return slices.ContainsFunc(b.own, func(l *model.Layer) bool { return l.ID == s.Layer })
}

// wroteBelow reports that a revision's pin of a table has the layer's own patches in it.
func (b *rebaser) wroteBelow(revision *model.Layer, read reading) bool {
	return read.op == expr.Lookup && slices.ContainsFunc(b.own[:slices.Index(b.own, revision)], func(l *model.Layer) bool {
		return slices.ContainsFunc(l.Content().Tables, func(s *table.Source) bool { return s.Name == read.name })
	})
}

// findBypasses finds the rules of the base that led to an amendment and no longer do, as when a province
// supplies its own data and the new formula reads other data.
func (b *rebaser) findBypasses(amendments []Amendment) {
	for _, q := range b.onNew.Quantities() {
		was := b.onOld.Quantity(q.Name)
		if was == nil || q.Check() != nil || !movesResults(draftDifferences(was.Draft, q.Draft)) {
			continue
		}
		before, after := b.feeding(b.onOld, was), b.feeding(b.onNew, q)
		for i, a := range amendments {
			if before[a.Name] && !after[a.Name] && a.Action != "adds" && (a.Outlook == Untouched || a.Outlook == ReadsMoved) {
				amendments[i].BypassedBy = append(a.BypassedBy, q.Name)
			}
		}
	}
	for i, a := range amendments { // a rule that lost the amendment only through another says nothing more
		amendments[i].BypassedBy = slices.DeleteFunc(slices.Clone(a.BypassedBy), func(name string) bool {
			reach := b.onOld.Reach(b.onOld.Quantity(name))
			return slices.ContainsFunc(a.BypassedBy, func(other string) bool {
				return reach[other] && !b.onOld.Reach(b.onOld.Quantity(other))[name]
			})
		})
	}
}

// feeding names the quantities that a rule leads to, and the tables in which it leads to a column that the layer writes.
func (b *rebaser) feeding(code *model.Code, q *model.Quantity) map[string]bool {
	names := map[string]bool{}
	for read := range allReadings(code, q) {
		if read.op != expr.Lookup {
			names[read.String()] = true
			continue
		}
		t, _ := code.Table(read.name) // a formula that reads it has been checked
		for cell := range b.writtenCells(t) {
			if read.column == "" || cell.column == t.ColumnIdentity(t.ColumnIndex(read.column)) {
				names[tablePrefix+read.name] = true
			}
		}
	}
	return names
}
