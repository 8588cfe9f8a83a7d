package view

import (
	"net/url"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp"
)

// A Query is the parameters of an address. Unlike url.Values it keeps their order, which is that of a
// list's items.
type Query [][2]string

// ParseQuery trims each value, and leaves out the blank ones that a form sends.
func ParseQuery(raw string) (Query, error) {
	var q Query
	for pair := range strings.SplitSeq(raw, "&") {
		key, value, _ := strings.Cut(pair, "=")
		key, err := url.QueryUnescape(key)
		if err == nil {
			value, err = url.QueryUnescape(value)
		}
		if err != nil {
			return nil, err
		}
		q = q.with(key, strings.TrimSpace(value))
	}
	return q, nil
}

func (q Query) with(key string, values ...string) Query {
	for _, value := range values {
		if value != "" {
			q = append(q, [2]string{key, value})
		}
	}
	return q
}

// All gives a parameter's values.
func (q Query) All(key string) []string {
	var values []string
	for _, pair := range q {
		if pair[0] == key {
			values = append(values, pair[1])
		}
	}
	return values
}

// Get gives a parameter's last value.
func (q Query) Get(key string) string {
	if values := q.All(key); values != nil {
		return values[len(values)-1]
	}
	return ""
}

// Ref joins the codes that a parameter names. A + typed in an address arrives as a space.
func (q Query) Ref(key string) Ref {
	return Ref{strings.Join(strings.Fields(strings.ReplaceAll(strings.Join(q.All(key), " "), "+", " ")), "+"), q.Get("on")}
}

func (q Query) address(path string) string {
	separator := "?"
	for _, pair := range q {
		path, separator = path+separator+url.QueryEscape(pair[0])+"="+url.QueryEscape(pair[1]), "&"
	}
	return path
}

// A Ref names a code, and gives the addresses of its pages.
type Ref struct{ Code, On string }

// RefOf names a code that is loaded.
func RefOf(code *interp.Code) Ref { return Ref{code.Name(), code.Date()} }

func (r Ref) query() Query { return Query{}.with("code", r.Code).with("on", r.On) }

// Page is the address of a page that needs only the code.
func (r Ref) Page(path string) string { return r.query().address(path) }

// Browse is the address of a quantity, a table, an Article or a citation.
func (r Ref) Browse(name string) string {
	return r.query().with("name", name).address("/browse") + "#" + url.PathEscape(name)
}

// Calculate is the address of a blank form for a result.
func (r Ref) Calculate(name string) string { return Case{Ref: r, Names: []string{name}}.Address() }

// Compare is the address of the redline from the edition beneath the code.
func (r Ref) Compare() string {
	return Query{}.with("new", r.Code).with("on", r.On).address("/compare")
}

// Rebase is the address of the form that moves the code's layer to another base.
func (r Ref) Rebase() string {
	return Query{}.with("layer", r.Code).with("on", r.On).address("/rebase")
}

// A Case is all that the calculator shows, as its address holds it.
type Case struct {
	Ref
	Names []string
	Given []interp.Given
	// Items are those of a list, such as band.A, that have no value of their own yet.
	Items []string
	// Against is a second code to calculate under.
	Against string
	Plot    PlotRequest
}

// A PlotRequest asks for the result Of, as the input Over goes From one value To another.
type PlotRequest struct{ Of, Over, From, To string }

// controls are the parameters that are not given values.
var controls = []string{"code", "on", "result", "against", "plot", "over", "from", "to", "item", "format", "remove", "other", "value", "paste", "sent",
	"old", "new", "old_on", "new_on", "vary", "round", "bands", "study"}

// Parameter is the name under which a quantity is given. One that is spelt like a control takes a dot first.
func Parameter(quantity string) string {
	if slices.Contains(controls, quantity) {
		return "." + quantity
	}
	return quantity
}

// ReadCase reads an address, and carries out what the form's buttons and spare fields ask for.
func ReadCase(q Query) Case {
	c := Case{Ref: q.Ref("code"), Items: q.All("item"), Against: q.Ref("against").Code}
	if q.Get("over") != "" {
		c.Plot = PlotRequest{q.Get("plot"), q.Get("over"), q.Get("from"), q.Get("to")}
	}
	for _, pair := range q {
		if list, adds := strings.CutPrefix(pair[0], "add:"); adds {
			c.Items = appendNew(c.Items, list+"."+pair[1])
		} else if !slices.Contains(controls, pair[0]) {
			c.give(strings.TrimPrefix(pair[0], "."), pair[1])
		}
	}
	if q.Get("other") != "" && q.Get("value") != "" {
		c.give(q.Get("other"), q.Get("value"))
	}
	removed := q.Get("remove")
	for _, name := range q.All("result") {
		if name != removed && (!slices.Contains(c.Items, removed) || !strings.HasPrefix(name, removed+".")) {
			c.Names = appendNew(c.Names, name)
		}
	}
	c.settleItems(removed)
	return c
}

// Paste takes the values of a case file in place of the case's own, and its results if it names any.
func (c *Case) Paste(names []string, given []interp.Given) {
	if c.Given, c.Items = given, nil; len(names) > 0 {
		c.Names = names
	}
}

// give sets a value, in place of any that the name has.
func (c *Case) give(name, value string) {
	c.Given = append(slices.DeleteFunc(c.Given, func(g interp.Given) bool { return g.Name == name }), interp.Given{Name: name, Value: value})
}

// settleItems puts the values in the order of their items, since that is how a list learns its order.
func (c *Case) settleItems(removed string) {
	rank := func(g interp.Given) int {
		return slices.Index(c.Items, g.Name[:max(strings.LastIndexByte(g.Name, '.'), 0)])
	}
	c.Given = slices.DeleteFunc(c.Given, func(g interp.Given) bool { return rank(g) >= 0 && c.Items[rank(g)] == removed })
	slices.SortStableFunc(c.Given, func(a, b interp.Given) int { return rank(a) - rank(b) })
	var empty []string
	for i, item := range c.Items {
		if item != removed && !slices.ContainsFunc(c.Given, func(g interp.Given) bool { return rank(g) == i }) {
			empty = appendNew(empty, item)
		}
	}
	c.Items = empty
}

// Query is the shortest that holds the case.
func (c Case) Query() Query {
	q := c.query().with("result", c.Names...)
	for _, g := range c.Given {
		q = q.with(Parameter(g.Name), g.Value)
	}
	return q.with("item", c.Items...).with("against", c.Against).
		with("plot", c.Plot.Of).with("over", c.Plot.Over).with("from", c.Plot.From).with("to", c.Plot.To)
}

// Address opens the case in the calculator.
func (c Case) Address() string { return c.Query().address("/calculate") }

func appendNew[T comparable](all []T, one T) []T {
	if slices.Contains(all, one) {
		return all
	}
	return append(all, one)
}
