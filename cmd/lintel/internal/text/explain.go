package text

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/lintel-rules/lintel/interp"
)

const indent = "    "

// Explanation writes the results, and then a calculation sheet.
func Explanation(w io.Writer, report *interp.Report) {
	Results(w, report.Results)
	fmt.Fprintf(w, "\nUnder %s\n\n", plain(heading(report.Code, report.On, report.Fingerprint())))
	Steps(w, report.Steps)
	if report.Unused != nil {
		fmt.Fprintln(w, "\nGIVEN, AND NOT USED")
		wrap(w, indent, strings.Join(report.Unused, ", "))
	}
}

// Steps writes what was given, the steps that the results rest on, and last those that only chose cases and checked limits.
func Steps(w io.Writer, steps []interp.Step) {
	var values [][]string
	var main, aside []interp.Step
	var missing, optional, notes []string
	for _, step := range steps {
		switch {
		case step.Source == "missing" && step.Aside:
			optional = appendNew(optional, step.Name)
		case step.Source == "missing":
			missing = appendNew(missing, step.Name)
		case step.Source == "given", step.Source == "default":
			values = append(values, valueRow(step))
			for _, reading := range step.Readings {
				notes = appendNew(notes, step.Name+": "+reading)
			}
		case step.Aside:
			aside = append(aside, step)
		default:
			main = append(main, step)
		}
	}
	fmt.Fprintln(w, "VALUES")
	slices.SortStableFunc(values, func(a, b []string) int { return strings.Compare(a[0], b[0]) })
	columns(w, indent, values)
	field(w, indent, "not given", strings.Join(missing, ", "))
	for _, note := range notes {
		field(w, indent, "reading", note)
	}
	for i, section := range [][]interp.Step{main, aside} {
		if len(section) > 0 {
			fmt.Fprintf(w, "\n%s\n", [...]string{"CALCULATION", "CONDITIONS AND LIMITS THAT WERE CHECKED"}[i])
		}
		for _, step := range section {
			fmt.Fprintln(w)
			writeStep(w, step, steps)
		}
	}
	if optional != nil {
		fmt.Fprintln(w, "\nNOT GIVEN, AND SO NOT CHECKED")
		wrap(w, indent, strings.Join(optional, ", "))
	}
}

func valueRow(step interp.Step) []string {
	source, value := step.Source, step.Result.Value.String()
	if typed, err := strconv.ParseFloat(step.Typed, 64); step.Typed != "" && step.Typed != step.Result.Value.String() && (err != nil || typed != step.Result.Value.Number) {
		source, value = "given as "+step.Typed, step.Result.Value.Brief()
	} else if source == "default" {
		source += " of " + step.Layer
	}
	return []string{step.Name, withUnit(value, step.Result.Unit), source, step.About + around(" (", step.Symbol, ")")}
}

func writeStep(w io.Writer, step interp.Step, all []interp.Step) {
	r := step.Result
	source := join(", ", r.Cite, step.Layer)
	if step.ReplacedBy != "" {
		source = "replaced for " + step.ReplacedBy + ", " + step.Layer
	}
	fmt.Fprintf(w, "%s  [%s]\n", plain(step.Name), plain(source))
	wrap(w, indent, step.About)
	var under []string
	for _, i := range step.Under {
		under = appendNew(under, all[i].Name+" = "+brief(all[i].Result))
	}
	field(w, indent, "with", strings.Join(under, ", "))
	writeConditions(w, step)
	for _, cell := range step.Cells {
		var share string
		if cell.Weight != 1 {
			share = ", weight " + interp.Value{Type: interp.Number, Number: cell.Weight}.Brief()
		}
		field(w, indent, "cell", fmt.Sprintf("%s%s, row %s, column %s: %s%s", cell.Cite, around(" (", cell.Layer, ")"), cell.Row, cell.Column, cmp.Or(cell.Text, "blank"), share))
	}
	writeEquation(w, step)
	for _, reading := range step.Readings {
		field(w, indent, "reading", reading)
	}
}

// writeConditions puts the case that held last, next to its formula.
func writeConditions(w io.Writer, step interp.Step) {
	var held *interp.Condition
	for _, c := range step.Conditions {
		switch {
		case c.Case == "":
			writeCondition(w, "applies", "", c)
		case c.Case == step.Case:
			held = &c
		case c.Status == interp.StatusValue && !c.Holds:
			writeCondition(w, "not", c.Case+": ", c)
		default:
			writeCondition(w, "case?", c.Case+": ", c)
		}
	}
	if held != nil {
		writeCondition(w, "case", step.Case+around(" (", step.CaseAbout, ")")+": ", *held)
	} else if step.Case != "" {
		field(w, indent, "case", step.Case+around(" (", step.CaseAbout, ")")+": no other case holds")
	}
}

// writeCondition puts the numbers on a line of their own if one line will not hold it all.
func writeCondition(w io.Writer, label, name string, c interp.Condition) {
	const margin = 15
	verdict := strconv.FormatBool(c.Holds)
	if c.Status != interp.StatusValue {
		verdict = "undecided (" + statusWords(c.Status) + ")"
	}
	rest := "→ " + strings.Join(slices.Compact([]string{c.Formula.Text, c.Formula.Substituted, verdict})[1:], " → ")
	if whole := name + c.Formula.Text + " " + rest; c.Formula.Text == verdict {
		field(w, indent, label, name+verdict)
	} else if margin+utf8.RuneCountInString(whole) <= width {
		field(w, indent, label, whole)
	} else {
		field(w, indent, label, name+c.Formula.Text)
		field(w, indent, "", rest)
	}
}

// writeEquation writes the formula, the formula with its numbers, and the result, leaving out what only repeats.
func writeEquation(w io.Writer, step interp.Step) {
	r := step.Result
	var lines []string
	if step.Formula != nil {
		lines = slices.Compact([]string{step.Formula.Text, step.Formula.Substituted})
	}
	if r.Status == interp.StatusValue {
		if step.Formula != nil && step.Formula.Term.Kind == interp.TermName {
			lines = lines[:1]
		}
		lines = slices.DeleteFunc(lines, func(line string) bool {
			return line == r.Value.String() || line == r.Value.Brief() || line == strconv.Quote(r.Value.Text)
		})
		lines = append(lines, Amount(r))
	}
	symbol := plain(cmp.Or(step.Symbol, step.Name[strings.LastIndexByte(step.Name, '.')+1:]))
	for _, line := range lines {
		wrap(w, indent+symbol+" = ", line)
		symbol = strings.Repeat(" ", utf8.RuneCountInString(symbol))
	}
	switch {
	case r.Status == interp.StatusValue:
	case r.At == r.Name || r.Status == interp.StatusNeeds:
		field(w, indent, statusWords(r.Status), detail(r))
	default:
		field(w, indent, statusWords(r.Status), "as "+r.At+" is")
	}
}
