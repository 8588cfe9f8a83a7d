package eval

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

func (c *compiler) rule(in *instance, outer *context) term {
	if err := in.Check(); err != nil {
		return c.fail(err)
	}
	ctx := c.enter(in, in.With, outer)
	body := func() term {
		at := func() *site { return in.site(in.At(), nil) }
		if in.Value != nil {
			return c.ranged(in.Quantity, c.formula(in, in.step, in.Value, nil, ctx), at)
		}
		return c.ranged(in.Quantity, c.cases(in, ctx), at)
	}
	if in.Applies == nil {
		return body()
	}
	applies := c.formula(in, in.step, in.Applies, nil, ctx)
	inapplicable := func() term {
		words := func(*reason) string { return "it applies only when " + expr.OneLine(in.Applies.Text, in.Applies.Root) }
		return term{value: c.base.raise(reason{status: NotApplicable, site: in.site(in.Applies.Pos, nil), words: words})}
	}
	result := c.branch(applies, body, inapplicable)
	if choice := in.choice; choice != nil {
		guarded := c.branch(applies, func() term { return *choice }, inapplicable)
		in.choice = &guarded
	}
	return result
}

func (in *instance) site(pos source.Pos, within *model.Case) *site {
	if within != nil && within.Cite != "" {
		return &site{Target: in.Target, pos: pos, cite: within.Cite}
	}
	return &site{Target: in.Target, pos: pos, cite: in.Cite}
}

// A trial is one case's condition, and the cases that it prevails over.
type trial struct {
	when      term
	bit, over uint64
}

func (c *compiler) cases(in *instance, ctx *context) term {
	var trials []trial
	var beaten, possible uint64
	certain := false
	for _, i := range in.Precedence {
		if beaten&(1<<i) != 0 {
			continue
		}
		when := c.formula(in, in.step, in.Cases[i].When, in.Cases[i], ctx)
		if when.is(0) {
			continue
		}
		if trials, possible = append(trials, trial{when, 1 << i, in.Cases[i].Over}), possible|1<<i; when.is(1) {
			beaten, certain = beaten|in.Cases[i].Over, true
		}
	}
	otherwise := slices.IndexFunc(in.Cases, func(c *model.Case) bool { return c.When == nil })
	choice := c.choice(in, trials, otherwise)
	if in.choice = &choice; choice.constant() {
		if isReason(choice.value) {
			return choice
		}
		return c.caseValue(in, in.Cases[int(choice.value)], ctx)
	}
	values := make([]term, len(in.Cases))
	for i, each := range in.Cases {
		if possible&(1<<i) != 0 || i == otherwise && !certain {
			values[i] = c.caseValue(in, each, ctx)
		}
	}
	if len(trials) == 1 && otherwise >= 0 {
		return c.pick(trials[0].when, values[otherwise], values[bits.TrailingZeros64(trials[0].bit)])
	}
	return c.pick(choice, values...)
}

// choice gives the index of the one case that holds and is not prevailed over.
func (c *compiler) choice(in *instance, trials []trial, otherwise int) term {
	at := in.site(in.At(), nil)
	for _, e := range in.History { // a gap or conflict is sought where the cases were last written
		if e.Node.Get("cases") != nil {
			at.pos = e.Node.KeyPos
		}
	}
	n := node{run: chooser(at, trials, otherwise)}
	for _, t := range trials {
		n.operands = append(n.operands, t.when)
	}
	if len(trials) <= 3 && slices.ContainsFunc(n.operands, func(t term) bool { return !t.constant() }) {
		// So few conditions are tried in every way now. A gap or conflict is NaN, and goes to the closure.
		n.shortcut, n.indices = indexed, len(trials)
		supposed := slices.Clone(trials)
		for held := range 1 << len(trials) {
			for i := range supposed {
				supposed[i].when = term{value: float64(held >> i & 1)}
			}
			n.arms = append(n.arms, term{value: chooser(at, supposed, otherwise)(&Machine{})})
		}
	}
	return c.add(n)
}

func chooser(at *site, trials []trial, otherwise int) closure {
	return func(m *Machine) float64 {
		var held, beaten uint64
		var doubt float64
		for i := range trials {
			t := &trials[i]
			if beaten&t.bit != 0 {
				continue
			}
			if x := t.when.get(m); x == 1 {
				held, beaten = held|t.bit, beaten|t.over
			} else if isReason(x) {
				doubt = m.undecided(doubt, x)
			}
		}
		switch {
		case isReason(doubt):
			return doubt
		case held&(held-1) != 0:
			return m.raise(reason{status: Conflict, site: at, words: conflictWords, cases: held})
		case held != 0:
			return float64(bits.TrailingZeros64(held))
		case otherwise < 0:
			return m.raise(reason{status: Gap, site: at, words: gapWords})
		}
		return float64(otherwise)
	}
}

func conflictWords(r *reason) string {
	var names []string
	for i, c := range r.site.Cases {
		if r.cases&(1<<i) != 0 {
			names = append(names, c.Name)
		}
	}
	slices.Sort(names)
	return acknowledged(r, "overlap", "the cases "+source.Join(names, "and")+" hold together, and none prevails")
}

func gapWords(r *reason) string { return acknowledged(r, "gap", "none of its cases holds") }

// acknowledged adds what the rule says of a known fault of the Code's text.
func acknowledged(r *reason, kind, message string) string {
	if why := r.site.Settings["acknowledge."+kind]; why.Node != nil {
		return message + ". " + why.Text
	}
	return message
}

func (c *compiler) caseValue(in *instance, held *model.Case, ctx *context) term {
	if held.Value == nil {
		return term{value: c.base.raise(reason{status: Refer, site: in.site(held.Outcome.Pos, held), words: says(held.Refer)})}
	}
	return c.formula(in, in.step, held.Value, held, c.enter(in, held.With, ctx))
}

// ranged makes an error of a computed value that a quantity's range or choices exclude.
func (c *compiler) ranged(q *model.Quantity, t term, where func() *site) term {
	if choices := q.Declared.Choices; choices != nil {
		at, words := where(), func(r *reason) string { return subject(q, r) + " is not one of its choices" }
		return c.folded(func(m *Machine) float64 {
			x := t.get(m)
			if isReason(x) || slices.Contains(choices, m.text(x)) {
				return x
			}
			return m.raise(reason{status: Error, site: at, words: words})
		}, t)
	}
	if held := c.nodes[t.slot].within; !q.Integer && (!q.Range.Bounded() || held != nil && *held == q.Range) {
		return t
	}
	at, surely := where(), interiorOf(q)
	words := func(r *reason) string { return fmt.Sprint(subject(q, r), " ", q.CheckNumber(r.a)) }
	return c.shared("range", at, node{shortcut: unchanged, bounds: &surely, within: &q.Range, finite: c.isFinite(t), operands: []term{t}, run: func(m *Machine) float64 {
		x := t.get(m)
		if isReason(x) || q.Admits(x) {
			return x
		}
		return m.raise(reason{status: Error, site: at, words: words, a: x})
	}})
}

// subject names what ranged refused.
func subject(q *model.Quantity, r *reason) string {
	if r.site.node != nil {
		return "for " + q.Name + ", the replacement"
	}
	return "the result"
}
