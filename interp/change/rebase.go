package change

import (
	"slices"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// mustDelete is said of what is redundant, and yet an error.
const mustDelete = "Delete it: the layer would not load with it."

// An Outlook says how an amendment fares on a new base.
type Outlook string

// The outlooks.
const (
	// BothChanged is an amendment to something that the new base changes too, and otherwise.
	BothChanged Outlook = "both_changed"
	// TargetGone is an amendment to a provision, case or row that the new base lacks.
	TargetGone Outlook = "target_gone"
	// NameTaken is a new provision whose name the new base gives to something else.
	NameTaken Outlook = "name_taken"
	// ReadsMissing is a rule that reads something that the new base lacks.
	ReadsMissing Outlook = "reads_missing"
	// Redundant says what the new base already says.
	Redundant Outlook = "redundant"
	// ReadsMoved is a rule that reads something which the new base changes.
	ReadsMoved Outlook = "reads_moved"
	Untouched  Outlook = "untouched"
)

// blocks reports whether the layer's author must decide something before the layer can move.
func (o Outlook) blocks() bool { return o != Redundant && o != ReadsMoved && o != Untouched }

// A Rebasing tells how a layer would fare on another base.
type Rebasing struct {
	Layer string `json:"layer"`
	// Revisions of the layer are judged with it.
	Revisions []string `json:"revisions,omitempty"`
	// From is the code that the layer builds on, and Pinned says that its pins stood for that code's text.
	From   string    `json:"from"`
	Pinned bool      `json:"pinned"`
	Onto   CodeStamp `json:"onto"`
	// Blocked is true if an amendment blocks, or there are Faults.
	Blocked bool `json:"blocked"`
	// Amendments are in the Code's order.
	Amendments []Amendment `json:"amendments"`
	// Faults would stop the layer from loading on the new base, and no amendment's outlook tells of them.
	Faults interp.Diagnostics `json:"faults,omitempty"`
	// Warnings are those of the new base.
	Warnings interp.Diagnostics `json:"-"`
}

// An Amendment is what a layer and its revisions do to one quantity or table.
type Amendment struct {
	// Name starts with "table." for a table.
	Name string `json:"name"`
	// Action is adds, amends, repeals, replaces or patches.
	Action   string          `json:"action"`
	Outlook  Outlook         `json:"outlook"`
	Article  string          `json:"article"`
	Cite     string          `json:"cite,omitempty"`
	Location interp.Location `json:"location"`
	// Detail says, where it helps, what is gone or could not be compared.
	Detail string `json:"detail,omitempty"`
	// Parts set the three texts side by side, if the new base has touched the provision.
	Parts []ThreeWay `json:"parts,omitempty"`
	// Paths lead from a rule to each change of the base that it reads, the nearest first.
	Paths [][]string `json:"paths,omitempty"`
	// BypassedBy are the rules that the new base changes so that the amendment no longer reaches them.
	BypassedBy []string `json:"bypassed_by,omitempty"`
}

// A ThreeWay is a setting or a cell that either side changed. A text is empty where there is none.
type ThreeWay struct {
	// Case and Key name a setting. Of a cell, Row has the row's keys and Key the column.
	Case    string `json:"case,omitempty"`
	Row     string `json:"row,omitempty"`
	Key     string `json:"key"`
	OldBase string `json:"old_base"`
	NewBase string `json:"new_base"`
	Ours    string `json:"ours"`
	// NewBaseRedline and OursRedline mark each text against the old base.
	NewBaseRedline []Segment `json:"new_base_redline"`
	OursRedline    []Segment `json:"ours_redline"`
}

// A rebaser holds the codes of one three-way comparison.
type rebaser struct {
	// own is the layer and its revisions.
	own []*model.Layer
	// oldBase is what the layer builds on as it is today; pins, where there are any, prevail over it.
	oldBase, newBase *model.Code
	// onOld and onNew carry the layer, and may have errors.
	onOld, onNew *model.Code
	// explained has the places of the errors that an amendment's outlook tells of.
	explained map[source.Location]bool
	// rewritten has the quantities that the layer amends, and whether each comes out differently on the new base.
	rewritten map[string]bool
	// weighed is true of those whose meaning or acknowledged faults it amends, with a formula or without.
	weighed map[string]bool
}

// Rebase judges each amendment of a layer against another code, as of a date that may be empty. The
// layer need not load on either base. No file is changed.
func Rebase(library *interp.Library, layer, onto, on string) (*Rebasing, error) {
	lib := (*model.LibraryHandle)(library).Model()
	l, err := findOverlay(lib, layer)
	if err != nil {
		return nil, err
	}
	b := &rebaser{own: lib.WithRevisions(l, on), explained: map[source.Location]bool{}, rewritten: map[string]bool{}, weighed: map[string]bool{}}
	r := &Rebasing{Layer: l.ID, From: l.Base(), Pinned: l.Content().Pins != nil}
	for _, revision := range b.own[1:] {
		if _, err := findOverlay(lib, revision.ID); err != nil {
			return nil, err
		}
		r.Revisions = append(r.Revisions, revision.ID)
	}
	if b.newBase, err = lib.Under(l, onto, on); err != nil {
		return nil, err
	}
	if b.oldBase, err = lib.Under(l, l.Base(), on); err != nil && !r.Pinned {
		return nil, err
	} else if err != nil { // the pins are all that is left of it
		b.oldBase = b.newBase
	}
	r.Warnings = slices.Clone(b.newBase.Warnings)
	var faults source.Diagnostics
	b.onOld, _ = b.oldBase.Carrying(b.own)
	b.onNew, faults = b.newBase.Carrying(b.own)
	r.Onto, r.Amendments = stampOf(b.newBase), append(b.judgeQuantities(), b.judgeTables()...)
	b.followReads(r.Amendments)
	b.findReaders(r.Amendments)
	b.findBypasses(r.Amendments)
	slices.SortStableFunc(r.Amendments, func(x, y Amendment) int { return model.CompareNumbering(x.Article, y.Article) })
	r.Faults = slices.DeleteFunc(faults, func(d source.Diagnostic) bool { return d.Severity != source.Error || b.explained[d.Location] }).Sorted()
	r.Blocked = len(r.Faults) > 0 || slices.ContainsFunc(r.Amendments, func(a Amendment) bool { return a.Outlook.blocks() })
	return r, nil
}

func threeWay(address string, oldBase, newBase, ours []token, theirsDiffers, oursDiffers bool) ThreeWay {
	theirs, mine := redlineField(address, slices.Clone(oldBase), newBase, theirsDiffers), redlineField(address, oldBase, ours, oursDiffers)
	return ThreeWay{Case: mine.Case, Key: mine.Key, OldBase: mine.Old, NewBase: theirs.New, Ours: mine.New, NewBaseRedline: theirs.Segments, OursRedline: mine.Segments}
}
