package suite

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/model"
)

// A Proposal is a case that would test what no case does. It lacks its expectation, which only the
// Code's text can give.
type Proposal struct {
	Name, Code, On string
	// Tests says what the case is for.
	Tests []string
	// Given are the values that the rule reads, by name.
	Given map[string]interp.Value
	// Expect names the result to work out, under Cite.
	Expect, Cite string
}

// Propose searches for cases on and beside thresholds that reach what is not covered, and that kill
// the survivors of a Mutation. It gives a rule the quantities that it reads directly, so that a
// tester can work each case from one provision. The search is seeded, and may miss some.
func (s *Survey) Propose(survivors []Mutant) []Proposal {
	var proposals []Proposal
	reached, counts := maps.Clone(s.reached), map[string]int{}
	propose := func(r rule, goals []goal, survivors []Mutant) {
		search := s.newSearch(r, goals, reached, survivors)
		for _, found := range search.run() {
			for p := range found.reaches {
				reached[p] = reached[p] || p.kind == kindRow
			}
			counts[r.Name]++
			p := found.proposal(r.code)
			p.Name = fmt.Sprintf("%s-%d", strings.ReplaceAll(r.Name, ".", "-"), counts[r.Name])
			proposals = append(proposals, p)
		}
		for _, aim := range search.aims {
			reached[aim.point] = aim.best != nil
		}
	}
	searched := map[*model.Entry]bool{}
	for _, r := range s.rules {
		if !searched[r.Last()] { // else it is the same rule, in a code with more layers
			searched[r.Last()] = true
			propose(r, s.goalsOf(r.Quantity), survivors)
		}
	}
	// The rules that read a table need not be under test themselves.
	for _, t := range s.tables {
		for _, q := range t.code.Quantities() {
			if _, tables := q.Reads(); slices.Contains(tables, t.Name) {
				propose(rule{q, t.code}, s.rowGoals(t.Table), nil)
			}
		}
	}
	return proposals
}

// An aim is a point to reach, or a mutant to tell from the rule.
type aim struct {
	point
	mutant *model.Code
	words  string
	// best is the trial nearest to the threshold, by apart.
	best  *trial
	apart float64
}

// A search looks for the trials of one rule.
type search struct {
	rule
	survey *Survey
	aims   []*aim
	pools  []pool
	rows   []values
	random *rand.Rand
}

func (s *Survey) newSearch(r rule, goals []goal, reached map[point]bool, survivors []Mutant) *search {
	search := &search{rule: r, survey: s, random: rand.New(rand.NewPCG(1, 1))}
	for _, g := range goals {
		if !reached[g.point] && !slices.ContainsFunc(search.aims, func(a *aim) bool { return a.point == g.point }) {
			search.aims = append(search.aims, &aim{point: g.point, words: g.Name + ": " + g.What})
		}
	}
	for _, m := range survivors {
		if m.Name == r.Name && m.rule.Last() == r.Last() {
			if mutant := m.in(r.code); mutant != nil {
				search.aims = append(search.aims, &aim{mutant: mutant, words: fmt.Sprintf("%s: no case tells %s from %s", r.Name, m.From, m.To)})
			}
		}
	}
	if search.aims != nil {
		search.fillPools(reached)
	}
	return search
}

// run tries the keys of unread rows and then values at random, and slides each to a threshold.
func (s *search) run() []*trial {
	const fewestRounds, mostRounds = 40, 400
	unmet := func(a *aim) bool { return a.best == nil }
	for round := 0; s.aims != nil && round < mostRounds+len(s.rows); round++ {
		if round >= fewestRounds && !slices.ContainsFunc(s.aims, unmet) {
			break
		}
		given := s.draw()
		if len(s.rows) > 0 && (round < len(s.rows) || round%2 == 0) {
			maps.Copy(given, s.rows[round%len(s.rows)])
		}
		if t := s.try(given); t != nil {
			s.consider(t)
			for _, near := range s.slide(t) {
				s.consider(near)
			}
		}
	}
	return s.fewest()
}

func (s *search) consider(t *trial) {
	if status := t.step.Outcome.Status; status == eval.Needs || status == eval.Error {
		return
	}
	t.reaches = map[point]float64{}
	for _, step := range t.steps {
		pointsReached(step, func(p point, apart float64) {
			if nearest, again := t.reaches[p]; !again || apart < nearest {
				t.reaches[p] = apart
			}
		})
	}
	for _, a := range s.aims {
		if a.mutant != nil && a.best != nil {
			continue
		}
		if apart, meets := t.meets(a); meets && (a.best == nil || apart < a.apart || apart == a.apart && len(t.given) < len(a.best.given)) {
			a.best, a.apart = t, apart
		}
	}
}

// fewest lets a trial that is kept serve every aim that it meets as well as any other. Those for
// thresholds and mutants are the hardest to come by, so they are kept first.
func (s *search) fewest() []*trial {
	var kept []*trial
	for _, kind := range []string{kindThreshold, "", kindCondition, kindRow, kindCase, kindRule} {
		for _, a := range s.aims {
			if a.best == nil || a.kind != kind {
				continue
			}
			i := slices.IndexFunc(kept, func(t *trial) bool {
				apart, meets := t.meets(a)
				return meets && apart <= a.apart*1.001
			})
			if i < 0 {
				i, kept = len(kept), append(kept, a.best)
			}
			kept[i].serves = append(kept[i].serves, a)
		}
	}
	return kept
}

func (t *trial) proposal(code *model.Code) Proposal {
	p := Proposal{Code: code.Name, On: code.On, Given: map[string]interp.Value{}, Expect: t.step.String(), Cite: t.step.Cite}
	for _, a := range t.serves {
		p.Tests = append(p.Tests, a.words)
	}
	for q, v := range t.read() {
		switch q.Sort().Type {
		case expr.Bool:
			p.Given[q.Name] = interp.Value{Type: interp.Bool, Bool: v.Number == 1}
		case expr.Text:
			p.Given[q.Name] = interp.Value{Type: interp.Text, Text: v.Text}
		default:
			p.Given[q.Name] = interp.Value{Type: interp.Number, Number: v.Number}
		}
	}
	return p
}
