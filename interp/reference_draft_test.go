package interp_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lintel-rules/lintel/interp"
)

// A drafter makes up a library for the reference evaluator. Each rule reads only those before it, and
// all numbers are small multiples of a half, so that arithmetic is exact.
type drafter struct {
	*rand.Rand
	all []*definition
	// list is that of the rule being drafted.
	list    string
	inMacro bool
}

func (g drafter) half() float64 { return float64(g.IntN(13)-4) / 2 }

func (g drafter) name(condition bool) phrase {
	for {
		d := g.all[len(g.all)-1-g.IntN(1+g.IntN(len(g.all)))]
		switch {
		case d.condition != condition:
		case d.list == "row" && g.inMacro && (g.list == "t" || g.IntN(3) > 0):
			return phrase{"i." + d.name, func(s situation) outcome { return d.eval(s, s.bound) }}
		case d.list == "t" || g.list == "row":
			return phrase{d.of(""), func(s situation) outcome { return d.eval(s, s.own) }}
		}
	}
}

func binary(format string, a, b phrase, f func(x, y float64) outcome) phrase {
	return phrase{fmt.Sprintf(format, a.text, b.text), func(s situation) outcome { return compute(a.eval(s), b.eval(s), f) }}
}

func unary(format string, a phrase, f func(x float64) outcome) phrase {
	return phrase{fmt.Sprintf(format, a.text), func(s situation) outcome {
		o := a.eval(s)
		if o.ok() {
			return f(o.x)
		}
		return o
	}}
}

func choice(condition, a, b outcome) outcome {
	if condition.is(1) {
		return a
	} else if condition.is(0) {
		return b
	}
	return condition
}

// overItems folds a body over the items that pass a filter. The others count as none.
func (g drafter) overItems(format string, condition bool, depth int, none float64, fold func(a, b outcome) outcome) phrase {
	g.inMacro = true
	filter, body := g.formula(true, 0), g.formula(condition, depth-1)
	return phrase{fmt.Sprintf(format, "row.filter(i, "+filter.text+")", body.text), func(s situation) outcome {
		result := just(none)
		for _, s.bound = range rowItems {
			result = fold(result, choice(filter.eval(s), body.eval(s), just(none)))
		}
		return result
	}}
}

func (g drafter) formula(condition bool, depth int) phrase {
	switch {
	case depth == 0 && !condition && g.IntN(4) == 0:
		x := g.half()
		return phrase{fmt.Sprint("(", x, ")"), func(situation) outcome { return just(x) }}
	case depth == 0:
		return g.name(condition)
	case g.IntN(6) == 0:
		c, a, b := g.formula(true, depth-1), g.formula(condition, depth-1), g.formula(condition, g.IntN(depth))
		return phrase{fmt.Sprintf("(%s ? %s : %s)", c.text, a.text, b.text), func(s situation) outcome { return choice(c.eval(s), a.eval(s), b.eval(s)) }}
	case condition:
		return g.condition(depth)
	}
	a, b := g.formula(false, depth-1), g.formula(false, g.IntN(depth))
	plus := func(x, y float64) outcome { return just(x + y) }
	switch g.IntN(7) {
	case 0:
		return g.overItems("sum(%s.map(i, %s))", false, depth, 0, func(a, b outcome) outcome { return compute(a, b, plus) })
	case 1:
		return unary("table.T(%s)", a, lookUp)
	case 2:
		return binary("min(%s, %s)", a, b, func(x, y float64) outcome { return just(min(x, y)) })
	case 3:
		zero := unary("0 / %s", b, func(y float64) outcome { return choice(holds(y == 0), outcome{status: interp.StatusError}, just(0)) })
		return binary("(%s + %s)", a, zero, plus)
	case 4:
		return binary("(%s - %s)", a, b, func(x, y float64) outcome { return just(x - y) })
	}
	return binary("(%s + %s)", a, b, plus)
}

func (g drafter) condition(depth int) phrase {
	side := g.IntN(2)
	fold := func(a, b outcome) outcome { return connect(float64(side), a, b) }
	switch g.IntN(8) {
	case 0:
		return g.overItems([]string{"%s.all(i, %s)", "%s.exists(i, %s)"}[side], true, depth, float64(1-side), fold)
	case 1, 2:
		a, b := g.formula(true, depth-1), g.formula(true, g.IntN(depth))
		return phrase{"(" + a.text + []string{" && ", " || "}[side] + b.text + ")", func(s situation) outcome { return fold(a.eval(s), b.eval(s)) }}
	case 3:
		a := g.name(g.IntN(2) == 0)
		return phrase{[]string{"!known(", "!applicable("}[side] + a.text + ")", func(s situation) outcome {
			o := a.eval(s)
			if o.ok() || o.status == interp.StatusNotApplicable || o.status == interp.StatusNeeds && side == 0 {
				return holds(!o.ok())
			}
			return o
		}}
	case 4:
		return binary("(%s != %s)", g.formula(side == 0, depth-1), g.formula(side == 0, 0), func(x, y float64) outcome { return holds(x != y) })
	}
	return binary("(%s <= %s)", g.formula(false, depth-1), g.formula(false, 0), func(x, y float64) outcome { return holds(x <= y) })
}

// with drafts replacements, and writes them after prefix.
func (g drafter) with(prefix string, text *strings.Builder) (all []replacement) {
	for _, i := range g.Perm(len(g.all))[:g.IntN(2)*g.IntN(5)] {
		all = append(all, replacement{g.all[i], g.formula(g.all[i].condition, g.IntN(2))})
		fmt.Fprintf(text, "%swith.%q = '%s'\n", prefix, g.all[i].of(""), all[len(all)-1].text)
	}
	return all
}

func (g drafter) rule(d *definition, text *strings.Builder) {
	write := func(key string, condition bool, depth int) *phrase {
		p := g.formula(condition, depth)
		fmt.Fprintf(text, "%s = '%s'\n", key, p.text)
		return &p
	}
	if d.with = g.with("", text); g.IntN(6) == 0 {
		d.applies = write("applies", true, g.IntN(2))
	}
	if g.IntN(2) == 0 {
		d.value = write("value", d.condition, 1+g.IntN(3))
		return
	}
	count, hasFallback := 1+g.IntN(5), g.IntN(4) > 0
	for i := range count {
		var c branch
		prefix := fmt.Sprintf("cases.c%d.", i)
		if hasFallback && i == count-1 {
			fmt.Fprintln(text, prefix+"otherwise = true")
		} else {
			c.when, c.over = write(prefix+"when", true, g.IntN(3)), g.Perm(i)[:min(i, g.IntN(4))]
			var names []string
			for _, j := range c.over {
				names = append(names, fmt.Sprintf("'c%d'", j))
			}
			fmt.Fprintf(text, "%sover = [%s]\n", prefix, strings.Join(names, ", "))
		}
		if g.IntN(8) == 0 {
			fmt.Fprintln(text, prefix+"refer = 'Elsewhere'")
		} else {
			c.value, c.with = write(prefix+"value", d.condition, g.IntN(3)), g.with(prefix, text)
		}
		d.cases = append(d.cases, c)
	}
}

func draftLibrary(r *rand.Rand) ([]*definition, string) {
	const inputs, rules = 8, 6
	g := drafter{Rand: r}
	var text strings.Builder
	for i := range inputs + rules {
		kind := i
		if i >= inputs {
			kind = r.IntN(4)
		}
		d := &definition{list: []string{"t", "row"}[kind/2%2], name: fmt.Sprint("q", i), input: i < inputs, condition: kind%2 == 1}
		fmt.Fprintf(&text, "[%s.%q]\nabout = '-'\ncite = '1'\ntype = %q\n",
			map[bool]string{true: "inputs", false: "rules"}[d.input], d.of(""), []string{"number", "bool"}[kind%2])
		if d.bounded = !d.condition && r.IntN(4) == 0; d.bounded {
			fmt.Fprintln(&text, "max =", bound)
		}
		if g.list = d.list; !d.input {
			g.rule(d, &text)
		} else if r.IntN(3) == 0 {
			d.fallback = new(float64)
			fmt.Fprintln(&text, "default =", d.spell(0))
		}
		g.all = append(g.all, d)
	}
	return g.all, text.String()
}

// Whole libraries must give the same results three ways: folded as constants, run with some values
// varying on an evaluator that keeps its slots from case to case, and by the reference evaluator.
func TestAgreesWithReference(t *testing.T) {
	const libraries, cases = 80, 12
	r, statuses := rand.New(rand.NewPCG(7, 8)), map[interp.Status]int{}
	for range libraries {
		all, text := draftLibrary(r)
		_, lib := library(t, map[string]string{"rules/a/layer.toml": "", "rules/a/1.toml": text, "rules/a/2.toml": "scope = 'row'\nrows = 'R'",
			"tables/a/R.toml": "name = 'R'\ncite = '1'\nkeys = ['k']", "tables/a/R.csv": "k,v\nA,1\nB,1",
			"tables/a/T.toml": "name = 'T'\ncite = '1'\nkeys = ['x']\nmarks.DR.refer = 'Design'", "tables/a/T.csv": referenceRows})
		code := must(lib.Code("a"))
		var request interp.Request
		var varying []*definition
		fixed := map[string]outcome{}
		give := func(d *definition, name string, values map[string]outcome) interp.Given {
			if values[name] = just(drafter{Rand: r}.half()); d.condition {
				values[name] = holds(r.IntN(2) == 0)
			}
			return interp.Given{Name: name, Value: d.spell(values[name].x)}
		}
		for _, d := range all {
			for _, name := range slices.Compact([]string{d.of(""), d.of("A"), d.of("B")}) {
				odds := map[bool]int{true: 7, false: 1}[d.input]
				if r.IntN(30) < odds {
					request.Given = append(request.Given, give(d, name, fixed))
				}
				if r.IntN(10) < odds {
					request.Varying, varying = append(request.Varying, name), append(varying, d)
				}
			}
			if r.IntN(2) == 0 { // what is not requested may be skipped
				request.Names = append(request.Names, d.of(""))
			}
		}
		evaluator := must(code.Prepare(request)).NewEvaluator()
		for range cases {
			given, values := slices.Clone(request.Given), map[string]outcome{}
			maps.Copy(values, fixed)
			for i, name := range request.Varying {
				if evaluator.Clear(i); r.IntN(6) > 0 && (varying[i].input || r.IntN(2) == 0) {
					given = append(given, give(varying[i], name, values))
					must(0, evaluator.Set(i, given[len(given)-1].Value))
				}
			}
			explained := must(code.Explain(request.Names, given...)).Results
			for i, got := range must(code.Eval(request.Names, given...)).Results {
				d := all[slices.IndexFunc(all, func(d *definition) bool { return d.of("") == got.Quantity })]
				want := d.eval(situation{given: values}, got.Item)
				if statuses[got.Status]++; got.Status != want.status || !slices.Equal(got.Needs, want.needs) || want.ok() && got.Value.String() != d.spell(want.x) {
					t.Fatalf("%s\nwith %v: got %+v, and the reference %+v", text, values, got, want)
				}
				if run := evaluator.Result(i); fmt.Sprint(run) != fmt.Sprint(got) || fmt.Sprint(explained[i]) != fmt.Sprint(got) {
					t.Fatalf("%s\nwith %v: %+v when constant, %+v when explained, %+v when varying", text, values, got, explained[i], run)
				}
			}
		}
	}
	if len(statuses) < len(inArithmetic) {
		t.Errorf("the cases met too few statuses: %v", statuses)
	}
}
