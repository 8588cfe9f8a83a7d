package eval

import (
	"math"
	"slices"
)

// A block is the nodes that only one guarded operand needs. The outermost has no parent.
type block struct {
	parent *block
	depth  int
	nodes  []int32 // last first
}

// enclosing is the innermost block that holds both. Either may be nil.
func enclosing(a, b *block) *block {
	for a != b && a != nil && b != nil {
		if a.depth < b.depth {
			a, b = b, a
		}
		a = a.parent
	}
	if a == nil {
		return b
	}
	return a
}

type scheduler struct {
	nodes []node
	// inner has the block of each guarded operand, by node and operand.
	inner     map[[2]int]*block
	tape      []instruction
	slots     []float64
	constants map[uint64]int32
}

// schedule lays out the nodes that some terms need, and gives the slots' first values. Each node goes
// in the innermost block that holds all its readers, so a branch not taken is skipped, and what two
// branches share is computed once, before them.
func schedule(nodes []node, wanted []term) ([]instruction, []float64) {
	s := scheduler{nodes: nodes, inner: map[[2]int]*block{}, slots: make([]float64, len(nodes)), constants: map[uint64]int32{}}
	top, homes := &block{}, make([]*block, len(nodes))
	for _, t := range wanted {
		homes[t.slot] = top
	}
	for i, n := range slices.Backward(nodes) {
		home := homes[i]
		if home == nil || n.run == nil {
			continue
		}
		home.nodes = append(home.nodes, int32(i))
		for k, operand := range n.operands {
			where := home
			if _, guarded := n.guards[k]; guarded && !operand.constant() {
				where = &block{parent: home, depth: home.depth + 1}
				s.inner[[2]int{i, k}] = where
			}
			if !operand.constant() {
				homes[operand.slot] = enclosing(homes[operand.slot], where)
			}
		}
	}
	s.emit(top)
	return s.tape, s.slots
}

func (s *scheduler) emit(b *block) {
	for _, i := range slices.Backward(b.nodes) {
		n := &s.nodes[i]
		for k := range n.operands {
			if inner := s.inner[[2]int{int(i), k}]; inner != nil {
				s.emitGuarded(inner, n.operands[0], n.guards[k])
			}
		}
		s.tape = append(s.tape, s.instruction(i))
	}
}

func (s *scheduler) instruction(slot int32) instruction {
	n := &s.nodes[slot]
	var read [3]term
	if n.arms != nil {
		copy(read[:], n.operands[:n.indices])
	} else if n.shortcut != none {
		copy(read[:], n.operands)
	}
	in := instruction{shortcut: n.shortcut, slot: slot, a: s.slot(read[0]), b: s.slot(read[1]), c: s.slot(read[2]), bounds: n.bounded(), run: n.run}
	for _, arm := range n.arms {
		in.arms = append(in.arms, s.slot(arm))
	}
	return in
}

func (s *scheduler) emitGuarded(b *block, subject term, g guard) {
	const cheap = 4 // so few shortcuts cost less than a jump that is hard to predict
	if len(b.nodes) <= cheap && !slices.ContainsFunc(b.nodes, func(i int32) bool { return s.nodes[i].shortcut == none }) {
		s.emit(b)
		return
	}
	jump := instruction{shortcut: skipUnless, a: s.slot(subject), b: s.slot(term{value: g.value})}
	if g.negated {
		jump.shortcut = skipIf
	}
	at := len(s.tape)
	s.tape = append(s.tape, jump)
	s.emit(b)
	s.tape[at].skip = int32(len(s.tape) - at - 1)
}

func (s *scheduler) slot(t term) int32 {
	if !t.constant() {
		return t.slot
	}
	slot, known := s.constants[math.Float64bits(t.value)]
	if !known {
		slot, s.slots = int32(len(s.slots)), append(s.slots, t.value)
		s.constants[math.Float64bits(t.value)] = slot
	}
	return slot
}
