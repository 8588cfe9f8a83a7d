package eval

import (
	"math"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/model"
)

// A term is the value in a slot, or a constant if slot is 0.
type term struct {
	value float64
	slot  int32
}

func (t term) get(m *Machine) float64 {
	if t.slot == 0 {
		return t.value
	}
	return m.slots[t.slot]
}

func (t term) constant() bool { return t.slot == 0 }

// is reports that the term is always x.
func (t term) is(x float64) bool { return t.slot == 0 && t.value == x }

var yes, no = term{value: 1}, term{value: 0}

// A closure computes a value from the slots of its operands, which are filled already.
type closure = func(*Machine) float64

// A node fills the slot of its own index. It has no closure if the slot is set from outside.
type node struct {
	run closure
	// operands are all that run may read.
	operands []term
	// shortcut reads the first three operands, or as many as indices says, and any arms.
	shortcut shortcut
	indices  int
	arms     []term
	// bounds, if set, are those beyond which the shortcut's value goes to the closure.
	bounds *interior
	// finite is true if the value is never "unlimited".
	finite bool
	// within, if set, is a range that the value has been held to.
	within *model.Range
	// guards has, for each operand that run reads only at times, what the first operand is then.
	guards map[int]guard
}

// bounded gives the values that the shortcut may give: every finite one, unless there are bounds.
func (n *node) bounded() interior {
	if n.bounds == nil {
		return interior{-math.MaxFloat64, math.MaxFloat64}
	}
	return *n.bounds
}

// A guard holds when a value equals another, or, if negated, when it does not.
type guard struct {
	value   float64
	negated bool
}

// A nodeKey is equal for two nodes that always have the same value, and the same reason.
type nodeKey struct {
	name     string
	operands [3]termKey
	target   model.Target
	at       *expr.Node
}

type termKey struct {
	bits uint64
	slot int32
}

func (t term) key() termKey { return termKey{math.Float64bits(t.value), t.slot} }

// add runs a node now if all that it reads is constant, and otherwise gives it a slot.
func (c *compiler) add(n node) term {
	for _, operand := range n.operands {
		if !operand.constant() {
			return c.newSlot(n)
		}
	}
	return term{value: n.run(c.base)}
}

func (c *compiler) newSlot(n node) term {
	c.nodes = append(c.nodes, n)
	return term{slot: int32(len(c.nodes) - 1)}
}

// isFinite reports that a term is a finite number or a reason, so that a factor of 1 leaves it as it is.
func (c *compiler) isFinite(t term) bool {
	if t.constant() {
		return !math.IsInf(t.value, 0)
	}
	return c.nodes[t.slot].finite
}

func (c *compiler) folded(run closure, operands ...term) term {
	return c.add(node{run: run, operands: operands})
}

// shared is add for a named operation of up to three operands, which is then computed once however
// often it is written. at is nil if the operation raises no reason of its own.
func (c *compiler) shared(name string, at *site, n node) term {
	key := nodeKey{name: name}
	varies := false
	for i, operand := range n.operands {
		key.operands[i], varies = operand.key(), varies || !operand.constant()
	}
	if !varies {
		return c.add(n)
	} else if at != nil {
		key.target, key.at = at.Target, at.node
	}
	t, known := c.alike[key]
	if !known {
		t = c.newSlot(n)
		c.alike[key] = t
	}
	return t
}

// pick gives the arm that a selector numbers, or the selector's reason.
func (c *compiler) pick(selector term, arms ...term) term {
	n := node{operands: append([]term{selector}, arms...), shortcut: selected, indices: 1, arms: arms, finite: true, guards: map[int]guard{}, run: func(m *Machine) float64 {
		i := selector.get(m)
		if isReason(i) {
			return i
		}
		return arms[int(i)].get(m)
	}}
	for i := range arms {
		n.guards[1+i], n.finite = guard{value: float64(i)}, n.finite && c.isFinite(arms[i])
	}
	if len(arms) != 2 {
		return c.add(n)
	}
	return c.shared("?:", nil, n)
}

// branch compiles only the side that a constant condition takes.
func (c *compiler) branch(condition term, ifTrue, ifFalse func() term) term {
	switch {
	case condition.is(1):
		return ifTrue()
	case condition.is(0):
		return ifFalse()
	case condition.constant():
		return condition
	}
	a := ifTrue()
	return c.pick(condition, ifFalse(), a)
}
