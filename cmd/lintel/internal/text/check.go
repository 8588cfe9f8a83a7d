package text

import (
	"cmp"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lintel-rules/lintel/interp/check"
)

// A section is the findings of one sort. Those of a brief one take a line each.
type section struct {
	heading string
	takes   func(check.Finding) bool
	brief   bool
}

var sections = []section{
	{"Errors", func(f check.Finding) bool { return f.Severity == "error" }, false},
	{"Warnings", func(f check.Finding) bool { return f.Severity == "warning" }, false},
	{"Acknowledged faults", func(f check.Finding) bool { return f.Acknowledged != "" && !isLimit(f) }, false},
	{"Acknowledged limits", func(f check.Finding) bool { return f.Acknowledged != "" }, true},
	{"Jumps between cases", func(f check.Finding) bool { return f.Kind == "jump" }, true},
	{"Not proven", func(check.Finding) bool { return true }, true},
}

func isLimit(f check.Finding) bool {
	return slices.Contains([]string{"outside", "no_item", "range", "unused_input", "jump"}, f.Kind)
}

// Findings writes a check's findings in sections, and then what was proven. libraries are those that
// a witness's command must name. Unless verbose, some sections are brief, and the acknowledged limits and
// jumps of inherited rules are only counted.
func Findings(w io.Writer, r *check.Report, libraries []string, verbose bool, inherited map[string]bool) {
	left, shortened := slices.DeleteFunc(slices.Clone(r.Findings), func(f check.Finding) bool {
		return !verbose && f.Severity == "note" && isLimit(f) && inherited[f.Name]
	}), false
	counted := len(r.Findings) - len(left)
	for _, s := range sections {
		taken := slices.DeleteFunc(slices.Clone(left), func(f check.Finding) bool { return !s.takes(f) })
		if left = slices.DeleteFunc(slices.Clone(left), s.takes); len(taken) == 0 {
			continue
		}
		fmt.Fprintf(w, "%s\n\n", s.heading)
		if s.brief && !verbose {
			shortened = true
			briefly(w, taken)
			continue
		}
		for _, f := range taken {
			finding(w, f, libraries, len(r.Codes) > 1)
		}
	}
	if counted > 0 {
		fmt.Fprintf(w, "Not shown: %s on limits and jumps in the layers below. --verbose gives every note in full.\n\n", Count(counted, "note"))
	} else if shortened {
		fmt.Fprint(w, "--verbose gives the places and witnesses of these notes.\n\n")
	}
	questions(w, r)
}

func briefly(w io.Writer, findings []check.Finding) {
	written := map[string]bool{}
	for _, f := range findings {
		if words := cmp.Or(f.Acknowledged, f.Message); !written[f.Name+words] {
			written[f.Name+words] = true
			wrap(w, indent+plain(f.Name)+": ", words)
		}
	}
	fmt.Fprintln(w)
}

func finding(w io.Writer, f check.Finding, libraries []string, several bool) {
	code := ""
	if several && f.Result == "" {
		code = " (" + f.Code + around(" on ", f.On, "") + ")"
	}
	fmt.Fprintln(w, plain(join(": ", f.String(), f.Kind+around(" in ", f.Name, "")+code)))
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
	fmt.Fprintf(w, "%s, %s, %s; %d not proven\n", Count(r.Count("error"), "error"), Count(r.Count("warning"), "warning"), Count(r.Count("note"), "note"), unproven)
}
