package text

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/suite"
)

// Outcomes writes each failure, and then the count of cases. It explains the first few failures, or
// else every failure and alteration. under is the other code that the cases were run under, if any.
func Outcomes(w io.Writer, outcomes []suite.Outcome, under string, explainAll bool) {
	const mostExplained = 3
	var failed, altered, skipped, unexplained int
	var undecided []suite.Outcome
	for _, o := range outcomes {
		switch skipped += len(o.Skipped); {
		case o.Passed:
			continue
		case o.Needs != nil:
			undecided = append(undecided, o)
			continue
		case o.Altered:
			altered++
		default:
			failed++
		}
		explain := explainAll || !o.Altered && failed <= mostExplained
		if !explain && o.Steps != nil {
			unexplained++
		}
		writeFailure(w, o, explain)
		fmt.Fprintln(w)
	}
	writeUndecided(w, slices.Clone(undecided))
	switch passed := len(outcomes) - failed - altered - len(undecided); {
	case len(outcomes) == 0:
		fmt.Fprintln(w, "FAIL: no cases were found")
	case under == "":
		fmt.Fprintf(w, "%s: %d passed, %d failed\n", Count(len(outcomes), "case"), passed, failed)
	default:
		fmt.Fprintf(w, "%s under %s: %d unchanged, %d altered, %d undecided, %d failing already\n",
			Count(len(outcomes), "case"), plain(under), passed, altered, len(undecided), failed)
	}
	if skipped > 0 {
		fmt.Fprintf(w, "%s of no_data skipped, since complete tables are plugged in\n", Count(skipped, "expectation"))
	}
	if unexplained > 0 {
		fmt.Fprintf(w, "--explain shows the working of %s more, and --filter picks one\n", Count(unexplained, "case"))
	}
}

// writeUndecided groups by file the cases that lack the same inputs.
func writeUndecided(w io.Writer, outcomes []suite.Outcome) {
	for len(outcomes) > 0 {
		first := outcomes[0]
		var names []string
		outcomes = slices.DeleteFunc(outcomes, func(o suite.Outcome) bool {
			alike := o.Location.File == first.Location.File && slices.Equal(o.Needs, first.Needs)
			if alike {
				names = append(names, o.Name)
			}
			return alike
		})
		wrap(w, "UNDECIDED ", first.Location.File+", for want of "+strings.Join(first.Needs, ", "))
		wrap(w, indent, strings.Join(names, ", "))
		fmt.Fprintln(w)
	}
}

func writeFailure(w io.Writer, o suite.Outcome, explain bool) {
	verdict := "FAIL"
	if o.Altered {
		verdict = "ALTERED"
	}
	fmt.Fprintf(w, "%s %s (%s)\n", verdict, plain(o.Name), plain(o.Code+around(" on ", o.On, "")))
	for _, f := range o.Failures {
		wrap(w, indent+plain(f.Location.String())+": ", failureWords(o, f))
	}
	field(w, indent, "dropped", around("", strings.Join(o.Dropped, ", "), ", which the other code does not have"))
	if !explain || o.Steps == nil {
		return
	}
	field(w, indent, "about", o.About)
	field(w, indent, "source", o.Source)
	var sheet strings.Builder
	Steps(&sheet, o.Steps)
	for line := range strings.Lines("\n" + sheet.String()) {
		fmt.Fprintln(w, strings.TrimRight(indent+line, " \n"))
	}
}

func failureWords(o suite.Outcome, f suite.Failure) string {
	switch {
	case f.Name == "":
		return f.Message
	case o.Altered:
		return f.Name + ": was " + f.Expected + ", becomes " + inFull(f.Got)
	}
	return f.Name + ": expected " + f.Expected + ", got " + inFull(f.Got)
}

func inFull(r interp.Result) string {
	if r.Status == interp.StatusValue {
		return withUnit(r.Value.String(), r.Unit)
	}
	return Outcome(r)
}
