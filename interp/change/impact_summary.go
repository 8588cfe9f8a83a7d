package change

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/number"
)

// statistic keeps nine digits, so that the order in which workers added things up does not show.
func statistic(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(number.Snap(x), 'e', 8, 64), 64)
	return rounded
}

func meanOf(sum float64, count int) float64 { return statistic(sum / float64(max(count, 1))) }

// A mergedResult is all that the passes and their workers saw under one name.
type mergedResult struct {
	*trackedResult
	*resultTally
	pass       *studyPass
	byProvince map[string]*provinceTally
	cases      int
	kept       []CaseRow
}

func (p *studyPlan) summarise() {
	var all []*mergedResult
	byName := map[string]*mergedResult{}
	for _, pass := range p.passes {
		cases := pass.size * pass.rows
		p.impact.Cases = max(p.impact.Cases, pass.size*max(p.rowCount, 1))
		if cases == 0 {
			continue
		}
		for i, r := range pass.results {
			m := byName[r.name]
			if m == nil {
				m = &mergedResult{trackedResult: r, resultTally: newResultTally(r, 0), pass: pass, byProvince: map[string]*provinceTally{}}
				byName[r.name], all = m, append(all, m)
			}
			m.cases, m.kept = m.cases+cases, append(m.kept, r.rows...)
			p.impact.Cases = max(p.impact.Cases, m.cases)
			for _, w := range pass.workers {
				if w.tallies != nil {
					p.merge(m, w.tallies[i], pass.places.provinces)
				}
			}
		}
	}
	order := map[*subject]int{}
	for i, s := range p.subjects {
		order[s] = i
	}
	slices.SortStableFunc(all, func(a, b *mergedResult) int { return order[a.subject] - order[b.subject] })
	for _, m := range all {
		var needs []string
		for _, group := range m.byReason {
			needs = append(needs, group.Needs...)
		}
		switch counts := m.counts.public(); {
		case len(p.Measures) > 0 || counts.Moved() > 0:
			p.impact.Quantities = append(p.impact.Quantities, p.movement(m))
		case counts.Same > 0 && needs == nil:
			p.impact.Unmoved = append(p.impact.Unmoved, m.name)
		default:
			slices.Sort(needs)
			p.impact.Unanswered = append(p.impact.Unanswered, Unanswered{m.name, slices.Compact(needs)})
		}
	}
}

func (p *studyPlan) compareCases(a, b caseRef) int {
	switch {
	case a.row != b.row:
		return a.row.index - b.row.index
	case a.pass != b.pass:
		return slices.Index(p.passes, a.pass) - slices.Index(p.passes, b.pass)
	}
	return a.index - b.index
}

func (c *moveCounts) add(other moveCounts) {
	for move, count := range other {
		c[move] += count
	}
}

func (s *runningSummary) merge(other runningSummary) {
	s.count, s.sum, s.low, s.high = s.count+other.count, s.sum+other.sum, min(s.low, other.low), max(s.high, other.high)
	if s.count <= medianCases {
		s.values = append(s.values, other.values...)
	}
}

func (p *studyPlan) merge(m *mergedResult, t *resultTally, provinces []string) {
	m.counts.add(t.counts)
	m.oldSum, m.interactions = m.oldSum+t.oldSum, m.interactions+t.interactions
	m.change.merge(t.change)
	m.percent.merge(t.percent)
	m.rises.moves, m.falls.moves = append(m.rises.moves, t.rises.moves...), append(m.falls.moves, t.falls.moves...)
	for i, tally := range t.provinces {
		total := cmp.Or(m.byProvince[provinces[i]], &provinceTally{})
		total.counts.add(tally.counts)
		total.sum, total.numbers, m.byProvince[provinces[i]] = total.sum+tally.sum, total.numbers+tally.numbers, total
	}
	for i, share := range t.shares {
		m.shares[i].counts.add(share.counts)
		m.shares[i].sum += share.sum
	}
	join := func(total, g *caseGroup) {
		total.count, total.cases = total.count+g.count, append(total.cases, g.cases...)
		slices.SortFunc(total.cases, p.compareCases)
		total.cases = total.cases[:min(len(total.cases), namedCases)]
	}
	for pair, g := range t.byClass {
		join(m.transition(pair[0], pair[1]), g)
	}
	for key, g := range t.byReason {
		total := cmp.Or(m.byReason[key], &reasonGroup{places: map[int]string{}})
		if total.count == 0 || p.compareCases(g.cases[0], total.cases[0]) < 0 {
			total.Reason, m.byReason[key] = g.Reason, total
		}
		join(&total.caseGroup, &g.caseGroup)
		maps.Copy(total.places, g.places)
	}
}

func (p *studyPlan) movement(m *mergedResult) *Movement {
	q := m.target
	out := &Movement{Name: m.name, Quantity: q.Name, About: cmp.Or(m.About, q.About), Cite: q.Cite, Unit: q.Unit, Requirement: q.Requirement, Round: m.Round,
		Type: publicValue(eval.Value{Type: q.Sort().Type}).Type, Cases: m.cases, Over: p.extents(m), Counts: m.counts.public(), Rows: m.kept,
		Rises: p.largest(m.rises.moves, upCase), Falls: p.largest(m.falls.moves, downCase)}
	if n := m.change.count; n > 0 {
		out.Spread = &Spread{Cases: n, OldMean: meanOf(m.oldSum, n), NewMean: meanOf(m.oldSum+m.change.sum, n), Total: statistic(m.change.sum),
			Change: *m.change.summary(), Percent: m.percent.summary()}
	}
	for _, name := range slices.Sorted(maps.Keys(m.byProvince)) {
		if tally := m.byProvince[name]; tally.counts != (moveCounts{}) && (name != "" || tally.counts != m.counts) {
			counts := ProvinceCounts{Province: cmp.Or(name, "unknown"), Counts: tally.counts.public()}
			if tally.numbers > 0 {
				counts.Mean = new(meanOf(tally.sum, tally.numbers))
			}
			out.Provinces = append(out.Provinces, counts)
		}
	}
	p.addTransitions(out, m)
	for _, g := range slices.SortedFunc(maps.Values(m.byReason), func(a, b *reasonGroup) int {
		return cmp.Or(b.count-a.count, p.compareCases(a.cases[0], b.cases[0]))
	}) {
		g.Count, g.Cases = g.count, p.labels(g.cases)
		for _, entry := range slices.Sorted(maps.Keys(g.places)) {
			g.Places = append(g.Places, g.places[entry])
		}
		out.Reasons = append(out.Reasons, g.Reason)
	}
	if !p.options.NoAttribution && out.Undetermined < out.Cases {
		if a := m.attribution(m.resultTally); len(a.Shares) > 0 || a.InteractionCases > 0 {
			out.Attribution = a
		}
	}
	return out
}

func (p *studyPlan) extents(m *mergedResult) []Extent {
	var all []Extent
	if p.sheet != nil {
		all = append(all, Extent{rowsExtent, p.rowCount})
	}
	for _, d := range m.pass.dims {
		switch extent := (Extent{d.name, len(d.labels)}); d.name {
		case placesExtent:
			all = slices.Insert(all, 0, extent)
		case archetypesExtent: // they may be in several passes
			if extent.Count = m.archetypeCount; extent.Count > 1 {
				all = append(all, extent)
			}
		default:
			all = append(all, extent)
		}
	}
	product := 1
	for _, extent := range all {
		product *= extent.Count
	}
	if product != m.cases { // only some rows or archetypes have this item
		return nil
	}
	return all
}

func (s *runningSummary) summary() *Summary {
	if s.count == 0 {
		return nil
	}
	out := &Summary{Cases: s.count, Min: statistic(s.low), Mean: meanOf(s.sum, s.count), Max: statistic(s.high)}
	if s.count <= medianCases {
		slices.Sort(s.values)
		out.Median = new(meanOf(s.values[(s.count-1)/2]+s.values[s.count/2], 2))
	}
	return out
}

func (p *studyPlan) largest(moves []numberMove, way caseMove) []CaseRow {
	slices.SortFunc(moves, func(a, b numberMove) int {
		return cmp.Or(cmp.Compare(b.size, a.size), p.compareCases(a.caseRef, b.caseRef))
	})
	var rows []CaseRow
	for _, move := range distinctMoves(moves) {
		a, b := eval.Value{Type: expr.Number}, eval.Value{Type: expr.Number}
		a.Number, b.Number = number.Snap(move.old), number.Snap(move.new)
		rows = append(rows, newCaseRow(p.label(move.caseRef), move.pass.places.provinces[move.province], way, a, b))
	}
	return rows
}

func (p *studyPlan) labels(cases []caseRef) []string {
	labels := make([]string, len(cases))
	for i, c := range cases {
		labels[i] = p.label(c)
	}
	return labels
}

// addTransitions orders them as the bands or the declared choices are.
func (p *studyPlan) addTransitions(out *Movement, m *mergedResult) {
	bands, choices := m.subject.bands, m.target.Sort().Choices
	if out.Transitions = []Transition{}; bands != nil {
		out.Bands = &BandCounts{Labels: bands.labels}
	}
	rank := func(c answerClass) uint { return uint(slices.Index(choices, c.text)) & math.MaxUint32 } // an undeclared one is last
	order := func(a, b answerClass) int {
		return cmp.Or(cmp.Compare(a.status, b.status), a.index-b.index, cmp.Compare(rank(a), rank(b)), cmp.Compare(a.text, b.text))
	}
	value := func(c answerClass) interp.Value {
		switch {
		case c.status != eval.HasValue, m.numeric && bands == nil:
			c.text = c.status.String()
		case m.numeric:
			c.text = bands.labels[c.index]
		case out.Type == interp.Bool:
			return interp.Value{Type: interp.Bool, Bool: c.index == 1}
		}
		return interp.Value{Type: interp.Text, Text: c.text}
	}
	for _, pair := range slices.SortedFunc(maps.Keys(m.byClass), func(a, b [2]answerClass) int { return cmp.Or(order(a[0], b[0]), order(a[1], b[1])) }) {
		from, to, g := pair[0], pair[1], m.byClass[pair]
		if t := (Transition{value(from), value(to), g.count, p.labels(g.cases)}); from == to {
			out.Stays = append(out.Stays, t)
		} else {
			out.Transitions = append(out.Transitions, t)
		}
		if bands != nil && from.status == eval.HasValue && to.status == eval.HasValue {
			*[...]*int{&out.Bands.Down, &out.Bands.Same, &out.Bands.Up}[1+cmp.Compare(to.index, from.index)] += g.count
		}
	}
}
