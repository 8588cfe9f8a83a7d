package eval

import (
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// MaxItems bounds the items of one list.
const MaxItems = 10_000

// A Request says what to compute, and from what.
type Request struct {
	// Names are quantities, scopes or citations. With none, every rule is computed.
	Names []string
	// Given holds for every case.
	Given []model.Bound
	// Varying are given case by case, on a Machine. Where one is not given, Given or the code decides.
	Varying []model.Target
	// Trace keeps the Steps. Nothing may vary.
	Trace bool
}

// A Program is a compiled request. It is immutable, and safe to share.
type Program struct {
	Results, Varying []model.Target
	// Steps has the record of each result, if the request was traced.
	Steps []*Step
	// Unused are the given values that no result reads, and Computed the rules that some result does.
	Unused   []model.Bound
	Computed []*model.Quantity

	results []*instance
	varying []varying
	tape    []instruction
	slots   []float64 // as a machine starts
	// base holds the texts and reasons that constants refer to.
	base *Machine
}

// Compile compiles what a request reaches.
func Compile(code *model.Code, r Request) (*Program, error) {
	p := &Program{Varying: r.Varying, varying: make([]varying, len(r.Varying)), base: &Machine{texts: make([]string, len(r.Varying))}}
	c := &compiler{code: code, base: p.base, trace: r.Trace && len(r.Varying) == 0,
		given: make(map[model.Target]*model.Bound, len(r.Given)), varying: map[model.Target]*varying{}, items: map[string][]string{}, spellings: map[[2]string]string{},
		instances: map[instanceKey]*instance{}, texts: map[string]float64{}, tableTexts: map[string]int{}, bindings: map[bindingKey]*binding{},
		nodes: make([]node, 1), alike: map[nodeKey]term{}, used: map[model.Target]bool{}}
	p.base.reader.KeepReads = c.trace
	for i := range r.Given {
		c.given[r.Given[i].Target] = &r.Given[i]
		if len(c.faults) < model.MaxFaults {
			c.addItem(r.Given[i].Target, r.Given[i].At)
		}
	}
	for i, t := range r.Varying {
		if _, again := c.varying[t]; again {
			c.faults.Add(NamePos(t.String()).Errorf("repeated_key", "%s is given twice", t))
		}
		p.varying[i] = varying{sort: t.Sort().Type, surely: interiorOf(t.Quantity), bare: c.newSlot(node{}).slot, filled: c.newSlot(node{within: &t.Range}).slot}
		c.varying[t] = &p.varying[i]
		c.addItem(t, NamePos(t.String()))
	}
	if p.Results = c.targets(r.Names); c.faults != nil {
		return nil, c.faults.Err()
	}
	var wanted []term
	for _, t := range p.Results {
		in := c.instance(t, nil)
		if wanted = append(wanted, in.term); in.choice != nil {
			wanted = append(wanted, *in.choice)
		}
		if p.results = append(p.results, in); c.trace {
			p.Steps = append(p.Steps, in.step)
		}
	}
	if c.faults != nil {
		return nil, c.faults.Err()
	}
	p.Unused, p.Computed = slices.DeleteFunc(slices.Clone(r.Given), func(g model.Bound) bool { return c.used[g.Target] }), c.computed
	fuse(c.nodes, wanted)
	p.tape, p.slots = schedule(c.nodes, wanted)
	return p, nil
}

// NamePos locates a name that came from no file.
func NamePos(name string) source.Pos { return (&source.File{Name: "name", Text: name}).At(0) }

// addItem notes the item that a given value names. An empty name stands for a list's only item.
func (c *compiler) addItem(t model.Target, at source.Pos) {
	if t.List == "" {
		return
	}
	items := c.itemsOf(t.List)
	switch like, taken := c.spellings[itemKey(t.List, t.Item)]; {
	case taken && like == t.Item, t.Item == "" && len(items) > 0:
	case c.code.Lists[t.List].Rows != nil:
		c.faults.Add(noSuchItem(t, items, at))
	case taken:
		c.faults.Add(at.Errorf("bad_name", "the items %s and %s of %s differ only in letter case", like, t.Item, t.List))
	case len(items) == MaxItems:
		c.fail(at.Errorf("limit", "%s has more items than the limit of %d", t.List, MaxItems))
	case len(items) == 1 && items[0] == "":
		c.items[t.List] = nil
		fallthrough
	default:
		c.items[t.List], c.spellings[itemKey(t.List, t.Item)] = append(c.items[t.List], t.Item), t.Item
	}
}

func itemKey(list, item string) [2]string { return [2]string{list, strings.ToLower(item)} }

func noSuchItem(t model.Target, items []string, at source.Pos) error {
	d := at.Errorf("unknown_name", "%s has no item %s", t.List, source.Shorten(t.Item))
	if len(items) > 0 && items[0] != "" {
		d = d.Hint("its items are %s", source.Shorten(source.Join(items, "and")))
	}
	return d.Suggest(t.Item, items)
}

// itemsOf is empty for a list of which nothing is given.
func (c *compiler) itemsOf(name string) []string {
	items, known := c.items[name]
	if list := c.code.Lists[name]; !known && list.Rows != nil {
		var err error
		if items, err = c.code.RowItems(list); err != nil {
			c.fail(err)
		}
		c.items[name] = items
		for _, item := range items {
			c.spellings[itemKey(name, item)] = item
		}
	}
	return items
}

// targets spells out the requested names, each once.
func (c *compiler) targets(names []string) []model.Target {
	var all []model.Target
	seen := map[model.Target]bool{}
	add := func(t model.Target) {
		items := []string{t.Item}
		if t.List != "" && t.Item == "" && len(c.itemsOf(t.List)) > 0 {
			items = c.itemsOf(t.List)
		}
		for _, t.Item = range items {
			if !seen[t] {
				seen[t], all = true, append(all, t)
			}
		}
	}
	if len(names) == 0 {
		for _, q := range c.code.Quantities() {
			if !q.Input {
				add(model.Target{Quantity: q})
			}
		}
	}
	for _, name := range names {
		for _, t := range c.named(name) {
			add(t)
		}
	}
	return all
}

func (c *compiler) named(name string) []model.Target {
	lacksItem := func(t model.Target) bool {
		return t.Item != "" && (len(c.itemsOf(t.List)) == 0 || c.spellings[itemKey(t.List, t.Item)] != t.Item)
	}
	if t, ok := c.code.Find(name); ok {
		if lacksItem(t) {
			c.faults.Add(noSuchItem(t, c.itemsOf(t.List), NamePos(name)))
		}
		return []model.Target{t}
	}
	selected := slices.DeleteFunc(c.code.Select(name), lacksItem)
	if len(selected) == 0 {
		c.faults.Add(c.code.Unknown(name, NamePos(name)))
	}
	if rules := slices.DeleteFunc(slices.Clone(selected), func(t model.Target) bool { return t.Input }); len(rules) > 0 {
		return rules
	}
	return selected
}
