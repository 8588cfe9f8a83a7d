package text

import (
	"fmt"
	"io"
	"strings"

	"github.com/lintel-rules/lintel/interp/change"
)

var markdownMarks = redlineMarks{
	open:  map[change.Edit]string{change.Removed: "<del>", change.Added: "<ins>"},
	close: map[change.Edit]string{change.Removed: "</del>", change.Added: "</ins>"}, escape: escape,
	cell: func(before, after string) string {
		return join(" ", around("<del>", escape(before), "</del>"), around("<ins>", escape(after), "</ins>"))
	},
}

// RedlineMarkdown writes what differs between two codes, with removed text struck out and added text underlined.
func RedlineMarkdown(w io.Writer, r *change.Redline) {
	fmt.Fprintf(w, "# Changes from %s to %s\n\n- Old: %s\n- New: %s\n\n%s\n",
		escape(r.Old.Code), escape(r.New.Code), escape(stampLine(r.Old)), escape(stampLine(r.New)), escape(RedlineSummary(r)))
	for article, provisions := range RunsOf(r.Provisions, func(p change.Provision) string { return p.Article }) {
		fmt.Fprintf(w, "\n## %s\n", escape(join(" ", article, r.Titles[article])))
		renumbered := [][]string{{"Renumbered", "Citation"}}
		for _, p := range provisions {
			if moves := CiteMoves(p); moves != "" {
				renumbered = append(renumbered, []string{p.Name, moves})
			} else {
				provisionMarkdown(w, p)
			}
		}
		if len(renumbered) > 1 {
			fmt.Fprintln(w)
			markdownTable(w, renumbered)
		}
	}
	if len(r.Affected) == 0 {
		return
	}
	fmt.Fprintf(w, "\n## %s\n\n%s\n\n", affectedTitle, affectedNote)
	rows := [][]string{{"Citation", "Rule", "About", "Reads"}}
	for _, a := range r.Affected {
		rows = append(rows, []string{a.Cite, a.Name, a.About, ReadsLine(a.Paths)})
	}
	markdownTable(w, rows)
}

func provisionMarkdown(w io.Writer, p change.Provision) {
	fmt.Fprintf(w, "\n### %s: %s\n", escape(p.Name), p.Edit)
	if about := join(", ", p.About, citeChange(p)); about != "" {
		fmt.Fprintf(w, "\n*%s*\n", escape(strings.TrimSpace(about)))
	}
	rows := [][]string{{"Part", "Text"}}
	for _, f := range ShownFields(p) {
		rows = append(rows, []string{escape(fieldLabel(f.Case, f.Key)), marked(f.Segments, "", markdownMarks)})
	}
	if len(rows) > 1 {
		escapedTable(w, rows)
	}
	if p.Table == nil {
		return
	}
	for _, g := range gridsOf(p, markdownMarks) {
		fmt.Fprint(w, around("\n", g.caption, "\n"))
		escapedTable(w, g.rows)
	}
	fmt.Fprint(w, around("\n", escape(GridNote(p)), "\n"))
}

func fieldLabel(caseName, key string) string { return around("case ", caseName, ": ") + key }

// escapedTable writes, after a blank line, a table whose cells are already Markdown.
func escapedTable(w io.Writer, rows [][]string) {
	fmt.Fprintln(w)
	for i, row := range rows {
		if fmt.Fprintf(w, "| %s |\n", strings.Join(row, " | ")); i == 0 {
			fmt.Fprintln(w, strings.Repeat("|---", len(row))+"|")
		}
	}
}
