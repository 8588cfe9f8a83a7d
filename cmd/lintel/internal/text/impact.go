package text

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/change"
)

// Impact writes an impact analysis: an overview if it has several quantities, and then their details.
func Impact(w io.Writer, impact *change.Impact, style ImpactStyle) {
	const mostInFull = 3
	p := &impactPage{ImpactStyle: style, w: w}
	p.heading(1, cmp.Or(impact.Title, "Impact of "+impact.New.Code+" against "+impact.Old.Code))
	p.paragraph(impact.About)
	facts := [][]string{{"Old", heading(impact.Old.Code, impact.Old.On, impact.Old.Fingerprint)}, {"New", heading(impact.New.Code, impact.New.On, impact.New.Fingerprint)},
		{"Cases", casesOf(impact)}, {"Given", p.names(impact.Given, ", ", len(impact.Given), 12)}, {"Source", impact.Source}}
	p.block()
	for _, fact := range facts {
		if fact[1] != "" && p.Markdown {
			fmt.Fprintf(w, "- %s: %s\n", fact[0], escape(fact[1]))
		} else if fact[1] != "" {
			wrap(w, fmt.Sprintf("%-8s", fact[0]), fact[1])
		}
	}
	if impact.Excerpt != "" {
		p.paragraph("These places are an excerpt. For all of them, plug in the complete table with --lib DIR, as DIR/" + impact.Excerpt + ".")
	}
	if len(impact.Quantities) == 0 {
		p.paragraph("No quantity moves in the cases that both codes answer.")
	}
	inFull := style.Full || len(impact.Quantities) <= mostInFull
	if len(impact.Quantities) > 1 {
		p.overview(impact)
	}
	p.checks(impact.Checks)
	for _, m := range impact.Quantities {
		if inFull || impact.Cases > 1 && (len(m.Transitions) > 0 || m.Bands != nil) {
			p.movement(impact, m, inFull)
		}
	}
	if !inFull {
		p.allReasons(impact)
	}
	p.leftOut(impact)
	if !inFull && !p.Markdown {
		p.paragraph("--full adds the spread, the largest movers, the provinces and the causes of each quantity.")
	}
}

// Extents words what a movement runs over, such as "680 places", with counted for each number and noun.
func Extents(m *change.Movement, counted func(n int, noun string) string) []string {
	var parts []string
	for _, x := range m.Over {
		switch x.Name {
		case "places", "rows", "archetypes":
			parts = append(parts, counted(x.Count, strings.TrimSuffix(x.Name, "s")))
		default:
			parts = append(parts, counted(x.Count, "value")+" of "+x.Name)
		}
	}
	return parts
}

func extentWords(m *change.Movement) string {
	parts := Extents(m, countOf)
	if len(parts) > 1 {
		return countOf(m.Cases, "case") + " (" + strings.Join(parts, " × ") + ")"
	}
	return cmp.Or(join("", parts...), countOf(m.Cases, "case"))
}

func countOf(n int, noun string) string {
	_, words, _ := strings.Cut(Count(n, noun), " ")
	return thousands(n) + " " + words
}

func casesOf(impact *change.Impact) string {
	var all []string
	for _, m := range impact.Quantities {
		all = appendNew(all, extentWords(m))
	}
	return cmp.Or(strings.Join(all, ", or "), thousands(impact.Cases))
}

// countCells leaves blank what cannot be, or is rare.
func countCells(c change.Counts, of interp.Type) []string {
	if of != interp.Number {
		return []string{"", thousands(c.Same), "", thousands(c.Changed), nonZero(c.Undetermined)}
	}
	return []string{thousands(c.Up), thousands(c.Same), thousands(c.Down), nonZero(c.Changed), nonZero(c.Undetermined)}
}

func countHeaders(first string, last ...string) [][]string {
	return [][]string{slices.Concat([]string{first, "Up", "Same", "Down", "Changed", "Undetermined"}, last)}
}

func (p *impactPage) overview(impact *change.Impact) {
	if impact.Cases == 1 {
		p.singleCase(impact.Quantities)
		return
	}
	rows := countHeaders("Quantity", "Band up", "Band down", "Mean change", "Unit")
	for _, m := range impact.Quantities {
		bands, mean := []string{"", ""}, []string{"", ""}
		if m.Bands != nil {
			bands = []string{thousands(m.Bands.Up), thousands(m.Bands.Down)}
		}
		if m.Spread != nil {
			mean = []string{figuresOf(m).signed(m.Spread.Change.Mean), interp.PrintUnit(m.Unit)}
		}
		rows = append(rows, slices.Concat([]string{m.Name}, countCells(m.Counts, m.Type), bands, mean))
	}
	p.table("lrrrrrrrrl", rows)
}

// singleCase has values, since counts of one would say little.
func (p *impactPage) singleCase(all change.Movements) {
	rows := [][]string{{"Quantity", "Old", "New", "Change", "Unit"}}
	for _, m := range all {
		row := []string{m.Name, "", "", "undetermined", ""}
		if s, figures := m.Spread, figuresOf(m); s != nil {
			row = []string{m.Name, figures.plain(s.OldMean), figures.plain(s.NewMean), figures.signed(s.Total), interp.PrintUnit(m.Unit)}
		} else if t := slices.Concat(m.Transitions, m.Stays); len(t) > 0 {
			row = []string{m.Name, classWords(m, t[0].From), classWords(m, t[0].To), "same", ""}
		} else if m.Undetermined == 0 {
			row[3] = "same"
		}
		if m.Spread == nil && m.Moved() > 0 {
			row[3] = "changed"
		}
		rows = append(rows, row)
	}
	p.table("lrrrl", rows)
}

// checks shows the published figures beside those found, and any other expectation that fails.
func (p *impactPage) checks(checks []change.Check) {
	if len(checks) == 0 {
		return
	}
	p.heading(2, "Expected counts")
	rows := [][]string{{"Quantity", "Count", "Published", "Found", ""}}
	var held, failed int
	var whys, skipped []string
	skips := map[string]int{}
	for _, c := range checks {
		var note string
		switch {
		case c.Skipped != "":
			skipped = appendNew(skipped, c.Skipped)
			skips[c.Skipped]++
			continue
		case c.Failed:
			failed++
			note = "FAIL: expected " + c.Expected + ", at " + c.Location.String()
		default:
			held++
			note = strings.Join(c.Cases, "; ")
		}
		if c.Published != "" || c.Failed || p.Full && !c.OfSample {
			name := c.Name + map[bool]string{true: " (sample)"}[c.OfSample]
			rows = append(rows, []string{name, strings.ReplaceAll(c.What, "bands_", "bands "), c.Published, interp.Value{Type: interp.Number, Number: c.Found}.String(), note})
		}
		if c.Why != "" {
			whys = appendNew(whys, c.Name+": "+c.Why)
		}
	}
	for i := len(rows) - 1; i > 1 && !p.Markdown; i-- {
		if rows[i][0] == rows[i-1][0] {
			rows[i][0] = ""
		}
	}
	p.table("llrrl", rows)
	p.notes(whys)
	summary := []string{fmt.Sprintf("%s checked: %d held, %d failed.", Count(held+failed, "expectation"), held, failed)}
	for _, why := range skipped {
		summary = append(summary, fmt.Sprintf("%d skipped: %s.", skips[why], why))
	}
	p.paragraph(summary...)
}

// notes joins the names of the notes, each "name: words", that have the same words.
func (p *impactPage) notes(notes []string) {
	var order []string
	names := map[string][]string{}
	for _, note := range notes {
		name, words, _ := strings.Cut(note, ": ")
		order, names[words] = appendNew(order, words), append(names[words], name)
	}
	for _, words := range order {
		p.paragraph(strings.Join(names[words], ", ") + ": " + words)
	}
}

// SkippedChecks says how many expectations of each study were not judged, and why.
func SkippedChecks(w io.Writer, checks []change.Check) {
	var order []string
	counts := map[string]int{}
	for _, c := range checks {
		line := " of " + c.Location.File + " skipped: " + c.Skipped
		order = appendNew(order, line)
		counts[line]++
	}
	for _, line := range order {
		wrap(w, "", Count(counts[line], "expectation")+line)
	}
}

// allReasons states once the cases that are undetermined for one reason in several quantities.
func (p *impactPage) allReasons(impact *change.Impact) {
	var order []string
	first, quantities, origins := map[string]change.Reason{}, map[string][]string{}, map[string][]string{}
	for _, m := range impact.Quantities {
		for _, r := range m.Reasons {
			key := fmt.Sprint(r.Side, r.Status, r.Needs, r.Count, r.Cases)
			if _, seen := first[key]; !seen {
				order, first[key] = append(order, key), r
			}
			quantities[key], origins[key] = append(quantities[key], m.Name), appendNew(origins[key], r.At)
		}
	}
	if len(order) > 0 {
		p.heading(2, "Undetermined")
	}
	for _, key := range order {
		which := p.names(quantities[key], ", ", len(quantities[key]), 6)
		if len(quantities[key]) == len(impact.Quantities) {
			which = "Every quantity"
		}
		r := first[key]
		r.At = strings.Join(origins[key], " or ")
		p.reason(impact, r, which+": undetermined", impact.Cases)
	}
}

func (p *impactPage) leftOut(impact *change.Impact) {
	if len(impact.Unmoved)+len(impact.Unanswered)+len(impact.OnlyOld)+len(impact.OnlyNew) == 0 {
		return
	}
	const most = 12
	p.heading(2, "Other quantities")
	list := func(lead string, names []string) {
		p.paragraph(around(lead+": ", p.names(names, ", ", len(names), most), "."))
	}
	var unanswered []string
	wanted := map[string]int{}
	for _, u := range impact.Unanswered {
		unanswered = append(unanswered, u.Name)
		for _, name := range u.Needs {
			wanted[name]++
		}
	}
	list("May move, given more inputs or data", unanswered)
	list("The inputs that they lack, the most wanted first", slices.SortedFunc(maps.Keys(wanted), func(a, b string) int { return cmp.Or(wanted[b]-wanted[a], cmp.Compare(a, b)) }))
	list("Reached by a change, but the same in every case that is answered", impact.Unmoved)
	list("Only in "+impact.New.Code, impact.OnlyNew)
	list("Only in "+impact.Old.Code, impact.OnlyOld)
}
