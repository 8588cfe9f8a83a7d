package text

import (
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lintel-rules/lintel/interp/check"
)

// Findings writes a check's findings in groups, and then what was proven. libraries are those that
// a witness's command must name.
func Findings(w io.Writer, r *check.Report, libraries []string) {
	headings := []string{"Errors", "Warnings", "Acknowledged", "Jumps between cases", "Not proven"}
	groups := make([][]check.Finding, len(headings))
	for _, f := range r.Findings {
		group := slices.Index([]bool{f.Severity == "error", f.Severity == "warning", f.Acknowledged != "", f.Kind != "not_proven", true}, true)
		groups[group] = append(groups[group], f)
	}
	for i, group := range groups {
		if group != nil {
			fmt.Fprintf(w, "%s\n\n", headings[i])
		}
		for _, f := range group {
			finding(w, f, libraries, len(r.Codes) > 1)
		}
	}
	questions(w, r)
}

func finding(w io.Writer, f check.Finding, libraries []string, several bool) {
	code := ""
	if several && f.Result == "" {
		code = " (" + f.Code + around(" on ", f.On, "") + ")"
	}
	fmt.Fprintln(w, plain(join(": ", f.Location.String(), f.Kind+around(" in ", f.Name, "")+code)))
	for _, paragraph := range []string{f.Message, f.Acknowledged, f.Suggestion} {
		if paragraph != "" {
			wrap(w, indent, paragraph)
		}
	}
	if f.Result != "" {
		words := []string{"lintel", "eval", f.Code, f.Result}
		for _, g := range f.Witness {
			words = append(words, g.Name+"="+g.Value)
		}
		if f.On != "" {
			words = append(words, "--on", f.On)
		}
		for _, dir := range libraries {
			words = append(words, "--lib", dir)
		}
		fmt.Fprintln(w, indent+plain(commandLine(words)))
	}
	fmt.Fprintln(w)
}

var bareWord = regexp.MustCompile(`^[\w./+=:-]+$`)

// commandLine quotes the words that a shell would change.
func commandLine(words []string) string {
	for i, word := range words {
		if !bareWord.MatchString(word) {
			words[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}

func questions(w io.Writer, r *check.Report) {
	claims := map[string]string{
		"gap": "Rules with no gap", "overlap": "Pairs of cases with no overlap", "dead_case": "Cases that can hold",
		"undefined": "Operations that always have a value", "range": "Results within their declared range",
		"outside": "Look-ups within their table", "no_item": "Picks from a list that find an item",
	}
	rows, unproven := [][]string{{"", "proven", "false", "not proven"}}, 0
	for _, t := range r.Questions {
		if unproven += t.NotProven; t.Proven+t.Found+t.NotProven > 0 {
			rows = append(rows, []string{claims[t.Kind], fmt.Sprintf("%6d", t.Proven), fmt.Sprintf("%5d", t.Found), fmt.Sprintf("%10d", t.NotProven)})
		}
	}
	if len(rows) > 1 {
		columns(w, "", rows)
		fmt.Fprintln(w)
	}
	if len(r.Excerpts) > 0 {
		wrap(w, "", "Partial tables: "+strconv.Itoa(len(r.Excerpts))+". The rows that they lack, and whether look-ups stay within them, were not checked: plug in complete tables with --lib.")
	}
	var names []string
	for _, c := range r.Codes {
		names = append(names, c.Code+around(" on ", c.On, ""))
	}
	wrap(w, "", "Checked "+strings.Join(names, ", ")+".")
	fmt.Fprintf(w, "%s, %s, %s; %d not proven\n", count(r.Count("error"), "error"), count(r.Count("warning"), "warning"), count(r.Count("note"), "note"), unproven)
}
