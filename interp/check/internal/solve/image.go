package solve

import (
	"math"

	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/number"
)

// operands has a Set for each argument of a term.
type operands [8]Set

// image gives all that a term may come to, from what its arguments may be.
func (t *Term) image(args *operands) Set {
	a, b := args[0], args[1]
	switch t.op {
	case constant, variable:
		return t.set
	case choose:
		result := Only(a.Reasons)
		if a.has(1) {
			result = result.hull(b)
		}
		if a.has(0) {
			result = result.hull(args[2])
		}
		return result
	case and:
		notFalse := Point(1).with(AnyReason)
		return truths(a.has(0) || b.has(0), a.has(1) && b.has(1)).with(prevailing(a.intersect(notFalse), b.intersect(notFalse), &inConditions))
	case not:
		return truths(a.has(1), a.has(0)).with(a.Reasons)
	case doubt:
		return truths(a.hasNumbers() && b.hasNumbers(), false).with(prevailing(a, b, &inConditions))
	case is:
		return truths(!a.within(t.set), a.meets(t.set))
	case inside:
		return truths(!a.numbers().within(t.set), a.meets(t.set)).with(a.Reasons)
	}
	passed := a
	for _, arg := range args[1:len(t.args)] {
		passed = truths(passed.hasNumbers() && arg.hasNumbers(), false).with(prevailing(passed, arg, &inArithmetic))
	}
	if !passed.hasNumbers() {
		return passed
	}
	return t.ofNumbers(args).with(passed.Reasons)
}

func truths(canBeFalse, canBeTrue bool) Set {
	switch {
	case canBeFalse && canBeTrue:
		return Between(0, 1)
	case canBeFalse:
		return Point(0)
	case canBeTrue:
		return Point(1)
	}
	return Only(0)
}

func (t *Term) ofNumbers(args *operands) Set {
	a, b := args[0].numbers(), args[1].numbers()
	switch {
	case t.op == lookup:
		return t.grid.image(t, args)
	case t.op == clip:
		return defined(a, t.set)
	case t.op == order:
		return Between(float64(number.Compare(a.Low, b.High)), float64(number.Compare(a.High, b.Low))).intersect(t.set)
	case t.name == "min":
		return Between(min(a.Low, b.Low), min(a.High, b.High))
	case t.name == "max":
		return Between(max(a.Low, b.Low), max(a.High, b.High))
	}
	// Arithmetic on what is unlimited is a fault, and so is an overflow.
	if a, b = defined(a, finite()), defined(b, finite()); !a.hasNumbers() || !b.hasNumbers() {
		return Only(Fault)
	}
	var result Set
	if len(t.args) == 1 {
		result = ofOne(t.name, a.numbers())
	} else if t.name == "*" && t.args[0] == t.args[1] {
		result = power(a.numbers(), Point(2))
	} else {
		result = ofTwo(t.name, a.numbers(), b.numbers())
	}
	if t.name == "-" {
		result = result.intersect(t.set)
	}
	return defined(result, finite()).with(a.Reasons | b.Reasons | result.Reasons)
}

// defined is the part of s within a domain, with a Fault for the rest.
func defined(s, domain Set) Set {
	if s.numbers().within(domain) {
		return s
	}
	return s.intersect(domain).with(Fault)
}

var (
	nearZero = Between(-math.Nextafter(number.Tiny, 0), math.Nextafter(number.Tiny, 0))
	nearUnit = Equal(-1).hull(Equal(1))
)

func ofTwo(name string, a, b Set) Set {
	switch name {
	case "-":
		return ofTwo("+", a, Between(-b.High, -b.Low))
	case "+":
		sum := Between(a.Low+b.Low, a.High+b.High)
		if a.Low < 0 && b.High > 0 || a.High > 0 && b.Low < 0 {
			return cancelled(sum)
		}
		return sum
	case "*":
		return corners(a, b, func(x, y float64) float64 { return x * y })
	case "/":
		divide := func(x, y float64) float64 { return x / y }
		quotient := corners(a, b.intersect(nearZero.Below()), divide).hull(corners(a, b.intersect(nearZero.Above()), divide))
		if b.meets(nearZero) {
			return quotient.with(Fault)
		}
		return quotient
	case "pow":
		return power(a, b)
	}
	if b.Low != b.High {
		return finite().with(Fault)
	}
	return corners(a, b, func(x, places float64) float64 { return eval.Apply("round", x, places) })
}

// cancelled lets a rounding residue be zero as well. A set without zero is then not zero on paper,
// which tells a true division by zero from one by a product of very small numbers.
func cancelled(s Set) Set {
	if s.meets(nearZero) {
		return s.hull(Point(0))
	}
	return s
}

// corners bounds a function that is monotonic in each argument.
func corners(a, b Set, f func(x, y float64) float64) Set {
	if !a.hasNumbers() || !b.hasNumbers() {
		return Only(0)
	}
	result := Only(0)
	for _, z := range [...]float64{f(a.Low, b.Low), f(a.Low, b.High), f(a.High, b.Low), f(a.High, b.High)} {
		if math.IsNaN(z) {
			result.Reasons = Fault
		} else {
			result = result.hull(Point(z))
		}
	}
	return result
}

// padded allows for a library function that is monotonic only to its last few bits.
func padded(s Set) Set {
	const slack = 1e-15
	if s.Low < s.High {
		s.Low, s.High = s.Low*(1-math.Copysign(slack, s.Low)), s.High*(1+math.Copysign(slack, s.High))
	}
	return s
}

func power(base, exponent Set) Set {
	raise := func(x, y float64) float64 { return eval.Apply("pow", x, y) }
	negative := base.intersect(nearZero.Below())
	if negative.hasNumbers() && exponent.Low != exponent.High {
		return finite().with(Fault)
	}
	small := base.intersect(nearZero)
	result := corners(negative, exponent, raise).hull(corners(small, exponent, raise)).hull(corners(base.intersect(nearZero.Above()), exponent, raise))
	if base.has(0) {
		result = result.hull(corners(Point(0), exponent, raise))
	}
	if small.hasNumbers() && exponent.has(0) {
		result = result.hull(Point(1))
	}
	if exponent == Point(2) {
		return result
	}
	return padded(result)
}

func ofOne(name string, a Set) Set {
	ends := func(s Set) Set {
		if !s.hasNumbers() {
			return s
		}
		x, y := eval.Apply(name, s.Low), eval.Apply(name, s.High)
		return Set{min(x, y), max(x, y), s.Reasons}
	}
	// passes reports that the range holds an angle, give or take whole periods.
	passes := func(angle, period float64) bool {
		const slack = 1e-9
		return a.Low < a.High && math.Floor((a.High-angle)/period+slack) >= math.Ceil((a.Low-angle)/period-slack)
	}
	switch name {
	case "abs":
		if a.has(0) {
			return ends(a).hull(Point(0))
		}
	case "sqrt":
		return ends(defined(a, Between(nearZero.Low, inf)))
	case "ln":
		return cancelled(padded(ends(defined(a, nearZero.Above()))))
	case "asin", "acos":
		return padded(ends(defined(a, nearUnit)))
	case "exp", "atan":
		return padded(ends(a))
	case "tan":
		if passes(90, 180) {
			return finite().with(Fault)
		}
		return cancelled(padded(ends(a)))
	case "sin", "cos":
		result, peak := padded(ends(a)), 0.0
		if name == "sin" {
			peak = 90
		}
		if passes(peak, 360) {
			result.High = 1
		}
		if passes(peak+180, 360) {
			result.Low = -1
		}
		return cancelled(result.intersect(Between(-1, 1)))
	}
	return ends(a)
}

// Undefined is the condition that a function has no value on paper, for arguments that have values.
// It leaves out numbers too large to hold, and divisors that are only very small.
func (g *Graph) Undefined(name string, args ...*Term) *Term {
	a, b := args[0], args[len(args)-1]
	fraction := func(t *Term) *Term {
		if t.whole {
			return g.False
		}
		return g.Is(g.Compare("==", t, g.Apply("round", t)), Point(0))
	}
	zero := func(t *Term) *Term {
		admitRoots(t, 0)
		return g.Is(t, Point(0))
	}
	bad := g.False
	switch {
	case name == "/":
		bad = zero(b)
	case name == "sqrt":
		bad = g.Is(a, nearZero.Below())
	case name == "ln":
		admitRoots(a, 0)
		bad = g.Is(a, Between(-inf, 0))
	case name == "tan":
		bad = zero(g.Apply("cos", a))
	case name == "asin", name == "acos":
		bad = g.Is(g.Inside(a, nearUnit), Point(0))
	case name == "pow":
		bad = g.Or(g.And(g.Is(a, nearZero.Below()), fraction(b)), g.And(zero(a), g.Is(b, nearZero.Below())))
	case name == "round" && len(args) == 2:
		bad = fraction(b)
	}
	bad = g.Or(bad, g.Or(g.Is(a, Point(inf)), g.Is(b, Point(inf))))
	return g.And(bad, g.Is(a, Numbers()), g.Is(b, Numbers()))
}
