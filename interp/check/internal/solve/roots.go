package solve

import (
	"slices"
	"strconv"

	"github.com/lintel-rules/lintel/interp/internal/number"
)

// An input takes the numbers that 12 digits can write. With every float, q / 1.4 <= 0.8 and q > 1.12
// would leave a sliver between them that is not there on paper. But 3 * x < 1 and 3 * x > 1 do leave a
// gap, at a number that no 12 digits write, so an input takes such roots as well.

// admitRoots finds where a formula of one input comes to a level, and lets the input be there.
func admitRoots(t *Term, level float64) {
	x := onlyVariable(t)
	if x == nil || x == t || !smooth(x) || x.variable.Computed {
		return
	}
	serves := func(part Set) bool { return imageAt(t, part).has(level) }
	var isolate func(among Set, halvings int)
	isolate = func(among Set, halvings int) {
		if !serves(among) {
			return
		}
		found := shave(among, true, serves)
		found = Point(found.Low).hull(Point(found.High)) // the ends cross where no float is quite the root
		if written := x.tighten(found); !written.hasNumbers() {
			root := middle(found)
			// The last two digits are noise, unless the root needs them.
			if short, _ := strconv.ParseFloat(strconv.FormatFloat(root, 'e', 14, 64), 64); imageAt(t, Point(short)).within(Equal(level)) {
				root = short
			}
			if at, known := slices.BinarySearch(x.roots, root); !known && number.Snap(root) != root {
				x.roots = slices.Insert(x.roots, at, root)
			}
		} else if written.Low < written.High && halvings > 0 {
			cut := number.Snap(middle(found)) // a written number, so that no half is a sliver
			isolate(Between(among.Low, cut), halvings-1)
			isolate(Between(cut, among.High), halvings-1)
		}
	}
	const halvings = 3 // enough to part the roots of a polynomial of low degree
	isolate(x.all.numbers(), halvings)
}

// onlyVariable is nil unless a formula is short, and plain arithmetic on one variable.
func onlyVariable(t *Term) (x *Term) {
	const mostOperations = 100
	pending := []*Term{t}
	for i := 0; i < len(pending); i++ {
		switch next := pending[i]; {
		case i > mostOperations:
			return nil
		case next.op == variable && (x == nil || x == next):
			x = next
		case next.op == constant, next.op == function, next.op == clip, next.op == order:
			pending = append(pending, next.args...)
		default:
			return nil
		}
	}
	return x
}

// imageAt gives the outcomes of a formula for some numbers of its only variable.
func imageAt(t *Term, x Set) Set {
	if t.op == variable {
		return x
	}
	var args operands
	for i, arg := range t.args {
		args[i] = imageAt(arg, x)
	}
	return t.image(&args)
}
