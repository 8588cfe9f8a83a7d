package text

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/change"
)

// A RebaseGroup is the amendments that call for one kind of attention.
type RebaseGroup struct {
	Outlook       change.Outlook
	Title, Advice string
	Amendments    []change.Amendment
}

// RebaseGroups puts the most pressing first.
func RebaseGroups(r *change.Rebasing) []RebaseGroup {
	groups := []RebaseGroup{
		{change.BothChanged, "Changed on both sides", "Decide what each should say, and write that in the layer.", nil},
		{change.TargetGone, "Target gone", "Delete each, or aim it at what took the target's place.", nil},
		{change.NameTaken, "Name taken", "The new base defines these too. Rename yours, or make it an amendment.", nil},
		{change.ReadsMissing, "Reading something that is gone", "Make each read what the new base has in its place.", nil},
		{change.Redundant, "Now redundant", "The new base already says this.", nil},
		{change.ReadsMoved, "Reading something that moved", "The text stands, but the result can change. Check that each still does what was meant.", nil},
		{change.Untouched, "Untouched", "", nil},
	}
	for i, g := range groups {
		groups[i].Amendments = slices.DeleteFunc(slices.Clone(r.Amendments), func(a change.Amendment) bool { return a.Outlook != g.Outlook })
	}
	return slices.DeleteFunc(groups, func(g RebaseGroup) bool { return len(g.Amendments) == 0 })
}

const (
	bypassTitle  = "No longer reached"
	bypassAdvice = "The new base has changed these rules so that an amendment which fed them no longer does."
	faultsTitle  = "Errors on the new base"
)

// BypassLines say which rules each amendment no longer reaches.
func BypassLines(r *change.Rebasing) []string {
	var lines []string
	for _, a := range r.Amendments {
		if len(a.BypassedBy) > 0 {
			lines = append(lines, a.Name+" no longer reaches "+strings.Join(a.BypassedBy, ", "))
		}
	}
	return lines
}

// RebaseHeading has a label and a text for the layer and each base.
func RebaseHeading(r *change.Rebasing) [][]string {
	from := r.From + ", as it is today (the layer has no pins)"
	if r.Pinned {
		from = r.From + ", as pinned"
	}
	return [][]string{{"Layer:", r.Layer + around(", with ", strings.Join(r.Revisions, ", "), "")}, {"Old base:", from}, {"New base:", stampLine(r.Onto)}}
}

// RebaseSummary counts the amendments by outlook.
func RebaseSummary(r *change.Rebasing) string {
	var parts []string
	for _, g := range RebaseGroups(r) {
		parts = append(parts, fmt.Sprintf("%d %s", len(g.Amendments), strings.ToLower(g.Title)))
	}
	summary := Count(len(r.Amendments), "amendment") + around(": ", strings.Join(parts, ", "), "") + "."
	if bypassed := BypassLines(r); bypassed != nil {
		summary += fmt.Sprintf(" The new base bypasses %d of them.", len(bypassed))
	}
	if r.Blocked {
		return summary + " The layer needs work before it can move."
	}
	return summary + " Nothing conflicts."
}

// SplitReaders parts the amendments that read a change of the base themselves from those that read it
// only by way of one another. It gives each with what it reads.
func SplitReaders(amendments []change.Amendment) (direct, indirect [][]string) {
	for _, a := range amendments {
		var reads []string
		for i, path := range a.Paths {
			told := slices.ContainsFunc(a.Paths[:i], func(earlier []string) bool { return earlier[1] == path[1] })
			if !told && !slices.ContainsFunc(amendments, func(other change.Amendment) bool { return other.Name == path[1] }) {
				reads = append(reads, "reads "+path[1]+", which moved"+around(" (it reads ", strings.Join(path[2:], " → "), ")"))
			}
		}
		if reads == nil {
			indirect = append(indirect, []string{a.Cite, a.Name, "→ " + ReadsLine(a.Paths)})
		} else {
			direct = append(direct, []string{a.Cite, a.Name, strings.Join(reads, "; ")})
		}
	}
	return direct, indirect
}

const indirectNote = "And by way of those:"

func writeReaders(w io.Writer, amendments []change.Amendment) {
	direct, indirect := SplitReaders(amendments)
	for _, row := range direct {
		hang(w, row[1]+around(" [", row[0], "]")+" "+row[2])
	}
	if indirect != nil {
		fmt.Fprintf(w, "\n%s\n", indirectNote)
	}
	for _, row := range indirect {
		hang(w, row[1]+" "+row[2])
	}
}

// PartLabel names a setting or a cell.
func PartLabel(p change.ThreeWay) string { return around("", p.Row, ": ") + fieldLabel(p.Case, p.Key) }

// partTexts are the old base, and the new base and ours marked against it.
func partTexts(p change.ThreeWay, m redlineMarks) [3]string {
	side := func(text string, segments []change.Segment) string {
		switch {
		case text == "":
			return ""
		case p.OldBase == "" || p.Row != "":
			return m.escape(text)
		}
		return marked(segments, change.Removed, m)
	}
	texts := [3]string{m.escape(p.OldBase), side(p.NewBase, p.NewBaseRedline), side(p.Ours, p.OursRedline)}
	for i := range texts {
		texts[i] = cmp.Or(texts[i], "(none)")
	}
	return texts
}

// Rebasing writes how each amendment of a layer fares on a new base.
func Rebasing(w io.Writer, r *change.Rebasing) {
	columns(w, "", RebaseHeading(r))
	fmt.Fprintln(w)
	wrap(w, "", RebaseSummary(r))
	if len(r.Faults) > 0 {
		fmt.Fprintf(w, "\n%s\n%s\n", faultsTitle, r.Faults.Error())
	}
	writeBypasses(w, r)
	for _, g := range RebaseGroups(r) {
		fmt.Fprintf(w, "\n%s (%d)\n%s", g.Title, len(g.Amendments), around("", g.Advice, "\n"))
		switch g.Outlook {
		case change.Untouched:
			writeUntouched(w, g.Amendments)
		case change.ReadsMoved:
			writeReaders(w, g.Amendments)
		default:
			for _, a := range g.Amendments {
				writeAmendment(w, a)
			}
		}
	}
}

func writeBypasses(w io.Writer, r *change.Rebasing) {
	for i, line := range BypassLines(r) {
		if i == 0 {
			fmt.Fprintf(w, "\n%s\n%s\n", bypassTitle, bypassAdvice)
		}
		hang(w, line)
	}
}

func writeAmendment(w io.Writer, a change.Amendment) {
	fmt.Fprintf(w, "\n  %s\n", plain(a.Name+around(" [", a.Cite, "]")))
	fmt.Fprintf(w, "%sThe layer %s it, at %s\n", indent, a.Action, plain(a.Location.String()))
	if a.Detail != "" {
		wrap(w, indent, a.Detail)
	}
	cells := [][]string{{"cell", "old base", "new base", "ours"}}
	for _, p := range a.Parts {
		texts := partTexts(p, textMarks)
		if p.Row != "" {
			cells = append(cells, append([]string{PartLabel(p)}, texts[:]...))
			continue
		}
		fmt.Fprintln(w, indent+plain(PartLabel(p)))
		for i, label := range cells[0][1:] {
			if i > 0 || a.Action != "adds" {
				field(w, indent+"  ", label, texts[i])
			}
		}
	}
	if len(cells) > 1 {
		columns(w, indent, cells)
	}
}

// UntouchedNames notes what the new base has done to a provision without harm to the amendment.
func UntouchedNames(amendments []change.Amendment) string {
	names := make([]string, len(amendments))
	for i, a := range amendments {
		var parts []string
		for _, p := range a.Parts {
			if p.NewBase != p.OldBase {
				parts = append(parts, PartLabel(p))
			}
		}
		names[i] = a.Name + around(" (the new base changes its ", strings.Join(parts, ", "), ")")
	}
	return strings.Join(names, ", ")
}

func amendedArticle(a change.Amendment) string { return a.Article }

func writeUntouched(w io.Writer, amendments []change.Amendment) {
	for article, run := range RunsOf(amendments, amendedArticle) {
		wrap(w, fmt.Sprintf("  %-10s  ", plain(article)), UntouchedNames(run))
	}
}

// RebasingMarkdown writes the same, with the three texts of an amendment in columns.
func RebasingMarkdown(w io.Writer, r *change.Rebasing) {
	fmt.Fprintf(w, "# %s on %s\n\n", escape(r.Layer), escape(r.Onto.Code))
	for _, row := range RebaseHeading(r) {
		fmt.Fprintln(w, "-", row[0], escape(row[1]))
	}
	fmt.Fprintf(w, "\n%s\n", RebaseSummary(r))
	if len(r.Faults) > 0 {
		fmt.Fprintf(w, "\n## %s\n\n%s%s\n", faultsTitle, indent, strings.ReplaceAll(r.Faults.Error(), "\n", "\n"+indent))
	}
	for i, line := range BypassLines(r) {
		if i == 0 {
			fmt.Fprintf(w, "\n## %s\n\n%s\n\n", bypassTitle, bypassAdvice)
		}
		fmt.Fprintln(w, "-", escape(line))
	}
	for _, g := range RebaseGroups(r) {
		fmt.Fprintf(w, "\n## %s (%d)\n%s", g.Title, len(g.Amendments), around("\n", g.Advice, "\n"))
		switch g.Outlook {
		case change.Untouched:
			rows := [][]string{{"Article", "Provisions"}}
			for article, run := range RunsOf(g.Amendments, amendedArticle) {
				rows = append(rows, []string{article, UntouchedNames(run)})
			}
			fmt.Fprintln(w)
			markdownTable(w, rows)
		case change.ReadsMoved:
			direct, indirect := SplitReaders(g.Amendments)
			fmt.Fprintln(w)
			markdownTable(w, slices.Concat([][]string{{"Citation", "Rule", "What it reads"}}, direct, indirect))
		default:
			for _, a := range g.Amendments {
				amendmentMarkdown(w, a)
			}
		}
	}
}

func amendmentMarkdown(w io.Writer, a change.Amendment) {
	fmt.Fprintf(w, "\n### %s\n\n%s\n", escape(a.Name+around(" [", a.Cite, "]")),
		escape(join(" ", fmt.Sprintf("The layer %s it, at %s.", a.Action, a.Location), a.Detail)))
	rows := [][]string{{"Part", "Old base", "New base", "Ours"}}
	for _, p := range a.Parts {
		texts := partTexts(p, markdownMarks)
		rows = append(rows, append([]string{escape(PartLabel(p))}, texts[:]...))
	}
	if len(rows) > 1 {
		escapedTable(w, rows)
	}
}
