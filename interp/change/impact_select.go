package change

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// A subject is a measure of one quantity.
type subject struct {
	Measure
	// target is in the new code, unless only the old has it.
	target         model.Target
	bands          *bandSet
	archetypeCount int
	// causes are the changed provisions that it reaches.
	causes []*lonePart
}

// findInEither prefers the new code.
func findInEither(codes [2]*model.Code, name string) (model.Target, bool) {
	if t, ok := codes[1].Find(name); ok {
		return t, true
	}
	return codes[0].Find(name)
}

func unknownInBoth(codes [2]*model.Code, name string, at source.Pos) source.Diagnostic {
	if at.File == nil {
		at = eval.NamePos(name)
	}
	d := codes[1].Unknown(name, at)
	if codes[0].Name != codes[1].Name {
		d.Message += " or " + codes[0].Name
	}
	d.Suggestion = cmp.Or(d.Suggestion, codes[0].Unknown(name, at).Suggestion)
	return d
}

// selectSubjects spells out the measures. Where two give one name, the first prevails.
func (p *studyPlan) selectSubjects() error {
	var ds source.Diagnostics
	seen := map[string]bool{}
	add := func(m Measure, t model.Target) {
		name := cmp.Or(m.Name, t.String())
		if seen[name] {
			return
		}
		seen[name] = true
		s := &subject{Measure: m, target: t, causes: p.causesOf(t.Name)}
		if !isNumeric(t.Quantity) {
			if s.Round = nil; m.Bands != "" || m.Round != nil {
				ds.Add(m.errorf("type", "%s is not a number, so it has no bands or rounding", t))
			}
		} else if s.Round = cmp.Or(m.Round, p.Round); m.Bands != "" || p.Bands != "" {
			var err error
			if s.bands, err = parseBands(cmp.Or(m.Bands, p.Bands), t.Unit); err != nil {
				ds.Add(m.errorf("bad_value", "the bands of %s: %v", t, err))
			}
		}
		if s.Round != nil && (*s.Round < -12 || *s.Round > 12) {
			ds.Add(m.errorf("bad_value", "numbers are rounded to between -12 and 12 decimal places"))
		}
		if len(p.Measures) > 0 || len(s.causes) > 0 {
			p.subjects = append(p.subjects, s)
		}
	}
	if len(p.Measures) == 0 {
		for _, t := range p.inBoth(allQuantities) {
			add(Measure{}, t)
		}
	}
	for _, m := range p.Measures {
		if t, ok := findInEither(p.codes, m.Of); ok {
			add(m, t)
			continue
		}
		targets := p.inBoth(func(c *model.Code) []model.Target { return c.Select(m.Of) })
		switch selected := slices.Concat(p.codes[1].Select(m.Of), p.codes[0].Select(m.Of)); {
		case len(selected) == 0 || m.Name != "":
			ds.Add(unknownInBoth(p.codes, m.Of, m.at))
		case len(targets) == 0:
			ds.Add(m.errorf("unknown_name", "%s has no rule that both %s and %s have", m.Of, p.codes[0].Name, p.codes[1].Name))
		}
		for _, t := range targets {
			each := m
			if !isNumeric(t.Quantity) {
				each.Bands, each.Round = "", nil
			}
			add(each, t)
		}
	}
	return ds.Err()
}

func (m Measure) errorf(kind, format string, args ...any) source.Diagnostic {
	if m.at.File == nil {
		return source.Location{}.Errorf(kind, format, args...)
	}
	return m.at.Errorf(kind, format, args...)
}

func isNumeric(q *model.Quantity) bool {
	t := q.Sort().Type
	return t != expr.Bool && t != expr.Text
}

func allQuantities(c *model.Code) []model.Target {
	var all []model.Target
	for _, q := range c.Quantities() {
		all = append(all, model.Target{Quantity: q})
	}
	return all
}

// inBoth gives the rules that either code selects and both have, and notes those that only one has.
// A citation may select other rules in each, since Sentences are renumbered.
func (p *studyPlan) inBoth(choose func(*model.Code) []model.Target) []model.Target {
	var both []model.Target
	for _, side := range []int{1, 0} {
		only := [...]*[]string{&p.impact.OnlyOld, &p.impact.OnlyNew}[side]
		for _, t := range choose(p.codes[side]) {
			switch {
			case t.Input:
			case p.codes[1-side].Quantity(t.Name) != nil:
				both = append(both, model.Target{Quantity: p.codes[1].Quantity(t.Name), Item: t.Item})
			case !slices.Contains(*only, t.Name):
				*only = append(*only, t.Name)
			}
		}
	}
	return both
}

// archetypeKey is equal for subjects that are compared over the same archetypes.
func (s *subject) archetypeKey() string {
	if s.archetypes == nil {
		return "all"
	}
	return ":" + strings.Join(slices.Sorted(slices.Values(s.archetypes)), "\x00")
}
