package solve

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

// A Verdict says whether a condition can hold.
type Verdict uint8

// The verdicts.
const (
	Never Verdict = iota
	Undecided
	Found
)

// Further limits of one search.
const (
	// mostHalvings is for one region in which only arithmetic is left, and mostDoubts counts such regions given up.
	mostHalvings = 40
	mostDoubts   = 6
	// mostOffers bounds the values that are found and refused.
	mostOffers = 30
)

// A Value is a number for a variable.
type Value struct {
	*Variable
	Number float64
}

type search struct {
	*Graph
	ctx    context.Context
	limit  int
	accept func([]Value) bool
	random *rand.Rand

	assumed      []*Term
	trail        []undo
	contradicted bool

	work, trialWork, trials, halvings, doubts, offered int
}

// An Effort limits the work of one search. It is not a time, so that a verdict is the same on any machine.
type Effort int

// The efforts.
const (
	Brief    Effort = 100_000
	Thorough Effort = 1_500_000
)

type task struct {
	goal   *Term
	effort Effort
}

// Solve looks for values under which a condition is true, and that accept takes. The variables that
// they leave out are not given. The search ends undecided if ctx does.
func (g *Graph) Solve(ctx context.Context, goal *Term, effort Effort, accept func([]Value) bool) Verdict {
	if verdict, ok := g.settled[task{goal, effort}]; ok {
		return verdict
	}
	s := &search{Graph: g, ctx: ctx, limit: int(effort), accept: accept, random: rand.New(rand.NewPCG(1, 2))}
	s.assume(goal, Point(1))
	verdict := s.explore(false)
	if s.rewind(0); verdict == Never {
		g.settled[task{goal, Brief}], g.settled[task{goal, Thorough}] = Never, Never
	} else if s.offered == 0 {
		g.settled[task{goal, effort}] = verdict
	}
	return verdict
}

// Variables gives the names of those that a term reads.
func (t *Term) Variables() map[string]bool {
	names, seen := map[string]bool{}, map[*Term]bool{}
	for pending := []*Term{t}; len(pending) > 0; pending = pending[1:] {
		if next := pending[0]; !seen[next] {
			if seen[next], pending = true, append(pending, next.args...); next.variable != nil {
				names[next.variable.Name] = true
			}
		}
	}
	return names
}

// explore decides the region that the assumptions describe. halved is true below a halving.
func (s *search) explore(halved bool) Verdict {
	if s.work > s.limit || s.doubts >= mostDoubts || s.offered >= mostOffers || s.ctx.Err() != nil {
		return Undecided
	}
	if !s.propagate() {
		return Never
	}
	term, parts := s.split()
	// Trials take at most a third of the work, but for those at the end of the logic.
	for trials := 0; trials < 4 && (term == nil && !halved || 3*s.trialWork <= s.work); trials++ {
		if s.try() {
			return Found
		}
	}
	if term == nil {
		if !halved {
			s.halvings = 0
		}
		s.propagate()
		term, parts = s.halve()
		if s.halvings++; term == nil || s.halvings > mostHalvings {
			if !halved {
				s.doubts++
			}
			return Undecided
		}
		verdict := s.exploreEach(term, parts, true)
		if verdict == Undecided && !halved {
			s.doubts++
		}
		return verdict
	}
	return s.exploreEach(term, parts, halved)
}

func (s *search) exploreEach(t *Term, parts []Set, halved bool) Verdict {
	verdict, mark := Never, len(s.trail)
	for _, part := range parts {
		s.assume(t, part)
		verdict = max(verdict, s.explore(halved))
		if s.rewind(mark); verdict == Found {
			break
		}
	}
	return verdict
}

// split chooses a condition, a threshold or a status on which an assumption still depends.
func (s *search) split() (*Term, []Set) {
	for _, t := range s.assumed {
		if s.states[t.id].open {
			if arg, parts := s.splitArgument(t); arg != nil {
				return arg, parts
			}
		}
	}
	for _, t := range s.undecided() {
		if t.op == choose || t.op == lookup {
			if arg, parts := s.splitArgument(t); arg != nil {
				return arg, parts
			}
		}
	}
	return nil, nil
}

func (s *search) splitArgument(t *Term) (*Term, []Set) {
	for i, arg := range t.args {
		value, by := s.value(arg), Only(0)
		switch t.op {
		case is, inside:
			by = t.set
		case choose, and, not:
			by = Point(1)
		case lookup:
			if at, ok := t.grid.divide(i, arg, value); ok {
				by = at
			}
		}
		if parts := value.cut(by); len(parts) > 1 {
			return arg, parts
		}
		if t.op == choose {
			break
		}
	}
	return nil, nil
}

// undecided lists the terms, each with several outcomes, on which the open assumptions depend.
func (s *search) undecided() []*Term {
	var terms []*Term
	s.visits++
	var visit func(t *Term)
	visit = func(t *Term) {
		if s.states[t.id].seen == s.visits {
			return
		}
		s.states[t.id].seen, terms = s.visits, append(terms, t)
		var args operands
		s.operands(t, &args)
		for i, arg := range t.args {
			if !args[i].empty() && !args[i].decided() {
				visit(arg)
			}
		}
	}
	for _, t := range s.assumed {
		if s.states[t.id].open {
			visit(t)
		}
	}
	return terms
}

// unfixed lists the variables on which the open assumptions depend.
func (s *search) unfixed() []*Term {
	return slices.DeleteFunc(s.undecided(), func(t *Term) bool { return t.op != variable })
}

// halve cuts the range that is widest for the size of its numbers.
func (s *search) halve() (widest *Term, parts []Set) {
	most := -1.0
	for _, t := range s.unfixed() {
		value := s.value(t)
		if width := math.Asinh(value.High) - math.Asinh(value.Low); width > most || !value.hasNumbers() {
			if cut := value.cut(Between(-inf, min(middle(value), math.Nextafter(value.High, -inf)))); len(cut) > 1 {
				most, widest, parts = width, t, cut
			}
		}
	}
	return widest, parts
}
