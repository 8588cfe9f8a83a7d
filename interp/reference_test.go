package interp_test

import (
	"maps"
	"slices"
	"strconv"

	"github.com/lintel-rules/lintel/interp"
)

// This file is a second evaluator, written from docs/rules.md. It shares nothing and remembers nothing.

// An outcome is a number (0 or 1 for a condition), or a status with what it needs.
type outcome struct {
	status interp.Status
	x      float64
	needs  []string
}

func just(x float64) outcome { return outcome{status: interp.StatusValue, x: x} }

func holds(b bool) outcome {
	if b {
		return just(1)
	}
	return just(0)
}

func (o outcome) ok() bool          { return o.status == interp.StatusValue }
func (o outcome) is(x float64) bool { return o.ok() && o.x == x }

// The orders in which reasons prevail.
var (
	faults       = []interp.Status{"no_data", "outside", "gap", "conflict", "error"}
	inArithmetic = append([]interp.Status{"value", "needs", "not_applicable", "refer"}, faults...)
	inConditions = append([]interp.Status{"value", "not_applicable", "refer", "needs"}, faults...)
)

func meet(order []interp.Status, a, b outcome) outcome {
	if a.status == interp.StatusNeeds && b.status == a.status {
		return outcome{status: a.status, needs: slices.Compact(slices.Sorted(slices.Values(slices.Concat(a.needs, b.needs))))}
	} else if slices.Index(order, b.status) > slices.Index(order, a.status) {
		return b
	}
	return a
}

func compute(a, b outcome, f func(x, y float64) outcome) outcome {
	if a.ok() && b.ok() {
		return f(a.x, b.x)
	}
	return meet(inArithmetic, a, b)
}

// connect is && where 0 decides, and || where 1 does.
func connect(decisive float64, a, b outcome) outcome {
	if a.is(decisive) || b.is(decisive) {
		return just(decisive)
	}
	return meet(inConditions, a, b)
}

// A situation is all that a formula can see. Names are as a case gives them: t.x, row.x, row.A.x.
type situation struct {
	given, replaced map[string]outcome
	// own is the rule's item, and bound the macro's.
	own, bound string
}

// A phrase is a formula's text and its meaning.
type phrase struct {
	text string
	eval func(situation) outcome
}

type definition struct {
	list, name     string
	input, bounded bool
	condition      bool
	fallback       *float64
	applies, value *phrase
	with           []replacement
	cases          []branch
}

type replacement struct {
	of *definition
	phrase
}

// A branch is a case. It has no when if it is the fallback, and no value if it refers.
type branch struct {
	when, value *phrase
	with        []replacement
	over        []int
}

const bound = 6 // the max of a bounded definition

var rowItems = []string{"A", "B"}

func (d *definition) of(item string) string {
	if d.list == "t" || item == "" {
		return d.list + "." + d.name
	}
	return d.list + "." + item + "." + d.name
}

func (d *definition) eval(s situation, item string) outcome {
	for _, values := range []map[string]outcome{s.replaced, s.given} {
		for _, name := range []string{d.of(item), d.of("")} {
			if o, ok := values[name]; ok {
				return o
			}
		}
	}
	if d.fallback != nil {
		return just(*d.fallback)
	} else if d.input {
		return outcome{status: interp.StatusNeeds, needs: []string{d.of(item)}}
	}
	s.own = item
	s = d.replace(s, d.with)
	if d.applies != nil {
		if o := d.applies.eval(s); o.is(0) {
			return outcome{status: interp.StatusNotApplicable}
		} else if !o.ok() {
			return o
		}
	}
	if d.value != nil {
		return d.limit(d.value.eval(s))
	}
	return d.limit(d.choose(s))
}

func (d *definition) limit(o outcome) outcome {
	if d.bounded && o.ok() && o.x > bound {
		return outcome{status: interp.StatusError}
	}
	return o
}

func (d *definition) replace(outer situation, with []replacement) situation {
	inner := outer
	inner.replaced = map[string]outcome{}
	maps.Copy(inner.replaced, outer.replaced)
	for _, r := range with {
		for _, item := range rowItems {
			if d.list == "t" || item == outer.own {
				inner.replaced[r.of.of(item)] = r.of.limit(r.eval(outer))
			}
		}
	}
	return inner
}

func (d *definition) prevails(i, j int) bool {
	return slices.ContainsFunc(d.cases[i].over, func(k int) bool { return k == j || d.prevails(k, j) })
}

func (d *definition) choose(s situation) outcome {
	var held, standing []int
	conditions, doubt := map[int]outcome{}, just(0)
	for i, c := range d.cases {
		if c.when == nil {
			continue
		}
		if conditions[i] = c.when.eval(s); conditions[i].is(1) {
			held = append(held, i)
		}
	}
	for i, o := range conditions {
		if slices.ContainsFunc(held, func(j int) bool { return d.prevails(j, i) }) {
			continue
		}
		if doubt = meet(inConditions, doubt, o); o.is(1) {
			standing = append(standing, i)
		}
	}
	if last := len(d.cases) - 1; standing == nil && d.cases[last].when == nil {
		standing = []int{last}
	}
	switch {
	case !doubt.ok():
		return doubt
	case len(standing) == 0:
		return outcome{status: interp.StatusGap}
	case len(standing) > 1:
		return outcome{status: interp.StatusConflict}
	case d.cases[standing[0]].value == nil:
		return outcome{status: interp.StatusRefer}
	}
	c := d.cases[standing[0]]
	return c.value.eval(d.replace(s, c.with))
}

const referenceRows = "x,v\n-2 <= x < 0,2\n0 <= x < 2,-1\n2 <= x < 3,DR\n3 <= x < 4,\n4 <= x < 5,0.5"

func lookUp(x float64) outcome {
	switch {
	case x < -2 || x >= 5:
		return outcome{status: interp.StatusOutside}
	case x < 0:
		return just(2)
	case x < 2:
		return just(-1)
	case x < 3:
		return outcome{status: interp.StatusRefer}
	case x < 4:
		return outcome{status: interp.StatusNoData}
	}
	return just(0.5)
}

func (d *definition) spell(x float64) string {
	if d.condition {
		return strconv.FormatBool(x == 1)
	}
	return strconv.FormatFloat(x+0, 'f', -1, 64)
}
