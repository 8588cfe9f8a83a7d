package solve

// A state is what one search holds of a term.
type state struct {
	// allowed is what has been assumed of it.
	allowed Set
	assumed bool
	// value is what its arguments give and allowed admits, as of an epoch. It is open if they may also give something else.
	value Set
	open  bool
	epoch int
	seen  int
}

type undo struct {
	term    *Term
	allowed Set
	first   bool
}

// value computes what a term may be under the assumptions.
func (s *search) value(t *Term) Set {
	st := &s.states[t.id]
	if st.epoch == s.epoch {
		return st.value
	}
	s.work++
	image := t.all
	if t.op > variable {
		var args operands
		s.operands(t, &args)
		if image = t.image(&args); t.points != nil || t.whole {
			image = t.tighten(image)
		}
	}
	st.epoch, st.value, st.open = s.epoch, image, false
	if st.assumed && !image.within(st.allowed) {
		st.value, st.open = image.intersect(st.allowed), t.op != variable
	}
	s.contradicted = s.contradicted || st.value.empty()
	return st.value
}

// operands leaves empty a branch that cannot be taken.
func (s *search) operands(t *Term, args *operands) {
	for i, arg := range t.args {
		if t.op == choose && i > 0 && !args[0].has(float64(2-i)) {
			args[i] = Only(0)
		} else {
			args[i] = s.value(arg)
		}
	}
}

// assume narrows a term, until rewind.
func (s *search) assume(t *Term, to Set) {
	st := &s.states[t.id]
	s.trail = append(s.trail, undo{t, st.allowed, !st.assumed})
	if !st.assumed {
		s.assumed = append(s.assumed, t)
	}
	st.assumed, st.allowed = true, t.tighten(st.allowed.intersect(to))
	st.value, st.open = st.value.intersect(st.allowed), t.op != variable
	s.contradicted = s.contradicted || st.allowed.empty()
}

func (s *search) rewind(mark int) {
	for i := len(s.trail) - 1; i >= mark; i-- {
		u := s.trail[i]
		if s.states[u.term.id].allowed = u.allowed; u.first {
			s.states[u.term.id].assumed, s.assumed = false, s.assumed[:len(s.assumed)-1]
		}
	}
	s.trail, s.contradicted = s.trail[:mark], false
}

// propagate draws the consequences of the assumptions, and reports whether they may all hold. It
// stops after a few rounds, since two inequalities can narrow each other by a hair for ever.
func (s *search) propagate() bool {
	const rounds = 4
	for round, mark := 0, -1; ; round++ {
		s.epoch++
		for _, t := range s.assumed {
			if s.value(t); s.contradicted {
				return false
			}
		}
		if round == rounds || mark == len(s.trail) {
			return true
		}
		mark = len(s.trail)
		for i := 0; i < len(s.assumed) && !s.contradicted; i++ {
			if t := s.assumed[i]; s.states[t.id].open {
				s.narrowArguments(t)
			}
		}
	}
}

// narrowArguments drops the outcomes of each argument that cannot give what is assumed of a term.
func (s *search) narrowArguments(t *Term) {
	var args operands
	s.operands(t, &args)
	wanted := s.states[t.id].allowed
	for i, arg := range t.args {
		was := args[i]
		if was.empty() || was.decided() || t.op == choose && i > 0 && args[0] != Point(float64(2-i)) {
			continue
		}
		serves := func(part Set) bool {
			s.work++
			args[i] = part
			return t.image(&args).meets(wanted)
		}
		kept := Only(0)
		switch {
		case !was.hasNumbers():
		case t.op == lookup:
			kept = was.numbers()
		case !serves(was.numbers()):
		case arg.whole && was.High-was.Low == 1:
			kept = truths(serves(Point(was.Low)), serves(Point(was.High)))
			kept = Between(was.Low+kept.Low, was.Low+kept.High)
		case was.Low == was.High:
			kept = was.numbers()
		case t.op == choose && i > 0:
			kept = was.numbers().intersect(wanted)
		default:
			// The last bits matter only where this argument is all that is left to vary.
			kept = shave(was.numbers(), len(t.args) == 1 || t.op != choose && args[1-i].decided(), serves)
		}
		for _, r := range inArithmetic {
			if was.Reasons&r != 0 && serves(Only(r)) {
				kept.Reasons |= r
			}
		}
		if args[i] = arg.tighten(kept); args[i] != was {
			s.assume(arg, args[i])
		}
		if s.contradicted {
			return
		}
	}
}

// shave finds by bisection the ends of a set that are of no use, so that no function needs an inverse.
func shave(s Set, exactly bool, serves func(Set) bool) Set {
	const roughly = 1 << 44 // floats: about two digits
	// firstUseful moves from an end that is of no use towards the other.
	firstUseful := func(from, to float64) float64 {
		useless, useful := rank(from), rank(to)
		for {
			mid := useless/2 + useful/2 + (useless%2+useful%2)/2
			if mid == useless || mid == useful {
				return atRank(useful)
			} else if !exactly && max(mid-useless, useless-mid) < roughly {
				return atRank(useless)
			}
			if serves(Point(from).hull(Point(atRank(mid)))) {
				useful = mid
			} else {
				useless = mid
			}
		}
	}
	if !serves(Point(s.Low)) {
		s.Low = firstUseful(s.Low, s.High)
	}
	if !serves(Point(s.High)) {
		s.High = firstUseful(s.High, s.Low)
	}
	return s
}
