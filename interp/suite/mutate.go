package suite

import (
	"maps"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// Mutation says how many small faults, put into the formulas one at a time, made a case fail.
type Mutation struct {
	Killed    Score    `json:"killed"`
	Survivors []Mutant `json:"survivors"`
}

// A Mutant is a rule with one fault put in.
type Mutant struct {
	Layer string `json:"layer"`
	Name  string `json:"name"`
	// From is the part of the formula around the fault, and To what it became.
	From     string          `json:"from"`
	To       string          `json:"to"`
	Location interp.Location `json:"location"`
	// Cases counts those that evaluate the formula.
	Cases int `json:"cases"`

	rule    rule
	formula *model.Formula
	edit    edit
}

// Mutate tries every mutant, on all cores. It tells progress, which may be nil, of each, one call at a time.
func (s *Survey) Mutate(progress func(done, of int)) *Mutation {
	mutants := s.mutants()
	result := &Mutation{Survivors: []Mutant{}}
	var next atomic.Int64
	var mu sync.Mutex
	var workers sync.WaitGroup
	done := 0
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for i := int(next.Add(1)) - 1; i < len(mutants); i = int(next.Add(1)) - 1 {
				killed, compiles := s.try(&mutants[i])
				mu.Lock()
				if compiles {
					if result.Killed.add(killed); !killed {
						result.Survivors = append(result.Survivors, mutants[i])
					}
				}
				if done++; progress != nil {
					progress(done, len(mutants))
				}
				mu.Unlock()
			}
		})
	}
	workers.Wait()
	slices.SortFunc(result.Survivors, func(a, b Mutant) int { return compareLocations(a.Location, b.Location) })
	return result
}

func (s *Survey) mutants() []Mutant {
	var all []Mutant
	seen := map[*source.Node]bool{}
	for _, r := range s.rules {
		for _, f := range r.Formulas() {
			if seen[f.Node] || !s.tests(f.Entry) {
				continue
			}
			seen[f.Node] = true
			for _, e := range editsOf(r, f) {
				start, end := e.context.Start, e.context.End
				all = append(all, Mutant{Layer: f.Entry.Layer.ID, Name: r.Name, Location: f.Inside(e.start).Location(), Cases: len(s.readers[f.Node]),
					From: oneLine(f.Text[start:end]), To: oneLine(f.Text[start:e.start] + e.text + f.Text[e.end:end]), rule: r, formula: f, edit: e})
			}
		}
	}
	return all
}

func oneLine(part string) string {
	if !strings.Contains(part, "\n") {
		return part
	}
	return expr.OneLine(part, &expr.Node{End: len(part)})
}

// try runs the cases that evaluate the formula, until one fails.
func (s *Survey) try(m *Mutant) (killed, compiles bool) {
	mutated := map[*model.Code]*model.Code{}
	for _, c := range s.readers[m.formula.Node] {
		code, known := mutated[c.model()]
		if !known {
			code = m.in(c.model())
			mutated[c.model()] = code
		}
		if code == nil {
			continue
		}
		if compiles = true; !c.judge((*interp.Code)(code.Handle())).Passed {
			return true, true
		}
	}
	return false, compiles || m.in(m.rule.code) != nil
}

// in puts the fault into a code that has the formula. It gives nil if the rule does not compile.
func (m *Mutant) in(code *model.Code) *model.Code {
	draft := *code.Quantity(m.Name).Draft
	draft.Settings = maps.Clone(draft.Settings)
	setting := draft.Settings[m.formula.Address]
	setting.Node = rewritten(setting.Node, m.formula.Node, m.edit.apply(m.formula.Text))
	draft.Settings[m.formula.Address] = setting
	mutant, err := code.Derive([]*model.Draft{&draft}, nil)
	if err != nil || mutant.Quantity(m.Name).Check() != nil {
		return nil
	}
	return mutant
}

// rewritten copies a setting, with other text in one formula: itself, or one within a `with`.
func rewritten(n, formula *source.Node, text string) *source.Node {
	clone := &source.Node{Kind: n.Kind, Key: n.Key, KeyPos: n.KeyPos, Pos: n.Pos, Text: n.Text, Number: n.Number}
	if n == formula {
		clone.Text = text
	}
	for _, child := range n.Children {
		clone.Children = append(clone.Children, rewritten(child, formula, text))
	}
	return clone
}
