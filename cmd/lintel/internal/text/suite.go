package text

import (
	"fmt"
	"io"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/suite"
)

// Outcomes writes each failure, and then the count of cases.
func Outcomes(w io.Writer, outcomes []suite.Outcome) {
	var failed, skipped int
	for _, o := range outcomes {
		if skipped += len(o.Skipped); o.Passed {
			continue
		}
		failed++
		fmt.Fprintf(w, "FAIL %s (%s)\n", plain(o.Name), plain(o.Code))
		for _, f := range o.Failures {
			wrap(w, indent+f.Location.String()+": ", f.Message+around("", f.Name, ": expected "+f.Expected+", got "+inFull(f.Got)))
		}
		fmt.Fprintln(w)
	}
	if len(outcomes) == 0 {
		fmt.Fprintln(w, "FAIL: no cases were found")
		return
	}
	fmt.Fprintf(w, "%s: %d passed, %d failed\n", count(len(outcomes), "case"), len(outcomes)-failed, failed)
	if skipped > 0 {
		fmt.Fprintf(w, "%s of no_data skipped, since complete tables are plugged in\n", count(skipped, "expectation"))
	}
}

func inFull(r interp.Result) string {
	if r.Status == interp.StatusValue {
		return withUnit(r.Value.String(), r.Unit)
	}
	return Outcome(r)
}
