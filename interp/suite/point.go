package suite

import (
	"math"
	"slices"

	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/number"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/table"
)

// The kinds of thing that a case can cover.
const (
	kindRule      = "rule"
	kindCase      = "case"
	kindCondition = "condition"
	kindRow       = "row"
	// A threshold is a comparison with its two sides equal. It is proposed, but not counted, since
	// many cannot be met; mutants measure the rest.
	kindThreshold = "threshold"
)

// A point is one thing to cover. It is the same in every code that stacks its layer.
type point struct {
	kind string
	// written is a rule's entry, a case's value or referral, or a condition's formula.
	written    *source.Node
	start, end int
	outcome    bool
	row        source.Location
}

// A goal is a point, as its author knows it.
type goal struct {
	point
	Gap
}

// isCondition is true for the smallest parts of a formula that can be true or false.
func isCondition(n *expr.Node) bool {
	return n.Type == expr.Bool && n.Op != expr.Literal && (n.Op != expr.Call || !slices.Contains([]string{"&&", "||", "!", "?:"}, n.Name))
}

func isThreshold(n *expr.Node) bool { return n.IsComparison() && n.Name != "==" && n.Name != "!=" }

func rowPoint(cell *table.Cell) point {
	return point{kind: kindRow, row: source.Location{File: cell.At.File, Line: cell.At.Line}}
}

// goalsOf lists what the layers under test have written in a rule.
func (s *Survey) goalsOf(q *model.Quantity) []goal {
	var goals []goal
	add := func(p point, e *model.Entry, at source.Pos, what string) {
		if s.tests(e) {
			goals = append(goals, goal{p, Gap{Kind: p.kind, Layer: e.Layer.ID, Article: e.Article, Name: q.Name, What: what, Location: at.Location()}})
		}
	}
	addRule := func(e *model.Entry) {
		add(point{kind: kindRule, written: e.Node}, e, e.Node.KeyPos, "is never computed")
	}
	for _, c := range q.Cases {
		addRule(c.Outcome.Entry)
		add(point{kind: kindCase, written: c.Outcome.Node}, c.Outcome.Entry, c.Outcome.KeyPos, "the case "+c.Name+" never gives the result")
	}
	for _, f := range q.Formulas() {
		addRule(f.Entry)
		f.Root.Walk(func(n *expr.Node) {
			if !isCondition(n) {
				return
			}
			at, text := f.Inside(n.Start), expr.OneLine(f.Text, n)
			add(point{kind: kindCondition, written: f.Node, start: n.Start, end: n.End, outcome: true}, f.Entry, at, text+" is never true")
			add(point{kind: kindCondition, written: f.Node, start: n.Start, end: n.End}, f.Entry, at, text+" is never false")
			if isThreshold(n) {
				add(point{kind: kindThreshold, written: f.Node, start: n.Start, end: n.End}, f.Entry, at, text+" is never tried on its threshold")
			}
		})
	}
	return goals
}

// rowGoals lists the rows in which the layers under test have written a cell.
func (s *Survey) rowGoals(t *table.Table) []goal {
	article := model.ArticleOf(t.Cite)
	if article == "" {
		article = t.Cite
	}
	var goals []goal
	for _, row := range t.Rows {
		for i := range row.Cells {
			cell := &row.Cells[i]
			if p := rowPoint(cell); cell.Text != "" && s.testsLayer(cell.Layer) && (goals == nil || goals[len(goals)-1].point != p) {
				goals = append(goals, goal{p, Gap{Kind: kindRow, Layer: cell.Layer, Article: article, Name: "table." + t.Name,
					What: "the row " + row.Label() + " is never read", Location: p.row}})
			}
		}
	}
	return goals
}

// pointsReached gives what a step covers, with how far apart the sides of a comparison were. A rule
// that only says what it needs, or that does not apply, has not been computed.
func pointsReached(step *eval.Step, reach func(p point, apart float64)) {
	inapplicable := step.Source == eval.Computed && step.Applies != nil && len(step.Workings) == 1 && step.Held == nil
	computed := step.Outcome.Status != eval.Needs && !inapplicable
	if computed && step.Held != nil {
		reach(point{kind: kindRule, written: step.Held.Outcome.Entry.Node}, 0)
		reach(point{kind: kindCase, written: step.Held.Outcome.Node}, 0)
	}
	for _, w := range step.Workings {
		if computed {
			reach(point{kind: kindRule, written: w.Formula.Entry.Node}, 0)
		}
		for i, seen := range w.Seen {
			n := seen.Node
			if seen.Status != eval.HasValue || !isCondition(n) {
				continue
			}
			var apart float64
			if isThreshold(n) {
				left, right := sides(w, i)
				if number.Compare(left, right) == 0 {
					reach(point{kind: kindThreshold, written: w.Formula.Node, start: n.Start, end: n.End}, 0)
				} else {
					apart = min(math.Abs(left-right), math.MaxFloat64)
				}
			}
			reach(point{kind: kindCondition, written: w.Formula.Node, start: n.Start, end: n.End, outcome: seen.Number == 1}, apart)
		}
		for _, lookup := range w.Lookups {
			for _, read := range lookup.Reads {
				reach(rowPoint(&read.Row.Cells[read.Column]), 0)
			}
		}
	}
}

// sides gives the operands of the comparison that a working saw i-th.
func sides(w *eval.Working, i int) (left, right float64) {
	first := i - 1
	for w.Seen[first].Node != w.Seen[i].Node.Args[0] {
		first--
	}
	return w.Seen[first].Number, w.Seen[i-1].Number
}
