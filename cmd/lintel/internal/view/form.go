package view

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp"
)

// A Calculator is the form for a case, beside its sheet.
type Calculator struct {
	Case
	Catalogue             *Catalogue
	Picker, AgainstPicker Picker
	// Sheet is nil while there is no result to show, or a value is refused.
	Sheet *Sheet
	// Faults stop the calculation, and PlotFaults only the plot.
	Faults, PlotFaults interp.Diagnostics

	// OverPlaces and Supplied say what an impact gives case by case, which the form does not need.
	OverPlaces bool
	Supplied   []interp.Given

	Needed, Entered, Optional []*question
	Lists                     []*list
	// Computed can be given in place of their formulas. Plottable and Variable are the numbers for a plot's axes.
	Computed, Plottable, Variable []option
	Suggestions                   map[string][]string
}

// A question asks for one quantity: once, or for all of a list's items and then for each.
type question struct {
	*interp.Quantity
	Fields []*field
}

type field struct {
	Parameter, Item, Value string
	// Blank says what holds if the field is left so.
	Blank, Error, Suggestions string
	Choices                   []option
	Needed, Focus             bool
}

type option struct{ Value, Label string }

type list struct {
	Name  string
	Items []string
}

func (c *Calculator) heading() heading {
	return heading{"calculator", "Calculate · " + c.Code, "calculate"}
}

// NewCalculator starts a form with no questions.
func NewCalculator(c Case, catalogue *Catalogue, layers []interp.Layer) *Calculator {
	return &Calculator{Case: c, Catalogue: catalogue, Picker: NewPicker("code", c.Code, layers),
		AgainstPicker: NewPicker("against", c.Against, layers), Suggestions: map[string][]string{}}
}

// Refusal gives the diagnostic that is about a given value, or nil.
func Refusal(ds interp.Diagnostics, g interp.Given) *interp.Diagnostic {
	line, _, _ := strings.Cut(g.Name+"="+g.Value, "\n")
	if i := slices.IndexFunc(ds, func(d interp.Diagnostic) bool { return d.File == "given" && d.Excerpt == line }); i >= 0 {
		return &ds[i]
	}
	return nil
}

// An Attempt is what one code made of the case. Its Report is nil if it made nothing.
type Attempt struct {
	Catalogue *Catalogue
	Report    *interp.Report
}

// Ask has the form ask for what the attempts still need, keep what is given, and offer the other inputs that they read.
func (c *Calculator) Ask(attempts ...Attempt) {
	var asked []*question
	include := func(name string) {
		q, item := &interp.Quantity{Name: name, Type: interp.Text}, ""
		for _, a := range slices.Backward(attempts) {
			if known, of := a.Catalogue.resolve(name); known != nil {
				q, item = known, of
				if keys := a.Catalogue.suggestions[q.Name]; keys != nil {
					c.Suggestions[q.Name] = keys
				}
			}
		}
		find(&asked, func(other *question) bool { return other.Name == q.Name }, question{Quantity: q})
		if q.List != "" {
			c.addItem(q.List, item)
		}
	}
	for _, g := range c.Given {
		include(g.Name)
	}
	needs := map[string]bool{}
	for _, a := range attempts {
		if a.Report == nil {
			continue
		}
		for _, r := range a.Report.Results {
			for _, name := range r.Needs {
				if !c.supplies(a.Catalogue, name) {
					needs[name] = true
				}
			}
		}
		for _, s := range a.Report.Steps {
			if !isWorked(s) {
				include(s.Result.Quantity)
			}
			c.offer(s)
		}
	}
	for _, l := range c.Lists {
		for _, name := range c.Items {
			if item, ok := strings.CutPrefix(name, l.Name+"."); ok {
				c.addItem(l.Name, item)
			}
		}
	}
	c.arrange(asked, needs)
}

func (c *Calculator) supplies(catalogue *Catalogue, name string) bool {
	return c.OverPlaces && catalogue.places[name] || slices.ContainsFunc(c.Supplied, func(g interp.Given) bool { return g.Name == name })
}

func (c *Calculator) addItem(name, item string) {
	if l := find(&c.Lists, func(l *list) bool { return l.Name == name }, list{Name: name}); item != "" {
		l.Items = appendNew(l.Items, item)
	}
}

// offer adds a step to the lists from which a user picks.
func (c *Calculator) offer(s interp.Step) {
	q, _ := c.Catalogue.resolve(s.Name)
	if q == nil {
		return
	}
	if s.Source == "computed" && !s.Requested {
		c.Computed = appendNew(c.Computed, option{q.Name, q.Name + ": " + q.About})
	}
	if q.Type == interp.Number && s.Requested {
		c.Plottable = appendNew(c.Plottable, option{s.Name, s.Name + ": " + q.About})
	} else if q.Type == interp.Number && !isWorked(s) {
		c.Variable = appendNew(c.Variable, option{s.Name, s.Name + ": " + q.About})
	}
}

// arrange sorts the questions into their sections, with places first and lists last.
func (c *Calculator) arrange(asked []*question, needs map[string]bool) {
	slices.SortStableFunc(asked, func(a, b *question) int {
		return cmp.Or(cmp.Compare(a.List, b.List), cmp.Compare(min(len(c.Suggestions[b.Name]), 1), min(len(c.Suggestions[a.Name]), 1)),
			cmp.Compare(a.Name, b.Name))
	})
	for _, o := range [][]option{c.Computed, c.Variable} {
		slices.SortFunc(o, func(a, b option) int { return cmp.Compare(a.Value, b.Value) })
	}
	var refused, needed *field
	for _, q := range asked {
		items := []string{""}
		if i := slices.IndexFunc(c.Lists, func(l *list) bool { return l.Name == q.List }); i >= 0 {
			items = append(items, c.Lists[i].Items...)
		}
		section := &c.Optional
		for name := range needs {
			if of, _ := c.Catalogue.resolve(name); name == q.Name || of != nil && of.Name == q.Name {
				section = &c.Needed
			}
		}
		for _, item := range items {
			f := c.field(q, item, needs)
			if q.Fields = append(q.Fields, f); f.Value != "" && section == &c.Optional {
				section = &c.Entered
			}
			if f.Needed = f.Needed || len(items) == 1 && section == &c.Needed; f.Error != "" {
				refused, section = cmp.Or(refused, f), &c.Needed
			}
		}
		if *section = append(*section, q); section == &c.Needed {
			needed = cmp.Or(needed, q.Fields[0])
		}
	}
	if first := cmp.Or(refused, needed); first != nil {
		first.Focus = true
	}
}

func (c *Calculator) field(q *question, item string, needs map[string]bool) *field {
	name := q.Name
	if item != "" {
		name = q.List + "." + item + q.Name[len(q.List):]
	}
	f := &field{Parameter: Parameter(name), Item: item, Needed: needs[name]}
	if i := slices.IndexFunc(c.Given, func(g interp.Given) bool { return g.Name == name }); i >= 0 {
		f.Value = c.Given[i].Value
		if d := Refusal(c.Faults, c.Given[i]); d != nil {
			f.Error = strings.TrimSuffix(strings.TrimPrefix(d.Message, name+": ")+"; "+d.Suggestion, "; ")
		}
	}
	if item != "" && q.Fields[0].Value != "" {
		f.Blank = "(" + q.Fields[0].Value + ")"
	} else if q.Default != (interp.Value{}) {
		f.Blank = "(" + q.Default.String() + ")"
	}
	if c.Suggestions[q.Name] != nil {
		f.Suggestions = q.Name
	}
	choices := slices.Clone(q.Choices)
	if q.Type == interp.Bool {
		choices = []string{"true", "false"}
	}
	if choices != nil && f.Value != "" {
		choices = appendNew(choices, f.Value) // it may be spelt another way, or be wrong
	}
	for _, choice := range choices {
		f.Choices = append(f.Choices, option{choice, choice})
	}
	return f
}
