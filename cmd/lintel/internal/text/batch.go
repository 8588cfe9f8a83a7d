package text

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/lintel-rules/lintel/interp/sheet"
)

// BatchSummary counts the rows by status, with the first of each, and says which columns were read.
func BatchSummary(w io.Writer, s sheet.Summary) {
	const longest = 200
	fmt.Fprintln(w, Count(s.Rows, "row")+around(` of sheet "`, plain(s.Sheet), `"`))
	var rows [][]string
	for _, c := range s.Statuses {
		first := ""
		if reason, ok := strings.CutPrefix(c.First, c.Status+": "); ok {
			first = fmt.Sprintf("first on line %d: %.*s", c.Line, longest, reason)
			if !strings.HasSuffix(first, reason) {
				first += "…"
			}
		}
		rows = append(rows, []string{fmt.Sprintf("%*d", len(fmt.Sprint(s.Rows)), c.Rows), c.Status, first})
	}
	columns(w, "  ", rows)
	var read, blank []string
	for _, c := range s.Read {
		var from, rule string
		if len(c.Headers) > 1 || !strings.Contains(strings.ToLower(c.Headers[0]), strings.ToLower(c.Name)) {
			from = "from " + strings.Join(c.Headers, " and ")
		}
		if c.Rule {
			rule = "in place of its formula"
		}
		if read = append(read, c.Name+around(" (", join(", ", from, rule), ")")); c.Blank > 0 {
			blank = append(blank, fmt.Sprintf("%s in %s", c.Name, Count(c.Blank, "row")))
		}
	}
	field(w, "", "Read:", strings.Join(read, ", "))
	field(w, "", "Blank:", strings.Join(blank, ", "))
	field(w, "", "Not read:", strings.Join(s.Unread, ", "))
}

// Progress keeps one line of a terminal up to date. Work that ends soon shows none.
type Progress struct {
	// Noun is what Show counts.
	Noun  string
	w     io.Writer
	share func() float64
	due   time.Time
	shown int // the length of the line
}

const progressInterval = 200 * time.Millisecond

// NewProgress takes a function that gives the share of the work that is done, or 0 if it is unknown.
func NewProgress(w io.Writer, share func() float64) *Progress {
	return &Progress{Noun: "row", w: w, share: share, due: time.Now().Add(progressInterval)}
}

// Show may be called as often as rows are done.
func (p *Progress) Show(rows int) {
	if time.Now().Before(p.due) {
		return
	}
	line := Count(rows, p.Noun)
	if share := p.share(); 0 < share && share < 1 {
		const bar = 30
		line = fmt.Sprintf("[%-*s] %2d%%  %s", bar, strings.Repeat("=", int(share*bar)), int(share*100), line)
	}
	fmt.Fprintf(p.w, "\r%-*s", p.shown, line)
	p.due, p.shown = time.Now().Add(progressInterval), len(line)
}

// Clear erases the line.
func (p *Progress) Clear() {
	if p.shown > 0 {
		fmt.Fprintf(p.w, "\r%*s\r", p.shown, "")
	}
}
