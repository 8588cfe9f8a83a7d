package text

import (
	"fmt"
	"io"
	"strings"

	"github.com/lintel-rules/lintel/interp"
)

// escape keeps user text from being read as Markdown or HTML.
func escape(s string) string {
	var b strings.Builder
	for _, r := range plain(s) {
		switch {
		case r == '<':
			b.WriteString("&lt;")
		case strings.ContainsRune("\\`*_[]>|~&#$", r):
			b.WriteString(`\` + string(r))
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

// markdownTable escapes every cell. The first row is the header.
func markdownTable(w io.Writer, rows [][]string) {
	for i, row := range rows {
		for _, cell := range row {
			fmt.Fprintf(w, "| %s ", escape(cell))
		}
		if fmt.Fprintln(w, "|"); i == 0 {
			fmt.Fprintln(w, strings.Repeat("|---", len(row))+"|")
		}
	}
}

// ReportMarkdown writes the results as a table, and then the explanation, if there is one.
func ReportMarkdown(w io.Writer, report *interp.Report) {
	fmt.Fprintf(w, "%s\n\n", escape(heading(report.Code, report.On, report.Fingerprint())))
	rows := [][]string{{"Quantity", "Result", "Citation"}}
	for _, r := range report.Results {
		rows = append(rows, []string{r.Name, Outcome(r), r.Cite})
	}
	if markdownTable(w, rows); report.Steps != nil {
		var b strings.Builder
		Steps(&b, report.Steps)
		fmt.Fprintln(w)
		for line := range strings.Lines(b.String()) { // an indented block has no fence for user text to close
			fmt.Fprint(w, "    "+line)
		}
	}
}
