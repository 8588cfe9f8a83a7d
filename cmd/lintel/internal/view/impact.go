package view

import (
	"html/template"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lintel-rules/lintel/cmd/lintel/internal/chart"
	"github.com/lintel-rules/lintel/cmd/lintel/internal/text"
	"github.com/lintel-rules/lintel/interp/change"
)

const (
	// mostRowsKept bounds the cases, over all quantities, that are held for charts.
	mostRowsKept = 250_000
	// mostRowsListed bounds the table of one quantity's cases, and mostRowsInAll those of a document.
	mostRowsListed, mostRowsInAll = 5_000, 15_000
)

// An Impact is what a change of code does to some quantities, with charts.
type Impact struct {
	*change.Impact
	Stamps    []Stamp
	Movements []movement
}

type movement struct {
	*change.Movement
	Anchor, Extent     string
	Histogram, Scatter template.HTML
	// Listed has every case, unless there are too many.
	Listed []change.CaseRow
	// places is how many decimals its numbers are shown to, so that they line up.
	places int
}

func (v *Impact) heading() heading {
	return heading{"impact-report", "Impact of " + v.New.Code + " against " + v.Old.Code, ""}
}

// Cases holds the cases of a run, for its charts and tables.
type Cases struct {
	rows  map[string][]change.CaseRow
	count int
}

// Keep is the run's EachRow.
func (c *Cases) Keep(name string, row change.CaseRow) error {
	if c.rows == nil {
		c.rows = map[string][]change.CaseRow{}
	}
	if c.count++; c.count <= mostRowsKept {
		c.rows[name] = append(c.rows[name], row)
	}
	return nil
}

// NewImpact lays out what a study found.
func NewImpact(study *change.Study, impact *change.Impact, cases *Cases) *Impact {
	v, listed := &Impact{Impact: impact, Stamps: []Stamp{stampOf("Old code", study.Old), stampOf("New code", study.New)}}, 0
	for i, m := range impact.Quantities {
		shown := movement{Movement: m, Anchor: "quantity-" + strconv.Itoa(i+1), Extent: extentOf(m), places: placesOf(m)}
		if all := cases.rows[m.Name]; len(all) == m.Cases { // a chart of some of the cases would mislead
			shown.draw(all)
			if len(all) <= mostRowsListed && listed+len(all) <= mostRowsInAll {
				shown.Listed, listed = all, listed+len(all)
			}
		}
		v.Movements = append(v.Movements, shown)
	}
	return v
}

func extentOf(m *change.Movement) string {
	factors := text.Extents(m, text.Count)
	if factors == nil {
		return text.Count(m.Cases, "case")
	}
	return strings.Join(factors, " × ")
}

func (m *movement) draw(rows []change.CaseRow) {
	var points []chart.Point
	var changes []float64
	for _, row := range rows {
		if row.Change == nil {
			continue
		}
		points = append(points, chart.Point{X: row.Old.Number, Y: row.New.Number, Label: row.Case + ": " + row.Old.Brief() + " → " + row.New.Brief()})
		if row.Movement != "same" {
			changes = append(changes, *row.Change)
		}
	}
	if changes == nil || slices.Min(changes) == slices.Max(changes) { // one size of change needs no chart
		return
	}
	m.Histogram = chart.Histogram(chart.Labels{Title: "Histogram of the change in " + m.Name, X: withUnit("New less old", m.Unit), Y: "Cases"}, binsOf(changes, m.Round))
	m.Scatter = chart.Scatter(chart.Labels{Title: "New against old values of " + m.Name, X: withUnit("Old", m.Unit), Y: withUnit("New", m.Unit)}, points)
}

// binsOf has an edge at zero, so that no bin holds both rises and falls. A bin holds its edge that is further from zero.
func binsOf(changes []float64, round *int) []chart.Bin {
	const bins = 30
	width := chart.RoundStep(max(slices.Max(changes), 0)/bins - min(slices.Min(changes), 0)/bins)
	if round != nil { // a finer bin would always be empty
		width = max(width, math.Pow10(-*round))
	}
	counts := map[float64]int{}
	for _, x := range changes {
		counts[math.Copysign(max(math.Ceil(math.Abs(x)/width-1e-9), 1), x)]++
	}
	var all []chart.Bin
	for _, i := range slices.Sorted(maps.Keys(counts)) {
		near, far := (i-math.Copysign(1, i))*width, i*width
		all = append(all, chart.Bin{From: min(near, far), To: max(near, far), Count: counts[i],
			Label: text.Count(counts[i], "case") + " beyond " + brief(near) + ", up to " + brief(far)})
	}
	return all
}

// An ImpactPage is an impact, if there is one, beside the form that asks for it.
type ImpactPage struct {
	Comparison
	// Form has the results that are wanted and the values that hold in every case.
	Form *Calculator
	// Vary has each axis as name=FROM:TO:STEP.
	Vary         []string
	Round, Bands string
	// Studies are the titles of those that are saved. Study counts from 1, and is 0 for the form's own.
	Studies []string
	Study   int
	Impact  *Impact
}

func (p *ImpactPage) heading() heading {
	return heading{"impact-page", "Impact of " + p.New.Code + " against " + p.Old.Code, "compare"}
}

// StudyAddress is that of a saved study, by its position.
func (p *ImpactPage) StudyAddress(i int) string {
	return p.query().with("study", strconv.Itoa(i+1)).address("/impact")
}

// Address is the shortest that asks for the same impact.
func (p *ImpactPage) Address() string {
	if p.Study > 0 {
		return p.StudyAddress(p.Study - 1)
	}
	c := p.Form.Case
	c.Ref = Ref{}
	return append(p.query(), c.Query()...).with("vary", p.Vary...).with("round", p.Round).with("bands", p.Bands).address("/impact")
}
