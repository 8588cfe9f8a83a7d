package text

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/change"
)

// Redline writes what differs between two codes. [-This-] is removed and {+this+} is added.
func Redline(w io.Writer, r *change.Redline) {
	fmt.Fprintf(w, "Old: %s\nNew: %s\n\n", plain(stampLine(r.Old)), plain(stampLine(r.New)))
	if wrap(w, "", RedlineSummary(r)); len(r.Provisions) > 0 {
		fmt.Fprintln(w, "[-This-] is removed, and {+this+} is added.")
	}
	for article, provisions := range RunsOf(r.Provisions, func(p change.Provision) string { return p.Article }) {
		fmt.Fprintf(w, "\n%s\n", plain(join("  ", article, r.Titles[article])))
		var renumbered [][]string
		for _, p := range provisions {
			if moves := CiteMoves(p); moves != "" {
				renumbered = append(renumbered, []string{string(p.Edit), p.Name, moves})
				continue
			}
			fmt.Fprintln(w)
			wrap(w, fmt.Sprintf("  %-10s  ", p.Edit), p.Name+around(" [", citeChange(p), "]")+around(" ", p.About, ""))
			writeFields(w, p)
			if p.Table != nil {
				writeGrid(w, p)
			}
		}
		if renumbered != nil {
			fmt.Fprintln(w)
			columns(w, "  ", renumbered)
		}
	}
	if len(r.Affected) > 0 {
		fmt.Fprintf(w, "\n%s\n%s\n", affectedTitle, affectedNote)
	}
	for article, affected := range RunsOf(r.Affected, func(a change.Affected) string { return a.Article }) {
		fmt.Fprintf(w, "\n%s\n", plain(join("  ", article, r.Titles[article])))
		for _, a := range affected {
			hang(w, a.Name+" → "+ReadsLine(a.Paths))
		}
	}
}

const (
	affectedTitle = "Unchanged provisions whose result can move"
	affectedNote  = "Each reads the next; the last has changed, or could not be compared."
)

// hang writes an item of a list, whose later lines are indented further than its first.
func hang(w io.Writer, paragraph string) {
	var b strings.Builder
	wrap(&b, "  "+indent, paragraph)
	fmt.Fprint(w, strings.TrimPrefix(b.String(), indent))
}

func stampLine(c change.CodeStamp) string { return heading(c.Code, c.On, c.Fingerprint) }

// RunsOf yields each run of items that have the same key.
func RunsOf[T any](items []T, key func(T) string) func(func(string, []T) bool) {
	return func(yield func(string, []T) bool) {
		start := 0
		for i := range items {
			if i+1 == len(items) || key(items[i+1]) != key(items[i]) {
				if !yield(key(items[i]), items[start:i+1]) {
					return
				}
				start = i + 1
			}
		}
	}
}

// RedlineSummary counts the provisions by what became of them.
func RedlineSummary(r *change.Redline) string {
	within := around(" in ", strings.Join(r.Names, ", "), "")
	if len(r.Provisions) == 0 && len(r.Affected) > 0 {
		return "No text differs" + within + ", but changes elsewhere can move " + Count(len(r.Affected), "rule") + "."
	} else if len(r.Provisions) == 0 {
		return "No differences" + within + "."
	}
	counts := map[change.Edit]int{}
	for _, p := range r.Provisions {
		counts[p.Edit]++
	}
	var parts []string
	for _, edit := range []change.Edit{change.Changed, change.Added, change.Repealed, change.Renumbered, change.Reworded, change.Uncompared} {
		if counts[edit] > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", counts[edit], edit))
		}
	}
	summary := Count(len(r.Provisions), "provision") + within + ": " + strings.Join(parts, ", ") + "."
	if len(r.Affected) > 0 {
		summary += " The change can also move " + Count(len(r.Affected), "unchanged rule") + "."
	}
	return summary
}

// ReadsLine gives the path to the nearest change, without its start, and names a few of the other changes.
func ReadsLine(paths [][]string) string {
	const mostNamed = 3
	var others []string
	for _, path := range paths[1:] {
		others = append(others, path[len(path)-1])
	}
	if len(others) > mostNamed+1 {
		others = append(others[:mostNamed], fmt.Sprintf("%d more", len(others)-mostNamed))
	}
	return strings.Join(paths[0][1:], " → ") + around(" (also ", strings.Join(others, ", "), ")")
}

func citeChange(p change.Provision) string { return around("", p.OldCite, " → ") + p.Cite }

// CiteMoves says in one line what became of a provision that was only renumbered. It is empty for any other.
func CiteMoves(p change.Provision) string {
	var moves []string
	for _, f := range p.Fields {
		if f.Edit == change.Kept {
			continue
		}
		if p.Edit != change.Renumbered || f.Key != "cite" || f.Edit != change.Changed {
			return ""
		}
		moves = append(moves, around("case ", f.Case, ": ")+f.Old+" → "+f.New)
	}
	return strings.Join(moves, "; ")
}

// ShownFields are those that differ, with the condition of each case among them. They leave out what a
// provision's heading has, and the descriptions of one that is repealed.
func ShownFields(p change.Provision) []change.Field {
	whole := p.Edit == change.Added || p.Edit == change.Repealed
	return slices.DeleteFunc(slices.Clone(p.Fields), func(f change.Field) bool {
		switch {
		case f.Case == "" && f.Key == "cite" && (whole || f.Edit == change.Changed), f.Case == "" && f.Key == "about" && whole:
			return true
		case whole && strings.HasPrefix(f.Key, "columns."):
			return true
		case p.Edit == change.Repealed:
			return p.Table != nil || f.Key == "reading" || f.Key == "symbol" || strings.HasPrefix(f.Key, "acknowledge.")
		case f.Key == "when" || f.Key == "otherwise":
			return !slices.ContainsFunc(p.Fields, func(other change.Field) bool {
				return other.Case == f.Case && other.Edit != change.Kept && other.Key != "cite"
			})
		}
		return f.Edit == change.Kept
	})
}

// caseEdit is Added or Removed if all of a case is, and otherwise Changed.
func caseEdit(p change.Provision, name string) change.Edit {
	var edit change.Edit
	for _, f := range p.Fields {
		if f.Case == name && edit != "" && f.Edit != edit {
			return change.Changed
		} else if f.Case == name {
			edit = f.Edit
		}
	}
	return edit
}

func writeFields(w io.Writer, p change.Provision) {
	whole := p.Edit == change.Added || p.Edit == change.Repealed
	for name, fields := range RunsOf(ShownFields(p), func(f change.Field) string { return f.Case }) {
		margin, unmarked := indent+indent[:2], whole
		if name != "" {
			note := map[change.Edit]string{change.Added: ", added", change.Removed: ", repealed"}[caseEdit(p, name)]
			if unmarked = note != ""; whole {
				note = ""
			}
			fmt.Fprintf(w, "%scase %s%s\n", margin, plain(name), note)
			margin += indent[:2]
		}
		for _, f := range fields {
			const keyWidth = 10
			if len(f.Key) > keyWidth {
				fmt.Fprintln(w, margin+plain(f.Key))
				f.Key = ""
			}
			lead := fmt.Sprintf("%s%-*s ", margin, keyWidth, plain(f.Key))
			switch {
			case unmarked || f.Edit == change.Kept:
				wrap(w, lead, cmp.Or(f.New, f.Old))
			case f.Edit == change.Changed:
				wrap(w, lead+"was  ", marked(f.Segments, change.Added, textMarks))
				wrap(w, strings.Repeat(" ", len([]rune(lead)))+"now  ", marked(f.Segments, change.Removed, textMarks))
			default:
				wrap(w, lead+string(f.Edit)+": ", cmp.Or(f.New, f.Old))
			}
		}
	}
}

// redlineMarks say how a format shows removed and added text.
type redlineMarks struct {
	open, close map[change.Edit]string
	escape      func(string) string
	// cell shows a table's cell that changed.
	cell func(before, after string) string
}

var textMarks = redlineMarks{
	open:  map[change.Edit]string{change.Removed: "[-", change.Added: "{+"},
	close: map[change.Edit]string{change.Removed: "-]", change.Added: "+}"}, escape: plain,
	cell: func(before, after string) string { return cmp.Or(before, "blank") + " → " + cmp.Or(after, "blank") },
}

// mark keeps the spaces around a text outside its marks.
func (m redlineMarks) mark(edit change.Edit, s string) string {
	inner := strings.TrimSpace(s)
	if inner == "" {
		return s
	}
	before, after, _ := strings.Cut(s, inner)
	if inner[0] == '-' && strings.HasSuffix(m.open[edit], "-") { // a minus sign must not merge with the mark
		inner = " " + inner + " "
	}
	return before + m.open[edit] + m.escape(inner) + m.close[edit] + after
}

// marked joins segments, without those of one edit.
func marked(segments []change.Segment, without change.Edit, m redlineMarks) string {
	var b strings.Builder
	for _, s := range segments {
		if without == change.Added && s.Old != "" {
			s.Text = s.Old
		}
		if s.Edit != without {
			b.WriteString(m.mark(s.Edit, s.Text))
		}
	}
	return b.String()
}
