package solve

import (
	"math"
	"slices"
)

// try fixes the variables one by one, narrowing the rest after each, so that the last of them can
// meet an equality. The first trial takes the simplest values, and later ones take others.
func (s *search) try() bool {
	const attempts = 3
	mark, before := len(s.trail), s.work
	defer func() {
		s.rewind(mark)
		s.trials, s.trialWork = s.trials+1, s.trialWork+s.work-before+1
	}()
	s.propagate()
	for unfixed := s.unfixed(); len(unfixed) > 0; unfixed = s.unfixed() {
		t := unfixed[0]
		if s.trials > 0 {
			t = unfixed[s.random.IntN(len(unfixed))]
		}
		among, step := s.value(t), len(s.trail)
		for attempt := 0; ; attempt++ {
			if attempt == attempts {
				return false
			}
			if s.assume(t, s.pick(t, among, s.trials+attempt > 0)); s.propagate() && (s.trials > 1 || !slices.ContainsFunc(unfixed, s.extreme)) {
				break
			}
			s.rewind(step)
		}
	}
	s.offered++
	return s.accept(s.values())
}

// extreme reports that a variable is left with no number of an everyday size.
func (s *search) extreme(t *Term) bool {
	v := s.value(t)
	size := math.Abs(simplest(v))
	return v.hasNumbers() && !t.whole && (size != 0 && size < 1e-3 || size > 1e6)
}

// values gives a number to each variable that was narrowed, unless it must not be given.
func (s *search) values() []Value {
	var values []Value
	for _, t := range s.assumed {
		if among := s.value(t); t.op == variable && among.hasNumbers() {
			values = append(values, Value{t.variable, s.pick(t, among.numbers(), s.trials > 1).Low})
		}
	}
	return values
}

// pick chooses one outcome of a variable.
func (s *search) pick(t *Term, among Set, atRandom bool) Set {
	if parts := among.cut(Only(0)); !among.hasNumbers() || atRandom && s.random.IntN(6) == 0 {
		if among = parts[len(parts)-1]; !among.hasNumbers() {
			return among
		}
	}
	switch among = among.numbers(); {
	case t.points != nil && atRandom:
		points := between(t.points, among)
		return Point(points[s.random.IntN(len(points))])
	case t.points != nil:
		return Point(among.Low)
	case t.variable.Text && (!atRandom || s.random.IntN(2) == 0):
		return Point(among.High)
	case t.variable.Text:
		return Point(min(among.High, among.Low+float64(s.random.IntN(len(s.texts)+1))))
	case t.whole && among == Between(0, 1) && atRandom:
		return Point(float64(s.random.IntN(2)))
	case atRandom:
		among = s.somePart(t, among)
	}
	return Point(simplest(among))
}

// somePart chooses a part of a range, mostly among numbers of an everyday size.
func (s *search) somePart(t *Term, among Set) Set {
	size := math.Pow(10, 4*s.random.Float64()-1.3)
	var x float64
	switch choice := s.random.IntN(8); {
	case choice == 0 && among.has(0):
		return Point(0)
	case among.High-among.Low < 1000:
		x = among.Low + s.random.Float64()*(among.High-among.Low)
		size = (among.High - among.Low) / 2
	case among.Low > -Largest/2:
		x = among.Low + size
	case among.High < Largest/2:
		x = among.High - size
	case choice < 4:
		x = -size
	default:
		x = size
	}
	if part := t.tighten(among.intersect(Between(x-size/4, x+size/4))); part.hasNumbers() {
		return part
	}
	return among
}

// Example gives the simplest value of a variable that is in a set.
func (g *Graph) Example(t *Term, among Set) Value {
	s := search{Graph: g}
	return Value{t.variable, s.pick(t, t.tighten(t.all.intersect(among)), false).Low}
}
