package eval

import (
	"fmt"
	"math"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/number"
)

// finite is false for a reason, for "unlimited" and for an overflow, so one test guards an operation.
func finite(x float64) bool { return !isReason(x - x) } //nolint:staticcheck // an infinity less itself is NaN

// undefined gives the reason of an operation that had no finite result.
func (m *Machine) undefined(at *site, a, b float64) float64 {
	if isReason(a) || isReason(b) {
		return m.worse(a, b)
	}
	return m.raise(reason{status: Error, site: at, words: undefinedWords, a: a, b: b})
}

func undefinedWords(r *reason) string {
	n, a, b := r.site.node, number.Format(r.a), number.Format(r.b)
	var what string
	switch {
	case math.IsInf(r.a, 0) || math.IsInf(r.b, 0):
		what = "arithmetic on a value that is " + number.Unlimited
	case n.Name == "/" && math.Abs(r.b) < number.Tiny:
		what = "division by zero"
	case n.Name == "sqrt":
		what = "the root of the negative number " + a
	case n.Name == "pow":
		what = fmt.Sprintf("%s to the power %s has no value", a, b)
	case n.Name == "round":
		what = "rounding to " + b + " places"
	case len(n.Args) == 1 && n.Name != "exp" && n.Name != "sum":
		what = fmt.Sprintf("%s(%s) has no value", n.Name, a)
	default:
		what = "the result is too large"
	}
	return acknowledged(r, "undefined", what+", in "+expr.OneLine(r.site.formula.Text, n))
}

// operators give a number that is not finite where they have no value.
var operators = map[string]func(x, y float64) float64{
	"+":   func(x, y float64) float64 { return x + y },
	"-":   func(x, y float64) float64 { return x - y },
	"*":   func(x, y float64) float64 { return x * y },
	"/":   func(x, y float64) float64 { return x / nearZero(y) },
	"pow": pow, "round": roundTo,
}

func arithmetic(name string, a, b term, at *site) closure {
	f := operators[name]
	return func(m *Machine) float64 {
		x, y := a.get(m), b.get(m)
		if finite(x) && finite(y) {
			if z := f(x, y); finite(z) {
				return z
			}
		}
		return m.undefined(at, x, y)
	}
}

func pow(x, y float64) float64 {
	switch {
	case y == 2:
		return x * x
	case y == 3:
		return x * x * x
	case math.Abs(x) < number.Tiny:
		return math.Pow(0, number.Snap(y))
	case x > 0 && y != math.Trunc(y): // what math.Pow does, without its care for exponents beyond any load
		return math.Exp(y * math.Log(x))
	case x < 0:
		y = number.Snap(y)
	}
	return math.Pow(x, y)
}

func roundTo(x, places float64) float64 {
	const most = 300
	if places = number.Snap(places); places != math.Trunc(places) || math.Abs(places) > most {
		return math.NaN()
	}
	return number.Round(x, int(places))
}

const radians = math.Pi / 180

// functions see the edge of their domain at 12 digits, as comparisons do.
var functions = map[string]func(float64) float64{
	"neg": func(x float64) float64 { return -x }, "abs": math.Abs, "exp": math.Exp,
	"floor": number.Floor, "ceil": number.Ceil, "round": func(x float64) float64 { return number.Round(x, 0) },
	"sqrt": func(x float64) float64 { return math.Sqrt(nearZero(x)) },
	"ln":   func(x float64) float64 { return math.Log(nearZero(x)) },
	"sin":  func(x float64) float64 { return math.Sin(x * radians) },
	"cos":  func(x float64) float64 { return math.Cos(x * radians) },
	"tan":  func(x float64) float64 { return math.Sin(x*radians) / nearZero(math.Cos(x*radians)) },
	"asin": func(x float64) float64 { return math.Asin(nearOne(x)) / radians },
	"acos": func(x float64) float64 { return math.Acos(nearOne(x)) / radians },
	"atan": func(x float64) float64 { return math.Atan(x) / radians },
}

func nearZero(x float64) float64 {
	if math.Abs(x) < number.Tiny {
		return 0
	}
	return x
}

func nearOne(x float64) float64 {
	if number.Compare(math.Abs(x), 1) == 0 {
		return math.Copysign(1, x)
	}
	return x
}

func unary(name string, a term, at *site) closure {
	f := functions[name]
	return func(m *Machine) float64 {
		x := a.get(m)
		if finite(x) {
			if z := f(x); finite(z) {
				return z
			}
		}
		return m.undefined(at, x, 0)
	}
}

// comparisons give their result for less, equal and greater.
var comparisons = map[string][3]float64{
	"<": {1, 0, 0}, "<=": {1, 1, 0}, "==": {0, 1, 0}, "!=": {1, 0, 1}, ">=": {0, 1, 1}, ">": {0, 0, 1},
}

func comparison(name string, t expr.Type, a, b term) closure {
	results := comparisons[name]
	return func(m *Machine) float64 {
		switch x, y := a.get(m), b.get(m); {
		case isReason(x) || isReason(y):
			return m.worse(x, y)
		case t == expr.Text:
			return results[int(truth(m.text(x) == m.text(y)))]
		default:
			return results[1+number.Compare(x, y)]
		}
	}
}
