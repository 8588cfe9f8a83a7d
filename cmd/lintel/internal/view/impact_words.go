package view

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/change"
)

// Numeric reports whether the quantity goes up and down, rather than from one answer to another.
func (m movement) Numeric() bool { return m.Type == interp.Number }

// Answer words one side of a case.
func (m movement) Answer(v interp.Value, status interp.Status) string {
	switch {
	case status != interp.StatusValue:
		return words(string(status))
	case m.Requirement && v.Type == interp.Bool:
		return map[bool]string{true: interp.Pass, false: interp.Fail}[v.Bool]
	case v.Type == interp.Number:
		return m.Fixed(v.Number)
	}
	return v.Brief()
}

// placesOf gives larger numbers fewer decimals, unless the study rounds.
func placesOf(m *change.Movement) int {
	var size float64
	if s := m.Spread; s != nil {
		size = max(math.Abs(s.OldMean), math.Abs(s.NewMean), s.Change.Max, -s.Change.Min)
	}
	switch {
	case m.Round != nil:
		return max(*m.Round, 0)
	case size >= 10:
		return 2
	}
	return 3
}

// Fixed writes a number to the quantity's decimals, or to more if it would otherwise show as zero.
func (m movement) Fixed(x float64) string {
	const awayFromZero = 1 + 1e-13 // a half that is stored a little short still rounds up
	text := strconv.FormatFloat(x*awayFromZero, 'f', m.places, 64)
	if x != 0 && strings.Trim(text, "-0.") == "" || math.Abs(x) > 1e11 {
		return brief(x)
	} else if x == 0 {
		return strings.TrimPrefix(text, "-")
	}
	return minus(text)
}

// Signed is Fixed for a change.
func (m movement) Signed(x float64) string { return plus(x) + m.Fixed(x) }

// Mean is Signed for an average, which is finer than the numbers that a study rounds.
func (m movement) Mean(x float64) string {
	if m.Round != nil {
		m.places++
	}
	return m.Signed(x)
}

// State words one end of a transition.
func (m movement) State(v interp.Value) string {
	return strings.Replace(m.Answer(v, interp.StatusValue), "not_applicable", "not applicable", 1)
}

// Side words the codes that could not answer.
func (movement) Side(r change.Reason) string {
	return map[string]string{"old": "Under the old code", "new": "Under the new code", "both": "Under both codes"}[r.Side]
}

// Stirred are the provinces in which something moves, if they are few, and otherwise all.
func (m movement) Stirred() []change.ProvinceCounts {
	moving := slices.DeleteFunc(slices.Clone(m.Provinces), func(p change.ProvinceCounts) bool { return p.Moved() == 0 })
	if 2*len(moving) < len(m.Provinces) {
		return moving
	}
	return m.Provinces
}

type movers struct {
	Of    movement
	Title string
	Rows  []change.CaseRow
}

// Movers titles some of the cases.
func (m movement) Movers(title string, rows []change.CaseRow) movers { return movers{m, title, rows} }

// Notable are the study's expectations that a source publishes, or that fail.
func (v *Impact) Notable() []change.Check {
	return slices.DeleteFunc(slices.Clone(v.Checks), func(c change.Check) bool { return !c.Failed && (c.Published == "" || c.Skipped != "") })
}

// remarks say, each once, why expected figures differ from published ones or were skipped.
func remarks(checks []change.Check) []string {
	var all []string
	for _, c := range checks {
		if c.Why != "" {
			all = appendNew(all, c.Name+": "+c.Why)
		}
		if c.Skipped != "" {
			all = appendNew(all, "Skipped: "+c.Skipped)
		}
	}
	return all
}

// A segment is part of a bar that is 100 long.
type segment struct {
	Class    string
	X, Width float64
}

// bar shows the shares of some counts.
func bar(c change.Counts) []segment {
	var all []segment
	total, x := float64(c.Moved()+c.Same+c.Undetermined), 0.0
	for i, n := range []int{c.Up, c.Changed, c.Same, c.Down, c.Undetermined} {
		if n > 0 {
			all = append(all, segment{[]string{"up", "changed", "same", "down", "undetermined"}[i], x, math.Round(1e4*float64(n)/total) / 100})
			x += all[len(all)-1].Width
		}
	}
	return all
}

func plus(x float64) string {
	if x > 0 {
		return "+"
	}
	return ""
}

func percent(x float64) string { return movement{places: 1}.Signed(x) + "%" }

// some names the first of many cases.
func some(cases []string, of int) string {
	const mostNamed = 40
	if of <= min(mostNamed, len(cases)) {
		return strings.Join(cases, "; ")
	}
	named := min(mostNamed/4, len(cases))
	return strings.Join(cases[:named], "; ") + "; and " + strconv.Itoa(of-named) + " more"
}
