package sheet

import (
	"slices"

	"github.com/lintel-rules/lintel/interp/internal/cases"
)

// A Summary says how a batch went.
type Summary struct {
	Rows int `json:"rows"`
	// Findings counts the rows that are bad, fail a requirement, or have a result that is no answer.
	Findings int `json:"findings"`
	// Statuses counts each row once, by the first word of its status.
	Statuses []StatusCount `json:"statuses"`
	// Sheet names the worksheet that was read, if there are several.
	Sheet string `json:"sheet,omitempty"`
	// Read are the columns that gave values, and Unread the headers of the others.
	Read   []ColumnRead `json:"read"`
	Unread []string     `json:"unread,omitempty"`
}

// A StatusCount is the rows of one status. The first is on Line of the input, and has the status First.
type StatusCount struct {
	Status string `json:"status"`
	Rows   int    `json:"rows"`
	Line   int    `json:"line"`
	First  string `json:"first"`
}

// A ColumnRead is the quantity that a column gave.
type ColumnRead struct {
	Name string `json:"name"`
	// Headers has two for a place with its province.
	Headers []string `json:"headers"`
	// Rule says that the column stood in place of a formula.
	Rule bool `json:"rule,omitempty"`
	// Blank counts the rows that did not give it.
	Blank int `json:"blank"`
}

type tally struct {
	counts [statuses]StatusCount
	blanks []int // by varying quantity
}

func (b *Batch) newTally() tally { return tally{blanks: make([]int, len(b.binding.Varying))} }

func (t *tally) count(s status, r *record) {
	if t.counts[s].Rows == 0 {
		t.counts[s] = StatusCount{Status: statusWords[s], Line: r.Line, First: r.status}
	}
	t.counts[s].Rows++
}

func (t *tally) add(later *tally) {
	for s, count := range later.counts {
		if t.counts[s].Rows == 0 {
			t.counts[s] = count
		} else {
			t.counts[s].Rows += count.Rows
		}
	}
	for i, n := range later.blanks {
		t.blanks[i] += n
	}
}

func (b *Batch) summary(t *tally) Summary {
	s := Summary{Sheet: b.rows.Sheet(), Statuses: []StatusCount{}}
	for i, count := range t.counts {
		switch s.Rows += count.Rows; {
		case count.Rows == 0:
		case status(i) == ok:
			s.Statuses = slices.Insert(s.Statuses, 0, count)
		default:
			s.Statuses = append(s.Statuses, count)
		}
		if status(i) >= fail {
			s.Findings += count.Rows
		}
	}
	for i, given := range b.binding.Varying {
		s.Read = append(s.Read, ColumnRead{given.String(), b.binding.Headers(i), !given.Input, t.blanks[i]})
	}
	for i, column := range b.rows.Columns() {
		if role := b.rows.Roles[i]; role != cases.Numbers && role != cases.Words && column.Raw != "" {
			s.Unread = append(s.Unread, column.Raw)
		}
	}
	return s
}
