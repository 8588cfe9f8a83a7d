package sheet

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/cases"
	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/grid"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// A worker evaluates and encodes chunks of rows.
type worker struct {
	*Batch
	encoder encoder
	plans   map[cases.Lacking]*plan
	// plan is that of the last row, which is lacking some items or none.
	plan    *plan
	lacking cases.Lacking
	blanks  []int
	record  record
	values  []eval.Value
}

func (b *Batch) newWorker(e encoder) *worker {
	return &worker{Batch: b, encoder: e, plans: map[cases.Lacking]*plan{},
		blanks: make([]int, len(b.binding.Varying)), values: make([]eval.Value, len(b.program.Results))}
}

func (w *worker) run(c *chunk) {
	c.text, c.tally = c.text[:0], w.newTally()
	r, width := &w.record, len(w.rows.Roles)
	for i := range c.Rows {
		r.Row, r.number = &c.Rows[i], c.first+i+2
		status := w.evaluate(r)
		c.tally.count(status, r)
		if len(r.Cells) > width && status != badRow {
			r.status += "; cells with no header: " + strings.Join(r.Cells[width:], " | ")
		}
		text, err := w.encoder.appendRow(c.text, r)
		if err != nil {
			c.err = err
			return
		}
		c.text = text
	}
	copy(c.tally.blanks, w.blanks)
	clear(w.blanks)
}

// A status is what a row is counted as. Of its results' statuses, the highest prevails.
type status int

const (
	notApplicable status = iota
	ok
	refer
	fail
	needs
	noData
	outside
	gap
	conflict
	failure
	badValue
	badRow
	statuses
)

var (
	statusWords = [statuses]string{eval.NotApplicable.String(), cases.OK, eval.Refer.String(), cases.Fail, eval.Needs.String(), eval.NoData.String(),
		eval.Outside.String(), eval.Gap.String(), eval.Conflict.String(), eval.Error.String(), cases.BadValue, cases.BadRow}
	ofResult = [...]status{eval.HasValue: ok, eval.Needs: needs, eval.NotApplicable: notApplicable, eval.Refer: refer, eval.NoData: noData,
		eval.Outside: outside, eval.Gap: gap, eval.Conflict: conflict, eval.Error: failure}
)

// evaluate gives a record its values and its status in words.
func (w *worker) evaluate(r *record) status {
	p, err := w.planFor(r.Row)
	if err == nil {
		err = p.setter.Set(r.Row)
	}
	if err != nil {
		return w.refuse(r, err)
	}
	plain := true
	for i, result := range p.results {
		if result < 0 {
			w.values[i] = eval.Value{Status: eval.NotApplicable}
		} else {
			w.values[i] = p.machine.Value(result)
		}
		plain = plain && w.statusOf(i) == ok
	}
	if r.values, r.status = w.values, cases.OK; plain {
		return ok
	}
	return w.explain(r)
}

func (w *worker) statusOf(result int) status {
	v := &w.values[result]
	if v.Status == eval.HasValue && v.Number == 0 && w.program.Results[result].Requirement {
		return fail
	}
	return ofResult[v.Status]
}

// explain words the results' statuses, the highest first, and each reason once.
func (w *worker) explain(r *record) status {
	var details [statuses][]string
	var found [statuses]bool
	note := func(s status, detail string) {
		if !slices.Contains(details[s], detail) {
			details[s] = append(details[s], detail)
		}
	}
	for i, t := range w.program.Results {
		s := w.statusOf(i)
		switch s {
		case ok:
		case fail, notApplicable:
			details[s] = append(details[s], t.String())
		case needs:
			for _, name := range w.plan.machine.Outcome(w.plan.results[i]).Needs {
				note(s, name)
			}
			slices.Sort(details[s])
		default:
			o := w.plan.machine.Outcome(w.plan.results[i])
			if o.Ambiguous {
				s = badValue
			}
			note(s, o.Origin.String()+": "+o.Message)
		}
		found[s] = true
	}
	var parts []string
	highest := status(-1)
	for s := statuses - 1; s >= 0; s-- {
		switch {
		case !found[s], s == ok && highest > ok:
			continue
		case s == ok:
			parts = append(parts, cases.OK)
		case s == needs, s == fail, s == notApplicable:
			parts = append(parts, statusWords[s]+": "+strings.Join(details[s], ", "))
		default:
			parts = append(parts, statusWords[s]+": "+strings.Join(details[s], "; "))
		}
		highest = max(highest, s)
	}
	r.status = strings.Join(parts, "; ")
	return highest
}

func (w *worker) refuse(r *record, err error) status {
	r.values = nil
	if d := (source.Diagnostic{}); errors.As(err, &d) {
		r.status = fmt.Sprintf("%s: %s", cases.BadRow, d.Message)
		if d.Suggestion != "" {
			r.status += "; " + d.Suggestion
		}
		if len(r.Cells) > len(w.rows.Roles) || w.rows.Form() == grid.JSONLines && w.rows.Check(r.Row) != nil {
			r.status += "; it reads: " + r.Text() // the columns cannot hold all of it
		}
		return badRow
	}
	var refused source.Diagnostics
	refused.Add(err)
	messages := make([]string, len(refused))
	for i, d := range refused {
		messages[i] = d.Message
	}
	r.status = cases.BadValue + ": " + strings.Join(messages, "; ")
	return badValue
}
