package text

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp"
)

// Amount writes a value with its unit, or a requirement's verdict.
func Amount(r interp.Result) string { return cmp.Or(r.Verdict, withUnit(r.Value.Brief(), r.Unit)) }

func withUnit(value, declared string) string {
	if unit := interp.PrintUnit(declared); unit == "°" {
		return value + unit
	} else if value != "unlimited" {
		return join(" ", value, unit)
	}
	return value
}

// Outcome writes a result on one line, with its reason in full.
func Outcome(r interp.Result) string {
	if r.Status == interp.StatusValue {
		return Amount(r)
	}
	return join(": ", statusWords(r.Status), detail(r))
}

func statusWords(s interp.Status) string { return strings.ReplaceAll(string(s), "_", " ") }

func brief(r interp.Result) string {
	if r.Status == interp.StatusValue {
		return Amount(r)
	}
	return statusWords(r.Status)
}

// detail says what is needed, or words a reason and says where it arose.
func detail(r interp.Result) string {
	if r.Status == interp.StatusNeeds || r.Status == interp.StatusValue {
		return strings.Join(r.Needs, ", ")
	}
	var origin string
	if r.At != r.Name {
		origin = join(", ", "in "+r.At, r.AtCite)
	}
	if r.Status == interp.StatusError || r.Status == interp.StatusGap || r.Status == interp.StatusConflict {
		origin = join(", ", origin, "at "+r.Location.String())
	}
	return r.Message + around(" (", origin, ")")
}

func heading(code, on, fingerprint string) string {
	return code + around(" on ", on, "") + ", fingerprint " + fingerprint
}

// Results writes one line for each result, and a table for each list that has several items.
func Results(w io.Writer, results interp.Results) {
	var single interp.Results
	var lists []string
	byList := map[string]interp.Results{}
	for _, r := range results {
		if byList[r.List] = append(byList[r.List], r); len(byList[r.List]) == 1 {
			lists = append(lists, r.List)
		}
	}
	lists = slices.DeleteFunc(lists, func(list string) bool {
		return !slices.ContainsFunc(byList[list], func(r interp.Result) bool { return r.Item != byList[list][0].Item })
	})
	for _, r := range results {
		if !slices.Contains(lists, r.List) {
			single = append(single, r)
		}
	}
	resultLines(w, single)
	for i, list := range lists {
		if i > 0 || len(single) > 0 {
			fmt.Fprintln(w)
		}
		listTable(w, byList[list])
	}
}

func resultLines(w io.Writer, results interp.Results) {
	var names, amounts int
	for _, r := range results {
		if names = max(names, len([]rune(r.Name))); r.Status != interp.StatusNeeds {
			amounts = max(amounts, len([]rune(brief(r))))
		}
	}
	for _, r := range results {
		if r.Status == interp.StatusNeeds {
			wrap(w, fmt.Sprintf("%-*s  needs ", names, plain(r.Name)), detail(r))
			continue
		}
		fmt.Fprintln(w, strings.TrimRight(plain(fmt.Sprintf("%-*s  %-*s  %s", names, r.Name, amounts, brief(r), r.Cite)), " "))
		if r.Status != interp.StatusValue {
			wrap(w, "    ", detail(r))
		}
	}
}

// listTable has a row for each item, unless that would be too wide. Reasons go below it.
func listTable(w io.Writer, results interp.Results) {
	const mostColumns = 8
	var items, quantities, reasons []string
	cells, because := map[[2]string]string{}, map[string][]string{}
	for _, r := range results {
		quantity := strings.TrimPrefix(r.Quantity, r.List+".")
		items, quantities = appendNew(items, r.Item), appendNew(quantities, quantity)
		cells[[2]string{r.Item, quantity}] = brief(r)
		if r.Status != interp.StatusValue {
			reason := Outcome(r)
			reasons, because[reason] = appendNew(reasons, reason), append(because[reason], r.Name)
		}
	}
	down, across := items, quantities
	turned := len(quantities) > mostColumns && len(items) < len(quantities)
	if turned {
		down, across = quantities, items
	}
	rows := [][]string{append([]string{results[0].List}, across...)}
	for _, first := range down {
		row := []string{first}
		for _, second := range across {
			key := [2]string{first, second}
			if turned {
				key = [2]string{second, first}
			}
			row = append(row, cells[key])
		}
		rows = append(rows, row)
	}
	if columns(w, "", rows); len(reasons) > 0 {
		fmt.Fprintln(w)
	}
	for _, reason := range reasons {
		wrap(w, "", strings.Join(because[reason], ", "))
		wrap(w, "    ", reason)
	}
}

func appendNew(all []string, one string) []string {
	if slices.Contains(all, one) {
		return all
	}
	return append(all, one)
}

// ResultsCSV writes one row for each result, with values in full.
func ResultsCSV(w io.Writer, results interp.Results) error {
	rows := [][]string{{"name", "status", "value", "unit", "cite", "message"}}
	for _, r := range results {
		value := r.Value.String()
		if r.Value.Type == interp.Text {
			value = inert(value)
		}
		rows = append(rows, []string{r.Name, string(r.Status), value, inert(r.Unit), inert(r.Cite), inert(detail(r))})
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// inert keeps a spreadsheet from taking text for a formula.
func inert(s string) string {
	if s != "" && strings.ContainsRune("=+-@\t\r", rune(s[0])) {
		return "'" + s
	}
	return s
}
