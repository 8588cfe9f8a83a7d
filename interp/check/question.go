package check

import (
	"slices"

	"github.com/lintel-rules/lintel/interp/check/internal/solve"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/table"
)

// A question asks whether a site's fault can be the result of any rule that reaches it.
type question struct {
	site
	// own are the ways in which the site's rule has the fault, one for each item. others are those of
	// the rules that read it under a `with`.
	own, others []way
}

// A way is a result, and the condition under which it is the fault.
type way struct {
	root model.Target
	when *solve.Term
}

// roots lists every result of the code.
func (e *examination) roots() []model.Target {
	var roots []model.Target
	for _, q := range e.code.Quantities() {
		items, _ := e.general.items(q.List)
		for _, item := range items {
			if !q.Input {
				roots = append(roots, model.Target{Quantity: q, Item: item})
			}
		}
	}
	return roots
}

func (e *examination) rules() {
	var questions []*question
	roots, bySite := e.roots(), map[site]*question{}
	for _, root := range roots {
		for _, h := range e.general.instance(root, nil).hazards {
			if bySite[h.site] == nil {
				bySite[h.site] = &question{site: h.site}
				questions = append(questions, bySite[h.site])
			}
			if q := bySite[h.site]; root.Quantity == h.rule {
				q.own = append(q.own, way{root, h.when})
			} else {
				q.others = append(q.others, way{root, h.when})
			}
		}
	}
	for _, q := range questions {
		e.answer(q)
	}
	for _, q := range e.code.Quantities() {
		for i := range q.Cases {
			e.deadCase(q, i)
		}
		if readsTable(e.code, q, func(t *table.Table) bool { return t.Partial }) {
			e.doubt(kindOutside, q.Name)
		}
	}
	for _, root := range roots {
		e.jumps(root)
		e.widened(root)
	}
}

func (e *examination) answer(q *question) {
	effort := solve.Thorough
	for _, w := range slices.Concat(q.own, q.others) {
		if w.when.Excerpt {
			e.doubt(q.kind, q.rule.Name)
		}
		if e.never(w.when, effort) {
			continue
		}
		shows := func(given Witness) bool { return q.caused(e.evaluate(w.root, given).Outcome) }
		if witness := e.search(e.concrete.condition(w.root, q.site), effort, shows); witness != nil {
			e.record(q.site, present)
			e.add(e.witnessed(q.site, w.root, simplified(witness, shows)), q.detail())
			return
		}
		effort = solve.Brief // no proof is to be had now, and the other ways are much like this one
	}
	if effort == solve.Brief {
		e.notProven(q.site)
	} else {
		e.record(q.site, absent)
	}
}

// condition is that under which a result is a site's fault.
func (t *translator) condition(root model.Target, s site) *solve.Term {
	for _, h := range t.instance(root, nil).hazards {
		if h.site == s {
			return h.when
		}
	}
	return t.False
}

// doubt keeps an acknowledgement from being called stale.
func (e *examination) doubt(kind, name string) {
	e.faults[subject{kind, name}] = max(e.faults[subject{kind, name}], unsettled)
}

func (e *examination) record(s site, o outcome) {
	key := findingKey{s.kind, s.rule.Name, s.detail() + e.acknowledged(s.kind, s.rule.Name), s.position().Location()}
	e.outcomes[key] = max(e.outcomes[key], o)
}

func (e *examination) notProven(s site) {
	e.record(s, unsettled)
	e.doubt(s.kind, s.rule.Name)
	e.add(Finding{Kind: kindNotProven, Name: s.rule.Name, Location: s.position().Location(), Message: "not proven that " + s.claim()}, s.kind+s.detail())
}

// deadCase asks whether a case can hold: in the rule by itself, or under any `with`.
func (e *examination) deadCase(q *model.Quantity, i int) {
	s := site{kind: kindDeadCase, rule: q, cases: [2]*model.Case{q.Cases[i]}}
	uses := e.general.uses[q]
	alive := slices.IndexFunc(uses, func(in *instance) bool { return !e.never(in.holds[i], solve.Thorough) })
	switch {
	case alive < 0 && !slices.ContainsFunc(uses, func(in *instance) bool { return in.holds[i].Excerpt }):
		e.record(s, present)
		f := Finding{Kind: s.kind, Name: q.Name, Location: s.position().Location(), Message: "the case " + s.detail() + " can never hold"}
		if slices.ContainsFunc(q.Cases, func(other *model.Case) bool { return other.Over&(1<<i) != 0 }) {
			f.Message += ", but where another prevails"
		}
		e.add(f, s.detail())
	case alive >= 0 && e.canHold(q, i):
		e.record(s, absent)
	default:
		e.notProven(s)
	}
}

func (e *examination) canHold(q *model.Quantity, i int) bool {
	items, _ := e.concrete.items(q.List)
	for _, item := range items {
		root := model.Target{Quantity: q, Item: item}
		key := attempt{kindDeadCase, q.Name, e.concrete.instance(root, nil).holds[i]}
		if _, known := e.tried[key]; !known {
			e.tried[key] = e.search(key.goal, solve.Thorough, func(w Witness) bool {
				step := e.evaluate(root, w)
				return step.Held == q.Cases[i] || step.Outcome.Origin.Quantity == q && slices.Contains(step.Outcome.Together, q.Cases[i])
			}) != nil
		}
		if e.tried[key] {
			return true
		}
	}
	// Under a `with` the solver's own values must do, since no request names such an instance.
	return slices.ContainsFunc(e.general.uses[q], func(in *instance) bool {
		return in != e.general.instance(in.Target, nil) && e.Solve(e.ctx, in.holds[i], solve.Brief, func(values []solve.Value) bool {
			return !slices.ContainsFunc(values, func(v solve.Value) bool { return v.Computed })
		}) == solve.Found
	})
}
