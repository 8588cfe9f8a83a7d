package check

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/check/internal/solve"
	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/table"
)

// The kinds that can be acknowledged.
var (
	quantityKinds = []string{kindGap, kindOverlap, kindUndefined, kindRange, kindOutside, kindNoItem, kindDeadCase, kindJump, kindUnused, kindUnits, kindCitation}
	tableKinds    = []string{kindHole, kindMissingCell, kindIncreasing, kindCitation}
)

const tablePrefix = "table."

// acknowledged gives the reason that a quantity or a table states for a kind of fault, if any.
func (e *examination) acknowledged(kind, name string) string {
	if q := e.code.Quantity(name); q != nil && slices.Contains(quantityKinds, kind) {
		return strings.TrimSpace(q.Settings["acknowledge."+kind].Value())
	}
	if t, _ := e.code.Table(strings.TrimPrefix(name, tablePrefix)); t != nil && slices.Contains(tableKinds, kind) {
		if i := slices.IndexFunc(t.Acknowledged, func(n *source.Node) bool { return n.Key == kind }); i >= 0 {
			return strings.TrimSpace(t.Acknowledged[i].Text)
		}
	}
	return ""
}

// acknowledgements reports those that name no kind of fault, or a fault that is proven absent.
func (e *examination) acknowledgements() {
	for _, q := range e.code.Quantities() {
		for address, setting := range q.Settings {
			if model.KeyOf(address) == "acknowledge" && e.isStale(q.Name, setting.Node, quantityKinds) {
				e.staleInQuantity(q, setting)
			}
		}
	}
	for _, t := range e.allTables() {
		for _, n := range t.Acknowledged {
			// A copy of a partial table may have a fault that the excerpt or another copy lacks.
			if e.isStale(tablePrefix+t.Name, n, tableKinds) && !t.Partial {
				e.stale(tablePrefix+t.Name, n, n.KeyPos.Location(), "", "remove it, or restate acknowledge in the patch that mends the table")
			}
		}
	}
}

func (e *examination) isStale(name string, n *source.Node, kinds []string) bool {
	d := n.KeyPos.Errorf(kindUnknownAck, "%s is not a kind of fault that can be acknowledged here", source.Shorten(n.Key)).
		Hint("the kinds are %s", source.Join(kinds, "and")).Suggest(n.Key, kinds)
	switch {
	case !slices.Contains(kinds, n.Key):
	case strings.TrimSpace(n.Text) == "":
		d.Message, d.Suggestion = "acknowledge."+n.Key+" gives no reason", "say what is wrong in the Code's text"
	default:
		return e.faults[subject{n.Key, name}] == absent
	}
	e.add(Finding{Kind: d.Kind, Name: name, Location: d.Location, Message: d.Message, Suggestion: d.Suggestion}, "")
	return false
}

// staleInQuantity tells the layer that removed a fault to withdraw the acknowledgement, since the
// layer that wrote it still needs it.
func (e *examination) staleInQuantity(q *model.Quantity, setting model.Setting) {
	author, reach := setting.Entry.Layer, e.code.Reach(q)
	var mender *model.Entry
	// An edition may hold an input for the layers on it to read.
	if setting.Key == kindUnused && e.codeOf(author) != nil && e.appliesBelow(author, q.Name, setting.Key) {
		return
	}
	for _, other := range e.code.Quantities() {
		for _, step := range e.code.Steps[other.Name] {
			later := step.Entry.Layer != author && !e.code.Above(author, step.Entry.Layer)
			if later && reach[other.Name] && (mender == nil || other == q) &&
				slices.ContainsFunc(step.Changed(), func(address string) bool { return !model.IsDescription(address) }) {
				mender = step.Entry
			}
		}
	}
	if mender == nil || !e.appliesBelow(author, q.Name, setting.Key) {
		e.stale(q.Name, setting.Node, setting.KeyPos.Location(), "", "remove it")
		return
	}
	e.stale(q.Name, setting.Node, mender.Node.KeyPos.Location(), fmt.Sprintf(", inherited from %s,", author.ID),
		fmt.Sprintf(`%s removes the fault, so it should amend %s with unset = ["acknowledge.%s"]`, mender.Layer.ID, q.Name, setting.Key))
}

// appliesBelow reports that a fault is not proven absent from the layer that acknowledges it.
func (e *examination) appliesBelow(author *model.Layer, name, kind string) bool {
	below := e.codeOf(author)
	if below == nil {
		return true
	}
	if e.examined[stackOf(below)] == nil {
		quiet := *e.checker // shares what is proven, and reports to no one
		quiet.report, quiet.told, quiet.outcomes, quiet.tried = &Report{}, map[findingKey]bool{}, map[findingKey]outcome{}, map[attempt]bool{}
		quiet.examine(below, below.Verify())
	}
	return e.examined[stackOf(below)][subject{kind, name}] != absent
}

// codeOf stacks a layer of the code as it was written, before its revisions. It is nil if that is the whole code.
func (e *examination) codeOf(author *model.Layer) *model.Code {
	on := e.code.On
	for _, layer := range slices.Backward(e.code.Layers) {
		if layer.Revises != "" && e.code.Above(layer, author) && (on == "" || layer.InForce <= on) {
			on = dayBefore(layer.InForce)
		}
	}
	below, err := e.code.Library.Code(author.ID, on)
	if err != nil || len(below.Layers) == len(e.code.Layers) {
		return nil
	}
	return below
}

// widened keeps an inherited acknowledgement from hiding a fault that a later layer adds. It compares
// the two codes on the same inputs, and so leaves a rule alone that now reads others.
func (e *examination) widened(root model.Target) {
	for _, h := range e.concrete.instance(root, nil).hazards {
		why := root.Settings["acknowledge."+h.kind]
		if why.Node == nil || h.rule != root.Quantity || severities[h.kind] != "" {
			continue
		}
		below := e.codeOf(why.Entry.Layer)
		if below == nil || below.Quantity(root.Name) == nil || below.Quantity(root.Name).Check() != nil {
			continue
		}
		base, baseRoot := e.newExamination(below), model.Target{Quantity: below.Quantity(root.Name), Item: root.Item}
		before := base.concrete.instance(baseRoot, nil).Term
		inputs := before.Variables()
		if slices.ContainsFunc(slices.Collect(maps.Keys(h.when.Variables())), func(name string) bool { return !inputs[name] }) {
			continue
		}
		isNew := func(w Witness) bool {
			was := base.evaluate(baseRoot, w)
			return h.caused(e.evaluate(root, w).Outcome) && was.Quantity != nil && was.Outcome.Status != eval.Needs && was.Outcome.Status <= eval.Refer
		}
		answered := e.Is(before, solve.Set{Low: math.Inf(-1), High: math.Inf(1), Reasons: solve.NotApplicable | solve.Refer})
		if w := e.search(e.And(h.when, answered), solve.Thorough, isNew); w != nil {
			f := e.witnessed(h.site, root, simplified(w, isNew))
			f.Severity, f.Suggestion = source.Error, fmt.Sprintf("mend it, or restate acknowledge.%s to cover it", h.kind)
			f.Message += fmt.Sprintf(". This is new: %s, which acknowledges such a fault, has an answer here", why.Entry.Layer.ID)
			e.tell(f, "widened "+h.detail())
		}
	}
}

func (e *examination) stale(name string, n *source.Node, at source.Location, inherited, suggestion string) {
	e.add(Finding{Kind: kindStaleAck, Name: name, Location: at, Suggestion: suggestion,
		Message: fmt.Sprintf("acknowledge.%s%s no longer applies: there is no such fault", n.Key, inherited)}, n.Key)
}

func (e *examination) allTables() []*table.Table {
	var all []*table.Table
	for _, name := range e.code.TableNames() {
		t, _ := e.code.Table(name) // the code is verified
		all = append(all, t)
	}
	return all
}
