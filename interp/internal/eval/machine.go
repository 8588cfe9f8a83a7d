// Package eval compiles a request to closures, and runs them.
//
// Every value is a float64: true is 1, a text is an index, and a reason for having no value is a NaN
// that carries an index. So a sum is one addition and one test, and a case allocates nothing.
//
// Only what a request reaches is compiled. A rule is compiled once for each item of its list and
// each set of `with` replacements that it can see, and keeps its value in a numbered slot. A closure
// whose operands are all constant is run at once, and a constant condition hides the branch not
// taken. When nothing varies, compiling is thus evaluating, lazily; an explanation is a record of
// that pass, and the language has one definition.
package eval

import (
	"math"
	"slices"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/table"
)

// A term is a constant value if run is nil.
type term struct {
	value float64
	run   func(*Machine) float64
}

func (t *term) get(m *Machine) float64 {
	if t.run == nil {
		return t.value
	}
	return t.run(m)
}

func (t term) constant() bool { return t.run == nil }

// is reports that the term is always x.
func (t term) is(x float64) bool { return t.run == nil && t.value == x }

var yes, no = term{value: 1}, term{value: 0}

func truth(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

// unset marks a slot that is not computed yet, and a varying quantity that is not given.
const unset = 0x7ff8_0200_0000_0000

func isUnset(x float64) bool { return math.Float64bits(x) == unset }

// A Machine runs a Program on one case at a time. It is not safe to share.
type Machine struct {
	program *Program
	inputs  []float64
	slots   []float64
	// texts starts with one place for each varying quantity.
	texts   []string
	reasons []reason
	stale   bool
	reader  table.Reader
	args    [maxArgs]table.Arg
}

// NewMachine makes a machine on which no varying quantity is given.
func (p *Program) NewMachine() *Machine {
	m := &Machine{program: p, inputs: make([]float64, len(p.Varying)), slots: slices.Clone(p.blank),
		texts: slices.Clone(p.base.texts), reasons: slices.Clone(p.base.reasons)}
	for i := range m.inputs {
		m.Clear(i)
	}
	return m
}

// Clear leaves a varying quantity not given.
func (m *Machine) Clear(i int) { m.inputs[i], m.stale = math.Float64frombits(unset), true }

// Set gives a varying quantity a value that its Parse has passed.
func (m *Machine) Set(i int, v model.Value) {
	if m.inputs[i], m.stale = v.Number, true; m.program.varyingTypes[i] == expr.Text {
		m.inputs[i], m.texts[i] = float64(i), v.Text
	}
}

// SetNumber gives a varying number, or says why the quantity cannot have it and leaves it not given.
func (m *Machine) SetNumber(i int, x float64) error {
	if m.inputs[i], m.stale = x, true; m.program.surely[i].holds(x) {
		return nil
	}
	return m.checkNumber(i, x)
}

func (m *Machine) checkNumber(i int, x float64) error {
	q := m.program.Varying[i]
	if math.IsInf(x, 1) {
		x = math.NaN()
	}
	err := q.CheckNumber(x)
	if t := m.program.varyingTypes[i]; t == expr.Bool || t == expr.Text {
		err = wrongType(t)
	}
	if err != nil {
		m.Clear(i)
	}
	return err
}

type wrongType expr.Type

func (t wrongType) Error() string { return "it must be " + expr.Type(t).String() + ", not a number" }

// Number gives a result's value as a number, if it has a value.
func (m *Machine) Number(result int) (float64, bool) {
	if m.stale {
		m.stale, m.reasons = false, m.reasons[:len(m.program.base.reasons)]
		copy(m.slots, m.program.blank)
	}
	x := m.program.results[result].get(m)
	return x, !isReason(x)
}

// Value gives a result's status and value. Unlike Outcome, it allocates nothing.
func (m *Machine) Value(result int) Value {
	x, _ := m.Number(result)
	return m.value(x, m.program.results[result].sort)
}

func (m *Machine) text(x float64) string { return m.texts[int(x)] }

// memoised gives a term that is computed at most once for a case.
func (c *compiler) memoised(t term) term {
	if t.constant() {
		return t
	}
	slot, run := c.slots, t.run
	c.slots++
	return term{run: func(m *Machine) float64 {
		x := m.slots[slot]
		if isUnset(x) {
			x = run(m)
			m.slots[slot] = x
		}
		return x
	}}
}

// folded runs a closure now if all that it reads is constant.
func (c *compiler) folded(run func(*Machine) float64, operands ...term) term {
	for _, operand := range operands {
		if !operand.constant() {
			return term{run: run}
		}
	}
	return term{value: run(c.base)}
}

// An interior is a range without its very ends, where a value needs no exact comparison.
type interior struct{ low, high float64 }

func interiorOf(q *model.Quantity) interior {
	const margin = 1e-9
	if t := q.Sort().Type; q.Integer || t == expr.Bool || t == expr.Text {
		return interior{}
	}
	low, high := max(q.Range.Low, -math.MaxFloat64/2), min(q.Range.High, math.MaxFloat64/2)
	return interior{low + margin*(1+math.Abs(low)), high - margin*(1+math.Abs(high))}
}

func (in interior) holds(x float64) bool { return x > in.low && x < in.high }
