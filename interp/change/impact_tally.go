package change

import (
	"math"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/number"
)

// What a tally keeps, however many cases there are.
const (
	namedCases   = 1000
	largestMoves = 5
	medianCases  = 20_000
	knownCauses  = 1024
)

// A resultTally is what one worker has seen of one result.
type resultTally struct {
	counts          moveCounts
	oldSum          float64
	change, percent runningSummary
	rises, falls    moverList
	provinces       []provinceTally

	bands *bandSet
	// byBands has the group for each pair of bands, and last the one of byClass that was last used.
	byBands  []*caseGroup
	byClass  map[[2]answerClass]*caseGroup
	last     *caseGroup
	lastPair [2]answerClass

	byCause  map[[2]eval.Cause]*reasonGroup
	byReason map[string]*reasonGroup

	shares       []shareTally
	interactions int
}

type provinceTally struct {
	counts  moveCounts
	sum     float64
	numbers int
}

// An answerClass is a status, or a value: a text, or the index of a band or of false or true.
type answerClass struct {
	status eval.Status
	index  int
	text   string
}

type caseGroup struct {
	count int
	cases []caseRef
}

type reasonGroup struct {
	Reason
	caseGroup
	// places has the name of each entry of that dimension that has a case.
	places map[int]string
}

func (g *caseGroup) add(c caseRef) {
	if g.count++; len(g.cases) < namedCases {
		g.cases = append(g.cases, c)
	}
}

// A runningSummary keeps its values only while they are few.
type runningSummary struct {
	count          int
	sum, low, high float64
	values         []float64
}

func (s *runningSummary) add(x float64) {
	s.count++
	s.sum += x
	if x < s.low {
		s.low = x
	}
	if x > s.high {
		s.high = x
	}
	if s.count <= medianCases {
		s.values = append(s.values, x)
	}
}

// A moverList has the largest moves one way, largest first. Of equal ones it keeps the earliest.
type moverList struct {
	moves []numberMove
	// floor is what a move must exceed to enter.
	floor float64
}

type numberMove struct {
	caseRef
	// place is equal for two moves of which only the larger is wanted. It is 0 if there are few places.
	province, place int
	old, new, size  float64
}

func (l *moverList) add(w *passWorker, a, b float64) {
	move := numberMove{w.caseRef, w.province, 0, a, b, math.Abs(cleanDifference(a, b))}
	if entry, all := w.place(); len(all) > largestMoves {
		move.place = 1 + entry
	}
	at := slices.IndexFunc(l.moves, func(other numberMove) bool { return other.size < move.size })
	if at < 0 {
		at = len(l.moves)
	}
	if l.moves = distinctMoves(slices.Insert(l.moves, at, move)); len(l.moves) == largestMoves {
		l.floor = l.moves[largestMoves-1].size * (1 + 1e-13)
	}
}

// distinctMoves keeps the first few, in place, so that one place in a grid does not fill the list.
func distinctMoves(moves []numberMove) []numberMove {
	kept := moves[:0]
	for _, move := range moves {
		if len(kept) < largestMoves && (move.place == 0 || !slices.ContainsFunc(kept, func(other numberMove) bool { return other.place == move.place })) {
			kept = append(kept, move)
		}
	}
	return kept
}

func newResultTally(r *trackedResult, provinces int) *resultTally {
	empty := runningSummary{low: math.Inf(1), high: math.Inf(-1)}
	t := &resultTally{change: empty, percent: empty, provinces: make([]provinceTally, provinces), bands: r.bands, shares: make([]shareTally, len(r.alone)),
		byClass: map[[2]answerClass]*caseGroup{}, byCause: map[[2]eval.Cause]*reasonGroup{}, byReason: map[string]*reasonGroup{}}
	if r.bands != nil {
		t.byBands = make([]*caseGroup, len(r.bands.labels)*len(r.bands.labels))
	}
	return t
}

func (t *resultTally) addNumbers(w *passWorker, move caseMove, a, b float64) {
	province := &t.provinces[w.province]
	t.counts[move]++
	province.counts[move]++
	if t.bands != nil {
		from, to := t.bands.index(a), t.bands.index(b)
		group := &t.byBands[from*len(t.bands.labels)+to]
		if *group == nil {
			*group = t.transition(answerClass{index: from}, answerClass{index: to})
		}
		(*group).add(w.caseRef)
	}
	change := b - a
	if !(math.Abs(change) <= math.MaxFloat64) { // one is unlimited
		return
	}
	switch {
	case move == sameCase:
		change = 0
	case move == upCase && change > t.rises.floor:
		t.rises.add(w, a, b)
	case move == downCase && -change > t.falls.floor:
		t.falls.add(w, a, b)
	}
	t.oldSum += a
	t.change.add(change)
	province.sum += change
	province.numbers++
	if size := math.Abs(a); size >= number.Tiny {
		t.percent.add(100 * change / size)
	}
}

func (r *trackedResult) classOf(v eval.Value) answerClass {
	switch {
	case v.Status != eval.HasValue:
		return answerClass{status: v.Status}
	case v.Type != expr.Number:
		return answerClass{index: int(v.Number), text: v.Text}
	case r.bands != nil:
		return answerClass{index: r.bands.index(v.Number)}
	}
	return answerClass{}
}

func (t *resultTally) transition(from, to answerClass) *caseGroup {
	if pair := [2]answerClass{from, to}; t.last == nil || pair != t.lastPair {
		if t.last, t.lastPair = t.byClass[pair], pair; t.last == nil {
			t.last = &caseGroup{}
			t.byClass[pair] = t.last
		}
	}
	return t.last
}

// reasonFor words a reason only when its cause is new.
func (t *resultTally) reasonFor(w *passWorker, r *trackedResult) *reasonGroup {
	var causes [2]eval.Cause
	if r.incomparable == nil && w.badRow == nil {
		causes = [2]eval.Cause{w.machines[0].Cause(r.old), w.machines[1].Cause(r.new)}
	}
	group := t.byCause[causes]
	if group != nil {
		return group
	}
	reason := w.reason(r)
	key := strings.Join(append([]string{reason.Side, string(reason.Status), reason.At}, reason.Needs...), "\x00")
	if group = t.byReason[key]; group == nil {
		group = &reasonGroup{Reason: reason, places: map[int]string{}}
		t.byReason[key] = group
	}
	if len(t.byCause) < knownCauses {
		t.byCause[causes] = group
	}
	return group
}
