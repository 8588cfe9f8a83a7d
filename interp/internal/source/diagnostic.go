package source

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"unicode"
)

// The severities of a Diagnostic.
const (
	Error   = "error"
	Warning = "warning"
	Note    = "note"
)

// A Diagnostic says what is wrong, and where.
type Diagnostic struct {
	// Kind is a stable word for programs to match, such as "unknown_name".
	Kind     string `json:"kind"`
	Severity string `json:"severity"`
	Location
	Message string `json:"message"`
	// Excerpt is the line at fault.
	Excerpt    string `json:"excerpt,omitempty"`
	Suggestion string `json:"suggestion,omitempty"`
}

// Errorf makes an error at a position, with the line that holds it.
func (p Pos) Errorf(kind, format string, args ...any) Diagnostic {
	d := p.Location().Errorf(kind, format, args...)
	d.Excerpt = p.line()
	return d
}

// Errorf makes an error where there is no line of text to show.
func (l Location) Errorf(kind, format string, args ...any) Diagnostic {
	return Diagnostic{Kind: kind, Severity: Error, Location: l, Message: fmt.Sprintf(format, args...)}
}

// Unreadable reports a file that the system would not give.
func Unreadable(name string, err error) Diagnostic {
	if pathErr := (*fs.PathError)(nil); errors.As(err, &pathErr) {
		err = pathErr.Err
	}
	return Location{File: name}.Errorf("unreadable", "cannot read it: %v", err)
}

// Hint adds advice.
func (d Diagnostic) Hint(format string, args ...any) Diagnostic {
	d.Suggestion = fmt.Sprintf(format, args...)
	return d
}

// Suggest adds the candidates nearest to a misspelt word, if any is near.
func (d Diagnostic) Suggest(word string, candidates []string) Diagnostic {
	if hint := DidYouMean(word, candidates); hint != "" {
		d.Suggestion = hint
	}
	return d
}

// AsWarning lowers the severity.
func (d Diagnostic) AsWarning() Diagnostic {
	d.Severity = Warning
	return d
}

// Error gives the location and message, then the line, a caret and the suggestion.
func (d Diagnostic) Error() string {
	var b strings.Builder
	if d.File != "" {
		b.WriteString(d.String() + ": ")
	}
	if d.Severity != Error {
		b.WriteString(d.Severity + ": ")
	}
	b.WriteString(d.Message)
	if strings.TrimSpace(d.Excerpt) != "" {
		line, caret := window([]rune(d.Excerpt), max(d.Column-1, 0))
		b.WriteString("\n    " + line + "\n    " + strings.Repeat(" ", caret) + "^")
	}
	if d.Suggestion != "" {
		b.WriteString("\n    " + d.Suggestion)
	}
	return b.String()
}

// window cuts a long line down to the part around a column, and blanks what would upset a terminal.
func window(line []rune, column int) (string, int) {
	const reach = 100
	if len(line) > column+reach {
		line = append(line[:column+reach:column+reach], '…')
	}
	if column > reach && column <= len(line) {
		line, column = append([]rune{'…'}, line[column-reach:]...), reach+1
	}
	for i, r := range line {
		if unicode.IsControl(r) {
			line[i] = ' '
		}
	}
	return string(line), min(column, len(line))
}

// Diagnostics are all that one load found. As an error it prints them all.
type Diagnostics []Diagnostic

// Add appends the diagnostics that err holds. A nil err adds nothing.
func (ds *Diagnostics) Add(err error) {
	var many Diagnostics
	var one Diagnostic
	switch {
	case err == nil:
	case errors.As(err, &many):
		*ds = append(*ds, many...)
	case errors.As(err, &one):
		*ds = append(*ds, one)
	default:
		*ds = append(*ds, Location{}.Errorf("usage", "%v", err))
	}
}

// Sorted orders the diagnostics by place, and drops repeats.
func (ds Diagnostics) Sorted() Diagnostics {
	return slices.Compact(slices.SortedFunc(slices.Values(ds), func(a, b Diagnostic) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column), cmp.Compare(a.Message, b.Message))
	}))
}

// Err is nil unless there is an error among the diagnostics, and then holds them all, sorted.
func (ds Diagnostics) Err() error {
	if slices.ContainsFunc(ds, func(d Diagnostic) bool { return d.Severity == Error }) {
		return ds.Sorted()
	}
	return nil
}

func (ds Diagnostics) Error() string {
	lines := make([]string, len(ds))
	for i, d := range ds {
		lines[i] = d.Error()
	}
	return strings.Join(lines, "\n")
}
