package sheet

import (
	"github.com/lintel-rules/lintel/interp/internal/cases"
	"github.com/lintel-rules/lintel/interp/internal/eval"
)

// A plan evaluates the rows that have the same items in their lists. Most batches have just one.
type plan struct {
	machine *eval.Machine
	setter  *cases.Setter
	// results has the machine's number for each result of the batch, or -1 if its item is left out.
	results []int
}

func (w *worker) planFor(row *cases.Row) (*plan, error) {
	const mostPlans = 256
	lacking := w.binding.Lacking(row)
	if w.plan != nil && lacking == w.lacking {
		return w.plan, nil
	}
	p := w.plans[lacking]
	if p == nil {
		var err error
		if p, err = w.newPlan(lacking); err != nil {
			return nil, err
		}
		if len(w.plans) == mostPlans {
			clear(w.plans)
		}
		w.plans[lacking] = p
	}
	w.plan, w.lacking = p, lacking
	return p, nil
}

func (w *worker) newPlan(lacking cases.Lacking) (_ *plan, err error) {
	p := &plan{}
	var names []string
	for _, t := range w.program.Results {
		if w.binding.Omits(lacking, t) {
			p.results = append(p.results, -1)
		} else {
			p.results, names = append(p.results, len(names)), append(names, t.String())
		}
	}
	program, binding := w.program, w.binding
	if lacking != "" && names != nil {
		binding = binding.Without(lacking)
		if program, err = eval.Compile(w.code, eval.Request{Names: names, Given: w.given, Varying: binding.Varying}); err != nil {
			return nil, err
		}
	}
	p.machine = program.NewMachine()
	p.setter = binding.NewSetter(p.machine, 0)
	p.setter.Blanks = w.blanks
	return p, nil
}
