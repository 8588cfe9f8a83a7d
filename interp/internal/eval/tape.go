package eval

import (
	"math"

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
	productTimes
	productPlus
	productOver
	square
	cube
	root
	negate
	invert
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
	// selected takes the arm numbered a.
	selected
	// unchanged is a, for a node that only holds it to bounds.
	unchanged
	// skipUnless and skipIf have no closure: they compare a with b, and skip some instructions.
	skipUnless
	skipIf
)

// Inequalities take their shortcut only where the two sides are apart, so < and <= share one.
var shortcuts = map[string]shortcut{
	"+": add, "-": subtract, "*": multiply, "/": divide, "sqrt": root, "neg": negate, "!": invert, "min": least, "max": greatest,
	"<": less, "<=": less, ">": greater, ">=": greater, "!=": differs, "==": equals, "&&": allOf, "||": oneOf,
}

// An instruction is a node, or a jump, with its operands as slots.
type instruction struct {
	shortcut      shortcut
	slot, a, b, c int32
	skip          int32
	arms          []int32
	bounds        interior
	run           closure
}

// A wired instruction points into one machine's slots and at what follows it, which spares each
// operation its bounds checks. The last has no next.
type wired struct {
	shortcut    shortcut
	to, a, b, c *float64
	next, past  *wired
	bounds      interior
	arms        []*float64
	run         closure
}

func wire(tape []instruction, slots []float64) *wired {
	all := make([]wired, len(tape)+1)
	all[len(tape)] = wired{a: &slots[0], b: &slots[0]}
	for i, in := range tape {
		all[i] = wired{in.shortcut, &slots[in.slot], &slots[in.a], &slots[in.b], &slots[in.c], &all[i+1], &all[i+1+int(in.skip)], in.bounds, nil, in.run}
		for _, arm := range in.arms {
			all[i].arms = append(all[i].arms, &slots[arm])
		}
	}
	return &all[0]
}

// run fills the slots for the case that is set.
func (m *Machine) run() {
	m.stale, m.reasons = false, m.reasons[:len(m.program.base.reasons)]
	for in := takeShortcuts(m.first); in.next != nil; in = takeShortcuts(in.next) {
		*in.to = in.run(m)
	}
}

func divides(y float64) bool {
	return y >= number.Tiny && y <= math.MaxFloat64 || y <= -number.Tiny && y >= -math.MaxFloat64
}

// takeShortcuts runs as far as the first instruction that needs its closure. It calls nothing, so
// that its variables stay in registers.
func takeShortcuts(in *wired) *wired {
	for {
		x, y := *in.a, *in.b
		var z float64
		switch in.shortcut {
		case add:
			z = x + y
		case subtract:
			z = x - y
		case multiply, allOf:
			z = x * y
		case productTimes:
			z = x * y * *in.c
		case productPlus:
			z = float64(x*y) + *in.c // the conversion keeps the rounding that the closures have
		case productOver:
			if z = x * y / *in.c; !divides(*in.c) {
				return in
			}
		case square:
			z = x * x
		case divide:
			if z = x / y; !divides(y) {
				return in
			}
		case cube:
			z = x * x * x
		case root:
			if z = math.Sqrt(x); x < number.Tiny {
				return in
			}
		case negate:
			z = -x
		case invert:
			z = 1 - x
		case least:
			z = min(x, y)
		case greatest:
			z = max(x, y)
		case less:
			if z = truth(x < y); !number.Apart(x, y) {
				return in
			}
		case greater:
			if z = truth(x > y); !number.Apart(x, y) {
				return in
			}
		case differs:
			if z = truth(x != y); x != y && !number.Apart(x, y) {
				return in
			}
		case equals:
			if z = truth(x == y); x != y && !number.Apart(x, y) {
				return in
			}
		case oneOf:
			z = x + y - x*y
		case indexed:
			if z = x + 2*y + 4**in.c; !isReason(z) {
				z = *in.arms[int(z)]
			}
		case selected:
			if z = x; !isReason(x) {
				z = *in.arms[int(x)]
			}
		case unchanged:
			z = x
		case skipUnless, skipIf:
			if (x == y) == (in.shortcut == skipIf) {
				in = in.past
			} else {
				in = in.next
			}
			continue
		case none:
			return in
		}
		if !in.bounds.holds(z) {
			return in
		}
		*in.to, in = z, in.next
	}
}
