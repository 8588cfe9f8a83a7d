package interp

import (
	"fmt"
	"slices"

	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/number"
)

// A Step says how one quantity came by its result. A quantity has a step for each different way
// that `with` had it evaluated.
type Step struct {
	Name   string `json:"name"`
	About  string `json:"about"`
	Symbol string `json:"symbol,omitempty"`
	Result Result `json:"result"`
	// Source is "computed", "given", "default", "missing", or "replaced" by the `with` of ReplacedBy.
	Source     string `json:"source"`
	ReplacedBy string `json:"replaced_by,omitempty"`
	// Typed is a given value as it was written.
	Typed string `json:"typed,omitempty"`
	// Layer gave the formula, the referral or the input.
	Layer string `json:"layer"`
	// Conditions are `applies` and those of the cases, as far as they were tried.
	Conditions []Condition `json:"conditions,omitempty"`
	// Case is the case that held.
	Case      string   `json:"case,omitempty"`
	CaseAbout string   `json:"case_about,omitempty"`
	Formula   *Formula `json:"formula,omitempty"`
	Cells     []Cell   `json:"cells,omitempty"`
	Readings  []string `json:"readings,omitempty"`
	// Uses are the steps that this one read, and Under the replacements that bear on it, by index.
	Uses  []int `json:"uses,omitempty"`
	Under []int `json:"under,omitempty"`
	// Requested marks a result. Aside marks a step that only helped to choose a case or to check a limit.
	Requested bool `json:"requested,omitempty"`
	Aside     bool `json:"aside,omitempty"`
}

// A Condition is a case's `when`, or, with no Case, the rule's `applies`.
type Condition struct {
	Case    string  `json:"case,omitempty"`
	Formula Formula `json:"formula"`
	Status  Status  `json:"status"`
	Holds   bool    `json:"holds"`
}

// A Cell is a table cell that was read.
type Cell struct {
	Table string `json:"table"`
	Cite  string `json:"cite"`
	// Row has the keys as printed, and Text the cell.
	Row    string `json:"row"`
	Column string `json:"column"`
	Text   string `json:"text"`
	// Weight is the cell's share of an interpolated value, or else 1.
	Weight   float64  `json:"weight"`
	Layer    string   `json:"layer,omitempty"`
	Location Location `json:"location,omitzero"`
}

type explainer struct {
	code  *model.Code
	steps []Step
	index map[*eval.Step]int
	// alike finds a step that reads the same as another, though `with` had it evaluated apart.
	alike map[string]int
	// decisive has, for each step, the uses that its result rests on.
	decisive [][]int
}

func explain(code *model.Code, results []*eval.Step) []Step {
	e := explainer{code: code, index: map[*eval.Step]int{}, alike: map[string]int{}}
	eval.Walk(results, e.add)
	for _, result := range results {
		step := &e.steps[e.index[result]]
		step.Requested, step.Aside = true, false
	}
	for i, step := range slices.Backward(e.steps) {
		for _, use := range e.decisive[i] {
			e.steps[use].Aside = e.steps[use].Aside && step.Aside
		}
	}
	return e.steps
}

func (e *explainer) add(s *eval.Step) {
	step := Step{Name: s.String(), About: s.About, Symbol: s.Symbol, Result: resultOf(s.Target, s.Outcome),
		Source: s.Source.String(), Typed: s.Typed, Layer: s.History[0].Layer.ID, Aside: true}
	switch s.Source {
	case eval.Replaced:
		step.ReplacedBy = s.Replacer.String()
	case eval.Defaulted:
		step.Layer = s.Settings["default"].Entry.Layer.ID
	default:
	}
	if s.Source == eval.Computed || s.Input && s.Source != eval.Missing {
		step.read(s.Reading)
	}
	if s.Held != nil {
		step.Case, step.CaseAbout, step.Layer = s.Held.Name, s.Held.About, s.Held.Outcome.Entry.Layer.ID
		step.read(s.Held.Reading)
	}
	var decisive []int
	for _, w := range s.Workings {
		e.addWorking(&step, w)
		for _, use := range w.Uses {
			if step.Uses = appendNew(step.Uses, e.index[use]); restsOn(s, w, use) {
				decisive = append(decisive, e.index[use])
			}
		}
	}
	e.findReplacements(&step)
	key := fmt.Sprint(step.Name, step.Source, step.ReplacedBy, step.Result.Status, step.Result.Value, step.Uses)
	if _, known := e.alike[key]; !known {
		e.alike[key], e.steps, e.decisive = len(e.steps), append(e.steps, step), append(e.decisive, decisive)
	}
	e.index[s] = e.alike[key]
}

// restsOn reports whether a use is part of a step's calculation proper: of its formula, or of the
// condition that is all there is to it. Any other condition counts only for its numbers.
func restsOn(s *eval.Step, w *eval.Working, use *eval.Step) bool {
	switch last := s.Workings[len(s.Workings)-1]; model.KeyOf(w.Formula.Address) {
	case "applies":
		return last == w
	case "when":
		computes := model.KeyOf(last.Formula.Address) == "value" && len(last.Uses) > 0
		if s.Held == w.Case {
			return !computes || use.Outcome.Type == expr.Number
		}
		return s.Held == nil || s.Held.When == nil && !computes
	}
	return true
}

func (e *explainer) addWorking(step *Step, w *eval.Working) {
	for _, lookup := range w.Lookups {
		step.read(lookup.Table.Reading)
		for _, read := range lookup.Reads {
			cell := read.Row.Cells[read.Column]
			step.Cells = appendNew(step.Cells, Cell{lookup.Table.Name, lookup.Table.Cite, read.Row.Label(), lookup.Table.Columns[read.Column].Name,
				cell.Text, number.Snap(read.Weight), cell.Layer, cell.At})
		}
	}
	formula, result := formulaOf(e.code, w.Formula, w.Seen), w.Result()
	condition := Condition{Formula: *formula, Status: Status(result.Status.String()), Holds: valueOf(result).Bool}
	switch model.KeyOf(w.Formula.Address) {
	case "applies":
		step.Conditions = append(step.Conditions, condition)
	case "when":
		condition.Case = w.Case.Name
		step.Conditions = append(step.Conditions, condition)
	default:
		step.Formula, step.Layer = formula, formula.Layer
	}
}

// findReplacements lists those that the step reads by any path, but for the ones that it makes itself.
func (e *explainer) findReplacements(step *Step) {
	for _, use := range step.Uses {
		under := e.steps[use].Under
		if e.steps[use].ReplacedBy != "" {
			under = append(slices.Clone(under), use)
		}
		for _, i := range under {
			if e.steps[i].ReplacedBy != step.Name {
				step.Under = appendNew(step.Under, i)
			}
		}
	}
}

func (s *Step) read(reading string) {
	if reading != "" {
		s.Readings = appendNew(s.Readings, reading)
	}
}

func appendNew[T comparable](all []T, one T) []T {
	if slices.Contains(all, one) {
		return all
	}
	return append(all, one)
}
