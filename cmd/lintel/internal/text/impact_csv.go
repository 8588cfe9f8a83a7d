package text

import (
	"encoding/csv"
	"io"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/change"
)

// ImpactRows streams an impact analysis as CSV: one row for each case and quantity, with values in full.
type ImpactRows struct {
	csv                *csv.Writer
	onlyMoved, started bool
}

// NewImpactRows writes nothing until there is a row, so that bad input leaves no header behind.
func NewImpactRows(w io.Writer, onlyMoved bool) *ImpactRows {
	return &ImpactRows{csv: csv.NewWriter(w), onlyMoved: onlyMoved}
}

func (r *ImpactRows) start() {
	if !r.started { // the writer keeps its first error
		_ = r.csv.Write([]string{"quantity", "case", "province", "old", "new", "change", "percent", "movement", "reason"})
	}
	r.started = true
}

// Write adds a row. Where there is no value, its cell has the status.
func (r *ImpactRows) Write(name string, row change.CaseRow) error {
	if r.start(); r.onlyMoved && (row.Movement == "same" || row.Movement == "undetermined") {
		return nil
	}
	answer := func(v interp.Value, status interp.Status) string {
		switch {
		case status != interp.StatusValue:
			return string(status)
		case v.Type == interp.Text:
			return inert(v.Text)
		}
		return v.String()
	}
	figure := func(x *float64) string {
		if x == nil {
			return ""
		}
		return interp.Value{Type: interp.Number, Number: *x}.String()
	}
	return r.csv.Write([]string{inert(name), inert(row.Case), inert(row.Province), answer(row.Old, row.OldStatus), answer(row.New, row.NewStatus),
		figure(row.Change), figure(row.Percent), row.Movement, inert(row.Reason)})
}

// Close writes what is left.
func (r *ImpactRows) Close() error {
	r.start()
	r.csv.Flush()
	return r.csv.Error()
}
