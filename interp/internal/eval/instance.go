package eval

import (
	"math"
	"slices"
	"strconv"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// The limits on compiling one request.
const (
	// MaxWithDepth bounds a `with` inside another.
	MaxWithDepth = 32
	// MaxOperations bounds the operations of a request, with its lists unrolled.
	MaxOperations = 5_000_000
)

type compiler struct {
	code    *model.Code
	base    *Machine
	trace   bool
	given   map[model.Target]*model.Bound
	varying map[model.Target]*varying
	items   map[string][]string
	// spellings has each item's name, by its list and that name in lower case.
	spellings map[[2]string]string

	instances  map[instanceKey]*instance
	bindings   map[bindingKey]*binding
	texts      map[string]float64
	tableTexts map[string]int // where each table's texts start

	used     map[model.Target]bool // of given
	computed []*model.Quantity

	nodes []node
	alike map[nodeKey]term

	depth, operations int
	faults            source.Diagnostics
}

// fail keeps the first fault, after which nothing more is compiled.
func (c *compiler) fail(err error) term {
	if c.faults == nil {
		c.faults.Add(err)
	}
	return term{value: c.base.raise(reason{status: Error, site: &site{}, words: says("")})}
}

// An instance is a quantity, for one item, under one set of replacements.
type instance struct {
	model.Target
	term
	sort expr.Type
	// choice gives the index of the case that holds, if one does.
	choice    *term
	step      *Step
	compiling bool
}

type instanceKey struct {
	model.Target
	context string
}

func (in *instance) held(m *Machine) *model.Case {
	if in.choice == nil {
		return nil
	}
	if i := in.choice.get(m); !isReason(i) {
		return in.Cases[int(i)]
	}
	return nil
}

// A binding is a replacement that is in force.
type binding struct {
	*instance
	id int
}

type bindingKey struct {
	model.Target
	value termKey
	// unique keeps apart, for an explanation, replacements that have the same value.
	unique int
}

// A context is the replacements around an instance. Its zero value has none.
type context struct {
	bindings []*binding
	depth    int
}

func (c *compiler) instance(t model.Target, outer *context) *instance {
	key, inner := instanceKey{Target: t}, &context{}
	if outer != nil && len(outer.bindings) > 0 {
		for _, b := range slices.Backward(outer.bindings) {
			if b.Quantity == t.Quantity && (b.Item == "" || b.Item == t.Item) {
				return b.instance
			}
		}
		// Replacements that the rule cannot see are left out, so that it is shared with the outside.
		reach := c.code.Reach(t.Quantity)
		for _, b := range outer.bindings {
			if reach[b.Name] {
				inner.bindings, inner.depth = append(inner.bindings, b), outer.depth
				key.context += strconv.Itoa(b.id) + " "
			}
		}
	}
	if in := c.instances[key]; in != nil && !in.compiling {
		return in
	}
	in := &instance{Target: t, sort: t.Sort().Type, compiling: true}
	if c.trace {
		in.step = &Step{Target: t}
	}
	switch {
	case c.faults != nil:
		in.term = c.fail(nil)
	case c.instances[key] != nil:
		in.term = c.fail(t.At().Errorf("cycle", "%s depends on itself", t))
	case c.depth == model.MaxDepth:
		in.term = c.fail(t.At().Errorf("limit", "rules read one another deeper than the limit of %d", model.MaxDepth))
	case len(c.instances) == model.MaxInstances:
		in.term = c.fail(t.At().Errorf("limit", "the request has rules evaluated in more ways than the limit of %d", model.MaxInstances))
	default:
		c.instances[key] = in
		c.depth++
		in.term = c.supplied(in, t, inner)
		c.depth--
	}
	in.compiling = false
	c.finish(in)
	return in
}

// supplied gives the first there is of: what varies for the item, what is given for it, those two
// for all items, and what the code says.
func (c *compiler) supplied(in *instance, t model.Target, ctx *context) term {
	var fallback term
	switch given := c.given[t]; {
	case given != nil:
		fallback = c.literal(given.Value, in.sort)
		in.step.supply(Given, given.Typed)
		c.used[t] = true
	case t.Item != "":
		fallback = c.supplied(in, model.Target{Quantity: t.Quantity}, ctx)
	case !t.Input:
		fallback = c.rule(in, ctx)
		c.computed = append(c.computed, t.Quantity)
	case t.Default != nil:
		fallback = c.literal(*t.Default, in.sort)
		in.step.supply(Defaulted, "")
	default:
		fallback.value = c.base.raise(reason{status: Needs, site: &site{Target: in.Target}})
		in.step.supply(Missing, "")
	}
	if v := c.varying[t]; v != nil {
		return c.varied(in, v, fallback)
	}
	return fallback
}

func (c *compiler) varied(in *instance, v *varying, fallback term) term {
	bare := term{slot: v.bare}
	given := c.shared("given", nil, node{operands: []term{bare}, run: func(m *Machine) float64 { return truth(!isReason(bare.get(m))) }})
	if in.choice != nil { // no case holds where the rule is given
		choice := c.pick(given, *in.choice, term{value: math.NaN()})
		in.choice = &choice
	}
	if fallback.constant() && (!v.hasFallback || fallback.key() == term{value: v.fallback}.key()) {
		v.fallback, v.hasFallback = fallback.value, true
		return term{slot: v.filled}
	}
	return c.pick(given, fallback, bare)
}

func (c *compiler) literal(v model.Value, t expr.Type) term {
	if t != expr.Text {
		return term{value: v.Number}
	}
	index, known := c.texts[v.Text]
	if !known {
		index, c.base.texts = float64(len(c.base.texts)), append(c.base.texts, v.Text)
		c.texts[v.Text] = index
	}
	return term{value: index}
}

// enter compiles the right-hand sides of a `with` outside it, and gives the context inside.
func (c *compiler) enter(in *instance, with []model.Replacement, outer *context) *context {
	if len(with) == 0 {
		return outer
	}
	if outer.depth == MaxWithDepth {
		c.fail(with[0].KeyPos.Errorf("limit", "with is nested deeper than the limit of %d", MaxWithDepth))
	}
	inner, reach := &context{slices.Clone(outer.bindings), outer.depth + 1}, c.code.Reach(in.Quantity)
	for _, r := range with {
		if !reach[r.Name] {
			continue
		}
		t := model.Target{Quantity: c.code.Quantity(r.Name)}
		if t.List == in.List {
			t.Item = in.Item
		}
		inner.bindings = slices.DeleteFunc(inner.bindings, func(b *binding) bool { return b.Quantity == t.Quantity && (t.Item == "" || b.Item == t.Item) })
		inner.bindings = append(inner.bindings, c.bind(in, t, r.Formula, outer))
	}
	return inner
}

func (c *compiler) bind(owner *instance, t model.Target, f *model.Formula, outer *context) *binding {
	in := &instance{Target: t, sort: t.Sort().Type}
	if c.trace {
		in.step = &Step{Target: t, Source: Replaced, Replacer: owner.Target}
	}
	in.term = c.ranged(t.Quantity, c.formula(owner, in.step, f, nil, outer), func() *site {
		return &site{Target: owner.Target, formula: f, node: f.Root, cite: owner.Cite}
	})
	c.finish(in)
	key := bindingKey{Target: t, value: in.key()}
	if c.trace {
		key.unique = len(c.bindings) + 1
	}
	if c.bindings[key] == nil {
		c.bindings[key] = &binding{in, len(c.bindings)}
	}
	return c.bindings[key]
}
