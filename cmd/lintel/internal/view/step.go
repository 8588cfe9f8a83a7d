package view

import (
	"fmt"
	"html/template"
	"slices"
	"strconv"
	"strings"

	"github.com/lintel-rules/lintel/cmd/lintel/internal/mathml"
	"github.com/lintel-rules/lintel/interp"
)

// A numbering numbers the steps of a report. Items of a list that are worked out alike, from the same
// values, share a step.
type numbering struct {
	steps []interp.Step
	// first has, for each step, the earliest that reads the same.
	first []int
	// numbers are 0 for the steps that are only values.
	numbers []int
	items   [][]string
}

func number(steps []interp.Step) numbering {
	n := numbering{steps, make([]int, len(steps)), make([]int, len(steps)), make([][]string, len(steps))}
	seen := map[string]int{}
	for i, s := range steps {
		key := n.likeness(s)
		if _, ok := seen[key]; !ok {
			seen[key] = i
		}
		if n.first[i] = seen[key]; s.Result.Item != "" {
			n.items[n.first[i]] = appendNew(n.items[n.first[i]], s.Result.Item)
		}
	}
	last := 0
	for _, aside := range []bool{false, true} {
		for i, s := range steps {
			if n.first[i] == i && isWorked(s) && s.Aside == aside {
				last++
				n.numbers[i] = last
			}
		}
	}
	return n
}

// likeness is all that a sheet shows of a step, but for its item.
func (n numbering) likeness(s interp.Step) string {
	r := s.Result
	key := fmt.Sprintln(r.Quantity, s.Source, s.Typed, withoutItem(s, s.ReplacedBy), s.Aside, r.Status, r.Value, r.Message, withoutItem(s, r.At), s.Case, s.Cells)
	for _, name := range r.Needs {
		key += withoutItem(s, name) + " "
	}
	for _, use := range s.Uses {
		key += strconv.Itoa(n.first[use]) + " "
	}
	for _, f := range formulasOfStep(s) {
		key += f.Substituted + "\n"
	}
	return key
}

// withoutItem drops the step's own item from a name.
func withoutItem(s interp.Step, name string) string {
	if rest, ok := strings.CutPrefix(name, s.Result.List+"."+s.Result.Item+"."); ok {
		return s.Result.List + "." + rest
	}
	return name
}

func formulasOfStep(s interp.Step) []*interp.Formula {
	var all []*interp.Formula
	if s.Formula != nil {
		all = append(all, s.Formula)
	}
	for i := range s.Conditions {
		all = append(all, &s.Conditions[i].Formula)
	}
	return all
}

func isWorked(s interp.Step) bool { return s.Source == "computed" || s.Source == "replaced" }

// anchor is empty for a step that is only a value.
func (n numbering) anchor(step int) string {
	if number := n.numbers[n.first[step]]; number > 0 {
		return "step-" + strconv.Itoa(number)
	}
	return ""
}

type step struct {
	interp.Step
	Number                  int
	Anchor, Entry, Replacer string
	Items, With             []string
	Subject                 template.HTML
	// Tried has the case that held last, next to its formula.
	Tried []condition
	Lines []template.HTML
	Where []use
}

type condition struct {
	Label, About, Verdict string
	Forms                 []template.HTML
	Dismissed, Held       bool
}

// A use tells where a formula's quantity comes from.
type use struct {
	Look                 template.HTML
	Name, Anchor, Source string
}

func (n numbering) step(ref Ref, index int) step {
	s := step{Step: n.steps[index], Number: n.numbers[index], Anchor: n.anchor(index), Items: n.items[index]}
	notation := mathml.NewNotation(s.Result.Quantity, s.Symbol, formulasOfStep(s.Step)...)
	s.Entry, s.Replacer = ref.Browse(s.Result.Quantity), withoutItem(s.Step, s.ReplacedBy)
	s.Subject, s.Tried = notation.Subject(), conditionsOf(s.Step, notation)
	for _, i := range s.Under {
		s.With = appendNew(s.With, withoutItem(s.Step, n.steps[i].Name)+" = "+amount(n.steps[i].Result))
	}
	if s.Formula != nil {
		s.Lines = forms(notation, s.Formula)
		if term := s.Formula.Term; s.Result.Status == interp.StatusValue && (term.Value != "" || term.Kind == interp.TermLiteral) {
			s.Lines = s.Lines[:len(s.Lines)-1] // the result would repeat it
		}
	}
	for _, i := range s.Uses {
		used := n.steps[i]
		u := use{notation.Of(used.Result.Quantity), used.Result.Quantity, n.anchor(i), strings.Replace(used.Source, "missing", "not given", 1)}
		if u.Anchor != "" {
			u.Source = strings.Replace(u.Anchor, "-", " ", 1)
		}
		if u.Look != "" && (used.Result.Item == "" || used.Result.Item == s.Result.Item) {
			s.Where = appendNew(s.Where, u)
		}
	}
	return s
}

// Signs are the first and the later links of a step's chain.
func (s step) Signs() [2]string {
	if len(s.Lines) > 0 {
		return signsOf(s.Formula)
	}
	return [2]string{"=", "="}
}

// signsOf gives a comparison no equals signs, which would run into its own.
func signsOf(f *interp.Formula) [2]string {
	if mathml.IsStatement(f.Term) {
		return [2]string{":", "→"}
	}
	return [2]string{"=", "="}
}

// forms are a formula in symbols and, if that differs, with its values.
func forms(notation *mathml.Notation, f *interp.Formula) []template.HTML {
	return slices.Compact([]template.HTML{notation.Formula(f.Term), notation.Substituted(f.Term)})
}

func conditionsOf(s interp.Step, notation *mathml.Notation) []condition {
	var tried []condition
	held := condition{Label: "Case " + words(s.Case), About: s.CaseAbout, Verdict: "no other case holds", Held: true}
	for _, c := range s.Conditions {
		shown := condition{Label: "Case " + words(c.Case), Verdict: strconv.FormatBool(c.Holds), Forms: forms(notation, &c.Formula)}
		if c.Status != interp.StatusValue {
			shown.Verdict = "undecided (" + words(string(c.Status)) + ")"
		} else if c.Formula.Term.Value != "" {
			shown.Forms = shown.Forms[:1]
		}
		switch {
		case c.Case == "":
			shown.Label = "Applies if"
		case c.Case == s.Case:
			held.Forms, held.Verdict = shown.Forms, shown.Verdict
			continue
		case c.Status == interp.StatusValue && !c.Holds:
			shown.Dismissed = true
		}
		tried = append(tried, shown)
	}
	if s.Case != "" {
		tried = append(tried, held)
	}
	return tried
}

// Reason says why a step has no value. One that only passes a reason on names where it arose.
func (s step) Reason() string {
	r := s.Result
	if r.At != r.Name && r.Status != interp.StatusNeeds {
		return amount(r) + ", as " + withoutItem(s.Step, r.At) + " is"
	}
	r.Needs = slices.Clone(r.Needs)
	for i, name := range r.Needs {
		r.Needs[i] = withoutItem(s.Step, name)
	}
	return outcome(r)
}

// Weight is a cell's share of an interpolation.
func (step) Weight(c interp.Cell) string { return brief(c.Weight) }
