package text

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/change"
)

const percentFigures figureStyle = 1

// figuresOf shows a quantity's mean to about four digits, and its largest change to at least two.
func figuresOf(m *change.Movement) figureStyle {
	if m.Spread == nil || m.Unit == "$" {
		return 2
	}
	placesFor := func(digits int, a, b float64) int {
		if size := max(math.Abs(a), math.Abs(b)); size > 0 {
			return digits - 1 - int(math.Floor(math.Log10(size)))
		}
		return 0
	}
	return figureStyle(max(0, min(placesFor(4, m.Spread.OldMean, m.Spread.NewMean), 3), placesFor(2, m.Spread.Change.Min, m.Spread.Change.Max)))
}

func (p *impactPage) movement(impact *change.Impact, m *change.Movement, inFull bool) {
	p.heading(2, m.Name+": "+m.About)
	var counts []string
	for i, cell := range countCells(m.Counts, m.Type) {
		counts = append(counts, around("", cell, " "+strings.ToLower(countHeaders("")[0][i+1])))
	}
	var facts []string
	if m.Quantity != m.Name && !strings.HasPrefix(m.Quantity, "study.") {
		facts = append(facts, m.Quantity)
	}
	if facts = append(facts, m.Cite, around("in ", interp.PrintUnit(m.Unit), "")); m.Round != nil {
		facts = append(facts, "compared at "+Count(*m.Round, "decimal place"))
	}
	p.paragraph(extentWords(m)+": "+join(", ", counts...)+".", around("(", join("; ", facts...), ")"))
	if inFull {
		p.spread(m)
	}
	p.transitions(m)
	if !inFull {
		return
	}
	p.provinces(m)
	p.attribution(m)
	for _, r := range m.Reasons {
		p.reason(impact, r, "Undetermined", m.Cases)
	}
}

func (p *impactPage) spread(m *change.Movement) {
	s, figures := m.Spread, figuresOf(m)
	switch {
	case s == nil || m.Cases > 1 && m.Up+m.Down == 0:
		return
	case m.Up+m.Down == 0:
		p.paragraph("It stays at " + withUnit(figures.plain(s.NewMean), m.Unit) + ".")
		return
	case m.Cases == 1:
		r := slices.Concat(m.Rises, m.Falls)[0]
		p.paragraph(fmt.Sprintf("It goes from %s to %s: %s.", r.Old.Brief(), withUnit(r.New.Brief(), m.Unit),
			optional(figures, r.Change)+around(", or ", optional(percentFigures, r.Percent), "%")))
		return
	}
	rows := [][]string{{"Spread", "Least", "Median", "Mean", "Greatest"}}
	add := func(label string, figures figureStyle, of *change.Summary) {
		if of != nil {
			rows = append(rows, []string{label, figures.signed(of.Min), optional(figures, of.Median), figures.signed(of.Mean), figures.signed(of.Max)})
		}
	}
	add("Change"+around(", ", interp.PrintUnit(m.Unit), ""), figures, &s.Change)
	if percent := s.Percent; percent != nil && percent.Cases == s.Cases {
		add("Change, %", percentFigures, percent)
	} else if percent != nil && (percent.Min != 0 || percent.Max != 0) {
		add("Change, %, where it was not 0", percentFigures, percent)
	}
	p.table("lrrrr", rows)
	p.paragraph(fmt.Sprintf("The mean goes from %s to %s.", figures.plain(s.OldMean), withUnit(figures.plain(s.NewMean), m.Unit)))
	rows = [][]string{{"Largest rises and falls", "Old", "New", "Change", "%"}}
	for _, r := range slices.Concat(m.Rises, m.Falls) {
		rows = append(rows, []string{r.Case, figures.plain(r.Old.Number), figures.plain(r.New.Number), optional(figures, r.Change), optional(percentFigures, r.Percent)})
	}
	p.table("lrrrr", rows)
}

func optional(figures figureStyle, x *float64) string {
	if x == nil {
		return ""
	}
	return figures.signed(*x)
}

func classWords(m *change.Movement, v interp.Value) string {
	switch {
	case m.Requirement && v.Type == interp.Bool:
		return map[bool]string{true: interp.Pass, false: interp.Fail}[v.Bool]
	case v.Text == string(interp.StatusNotApplicable):
		return statusWords(interp.StatusNotApplicable)
	case m.Type == interp.Number && v.Text == string(interp.StatusValue):
		return "a number"
	}
	return v.String()
}

func (p *impactPage) transitions(m *change.Movement) {
	const mostMoving, mostStaying = 30, 7
	if b := m.Bands; b != nil {
		p.paragraph(fmt.Sprintf("Bands: %s to a higher one, %s in the same, %s to a lower one.", thousands(b.Up), thousands(b.Same), thousands(b.Down)))
	}
	rows := [][]string{{"From", "To", "Cases", "Which"}}
	for _, t := range m.Transitions {
		rows = append(rows, []string{classWords(m, t.From), classWords(m, t.To), thousands(t.Count), p.names(t.Cases, "; ", t.Count, mostMoving)})
	}
	for _, t := range m.Stays {
		row := []string{classWords(m, t.From), "the same", thousands(t.Count), ""}
		if t.Count <= mostStaying && m.Cases > 1 {
			row[3] = strings.Join(t.Cases, "; ")
		}
		rows = append(rows, row)
	}
	p.table("llrl", rows)
}

func (p *impactPage) provinces(m *change.Movement) {
	if len(m.Provinces) < 2 || m.Moved() == 0 {
		return
	}
	rows := countHeaders("Province", "Mean change")
	for _, c := range m.Provinces {
		rows = append(rows, slices.Concat([]string{c.Province}, countCells(c.Counts, m.Type), []string{optional(figuresOf(m), c.Mean)}))
	}
	p.table("lrrrrrr", rows)
}

func (p *impactPage) attribution(m *change.Movement) {
	a, figures := m.Attribution, figuresOf(m)
	if a == nil {
		return
	}
	if len(a.Shares) == 1 && a.InteractionCases == 0 && a.Shares[0].Undetermined == 0 {
		p.paragraph("All of it comes from the change to " + a.Shares[0].Provision + around(", ", strings.TrimSuffix(a.Shares[0].Cite, "."), "") + ".")
		return
	}
	mean := func(x float64) string {
		if m.Spread == nil {
			return ""
		}
		return figures.signed(x)
	}
	rows := countHeaders("Each change alone", "Mean change", "Citation")
	var notes []string
	for _, s := range a.Shares {
		rows = append(rows, slices.Concat([]string{s.Provision}, countCells(s.Counts, m.Type), []string{mean(s.Mean), s.Cite}))
		if s.Fault != "" {
			notes = append(notes, s.Provision+" cannot be applied alone: "+s.Fault+".")
		} else if s.Undetermined > 0 {
			notes = appendNew(notes, "Where a change alone leaves a case undetermined, its part falls to interaction.")
		}
	}
	whole := m.Counts
	if whole.Undetermined = 0; m.Spread != nil {
		rows = append(rows, []string{"Interaction", "", "", "", "", "", mean(a.Interaction), ""})
	}
	rows = append(rows, slices.Concat([]string{"All together"}, countCells(whole, m.Type), []string{mean(cmp.Or(m.Spread, &change.Spread{}).Change.Mean), ""}))
	p.table("lrrrrrrl", rows)
	if a.InteractionCases > 0 {
		notes = slices.Insert(notes, 0, "The changes interact in "+countOf(a.InteractionCases, "case")+": together they do not give what they give apart.",
			around("These move nothing alone, but may with the others: ", p.names(a.Idle, ", ", len(a.Idle), 12), "."))
	}
	p.paragraph(notes...)
}

// reason does not name the cases if they are all that there are.
func (p *impactPage) reason(impact *change.Impact, r change.Reason, lead string, cases int) {
	const most = 10
	who := map[string]string{"old": impact.Old.Code, "new": impact.New.Code, "both": "each code"}[r.Side]
	var why string
	switch r.Status {
	case interp.StatusNeeds:
		why = who + " needs " + strings.Join(r.Needs, ", ")
	case interp.StatusNoData:
		why = who + " lacks data for " + r.At
	case change.StatusBadRow:
		why = "the row cannot be read"
	case change.StatusIncomparable:
		why, r.Message = r.Message, ""
	default:
		why = who + " gives " + string(r.Status) + " in " + r.At
	}
	var names string
	if r.Count < cases && len(r.Places) > 0 && len(r.Places) < r.Count && len(r.Places) <= most {
		names = ", at " + strings.Join(r.Places, "; ")
	} else if r.Count < cases {
		names = ": " + p.names(r.Cases, "; ", r.Count, most)
	}
	if r.Count > 1 {
		r.Message = around("In the first: ", r.Message, "")
	} else if rest, ok := strings.CutPrefix(r.Message, "the "); ok { // other messages start with a name
		r.Message = "The " + rest
	}
	p.paragraph(lead+" in "+countOf(r.Count, "case")+", because "+why+names+".", around("", strings.TrimSuffix(r.Message, "."), "."))
}
