package suite

import (
	"math"
	"slices"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/number"
	"github.com/lintel-rules/lintel/interp/internal/table"
	"github.com/lintel-rules/lintel/interp/internal/unit"
)

// A pool is the values worth trying for a quantity that the rule reads.
type pool struct {
	*model.Quantity
	values []model.Value
	// optional is true if the rule asks whether the quantity is known or applies.
	optional bool
}

// fillPools reads the rule's formulas for its thresholds, and for the keys of the rows not yet read.
func (s *search) fillPools(reached map[point]bool) {
	names, _ := s.Reads()
	for _, name := range names {
		if q := s.code.Quantity(name); !s.replaces(name) {
			s.pools = append(s.pools, pool{Quantity: q, values: s.usual(q)})
		}
	}
	for _, f := range s.Formulas() {
		f.Root.Walk(func(n *expr.Node) {
			switch {
			case n.Op == expr.Lookup:
				s.addRows(n, reached)
			case n.Op != expr.Call:
			case n.Name == "known", n.Name == "applicable":
				if p := s.pool(n.Args[0]); p != nil {
					p.optional = true
				}
			case n.Name == "in" && n.Args[1].Op == expr.ListOf:
				s.addLiterals(append([]*expr.Node{n.Args[0]}, n.Args[1].Args...))
			case n.IsComparison(), n.Name == "min", n.Name == "max":
				s.addLiterals(n.Args)
			}
		})
	}
}

// replaces is true for a quantity that the rule's own `with` hides any given value of.
func (s *search) replaces(name string) bool {
	return slices.ContainsFunc(s.With, func(r model.Replacement) bool { return r.Name == name })
}

func (s *search) pool(n *expr.Node) *pool {
	if i := slices.IndexFunc(s.pools, func(p pool) bool { return n.Op == expr.Ref && p.Name == n.Name }); i >= 0 {
		return &s.pools[i]
	}
	return nil
}

// addLiterals has each quantity among some operands tried at and beside each constant among them.
func (s *search) addLiterals(operands []*expr.Node) {
	for _, operand := range operands {
		p := s.pool(operand)
		for _, literal := range operands {
			switch {
			case p == nil || literal.Op != expr.Literal:
			case literal.Type == expr.Text:
				p.values = append(p.values, model.Value{Text: literal.Text})
			case literal.Type == expr.Number:
				x, step := literal.Number, besideStep(p.Quantity, literal.Number)
				p.values = append(p.values, admitted(p.Quantity, x, x-step, x+step)...)
			}
		}
	}
}

func (s *search) addRows(lookup *expr.Node, reached map[point]bool) {
	t, _ := s.code.Table(lookup.Name) // it was read, so it builds
	for _, row := range t.Rows {
		for i := range row.Cells {
			if t.Across == "" && i != t.ColumnIndex(lookup.Column) || row.Cells[i].Text == "" {
				continue
			}
			keys, given := row.Keys, values{}
			if t.Across != "" {
				keys = append(slices.Clone(keys), t.Headers[i])
			}
			for k, arg := range lookup.Args {
				if p := s.pool(arg); p != nil {
					if v, ok := valueAt(p.Quantity, keys[k]); ok {
						given[p.Quantity], p.values = v, append(p.values, v)
					}
				}
			}
			if !reached[rowPoint(&row.Cells[i])] {
				s.rows = append(s.rows, given)
			}
			break
		}
	}
}

// valueAt gives a value that a key holds: an end of it, if there is one.
func valueAt(q *model.Quantity, key table.Key) (model.Value, bool) {
	if q.Sort().Type != expr.Number {
		v, err := q.Parse(key.Text, "", unit.Point)
		return v, err == nil
	}
	for _, v := range admitted(q, key.High, key.Low, key.Low+besideStep(q, key.Low), key.High-besideStep(q, key.High)) {
		if key.Side(v.Number) == 0 {
			return v, true
		}
	}
	return model.Value{}, false
}

func admitted(q *model.Quantity, numbers ...float64) []model.Value {
	var all []model.Value
	for _, x := range numbers {
		if x = number.Snap(x); !math.IsInf(x, 0) && q.CheckNumber(x) == nil {
			all = append(all, model.Value{Number: x})
		}
	}
	return all
}

// usual gives at least one value of a quantity: its choices, or those that cases give it and a few more.
func (s *search) usual(q *model.Quantity) []model.Value {
	var all []model.Value
	switch sort := q.Sort(); {
	case sort.Type == expr.Bool:
		return []model.Value{{Number: 0}, {Number: 1}}
	case sort.Choices != nil:
		for _, choice := range sort.Choices {
			all = append(all, model.Value{Text: choice})
		}
		return all
	case sort.Type == expr.Text && s.survey.samples[q.Name] == nil:
		return []model.Value{{Text: "other"}}
	case sort.Type == expr.Text:
		return slices.Clone(s.survey.samples[q.Name])
	}
	for _, v := range s.survey.samples[q.Name] {
		all = append(all, admitted(q, v.Number)...)
	}
	if all = append(all, admitted(q, 0.4, 1.5, 3, 12, 40)...); all == nil {
		low, high := q.Range.Low, q.Range.High
		all = admitted(q, low, high, low+1, high-1, (low+high)/2, math.Ceil(low))
	}
	if all == nil { // no number is whole and in range
		return []model.Value{{Number: q.Range.Low}}
	}
	return all
}

// draw picks a value from each pool. Now and then it leaves out one that may be unknown.
func (s *search) draw() values {
	given, leftOut := values{}, s.random.Float64()
	for _, p := range s.pools {
		if !p.optional || s.random.Float64() > leftOut {
			given[p.Quantity] = pick(s, p.values)
		}
	}
	return given
}
