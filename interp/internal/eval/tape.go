package eval

import (
	"github.com/lintel-rules/lintel/interp/internal/number"
)

// A shortcut gives a closure's value without the call, where the operands are plain numbers and far
// from any edge. In every other case the closure runs, so it alone says what an operation means.
type shortcut uint8

const (
	none shortcut = iota
	add
	subtract
	multiply
	divide
	square
	least
	greatest
	less
	greater
	differs
	equals
	allOf
	oneOf
	// indexed takes the arm numbered a + 2b + 4c.
	indexed
	inside
	// skipUnless and skipIf have no closure: they compare a with b, and skip some instructions.
	skipUnless
	skipIf
)

// Comparisons take their shortcut only where the two sides are apart, so < and <= share one.
var shortcuts = map[string]shortcut{
	"+": add, "-": subtract, "*": multiply, "/": divide, "min": least, "max": greatest,
	"<": less, "<=": less, ">": greater, ">=": greater, "!=": differs, "==": equals, "&&": allOf, "||": oneOf,
}

// An instruction is a node, or a jump, with its operands as slots.
type instruction struct {
	shortcut      shortcut
	slot, a, b, c int32
	skip          int32
	arms          []int32
	run           closure
}

// A wired instruction points into one machine's slots, which spares each operation three bounds checks.
type wired struct {
	shortcut    shortcut
	skip        int32
	to, a, b, c *float64
	arms        []*float64
}

func wire(tape []instruction, slots []float64) []wired {
	all := make([]wired, len(tape))
	for i, in := range tape {
		all[i] = wired{in.shortcut, in.skip, &slots[in.slot], &slots[in.a], &slots[in.b], &slots[in.c], nil}
		for _, arm := range in.arms {
			all[i].arms = append(all[i].arms, &slots[arm])
		}
	}
	return all
}

// run fills the slots for the case that is set.
func (m *Machine) run() {
	m.stale, m.reasons = false, m.reasons[:len(m.program.base.reasons)]
	tape := m.tape
	for next := takeShortcuts(tape, 0); next < len(tape); next = takeShortcuts(tape, next+1) {
		*tape[next].to = m.program.tape[next].run(m)
	}
}

// takeShortcuts runs as far as the first instruction that needs its closure. It calls nothing, so
// that its variables stay in registers.
func takeShortcuts(tape []wired, next int) int {
	for ; uint(next) < uint(len(tape)); next++ {
		in := &tape[next]
		x, y := *in.a, *in.b
		var z float64
		switch in.shortcut {
		case add:
			z = x + y
		case subtract:
			z = x - y
		case multiply, allOf:
			z = float64(x * y) // the conversion forbids fusing this with the test below
		case square:
			z = float64(x * x)
		case divide:
			if z = x / y; !finite(y) || y < number.Tiny && y > -number.Tiny {
				return next
			}
		case least:
			z = min(x, y)
		case greatest:
			z = max(x, y)
		case less:
			if z = truth(x < y); !number.Apart(x, y) {
				return next
			}
		case greater:
			if z = truth(x > y); !number.Apart(x, y) {
				return next
			}
		case differs:
			if z = 1; !number.Apart(x, y) {
				return next
			}
		case equals:
			if !number.Apart(x, y) {
				return next
			}
		case oneOf:
			z = x + y - x*y
		case indexed:
			if z = x + 2*y + 4**in.c; !isReason(z) {
				z = *in.arms[int(z)]
			}
		case inside:
			if z = x; x <= y || x >= *in.c {
				return next
			}
		case skipUnless:
			if x != y {
				next += int(in.skip)
			}
			continue
		case skipIf:
			if x == y {
				next += int(in.skip)
			}
			continue
		case none:
			return next
		}
		if !finite(z) {
			return next
		}
		*in.to = z
	}
	return next
}
