package view

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/lintel-rules/lintel/interp"
)

// A Sheet is a calculation: its results, the values that it started from, and each step.
type Sheet struct {
	Stamps []Stamp
	Results
	Plot *Plot
	// Notes say what was left out under one of two codes.
	Notes []string

	Values          []value
	Missing, Unused []string
	Warnings        interp.Diagnostics
	// Aside are the steps that only ruled exceptions out.
	Steps, Aside []step
}

type value struct {
	interp.Step
	Items          []string
	Amount, Origin string
}

func (s *Sheet) heading() heading {
	return heading{"sheet-report", "Calculation under " + s.Stamps[0].Code, ""}
}

// NewSheet lays out a report that has its steps.
func NewSheet(code *interp.Code, report *interp.Report) *Sheet {
	n := number(report.Steps)
	s := &Sheet{Stamps: []Stamp{stampOf("", code)}, Results: resultsOf(report, n.anchor), Unused: report.Unused, Warnings: report.Warnings}
	for i, st := range report.Steps {
		switch {
		case n.first[i] != i:
		case st.Source == "missing":
			s.Missing = appendNew(s.Missing, strings.TrimSuffix(st.Result.Quantity+" ("+strings.Join(n.items[i], ", ")+")", " ()"))
		case !isWorked(st):
			s.Values = append(s.Values, valueOf(st, n.items[i]))
		case st.Aside:
			s.Aside = append(s.Aside, n.step(RefOf(code), i))
		default:
			s.Steps = append(s.Steps, n.step(RefOf(code), i))
		}
	}
	slices.Sort(s.Missing)
	slices.SortStableFunc(s.Values, func(a, b value) int {
		return cmp.Or(cmp.Compare(b.Source, a.Source), cmp.Compare(a.Result.List, b.Result.List), cmp.Compare(a.Result.Quantity, b.Result.Quantity))
	})
	return s
}

// NewSummary is a sheet with the results and the values, and no workings.
func NewSummary(code *interp.Code, report *interp.Report) *Sheet {
	s := NewSheet(code, report)
	s.Steps, s.Aside = nil, nil
	return s
}

// Linked reports whether the steps are shown, so that a result can lead to its own.
func (s *Sheet) Linked() bool { return s.Steps != nil && s.Answered() }

// Against adds the results under a second code.
func (s *Sheet) Against(code *interp.Code, report *interp.Report) {
	s.Stamps = append(s.Stamps, stampOf("Compared with", code))
	for _, d := range report.Warnings {
		d.Message = "under " + code.Name() + ", " + d.Message
		s.Warnings = append(s.Warnings, d)
	}
	s.Results = sideBySide(s.Results, s.Stamps[0].Code, report)
}

func valueOf(s interp.Step, items []string) value {
	v := value{s, items, s.Result.Value.String(), "given"}
	if s.Result.Value.Type == interp.Number {
		v.Amount = strings.Replace(strings.TrimSpace(minus(v.Amount)+" "+interp.PrintUnit(s.Result.Unit)), " °", "°", 1)
	}
	if typed, err := strconv.ParseFloat(s.Typed, 64); s.Source == "default" {
		v.Origin = "default of " + s.Layer
	} else if s.Typed != s.Result.Value.String() && (err != nil || typed != s.Result.Value.Number) {
		v.Origin += " as " + s.Typed
	}
	return v
}
