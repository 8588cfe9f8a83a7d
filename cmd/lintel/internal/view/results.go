package view

import (
	"slices"

	"github.com/lintel-rules/lintel/interp"
)

// Results are a report's results as tables: one for the plain quantities, and one for each list.
type Results struct {
	Tables []*resultTable
	// Reasons explain the results that have no value.
	Reasons []reason

	all []result
}

type result struct {
	interp.Result
	About, Symbol, Anchor string
	// Column is its list's item, or its code.
	Column string
}

type resultTable struct {
	List    string
	Columns []string
	Rows    []*resultRow
}

type resultRow struct {
	Label, About, Symbol string
	Cites                []string
	// Cells are by column.
	Cells map[string]*result
}

type reason struct {
	Names []string
	Text  string
}

// mostColumns is how many items fit across a page. A longer list has a row for each.
const mostColumns = 6

func resultsOf(report *interp.Report, anchor func(step int) string) Results {
	steps := map[string]int{}
	for i, s := range report.Steps {
		if s.Requested {
			steps[s.Name] = i
		}
	}
	items := map[string][]string{}
	for _, r := range report.Results {
		items[r.List] = appendNew(items[r.List], r.Item)
	}
	var rs Results
	for _, r := range report.Results {
		shown := result{Result: r}
		if i, ok := steps[r.Name]; ok {
			shown.About, shown.Symbol, shown.Anchor = report.Steps[i].About, report.Steps[i].Symbol, anchor(i)
		}
		if n := len(items[r.List]); n > 1 && n <= mostColumns {
			shown.Column = r.Item
			rs.add(r.List, r.Quantity, r.Name, shown)
		} else {
			rs.add("", r.Name, r.Name, shown)
		}
	}
	return rs
}

// sideBySide has a row for each result, and a column for each of two codes.
func sideBySide(first Results, code string, other *interp.Report) Results {
	var rs Results
	for _, r := range first.all {
		r.Column = code
		rs.add("", r.Name, r.Name+" under "+code, r)
	}
	for _, r := range resultsOf(other, func(int) string { return "" }).all {
		r.Column = other.Code
		rs.add("", r.Name, r.Name+" under "+other.Code, r)
	}
	return rs
}

func (rs *Results) add(list, label, name string, r result) {
	rs.all = append(rs.all, r)
	table := find(&rs.Tables, func(t *resultTable) bool { return t.List == list }, resultTable{List: list})
	table.Columns = appendNew(table.Columns, r.Column)
	row := find(&table.Rows, func(row *resultRow) bool { return row.Label == label },
		resultRow{Label: label, About: r.About, Symbol: r.Symbol, Cells: map[string]*result{}})
	row.Cells[r.Column] = &r
	for _, cite := range cites(r.Cite) {
		row.Cites = appendNew(row.Cites, cite)
	}
	if r.Status == interp.StatusValue {
		return
	}
	text := outcome(r.Result)
	if i := slices.IndexFunc(rs.Reasons, func(known reason) bool { return known.Text == text }); i >= 0 {
		rs.Reasons[i].Names = append(rs.Reasons[i].Names, name)
	} else {
		rs.Reasons = append(rs.Reasons, reason{[]string{name}, text})
	}
}

// find gives the element that matches, having added fresh if none does.
func find[T any](all *[]*T, matches func(*T) bool, fresh T) *T {
	if i := slices.IndexFunc(*all, matches); i >= 0 {
		return (*all)[i]
	}
	*all = append(*all, &fresh)
	return &fresh
}

// Answered reports whether any result has got further than needing input.
func (rs Results) Answered() bool {
	return slices.ContainsFunc(rs.all, func(r result) bool { return r.Status != interp.StatusNeeds })
}
