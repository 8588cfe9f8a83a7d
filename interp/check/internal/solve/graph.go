// Package solve decides whether a condition on a code's inputs can hold.
//
// A Graph holds terms, each built once, so that two rules that make one comparison share it. A term's
// possible outcomes are a Set: an interval and some reasons. Intervals are computed with the
// evaluator's own floating-point operations, which are monotonic, so they are exact at a point.
//
// Solve assumes the condition, and narrows the operands of every assumed term to what can still give
// it. Where that stalls it splits: on a condition or a threshold while there is one, which ends, and
// then by halving an input's range, which may not. Along the way it tries concrete values.
package solve

import (
	"math"
	"slices"
	"strconv"

	"github.com/lintel-rules/lintel/interp/internal/number"
)

type op uint8

const (
	constant op = iota
	variable
	choose   // args[1] if args[0] is 1, and args[2] if it is 0
	and      // as && is
	not      // as ! is
	doubt    // 0, or the reason that two conditions leave
	is       // whether args[0] is in set; never a reason
	inside   // whether args[0] is in set, or its reason
	order    // -1, 0 or 1, as args[0] is less than, equal to or greater than args[1]
	clip     // args[0], or a Fault outside set
	function // an operator or a function, by name
	lookup
)

// A Term is a node of a Graph.
type Term struct {
	id   int
	op   op
	name string
	args []*Term
	set  Set
	// grid is what a look-up reads, and images what it has found there.
	grid   *grid
	images map[operands]Set
	// all is its outcomes over all inputs. If points is not nil, they are its only numbers, in order.
	all    Set
	points []float64
	whole  bool
	// variable is set for a variable, and roots are its numbers of more than 12 digits, in order.
	variable *Variable
	roots    []float64
	// Excerpt is true if it reads a table that lacks rows.
	Excerpt bool
}

// A Variable is something that a case gives.
type Variable struct {
	Name  string
	Range Set
	// Whole keeps it to whole numbers, and Choices, if there are any, to those.
	Whole, Text bool
	Choices     []float64
	// Computed marks a stand-in for a result, which may have any number of digits.
	Computed bool
}

type termKey struct {
	op   op
	name string
	args [8]*Term
	set  Set
	grid *grid
}

// A Graph makes terms, and remembers what was decided of them. It is not safe to share.
type Graph struct {
	// True and False are constants.
	True, False *Term

	terms   map[termKey]*Term
	texts   []string
	textIDs map[string]float64
	grids   map[gridKey]*grid
	settled map[task]Verdict
	// levels has, for each comparison, the outcomes of its argument at which the two sides are equal.
	levels map[*Term]Set
	states []state
	// epoch and visits stamp the states that are current, and those already walked.
	epoch, visits int
}

// NewGraph makes an empty graph.
func NewGraph() *Graph {
	g := &Graph{terms: map[termKey]*Term{}, textIDs: map[string]float64{}, grids: map[gridKey]*grid{},
		settled: map[task]Verdict{}, levels: map[*Term]Set{}}
	g.True, g.False = g.Number(1), g.Number(0)
	return g
}

// TextID gives the number that stands for a text.
func (g *Graph) TextID(text string) float64 {
	if _, known := g.textIDs[text]; !known {
		g.textIDs[text], g.texts = float64(len(g.texts)), append(g.texts, text)
	}
	return g.textIDs[text]
}

// Text is the inverse of TextID. It makes up a text for a number that stands for none.
func (g *Graph) Text(id float64) string {
	if int(id) < len(g.texts) {
		return g.texts[int(id)]
	}
	return "other" + strconv.Itoa(mostTexts-int(id)+1)
}

const mostTexts = 1 << 24

// AnyText is the range of a text that has no choices.
func AnyText() Set { return Between(0, mostTexts) }

// Range gives the term's outcomes over all inputs, or more.
func (t *Term) Range() Set { return t.all }

// Number makes a constant.
func (g *Graph) Number(x float64) *Term { return g.intern(Term{op: constant, set: Point(x)}) }

// Reason makes a constant that has no value.
func (g *Graph) Reason(r Reasons) *Term { return g.intern(Term{op: constant, set: Only(r)}) }

// Variable makes a variable. Two with one name and the same values are one.
func (g *Graph) Variable(v Variable) *Term {
	name := v.Name + " " + strconv.FormatBool(v.Whole) + strconv.FormatBool(v.Text)
	v.Choices = slices.Sorted(slices.Values(v.Choices))
	for _, choice := range v.Choices {
		name += " " + number.Format(choice)
	}
	return g.intern(Term{op: variable, name: name, set: v.Range, variable: &v, whole: v.Whole, points: v.Choices})
}

// Choose is c ? a : b.
func (g *Graph) Choose(c, a, b *Term) *Term {
	switch {
	case c == g.True, a == b && c.all.Reasons == 0:
		return a
	case c == g.False:
		return b
	}
	return g.make(choose, c, a, b)
}

// And is && over any number of conditions.
func (g *Graph) And(conditions ...*Term) *Term {
	all := g.True
	for _, c := range conditions {
		if all == g.True {
			all = c
		} else if c != g.True && c != all {
			all = g.make(and, all, c)
		}
	}
	return all
}

// Or is ||.
func (g *Graph) Or(a, b *Term) *Term { return g.Not(g.And(g.Not(a), g.Not(b))) }

// Not is !.
func (g *Graph) Not(a *Term) *Term {
	if a.op == not {
		return a.args[0]
	}
	return g.make(not, a)
}

// Doubt is false if two conditions have values, and else the reason that prevails.
func (g *Graph) Doubt(a, b *Term) *Term { return g.make(doubt, a, b) }

// Is tells whether a term's outcome is in a set. It is never a reason.
func (g *Graph) Is(a *Term, s Set) *Term { return g.intern(Term{op: is, args: []*Term{a}, set: s}) }

// Inside tells whether a term's value is in a set, and passes its reason up.
func (g *Graph) Inside(a *Term, s Set) *Term {
	return g.intern(Term{op: inside, args: []*Term{a}, set: s})
}

// Clip is a term's value if it is in a set, and a Fault if not.
func (g *Graph) Clip(a *Term, s Set) *Term {
	if a.all.numbers().within(s) {
		return a
	}
	return g.intern(Term{op: clip, args: []*Term{a}, set: s})
}

// Compare applies one of < <= > >= == !=.
func (g *Graph) Compare(operator string, a, b *Term) *Term {
	switch operator {
	case "!=":
		return g.Not(g.Compare("==", a, b))
	case ">":
		return g.Not(g.Compare("<=", a, b))
	case "<":
		return g.Not(g.Compare("<=", b, a))
	case ">=":
		return g.Compare("<=", b, a)
	}
	// The threshold, or else the later term, goes on the right, so that a < b shares with b > a.
	isThreshold := func(t *Term) bool { return t.op == constant && t.set.hasNumbers() }
	swapped := !isThreshold(b) && (isThreshold(a) || a.id > b.id)
	if swapped {
		a, b = b, a
	}
	at, level := Point(0), 0.0
	if isThreshold(b) {
		at, level = Equal(b.set.Low), b.set.Low
	} else {
		a = g.intern(Term{op: order, args: []*Term{a, b}, set: signs(a, b)})
	}
	set := at
	if operator == "<=" && swapped {
		set = at.Below()
	} else if operator == "<=" {
		set.Low = -inf
	}
	t := g.Inside(a, set)
	if _, known := g.levels[t]; t.op == inside && !known {
		g.levels[t] = at
		admitRoots(a, level)
	}
	if operator == "<=" && swapped {
		return g.Not(t)
	}
	return t
}

// Apply applies an arithmetic operator, min, max, or another function of one or two numbers.
func (g *Graph) Apply(name string, args ...*Term) *Term {
	if (name == "+" || name == "*") && args[0].id > args[1].id {
		args = []*Term{args[1], args[0]}
	}
	t := Term{op: function, name: name, args: args}
	if name == "-" {
		t.set = signs(args[0], args[1])
	}
	return g.intern(t)
}

// signs bounds a - b by the terms' form, which intervals do not see: max(x, y) is never below x.
func signs(a, b *Term) Set {
	s := Numbers()
	if atLeast(a, b) {
		s.Low = 0
	}
	if atLeast(b, a) {
		s.High = 0
	}
	return s
}

func atLeast(a, b *Term) bool {
	const deepest = 6
	var among func(t, wanted *Term, name string, depth int) bool
	among = func(t, wanted *Term, name string, depth int) bool {
		return t == wanted || depth < deepest && t.op == function && t.name == name &&
			(among(t.args[0], wanted, name, depth+1) || among(t.args[1], wanted, name, depth+1))
	}
	return among(a, b, "max", 0) || among(b, a, "min", 0)
}

func (g *Graph) make(o op, args ...*Term) *Term { return g.intern(Term{op: o, args: args}) }

func (g *Graph) intern(t Term) *Term {
	key := termKey{op: t.op, name: t.name, set: t.set, grid: t.grid}
	copy(key.args[:], t.args)
	if g.terms[key] == nil {
		g.terms[key] = g.admit(t)
	}
	return g.terms[key]
}

// admit works out what holds of a new term whatever the inputs, and folds it if that is one outcome.
func (g *Graph) admit(t Term) *Term {
	var args operands
	for i, arg := range t.args {
		args[i], t.Excerpt = arg.all, t.Excerpt || arg.Excerpt
	}
	t.findSteps()
	// What an excerpt lacks is not folded, so that conditions still show that they rest on it.
	if t.all = t.tighten(t.image(&args)); t.all.decided() && t.op > variable && !t.Excerpt {
		return g.intern(Term{op: constant, set: t.all})
	}
	t.id, g.states = len(g.states), append(g.states, state{allowed: Numbers().with(AnyReason)})
	return &t
}

func (t *Term) findSteps() {
	fraction := func(arg *Term) bool { return !arg.whole }
	switch t.op {
	case constant:
		if t.points = []float64{}; t.set.hasNumbers() {
			t.points = []float64{t.set.Low}
		}
		t.whole = t.set.Low == math.Floor(t.set.Low)
	case choose:
		a, b := t.args[1], t.args[2]
		if t.whole = a.whole && b.whole; a.points != nil && b.points != nil {
			t.points = slices.Concat(a.points, b.points)
			slices.Sort(t.points)
			t.points = slices.Compact(t.points)
		}
	case clip:
		t.whole, t.points = t.args[0].whole, t.args[0].points
	case function:
		switch t.name {
		case "+", "-", "*", "neg", "abs", "min", "max":
			t.whole = !slices.ContainsFunc(t.args, fraction)
		case "floor", "ceil", "round":
			t.whole = len(t.args) == 1
		}
	case and, not, doubt, is, inside, order:
		t.whole = true
	}
}

// tighten moves the ends of a set in to numbers that the term can be.
func (t *Term) tighten(s Set) Set {
	switch {
	case !s.hasNumbers():
		return s
	case t.points != nil:
		among := between(t.points, s)
		if len(among) == 0 {
			return Only(s.Reasons)
		}
		s.Low, s.High = among[0], among[len(among)-1]
	case t.whole:
		s.Low, s.High = math.Ceil(s.Low), math.Floor(s.High)
	case t.op == variable && !t.variable.Computed:
		roots := between(t.roots, s)
		if s.Low, s.High = writtenFrom(s.Low), -writtenFrom(-s.High); len(roots) > 0 {
			s.Low, s.High = min(s.Low, roots[0]), max(s.High, roots[len(roots)-1])
		}
	}
	if !s.hasNumbers() {
		return Only(s.Reasons)
	}
	return s
}

// between gives those of some ordered numbers that are in a set.
func between(points []float64, s Set) []float64 {
	first, _ := slices.BinarySearch(points, s.Low)
	end, found := slices.BinarySearch(points, s.High)
	if found {
		end++
	}
	return points[first:max(first, end)]
}
