// Package text writes results for a terminal, and as Markdown and CSV.
//
// Its functions ignore write errors: the command gives them a buffer that keeps the first.
package text

import (
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

// width is where prose wraps. It is fixed, so that output is the same in a terminal and in a file.
const width = 100

// plain keeps user text on one line, and from driving the terminal.
func plain(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, s)
}

// wrap writes a paragraph after a lead, with later lines under its first word if the lead is short.
func wrap(w io.Writer, lead, paragraph string) {
	const widestMargin, hanging = 30, 8
	line, length := lead, utf8.RuneCountInString(lead)
	margin := length
	if margin > widestMargin {
		margin = hanging
	}
	for i, word := range strings.Fields(plain(paragraph)) {
		size := utf8.RuneCountInString(word)
		switch {
		case i == 0:
		case length+1+size > width:
			fmt.Fprintln(w, line)
			line, length = strings.Repeat(" ", margin), margin
		default:
			line, length = line+" ", length+1
		}
		line, length = line+word, length+size
	}
	fmt.Fprintln(w, strings.TrimRight(line, " "))
}

// field writes a labelled paragraph, unless it is empty.
func field(w io.Writer, indent, label, paragraph string) {
	if paragraph != "" {
		wrap(w, fmt.Sprintf("%s%-10s ", indent, label), paragraph)
	}
}

// columns writes aligned rows. A row's last cell takes no part in the alignment.
func columns(w io.Writer, indent string, rows [][]string) {
	var widths []int
	for _, row := range rows {
		for i, cell := range row[:len(row)-1] {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	for _, row := range rows {
		line := indent
		for i, cell := range row {
			if line += plain(cell); i < len(row)-1 && widths[i] > 0 {
				line += strings.Repeat(" ", widths[i]-utf8.RuneCountInString(cell)+2)
			}
		}
		fmt.Fprintln(w, strings.TrimRight(line, " "))
	}
}

// join joins the parts that are not empty.
func join(separator string, parts ...string) string {
	var kept []string
	for _, part := range parts {
		if part != "" {
			kept = append(kept, part)
		}
	}
	return strings.Join(kept, separator)
}

// around puts text between two others, unless it is empty.
func around(before, s, after string) string {
	if s == "" {
		return ""
	}
	return before + s + after
}

// Count writes "1 case" or "2 cases".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
