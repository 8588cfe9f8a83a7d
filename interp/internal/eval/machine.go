// Package eval compiles a request to closures, and runs them.
//
// Every value is a float64: true is 1, a text is an index, and a reason for having no value is a NaN
// that carries an index. So a sum is one addition and one test, and a case allocates nothing.
//
// Only what a request reaches is compiled. A rule is compiled once for each item of its list and
// each set of `with` replacements that it can see. A closure whose operands are all constant is run
// at once, and a constant condition hides the branch not taken. When nothing varies, compiling is
// thus evaluating, lazily; an explanation is a record of that pass, and the language has one
// definition. The closures that remain each fill a numbered slot, and are laid out in a row.
package eval

import (
	"math"
	"slices"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/table"
)

func truth(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

// A varying quantity has two slots.
type varying struct {
	sort expr.Type
	// surely holds the numbers that need no check.
	surely interior
	// bare is NaN while the quantity is not given, and filled is then the constant fallback.
	bare, filled int32
	fallback     float64
	hasFallback  bool
}

// A Machine runs a Program on one case at a time. It is not safe to share.
type Machine struct {
	program *Program
	slots   []float64
	first   *wired
	// texts starts with one place for each varying quantity.
	texts   []string
	reasons []reason
	stale   bool
	reader  table.Reader
	args    [maxArgs]table.Arg
}

// NewMachine makes a machine on which no varying quantity is given.
func (p *Program) NewMachine() *Machine {
	m := &Machine{program: p, slots: slices.Clone(p.slots), stale: true,
		texts: slices.Clone(p.base.texts), reasons: slices.Clone(p.base.reasons)}
	m.first = wire(p.tape, m.slots)
	for i := range p.varying {
		m.Clear(i)
	}
	return m
}

// Clear leaves a varying quantity not given.
func (m *Machine) Clear(i int) {
	v := &m.program.varying[i]
	m.slots[v.bare], m.slots[v.filled], m.stale = math.NaN(), v.fallback, true
}

// Set gives a varying quantity a value that its Parse has passed.
func (m *Machine) Set(i int, value model.Value) {
	v, x := &m.program.varying[i], value.Number
	if v.sort == expr.Text {
		x, m.texts[i] = float64(i), value.Text
	}
	m.slots[v.bare], m.slots[v.filled], m.stale = x, x, true
}

// SetNumber gives a varying number, or says why the quantity cannot have it and leaves it not given.
func (m *Machine) SetNumber(i int, x float64) error {
	if m.SetUnchecked(i, x) {
		return nil
	}
	return m.checkNumber(i, x)
}

// SetUnchecked is the part of SetNumber that inlines. Unless it gives true, SetNumber must follow.
func (m *Machine) SetUnchecked(i int, x float64) bool {
	v := &m.program.varying[i]
	m.slots[v.bare], m.slots[v.filled], m.stale = x, x, true
	return v.surely.holds(x)
}

func (m *Machine) checkNumber(i int, x float64) error {
	q := m.program.Varying[i]
	if math.IsInf(x, 1) {
		x = math.NaN()
	}
	err := q.CheckNumber(x)
	if t := m.program.varying[i].sort; t == expr.Bool || t == expr.Text {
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
		m.run()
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

// An interior is the part of a range where a value needs no exact comparison: all but a margin at each
// open end. It keeps a closed end, since zeros and clamped factors are common.
type interior struct{ low, high float64 }

func interiorOf(q *model.Quantity) interior {
	if t := q.Sort().Type; q.Integer || t == expr.Bool || t == expr.Text {
		return interior{low: 1} // holds nothing
	}
	low, high := max(q.Range.Low, -math.MaxFloat64/2), min(q.Range.High, math.MaxFloat64/2)
	return interior{low + margin(low, q.Range.LowOpen), high - margin(high, q.Range.HighOpen)}
}

func margin(end float64, open bool) float64 {
	return truth(open) * 1e-9 * (1 + math.Abs(end))
}

func (in interior) holds(x float64) bool { return x >= in.low && x <= in.high }
