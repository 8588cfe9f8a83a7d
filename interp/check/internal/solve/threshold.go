package solve

import "slices"

func (t *Term) isLogic() bool {
	return t.op == and || t.op == not || t.op == doubt || t.op == is
}

// Brinks gives, for each comparison of smoothly varying numbers in a condition, the condition that it
// holds with those numbers equal, and would not if the comparison went the other way.
func (g *Graph) Brinks(condition *Term) []*Term {
	var brinks []*Term
	seen := map[*Term]bool{}
	var visit func(*Term)
	visit = func(t *Term) {
		if seen[t] {
			return
		}
		if seen[t] = true; t.isLogic() {
			for _, arg := range t.args {
				visit(arg)
			}
		} else if level, compares := g.levels[t]; compares {
			if a := t.args[0]; smooth(a) || a.op == order && slices.ContainsFunc(a.args, smooth) {
				flipped := g.replace(condition, map[*Term]*Term{t: g.Not(t)})
				brinks = append(brinks, g.And(g.Is(a, level), condition, g.Not(flipped)))
			}
		}
	}
	visit(condition)
	return brinks
}

func smooth(t *Term) bool { return !t.whole && t.points == nil }

// replace rebuilds the logic of a condition with some terms changed.
func (g *Graph) replace(t *Term, done map[*Term]*Term) *Term {
	if done[t] == nil && !t.isLogic() {
		return t
	} else if done[t] == nil {
		args := make([]*Term, len(t.args))
		for i, arg := range t.args {
			args[i] = g.replace(arg, done)
		}
		done[t] = g.intern(Term{op: t.op, args: args, set: t.set})
	}
	return done[t]
}
