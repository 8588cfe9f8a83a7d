package text

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/lintel-rules/lintel/interp"
)

// ImpactStyle chooses how an impact analysis is written.
type ImpactStyle struct {
	Markdown bool
	// Full shows every detail of every quantity, and every case that is named.
	Full bool
}

// An impactPage writes blocks, as text or as Markdown, with a blank line between them.
type impactPage struct {
	ImpactStyle
	w       io.Writer
	started bool
}

func (p *impactPage) block() {
	if p.started {
		fmt.Fprintln(p.w)
	}
	p.started = true
}

func (p *impactPage) heading(level int, title string) {
	if p.block(); p.Markdown {
		fmt.Fprintln(p.w, strings.Repeat("#", level), escape(title))
		return
	}
	wrap(p.w, "", title)
	fmt.Fprintln(p.w, strings.Repeat("=-"[level-1:level], min(utf8.RuneCountInString(title), width)))
}

func (p *impactPage) paragraph(sentences ...string) {
	s := join(" ", sentences...)
	if s == "" {
		return
	}
	if p.block(); p.Markdown {
		fmt.Fprintln(p.w, escape(strings.Join(strings.Fields(s), " ")))
	} else {
		wrap(p.w, "", s)
	}
}

// table takes its header first. Each letter of layout sets a column: l to the left, r to the right.
// A column with nothing below its header is left out, and the last may wrap.
func (p *impactPage) table(layout string, rows [][]string) {
	if len(rows) < 2 {
		return
	}
	for i := len(layout) - 1; i > 0; i-- {
		if !slices.ContainsFunc(rows[1:], func(row []string) bool { return row[i] != "" }) {
			layout = layout[:i] + layout[i+1:]
			for j := range rows {
				rows[j] = slices.Delete(rows[j], i, i+1)
			}
		}
	}
	if p.block(); p.Markdown {
		var b strings.Builder
		markdownTable(&b, rows)
		fmt.Fprint(p.w, strings.Replace(b.String(), strings.Repeat("|---", len(layout)), strings.NewReplacer("l", "|---", "r", "|--:").Replace(layout), 1))
		return
	}
	widths := make([]int, len(layout))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	for _, row := range rows {
		p.row(layout, widths, row)
	}
}

func (p *impactPage) row(layout string, widths []int, row []string) {
	const hanging = "    "
	line := ""
	for i, cell := range row {
		pad := strings.Repeat(" ", widths[i]-utf8.RuneCountInString(cell))
		switch used := utf8.RuneCountInString(line); {
		case layout[i] == 'r':
			line += pad + plain(cell) + "  "
		case i == len(row)-1 && i > 0 && used+utf8.RuneCountInString(cell) > width:
			fmt.Fprintln(p.w, strings.TrimRight(line, " "))
			wrapNames(p.w, hanging, cell)
			return
		default:
			line += plain(cell) + pad + "  "
		}
	}
	fmt.Fprintln(p.w, strings.TrimRight(line, " "))
}

// wrapNames breaks a list only between its names.
func wrapNames(w io.Writer, margin, list string) {
	line := margin
	for name := range strings.SplitAfterSeq(plain(list), "; ") {
		if line != margin && utf8.RuneCountInString(line+name) > width+1 {
			fmt.Fprintln(w, strings.TrimRight(line, " "))
			line = margin
		}
		line += name
	}
	fmt.Fprintln(w, line)
}

// names lists some of a number of things.
func (p *impactPage) names(names []string, separator string, total, most int) string {
	if !p.Full && len(names) > most {
		names = names[:most]
	}
	if more := total - len(names); more > 0 {
		return strings.Join(names, separator) + separator + "and " + thousands(more) + " more"
	}
	return strings.Join(names, separator)
}

func thousands(n int) string {
	digits := strconv.Itoa(n)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

func nonZero(n int) string {
	if n == 0 {
		return ""
	}
	return thousands(n)
}

// A figureStyle is the decimal places of one quantity's figures, so that a column lines up.
type figureStyle int

func (places figureStyle) plain(x float64) string {
	if math.IsInf(x, 0) {
		return interp.Value{Type: interp.Number, Number: x}.String()
	}
	// Rounding first makes a half go away from zero, as it does in formulas.
	scale := math.Pow10(int(places))
	if x = math.Round(x*scale*(1+1e-13)) / scale; x == 0 {
		x = 0 // not -0
	}
	return strconv.FormatFloat(x, 'f', int(places), 64)
}

// signed keeps the sign of a change too small to show.
func (places figureStyle) signed(x float64) string {
	switch {
	case x > 0:
		return "+" + places.plain(x)
	case x < 0:
		return "-" + places.plain(-x)
	}
	return "0"
}
