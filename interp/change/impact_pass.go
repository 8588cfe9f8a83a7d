package change

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/lintel-rules/lintel/interp/internal/cases"
	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/unit"
)

// A studyPass is some results over one set of cases.
type studyPass struct {
	// dims has the slowest first. size is their product: the cases for each row of the sheet.
	dims []*dimension
	size int
	// rows counts those that it was run on: 1 without a sheet.
	rows   int
	places *placeIndex
	// programs has the old code's, the new code's, and then one for each provision alone.
	programs []*passProgram
	results  []*trackedResult
	workers  []*passWorker
}

type passProgram struct {
	*eval.Program
	binding *cases.Binding
	// feeds has, for each dimension, what it sets.
	feeds   [][]caseFeed
	indices map[string]int
}

type caseFeed struct {
	varying int
	cells   []caseCell
}

// A trackedResult is a subject, for one item if it is of a list.
type trackedResult struct {
	*subject
	name, item string
	numeric    bool
	// old and new index the results of the first two programs, unless incomparable says why they cannot.
	old, new     int
	incomparable *Reason
	// alone has one for each of the subject's causes, if they are separated.
	alone  []loneResult
	faults map[*lonePart]string
	// convert takes the old code's number to the new unit. It is nil if they are the same.
	convert func(float64) float64
	rows    []CaseRow
}

// A loneResult has program 0 if its provision cannot be applied alone.
type loneResult struct {
	program, result int
	converts        bool
}

func firstMessage(err error) string {
	var ds source.Diagnostics
	ds.Add(err)
	return ds[0].Message
}

func (p *studyPlan) compile(pass *studyPass, subjects []*subject) error {
	for _, code := range p.codes {
		program, err := p.compileFor(code, pass, subjects)
		if err != nil {
			return err
		}
		pass.programs = append(pass.programs, program)
	}
	for _, s := range subjects {
		var items []string
		for _, side := range []int{1, 0} {
			for _, t := range pass.programs[side].Results {
				if t.Name == s.target.Name && (s.target.Item == "" || s.target.Item == t.Item) && !slices.Contains(items, t.Item) {
					items = append(items, t.Item)
				}
			}
		}
		for _, item := range items {
			pass.results = append(pass.results, p.track(pass, s, item))
		}
	}
	for _, part := range p.parts {
		p.compileAlone(pass, part)
	}
	return nil
}

func (p *studyPlan) track(pass *studyPass, s *subject, item string) *trackedResult {
	name := model.Target{Quantity: s.target.Quantity, Item: item}.String()
	r := &trackedResult{subject: s, name: cmp.Or(s.Name, name), item: item, numeric: isNumeric(s.target.Quantity), faults: map[*lonePart]string{}}
	if s.Name != "" && item != s.target.Item {
		r.name += "." + item
	}
	var inOld, inNew bool
	r.old, inOld = pass.programs[0].indices[name]
	r.new, inNew = pass.programs[1].indices[name]
	refuse := func(side, format string, args ...any) {
		r.incomparable = &Reason{Side: side, Status: StatusIncomparable, Message: fmt.Sprintf(format, args...)}
	}
	switch before, after := p.codes[0].Quantity(s.target.Name), s.target.Quantity; {
	case !inOld:
		refuse("old", "%s has no %s", p.codes[0].Name, name)
	case !inNew:
		refuse("new", "%s has no %s", p.codes[1].Name, name)
	case before.Sort().Type != after.Sort().Type && (!isNumeric(before) || !r.numeric):
		refuse("both", "%s was %s, and is now %s", name, before.Sort().Type, after.Sort().Type)
	case before.Unit != after.Unit && after.Unit != "":
		var err error
		if r.convert, err = unit.Converter(before.Unit, after.Unit); err != nil {
			refuse("both", "%s was in %s, and is now in %s", name, before.Unit, after.Unit)
		}
	}
	if p.separates(s) {
		r.alone = make([]loneResult, len(s.causes))
	}
	return r
}

// compileAlone leaves out the results that the part alone makes nonsense of.
func (p *studyPlan) compileAlone(pass *studyPass, part *lonePart) {
	results := slices.DeleteFunc(slices.Clone(pass.results), func(r *trackedResult) bool {
		return part.code == nil || r.alone == nil || r.incomparable != nil || !slices.Contains(r.causes, part)
	})
	if len(results) == 0 {
		return
	}
	subjectsOf := func(results ...*trackedResult) (subjects []*subject) {
		for _, r := range results {
			subjects = append(subjects, r.subject)
		}
		return subjects
	}
	program, err := p.compileFor(part.code, pass, subjectsOf(results...))
	if err != nil {
		results = slices.DeleteFunc(results, func(r *trackedResult) bool {
			_, err := p.compileFor(part.code, pass, subjectsOf(r))
			if err != nil {
				r.faults[part] = firstMessage(err)
			}
			return err != nil
		})
		if program, err = p.compileFor(part.code, pass, subjectsOf(results...)); err != nil {
			return
		}
	}
	for _, r := range results {
		if i, ok := program.indices[model.Target{Quantity: r.target.Quantity, Item: r.item}.String()]; ok {
			r.alone[slices.Index(r.causes, part)] = loneResult{len(pass.programs), i, r.convert != nil && part.name != r.target.Name}
		}
	}
	pass.programs = append(pass.programs, program)
}

func (p *studyPlan) compileFor(code *model.Code, pass *studyPass, subjects []*subject) (*passProgram, error) {
	program := &passProgram{binding: p.bindings[code], indices: map[string]int{}}
	var request eval.Request
	for _, s := range subjects {
		if code.Quantity(s.target.Name) != nil {
			request.Names = append(request.Names, s.target.String())
		}
	}
	var given []model.Given
	for _, g := range p.Given {
		if _, ok := code.Find(g.Name); ok {
			given = append(given, model.Given(g))
		}
	}
	var err error
	if request.Given, err = code.Bind(given); err != nil {
		return nil, err
	}
	if program.binding != nil {
		request.Varying = slices.Clone(program.binding.Varying)
	}
	for _, d := range pass.dims {
		var feeds []caseFeed
		for _, c := range d.columns {
			t, ok := code.Find(c.name)
			if !ok {
				continue
			}
			cells := c.cells[1]
			if before := p.codes[0].Quantity(t.Name); before != nil && before.Draft == t.Draft {
				cells = c.cells[0]
			}
			feeds, request.Varying = append(feeds, caseFeed{len(request.Varying), cells}), append(request.Varying, t)
		}
		program.feeds = append(program.feeds, feeds)
	}
	asked := len(request.Names) > 0
	if !asked { // with no name, every rule would be compiled
		request.Names = []string{code.Quantities()[0].Name}
	}
	if program.Program, err = eval.Compile(code, request); err != nil {
		return nil, err
	}
	for i, t := range program.Results {
		if asked {
			program.indices[t.String()] = i
		}
	}
	return program, nil
}
