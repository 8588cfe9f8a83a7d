// Package check finds drafting faults in a code, without any cases.
//
// Each rule is translated to a term over the code's inputs, through the rules that it reads and each
// `with`. On the way, every site at which a fault could arise (a gap, a root, a look-up) gets the
// condition under which it does. Package solve then shows that the condition never holds, or finds
// values for it, or gives up. Values are reported only once the evaluator has confirmed them, and
// giving up is reported as not proven. Codes share one graph, so what they have in common is decided
// once. Tables, units and citations are read directly.
package check

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/check/internal/solve"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// Library checks every layer, each over all that it builds on, and reports each finding once. With no
// date, a layer that has revisions is also checked as it stood before each.
func Library(ctx context.Context, lib *interp.Library, date string) (*Report, error) {
	var codes []*interp.Code
	var ds source.Diagnostics
	for _, layer := range lib.Layers() {
		name, on := layer.ID, date
		if layer.Revises != "" && layer.Faults == nil && date == "" {
			name, on = layer.Revises, dayBefore(layer.InForce)
		}
		for _, asked := range slices.Compact([][2]string{{name, on}, {layer.ID, date}}) {
			code, err := lib.CodeOn(asked[0], asked[1])
			if ds.Add(err); err == nil {
				codes = append(codes, code)
			}
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	if err := ds.Err(); err != nil {
		return nil, err
	}
	// A finding is told of the first code that has it: the shortest stack, as it stands today.
	height := func(code *interp.Code) int {
		if code.Date() != date {
			return model.MaxLayers + len(code.Layers())
		}
		return len(code.Layers())
	}
	slices.SortStableFunc(codes, func(a, b *interp.Code) int { return height(a) - height(b) })
	var distinct []*interp.Code
	for _, code := range codes {
		if !slices.ContainsFunc(distinct, func(other *interp.Code) bool { return stackOf(modelOf(code)) == stackOf(modelOf(other)) }) {
			distinct = append(distinct, code)
		}
	}
	return Codes(ctx, distinct...)
}

func dayBefore(date string) string {
	day, _ := time.Parse(time.DateOnly, date) // loading has checked it
	return day.AddDate(0, 0, -1).Format(time.DateOnly)
}

// stackOf is equal for two codes of one library that have the same layers.
func stackOf(code *model.Code) string {
	stack := fmt.Sprintf("%p", code.Library)
	for _, layer := range code.Layers {
		stack += " " + layer.ID
	}
	return stack
}

func modelOf(code *interp.Code) *model.Code { return (*model.CodeHandle)(code).Model() }

// Codes checks some codes, and reports each finding once. Its error is that of ctx, or else the
// Diagnostics of a code that does not load.
func Codes(ctx context.Context, codes ...*interp.Code) (*Report, error) {
	c := &checker{Graph: solve.NewGraph(), ctx: ctx, report: &Report{Findings: []Finding{}},
		told: map[findingKey]bool{}, outcomes: map[findingKey]outcome{}, possible: map[*solve.Term]bool{}, tried: map[attempt]bool{},
		examined: map[string]map[subject]outcome{}}
	verified := make([]func() source.Diagnostics, len(codes))
	for i, code := range codes {
		verified[i] = sync.OnceValue(modelOf(code).Verify)
	}
	for i, code := range codes {
		if i+1 < len(codes) {
			go func() { _ = verified[i+1]() }() // parsing the next code overlaps with the search in this one
		}
		loaded := append(verified[i](), code.Warnings()...)
		if err := loaded.Err(); err != nil {
			return nil, err
		}
		c.report.Codes = append(c.report.Codes, Checked{code.Name(), code.Date(), code.Fingerprint()})
		if c.examine(modelOf(code), loaded); ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	c.finish()
	return c.report, nil
}

// A checker holds what the codes of one run share.
type checker struct {
	*solve.Graph
	ctx    context.Context
	report *Report
	told   map[findingKey]bool
	// outcomes has the worst outcome of each question in any code.
	outcomes map[findingKey]outcome
	possible map[*solve.Term]bool
	// tried has the searches that need not be made again in a later code.
	tried map[attempt]bool
	// examined has the faults of each stack so far.
	examined map[string]map[subject]outcome
}

// A findingKey is equal for one finding in two codes.
type findingKey struct {
	kind, name, detail string
	at                 source.Location
}

type attempt struct {
	kind, name string
	goal       *solve.Term
}

// An outcome is what is known of a fault.
type outcome uint8

const (
	absent outcome = iota
	unsettled
	present
)

// never reports that a condition is proven not to hold.
func (c *checker) never(condition *solve.Term, effort solve.Effort) bool {
	if c.possible[condition] {
		return false
	}
	verdict := c.Solve(c.ctx, condition, effort, func([]solve.Value) bool { return true })
	if verdict == solve.Found {
		c.possible[condition] = true
	}
	return verdict == solve.Never
}

// An examination is the check of one code.
type examination struct {
	*checker
	code *model.Code
	// general proves, and concrete finds witnesses.
	general, concrete *translator
	// faults has the worst outcome of each kind of fault in each quantity and table.
	faults map[subject]outcome
}

type subject struct{ kind, name string }

func (c *checker) newExamination(code *model.Code) *examination {
	return &examination{checker: c, code: code, general: newTranslator(c, code, true), concrete: newTranslator(c, code, false), faults: map[subject]outcome{}}
}

func (c *checker) examine(code *model.Code, loaded source.Diagnostics) {
	e := c.newExamination(code)
	for _, d := range loaded {
		if d.Kind != "layer_warning" { // which is a caution to the layer's users, not a fault
			e.add(Finding{Kind: d.Kind, Severity: d.Severity, Name: e.nameAt(d.Location), Location: d.Location, Message: d.Message, Suggestion: d.Suggestion}, d.Message)
		}
	}
	c.examined[stackOf(code)] = e.faults
	e.rules()
	e.tables()
	e.unusedInputs()
	e.units()
	e.citations()
	e.acknowledgements()
}

// nameAt gives the quantity whose entry is on a line, if any.
func (e *examination) nameAt(at source.Location) string {
	for name, steps := range e.code.Steps {
		for _, step := range steps {
			if pos := step.Entry.Node.KeyPos; pos.File.Name == at.File && pos.Location() == at {
				return name
			}
		}
	}
	return ""
}

// add reports a finding, unless an earlier code had it. detail tells apart those at one place.
func (e *examination) add(f Finding, detail string) {
	e.faults[subject{f.Kind, f.Name}] = present
	f.Severity = cmp.Or(f.Severity, severities[f.Kind], source.Error)
	if f.Acknowledged = e.acknowledged(f.Kind, f.Name); f.Acknowledged != "" {
		f.Severity, f.Suggestion = source.Note, ""
	}
	e.tell(f, detail)
}

func (e *examination) tell(f Finding, detail string) {
	if key := (findingKey{f.Kind, f.Name, detail + f.Acknowledged, f.Location}); !e.told[key] {
		f.Code, f.On = e.code.Name, e.code.On
		e.told[key], e.report.Findings = true, append(e.report.Findings, f)
	}
}

func (c *checker) finish() {
	for _, kind := range []string{kindGap, kindOverlap, kindDeadCase, kindUndefined, kindRange, kindOutside, kindNoItem} {
		var counts [present + 1]int
		for key := range c.outcomes {
			if key.kind == kind {
				counts[c.outcomes[key]]++
			}
		}
		c.report.Questions = append(c.report.Questions, Tally{kind, counts[absent], counts[present], counts[unsettled]})
	}
	slices.SortFunc(c.report.Findings, compareFindings)
	slices.Sort(c.report.Excerpts)
	c.report.Excerpts = slices.Compact(c.report.Excerpts)
}
