package check

import (
	"math"
	"slices"
	"strconv"

	"github.com/lintel-rules/lintel/interp/check/internal/solve"
	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/table"
)

// A translator turns a code's rules into terms, as package eval turns them into closures.
type translator struct {
	*checker
	code *model.Code
	// anyItems has what is drawn from a case's list stand for any number of items, which is right for
	// a proof. Without it such a list has one item, which is right for a witness.
	anyItems bool

	instances map[instanceKey]*instance
	// uses has every instance of each rule.
	uses     map[*model.Quantity][]*instance
	bindings map[bindingKey]*binding
}

func newTranslator(c *checker, code *model.Code, anyItems bool) *translator {
	return &translator{checker: c, code: code, anyItems: anyItems,
		instances: map[instanceKey]*instance{}, uses: map[*model.Quantity][]*instance{}, bindings: map[bindingKey]*binding{}}
}

// An instance is a rule, for one item, under one set of replacements.
type instance struct {
	model.Target
	value
	// holds has, for each case, the condition that it holds and none prevails over it.
	holds []*solve.Term
}

type instanceKey struct {
	model.Target
	replacements string
}

// A binding is a replacement that is in force.
type binding struct {
	model.Target
	value
	id int
}

type bindingKey struct {
	model.Target
	term *solve.Term
	// unique keeps apart those that have hazards of their own.
	unique int
}

// onlyItem names the item of a list that a case gives.
const onlyItem = "A"

// items gives a list's items, and whether they come from the case.
func (t *translator) items(list string) (names []string, open bool) {
	if list == "" {
		return []string{""}, false
	} else if t.code.Lists[list].Rows == nil {
		return []string{onlyItem}, true
	}
	names, _ = t.code.RowItems(t.code.Lists[list]) // the code is verified
	return names, false
}

// read gives a quantity as a formula sees it. A rule that sees no replacement is examined by itself,
// so only one that does passes its hazards up.
func (t *translator) read(target model.Target, outer []*binding) value {
	for _, b := range slices.Backward(outer) {
		if b.Quantity == target.Quantity && (b.Item == "" || b.Item == target.Item) {
			return b.value
		}
	}
	if target.Input {
		return value{Term: t.given(target)}
	}
	reach := t.code.Reach(target.Quantity)
	inner := slices.DeleteFunc(slices.Clone(outer), func(b *binding) bool { return !reach[b.Name] })
	v := t.instance(target, inner).value
	if len(inner) == 0 {
		v.hazards = nil
	}
	if t.readsPlace(target.Quantity) {
		given := t.given(target)
		// Naming the place adds nothing to giving the value, unless a cell may be what no one can give.
		plain := v.Range().Reasons&solve.NotApplicable == 0 && v.Range().High < math.Inf(1)
		if plain && len(inner) == 0 && target.Value != nil && target.Value.Root.Op == expr.Lookup {
			return value{Term: given}
		}
		return t.choose(value{Term: t.Is(given, solve.Numbers())}, value{Term: given}, v)
	}
	return v
}

// readsPlace reports that a rule is a site's value, which users give as readily as they name the place.
func (t *translator) readsPlace(q *model.Quantity) bool {
	return readsTable(t.code, q, func(read *table.Table) bool {
		return slices.ContainsFunc(read.Axes, func(a *table.Axis) bool { return a.Place })
	})
}

func readsTable(code *model.Code, q *model.Quantity, such func(*table.Table) bool) bool {
	_, names := q.Reads()
	return slices.ContainsFunc(names, func(name string) bool {
		read, _ := code.Table(name) // the code is verified
		return such(read)
	})
}

// given is the variable for what a case says of a quantity.
func (t *translator) given(target model.Target) *solve.Term {
	v, sort := solve.Variable{Name: target.String(), Whole: true}, target.Sort()
	switch sort.Type {
	case expr.Bool:
		v.Range = solve.Between(0, 1)
	case expr.Text:
		v.Range, v.Text = solve.AnyText(), true
		for _, choice := range target.Declared.Choices {
			v.Choices = append(v.Choices, t.TextID(choice))
		}
	default:
		v.Range, v.Whole = admitted(&target.Range), target.Integer
		if math.IsInf(v.Range.Low, 0) {
			v.Range.Low = min(-solve.Largest, 2*v.Range.High)
		}
		if math.IsInf(v.Range.High, 0) {
			v.Range.High = max(solve.Largest, 2*v.Range.Low)
		}
	}
	if target.Default == nil {
		v.Range.Reasons = solve.Needs
	}
	return t.Variable(v)
}

// admitted is the numbers that a range holds.
func admitted(r *model.Range) solve.Set {
	s := solve.Between(solve.Equal(r.Low).Low, solve.Equal(r.High).High)
	if r.LowOpen {
		s.Low = solve.Equal(r.Low).Above().Low
	}
	if r.HighOpen {
		s.High = solve.Equal(r.High).Below().High
	}
	return s
}

// unknown is a variable for a result that is not worked out.
func (t *translator) unknown(name string, of expr.Type, among solve.Set) *solve.Term {
	among.Reasons = solve.AnyReason
	return t.Variable(solve.Variable{Name: name, Range: among, Whole: of != expr.Number, Text: of == expr.Text, Computed: true})
}

func (t *translator) instance(target model.Target, replaced []*binding) *instance {
	key := instanceKey{Target: target}
	for _, b := range replaced {
		key.replacements += strconv.Itoa(b.id) + " "
	}
	if t.instances[key] != nil {
		return t.instances[key]
	}
	in := &instance{Target: target, value: value{Term: t.Reason(solve.Fault)}} // which is what a cycle would be
	t.instances[key], t.uses[target.Quantity] = in, append(t.uses[target.Quantity], in)
	in.value = scope{translator: t, in: in, replaced: replaced}.rule()
	if len(replaced) > 0 {
		in.hazards = slices.DeleteFunc(slices.Clone(in.hazards), func(h hazard) bool { return t.never(h.when, solve.Brief) })
	}
	return in
}

// enter reads the right-hand sides of a `with` outside it, and gives the scope inside.
func (s scope) enter(with []model.Replacement) scope {
	inner := s
	for _, r := range with {
		target := model.Target{Quantity: s.code.Quantity(r.Name)}
		if target.List == s.in.List {
			target.Item = s.in.Item
		}
		v := s.ranged(target.Quantity, s.formula(r.Formula), site{kind: kindRange, rule: s.in.Quantity, formula: r.Formula, node: r.Root})
		v.hazards = slices.DeleteFunc(slices.Clone(v.hazards), func(h hazard) bool { return h.kind == kindRange && s.never(h.when, solve.Brief) })
		key := bindingKey{Target: target, term: v.Term}
		if len(v.hazards) > 0 {
			key.unique = len(s.bindings) + 1
		}
		if s.bindings[key] == nil {
			s.bindings[key] = &binding{target, v, len(s.bindings)}
		}
		inner.replaced = append(slices.DeleteFunc(slices.Clone(inner.replaced), func(b *binding) bool {
			return b.Quantity == target.Quantity && (target.Item == "" || b.Item == target.Item)
		}), s.bindings[key])
	}
	return inner
}
