package view

import (
	"strings"

	"github.com/lintel-rules/lintel/cmd/lintel/internal/text"
	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/change"
)

// A RebasePage is a rebase, if there is one, under the form that asks for it.
type RebasePage struct {
	Layer, Onto Picker
	On          string
	Rebase      *Rebase
	Faults      interp.Diagnostics
}

func (RebasePage) heading() heading { return heading{"rebase-page", "Rebase", "rebase"} }

// Address asks for the same rebase.
func (p RebasePage) Address() string {
	return Query{}.with("layer", p.Layer.Chosen).with("onto", p.Onto.Chosen).with("on", p.On).address("/rebase")
}

// A Rebase tells how a layer's amendments would fare on another base.
type Rebase struct {
	*change.Rebasing
	Stamps   []Stamp
	Heading  [][]string
	Summary  string
	Bypasses []string
	Groups   []rebaseGroup
}

type rebaseGroup struct {
	text.RebaseGroup
	// Rows stand for the amendments that need no decision.
	Rows [][]string
}

func (r *Rebase) heading() heading {
	return heading{"rebase-report", r.Layer + " on " + r.Onto.Code, ""}
}

// NewRebase lays out a rebase. The layer's own code is stamped if it loads.
func NewRebase(lib *interp.Library, r *change.Rebasing) *Rebase {
	v := &Rebase{Rebasing: r, Heading: text.RebaseHeading(r)[:2], Summary: text.RebaseSummary(r), Bypasses: text.BypassLines(r)}
	if own, err := lib.CodeOn(r.Layer, r.Onto.On); err == nil {
		v.Stamps = append(v.Stamps, stampOf("As it stands", own))
	}
	v.Stamps = append(v.Stamps, Stamp{Ref{r.Onto.Code, r.Onto.On}, "New base", r.Onto.Fingerprint, r.Onto.Layers, r.Warnings})
	for _, g := range text.RebaseGroups(r) {
		group := rebaseGroup{RebaseGroup: g}
		switch g.Outlook {
		case change.ReadsMoved:
			direct, indirect := text.SplitReaders(g.Amendments)
			for _, row := range indirect {
				row[2] = strings.Replace(row[2], "→", "reads", 1)
			}
			group.Rows = append(direct, indirect...)
		case change.Untouched:
			for number, run := range text.RunsOf(g.Amendments, func(a change.Amendment) string { return a.Article }) {
				group.Rows = append(group.Rows, []string{number, text.UntouchedNames(run)})
			}
		default:
		}
		v.Groups = append(v.Groups, group)
	}
	return v
}

// Label names a setting or a cell.
func (*Rebase) Label(p change.ThreeWay) string { return text.PartLabel(p) }
