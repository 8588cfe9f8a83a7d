package model

import (
	"maps"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

type progress uint8

const (
	notStarted progress = iota
	started
	finished
)

// Sort is the quantity's type and choices, declared or inferred.
func (q *Quantity) Sort() expr.Sort {
	if q.Input {
		return q.Declared
	}
	_ = q.Check() // a rule at fault keeps what could be inferred
	return q.sort
}

// Check parses, resolves and types the rule's formulas, once.
func (q *Quantity) Check() error {
	q.checked.Do(func() {
		q.code.checking.Lock()
		defer q.code.checking.Unlock()
		q.check()
		q.quantitiesRead, q.tablesRead = q.findReads()
	})
	return q.faults.Err()
}

func (q *Quantity) check() {
	want := q.infer()
	q.expect(q.Applies, expr.Sort{Type: expr.Bool}, "applies")
	q.expect(q.Value, want, q.Name)
	q.checkReplacements(q.With)
	for _, c := range q.Cases {
		q.expect(c.When, expr.Sort{Type: expr.Bool}, "when")
		q.expect(c.Value, want, q.Name)
		q.checkReplacements(c.With)
	}
}

func (q *Quantity) checkReplacements(all []Replacement) {
	for _, r := range all {
		if target := q.code.quantities[r.Name]; target != nil {
			want := target.infer()
			want.Choices = target.Declared.Choices
			q.expect(r.Formula, want, r.Name)
			continue
		}
		message, suggestion := names{q.code}.Missing(r.Name, r.Key)
		d := r.KeyPos.Errorf("unknown_name", "%s", message)
		d.Suggestion = suggestion
		q.faults.Add(d)
	}
}

// expect checks a formula, which may be nil, and the sort of its result.
func (q *Quantity) expect(f *Formula, want expr.Sort, subject string) {
	if f == nil || !q.parse(f) {
		return
	}
	faults := expr.Check(f.Root, names{q.code}, q.code.typing)
	switch got := f.Root.Type; {
	case len(faults) > 0:
	case got == expr.List:
		faults = append(faults, expr.Fault{At: f.Root.Start, Kind: "type", Message: "a formula gives one value, and this is a list", Suggestion: "take its sum, min, max or size"})
	case got != want.Type && got != expr.Unknown && want.Type != expr.Unknown:
		faults = append(faults, expr.Fault{At: f.Root.Start, Kind: "type", Message: subject + " must be " + want.Type.String() + ", but this is " + got.String()})
	case want.Choices != nil:
		faults = strayChoices(f.Root, want.Choices)
	}
	for i := range faults {
		f.Root.Walk(func(n *expr.Node) {
			if n.Op == expr.Ref && faults[i].Kind == "type" && q.code.quantities[n.Name].onlyRefers() {
				faults[i].Suggestion = n.Name + " only refers, so it is taken for a number: give it a type"
			}
		})
	}
	q.report(f, faults)
}

func strayChoices(n *expr.Node, choices []string) []expr.Fault {
	switch {
	case n.Op == expr.Call && n.Name == "?:":
		return append(strayChoices(n.Args[1], choices), strayChoices(n.Args[2], choices)...)
	case n.Op == expr.Literal && !slices.Contains(choices, n.Text):
		return []expr.Fault{expr.NotAChoice(n, choices)}
	}
	return nil
}

func (q *Quantity) parse(f *Formula) bool {
	if !f.parsed {
		f.parsed = true
		root, faults := expr.Parse(f.Text)
		if faults == nil {
			faults = expr.Resolve(root, f.Entry.Scope, q.List, names{q.code})
		}
		if q.report(f, faults); faults == nil {
			f.Root = root
		}
	}
	return f.Root != nil
}

func (q *Quantity) report(f *Formula, faults []expr.Fault) {
	for _, fault := range faults {
		d := f.Inside(fault.At).Errorf(fault.Kind, "%s", fault.Message)
		d.Suggestion = fault.Suggestion
		q.faults.Add(d)
	}
}

// names shows a code to its formulas.
type names struct{ *Code }

func (c names) Quantity(name string) (list string, ok bool) {
	if q := c.quantities[name]; q != nil {
		return q.List, true
	}
	return "", false
}

func (c names) IsList(name string) bool { return c.Lists[name] != nil }

func (c names) Missing(name, written string) (message, suggestion string) {
	if e := c.repealed[name]; e != nil {
		return name + " was repealed by " + e.Layer.ID, "the repeal is at " + e.Node.KeyPos.String()
	}
	if strings.HasPrefix(written, "table.") {
		return "a table is read by calling it, as in " + source.Shorten(written) + "(x)", ""
	}
	all := slices.Collect(maps.Keys(c.quantities))
	if suggestion = source.DidYouMean(name, all); suggestion == "" {
		suggestion = source.DidYouMean(written, all)
	}
	return "there is no input or rule " + source.Shorten(name), suggestion
}

func (c names) Table(name, column string) (*expr.Signature, *expr.Fault) {
	t, err := c.Code.Table(name)
	switch {
	case err != nil:
		return nil, &expr.Fault{Kind: brokenTable, Message: "table " + name + " does not load: " + err.Error()}
	case t != nil:
		return t.Signature(column)
	case c.tables[name] != nil:
		return nil, &expr.Fault{Kind: "repealed", Message: "table " + name + " was repealed by " + c.tables[name].base.Layer}
	}
	return nil, &expr.Fault{Kind: "unknown_name", Message: "there is no table " + source.Shorten(name), Suggestion: source.DidYouMean(name, c.TableNames())}
}

// brokenTable is the kind of a fault that only repeats a table's own.
const brokenTable = "broken_table"
