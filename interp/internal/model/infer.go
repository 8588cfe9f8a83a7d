package model

import (
	"slices"

	"github.com/lintel-rules/lintel/interp/internal/expr"
)

// An inference finds the sorts of a rule and of all that its values rest on. Under `with`, rules may
// lead back to one another, so their sorts are widened together until none changes: the rule that
// is asked first then makes no difference.
type inference struct {
	rules     []*Quantity
	revisited bool
}

// infer gives a quantity's sort, from a rule's values alone.
func (q *Quantity) infer() expr.Sort {
	var in inference
	in.visit(q)
	for changed := in.revisited; changed; {
		changed = false
		for _, r := range slices.Backward(in.rules) {
			changed = in.widen(r) || changed
		}
	}
	for _, r := range in.rules {
		if r.inference = finished; len(r.sort.Choices) == 0 {
			r.sort.Choices = nil
		}
	}
	return q.sort
}

func (in *inference) visit(q *Quantity) expr.Sort {
	if q.inference != notStarted {
		in.revisited = in.revisited || q.inference == started
		return q.sort
	}
	q.inference, q.sort = finished, q.Declared
	switch {
	case q.onlyRefers(): // it can be given, so it needs a type that its readers are held to
		q.sort.Type = expr.Number
	case q.Input:
	case q.sort.Type == expr.Text && q.sort.Choices == nil && q.values() != nil:
		q.sort.Choices = []string{}
		fallthrough
	case q.sort.Type == expr.Unknown:
		q.inference, in.rules = started, append(in.rules, q)
		in.widen(q)
	}
	return q.sort
}

func (in *inference) widen(q *Quantity) (changed bool) {
	before := q.sort
	typing := func(n *expr.Node) expr.Sort { return q.code.sortOf(n, in.visit) }
	for _, f := range q.values() {
		if !q.parse(f) {
			continue
		}
		if sort := expr.Infer(f.Root, typing); sort.Type != expr.List {
			q.sort = expr.Either(q.sort, sort)
		}
	}
	if q.sort.Choices != nil { // a replaced rule may be passed on, with a text that its own formulas never give
		for _, r := range q.replacements() {
			if target := q.code.quantities[r.Name]; target != nil && !target.Input && target.Declared.Choices == nil && q.parse(r.Formula) {
				q.sort = expr.Either(q.sort, expr.Infer(r.Root, typing))
			}
		}
	}
	return q.sort.Type != before.Type || len(q.sort.Choices) != len(before.Choices) || (q.sort.Choices == nil) != (before.Choices == nil)
}

// onlyRefers reports a rule that has neither a value nor a declared type.
func (q *Quantity) onlyRefers() bool {
	return q.Declared.Type == expr.Unknown && len(q.Cases) > 0 && q.values() == nil
}

func (q *Quantity) values() []*Formula {
	if q.Value != nil {
		return []*Formula{q.Value}
	}
	var all []*Formula
	for _, c := range q.Cases {
		if c.Value != nil {
			all = append(all, c.Value)
		}
	}
	return all
}

func (q *Quantity) replacements() []Replacement {
	all := slices.Clone(q.With)
	for _, c := range q.Cases {
		all = append(all, c.With...)
	}
	return all
}

func (c *Code) typing(n *expr.Node) expr.Sort { return c.sortOf(n, (*Quantity).infer) }

func (c *Code) sortOf(n *expr.Node, ofQuantity func(*Quantity) expr.Sort) expr.Sort {
	if n.Op == expr.Lookup {
		signature, _ := names{c}.Table(n.Name, n.Column) // it was resolved
		return signature.Result
	}
	return ofQuantity(c.quantities[n.Name])
}
