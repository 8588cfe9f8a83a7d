package check

import (
	"fmt"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/unit"
)

// A measure is a unit, and what has it. The Code's formulas are empirical, so a literal, a product
// and a function have none.
type measure struct{ unit, of string }

// A unitWalk follows the units through one formula.
type unitWalk struct {
	*examination
	rule    *model.Quantity
	formula *model.Formula
	vars    map[string]measure
}

func (e *examination) units() {
	for _, q := range e.code.Quantities() {
		// results has the quantity that each formula gives a value to.
		results := map[*model.Formula]*model.Quantity{q.Value: q}
		replacements := q.With
		for _, c := range q.Cases {
			results[c.Value], replacements = q, append(replacements[:len(replacements):len(replacements)], c.With...)
		}
		for _, r := range replacements {
			results[r.Formula] = e.code.Quantity(r.Name)
		}
		for _, f := range q.Formulas() {
			w := unitWalk{e, q, f, map[string]measure{}}
			if m := w.measure(f.Root); results[f] != nil {
				w.agree(f.Root, "is given as the value of", m, measure{results[f].Unit, results[f].Name})
			}
		}
	}
}

// agree reports two units that differ, and gives the one that is known.
func (w unitWalk) agree(n *expr.Node, relation string, a, b measure) measure {
	if a.unit == "" {
		return b
	}
	if b.unit != "" && !unit.Same(a.unit, b.unit) {
		message := fmt.Sprintf("%s, in %s, %s %s, in %s", a.of, unit.Pretty(a.unit), relation, b.of, unit.Pretty(b.unit))
		w.add(Finding{Kind: kindUnits, Name: w.rule.Name, Location: w.formula.Inside(n.At).Location(), Message: message,
			Suggestion: "formulas convert nothing: declare one unit for both, or multiply by the factor"}, message)
	}
	return a
}

func (w unitWalk) measure(n *expr.Node) measure {
	if n.Op == expr.Macro {
		outer, elements := w.vars[n.Var], w.measure(n.Args[0])
		w.vars[n.Var] = elements
		body := w.measure(n.Args[1])
		w.vars[n.Var] = outer
		return map[string]measure{"map": body, "filter": elements}[n.Name]
	}
	args := make([]measure, len(n.Args))
	for i, arg := range n.Args {
		args[i] = w.measure(arg)
	}
	alike := func(relation string, all []measure) (common measure) {
		for _, m := range all {
			common = w.agree(n, relation, common, m)
		}
		return common
	}
	switch {
	case n.Op == expr.Ref:
		return measure{w.code.Quantity(n.Name).Unit, n.Name}
	case n.Op == expr.Variable:
		return w.vars[n.Var]
	case n.Op == expr.Lookup:
		t, _ := w.code.Table(n.Name) // the code is verified
		for i, axis := range t.Axes {
			w.agree(n.Args[i], "is looked up as", args[i], measure{t.Node.Get("key_units").Get(axis.Name).Value(), "the key " + axis.Name})
		}
		if t.Across != "" {
			return measure{t.Unit, tablePrefix + t.Name}
		}
		return measure{t.Columns[t.ColumnIndex(n.Column)].Unit, tablePrefix + t.Name}
	case n.Op == expr.ListOf:
		return alike("is listed with", args)
	case n.Op != expr.Call:
		return measure{}
	case n.IsComparison():
		alike("is compared with", args)
	}
	switch n.Name {
	case "in":
		alike("is compared with", args)
	case "min", "max":
		return alike("is compared with", args)
	case "+", "sum":
		return alike("is added to", args)
	case "-":
		return alike("is reduced by", args)
	case "?:":
		return alike("is an alternative to", args[1:])
	case "neg", "abs", "round", "floor", "ceil", "[]":
		return args[0]
	}
	return measure{}
}
