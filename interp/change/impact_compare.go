package change

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/number"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// A caseMove is the head that a case is counted under.
type caseMove int

const (
	downCase caseMove = iota
	sameCase
	upCase
	changedCase
	undeterminedCase
)

var caseMoveNames = [...]string{"down", "same", "up", "changed", "undetermined"}

type moveCounts [undeterminedCase + 1]int

func (c moveCounts) public() Counts {
	return Counts{Up: c[upCase], Down: c[downCase], Same: c[sameCase], Changed: c[changedCase], Undetermined: c[undeterminedCase]}
}

// direction compares as formulas do.
func direction(a, b float64) caseMove {
	if !number.Apart(a, b) {
		return sameCase + caseMove(number.Compare(b, a))
	} else if b > a {
		return upCase
	}
	return downCase
}

// seen is a number as it is compared: in the new code's unit, and rounded.
func (r *trackedResult) seen(x float64, converts bool) float64 {
	if converts {
		x = r.convert(x)
	}
	if r.Round != nil {
		return number.Round(x, *r.Round)
	}
	return x
}

// compare counts the current case. Two numbers are the usual case, and take the short way.
func (w *passWorker) compare(r *trackedResult, t *resultTally) caseMove {
	if r.numeric && r.incomparable == nil && w.badRow == nil {
		a, hasOld := w.machines[0].Number(r.old)
		if b, hasNew := w.machines[1].Number(r.new); hasOld && hasNew {
			if r.convert != nil || r.Round != nil {
				a, b = r.seen(a, r.convert != nil), r.seen(b, false)
			}
			move := direction(a, b)
			if t.addNumbers(w, move, a, b); r.alone != nil {
				w.attributeNumbers(r, t, a, b)
			}
			return move
		}
	}
	move := undeterminedCase
	if a, b := w.answers(r); !isAnswered(a) || !isAnswered(b) {
		group := t.reasonFor(w, r)
		group.add(w.caseRef)
		if entry, all := w.place(); all != nil {
			group.places[entry] = all[entry]
		}
	} else {
		move = moveOf(a, b)
		if t.transition(r.classOf(a), r.classOf(b)).add(w.caseRef); r.alone != nil {
			w.attributeAnswers(r, t, a, b)
		}
	}
	t.counts[move]++
	t.provinces[w.province].counts[move]++
	return move
}

func isAnswered(v eval.Value) bool {
	return v.Status == eval.HasValue || v.Status == eval.Refer || v.Status == eval.NotApplicable
}

func (w *passWorker) answers(r *trackedResult) (a, b eval.Value) {
	if r.incomparable != nil || w.badRow != nil {
		return eval.Value{Status: eval.Error}, eval.Value{Status: eval.Error}
	}
	return r.answer(w.machines[0], r.old, r.convert != nil), r.answer(w.machines[1], r.new, false)
}

func (r *trackedResult) answer(m *eval.Machine, result int, converts bool) eval.Value {
	v := m.Value(result)
	if v.Status == eval.HasValue && v.Type == expr.Number {
		v.Number = number.Snap(r.seen(v.Number, converts))
	}
	return v
}

func moveOf(a, b eval.Value) caseMove {
	switch {
	case !isAnswered(a) || !isAnswered(b):
		return undeterminedCase
	case a.Status != b.Status:
		return changedCase
	case a.Status != eval.HasValue:
		return sameCase
	case a.Type == expr.Number && b.Type == expr.Number:
		return direction(a.Number, b.Number)
	case a != b:
		return changedCase
	}
	return sameCase
}

// attributeNumbers finds interaction where the provisions' changes do not add up to the whole.
func (w *passWorker) attributeNumbers(r *trackedResult, t *resultTally, a, b float64) {
	finite, explained := !math.IsInf(a, 0) && !math.IsInf(b, 0), a
	for i, alone := range r.alone {
		share := &t.shares[i]
		if alone.program == 0 {
			share.counts[undeterminedCase]++
			continue
		}
		m := w.machines[alone.program]
		x, ok := m.Number(alone.result)
		if !ok {
			share.counts[moveOf(eval.Value{}, m.Value(alone.result))]++
			continue
		}
		x = r.seen(x, alone.converts)
		move := direction(a, x)
		if share.counts[move]++; move == sameCase {
			continue
		} else if !finite {
			explained = x
		} else if !math.IsInf(x, 0) {
			share.sum, explained = share.sum+(x-a), explained+(x-a)
		}
	}
	if explained != b && (!finite || number.Apart(explained, b)) {
		t.interactions++
	}
}

// attributeAnswers finds interaction where no provision alone makes the change, or where one makes a change that the others undo.
func (w *passWorker) attributeAnswers(r *trackedResult, t *resultTally, a, b eval.Value) {
	var anyMoves, anyGivesNew bool
	for i, alone := range r.alone {
		move := undeterminedCase
		if alone.program != 0 {
			x := r.answer(w.machines[alone.program], alone.result, alone.converts)
			move, anyGivesNew = moveOf(a, x), anyGivesNew || moveOf(x, b) == sameCase
		}
		t.shares[i].counts[move]++
		anyMoves = anyMoves || move != sameCase && move != undeterminedCase
	}
	if stays := moveOf(a, b) == sameCase; stays && anyMoves || !stays && !anyGivesNew {
		t.interactions++
	}
}

// reason words why the current case is undetermined.
func (w *passWorker) reason(r *trackedResult) Reason {
	switch {
	case r.incomparable != nil:
		return *r.incomparable
	case w.badRow != nil:
		var ds source.Diagnostics
		ds.Add(w.badRow)
		return Reason{Side: "both", Status: StatusBadRow, Message: ds[0].String() + ": " + ds[0].Message}
	}
	var reasons []Reason
	for side, result := range []int{r.old, r.new} {
		if o := w.machines[side].Outcome(result); !isAnswered(o.Value) {
			reason := Reason{Side: [...]string{"old", "new"}[side], Status: interp.Status(o.Status.String()), Needs: o.Needs, Message: o.Message}
			if o.Origin.Quantity != nil {
				reason.At = o.Origin.String()
			}
			reasons = append(reasons, reason)
		}
	}
	first, last := reasons[0], reasons[len(reasons)-1]
	if first.Status != last.Status && first.Status == interp.StatusNeeds { // no input would help the other
		return last
	} else if len(reasons) == 2 && first.Status == last.Status {
		first.Side, first.Needs = "both", slices.Compact(slices.Sorted(slices.Values(slices.Concat(first.Needs, last.Needs))))
	}
	return first
}

// describe counts the current case, writes a row for each result, and gives the rows that are left.
func (w *passWorker) describe(rows []CaseRow) []CaseRow {
	label := w.plan.label(w.caseRef)
	for i, r := range w.pass.results {
		move := w.compare(r, w.tallies[i])
		a, b := w.answers(r)
		row := newCaseRow(label, w.pass.places.provinces[w.province], move, a, b)
		if move == undeterminedCase {
			reason := w.reason(r)
			if row.Reason = cmp.Or(reason.Message, "needs "+strings.Join(reason.Needs, ", ")); r.incomparable != nil || w.badRow != nil {
				row.OldStatus, row.NewStatus = reason.Status, reason.Status
			}
		}
		rows[i] = row
	}
	return rows[len(w.pass.results):]
}

func newCaseRow(label, province string, move caseMove, a, b eval.Value) CaseRow {
	row := CaseRow{Case: label, Province: province, Movement: caseMoveNames[move], Old: publicValue(a), New: publicValue(b),
		OldStatus: interp.Status(a.Status.String()), NewStatus: interp.Status(b.Status.String())}
	if row.Old.Type == interp.Number && row.New.Type == interp.Number && !math.IsInf(a.Number, 0) && !math.IsInf(b.Number, 0) {
		change := cleanDifference(a.Number, b.Number)
		if row.Change = &change; a.Number != 0 {
			row.Percent = new(statistic(100 * change / math.Abs(a.Number)))
		}
	}
	return row
}

// cleanDifference drops the digits of b - a that lie below the twelve that the larger is known to.
func cleanDifference(a, b float64) float64 {
	size := max(math.Abs(a), math.Abs(b), 0.1)
	return number.Round(b-a, 11-int(math.Floor(math.Log10(size))))
}

func publicValue(v eval.Value) interp.Value {
	switch {
	case v.Status != eval.HasValue:
		return interp.Value{}
	case v.Type == expr.Bool:
		return interp.Value{Type: interp.Bool, Bool: v.Number == 1}
	case v.Type == expr.Text:
		return interp.Value{Type: interp.Text, Text: v.Text}
	}
	return interp.Value{Type: interp.Number, Number: v.Number}
}
