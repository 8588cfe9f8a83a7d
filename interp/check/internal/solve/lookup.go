package solve

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/number"
	"github.com/lintel-rules/lintel/interp/internal/table"
)

// mostProbes bounds the look-ups that are made to find one image.
const mostProbes = 200

// A grid is one column of a table, read for its value or for whether the arguments are outside it.
type grid struct {
	*table.Table
	graph   *Graph
	column  int
	types   []expr.Type
	outside bool
	// edges has, for each numeric axis, the numbers that are taken for each end of a key, in order.
	edges [][]Set
	all   Set
}

type gridKey struct {
	base *table.Source
	// reading tells apart the patches, columns and argument types.
	reading string
}

// Lookup reads a table. It gives the value, and the condition that the arguments are beyond the keys,
// or have no row.
func (g *Graph) Lookup(t *table.Table, column int, types []expr.Type, args []*Term) (value, outside *Term) {
	term := func(outside bool) *Term {
		key := gridKey{t.Base, fmt.Sprintf("%q %d %d %t", t.Layers(), column, types, outside)}
		if g.grids[key] == nil {
			g.grids[key] = newGrid(g, t, column, types, outside)
		}
		text := !outside && t.Columns[max(column, 0)].Type != expr.Number
		return g.intern(Term{op: lookup, grid: g.grids[key], args: args, Excerpt: t.Excerpt, whole: outside || text, images: map[operands]Set{}})
	}
	if t.Excerpt {
		return term(false), g.False
	}
	return term(false), g.Is(term(true), Point(1))
}

func newGrid(g *Graph, t *table.Table, column int, types []expr.Type, outside bool) *grid {
	gr := &grid{Table: t, graph: g, column: column, types: types, outside: outside, all: Only(Fault)}
	for _, axis := range t.Axes {
		var edges []float64
		for _, key := range axis.Keys {
			if axis.Type == expr.Number {
				edges = append(edges, key.Low, key.High)
			} else {
				g.TextID(key.Text)
			}
		}
		edges = slices.DeleteFunc(edges, func(x float64) bool { return math.IsInf(x, 0) })
		slices.Sort(edges)
		var sets []Set
		for _, edge := range slices.Compact(edges) {
			sets = append(sets, Equal(edge))
		}
		gr.edges = append(gr.edges, sets)
	}
	for _, row := range t.Rows {
		for i, cell := range row.Cells {
			if i == column || t.Across != "" {
				gr.all = gr.all.hull(gr.outcome(cell.Kind, cell.Number))
			}
		}
	}
	if outside {
		gr.all = Between(0, 1)
	}
	return gr
}

func (gr *grid) outcome(kind table.Kind, x float64) Set {
	switch {
	case gr.outside:
		return truths(kind != table.Outside, kind == table.Outside)
	case kind == table.Refer:
		return Only(Refer)
	case kind == table.NotApplicable:
		return Only(NotApplicable)
	case kind != table.Value:
		return Only(Fault)
	case gr.Columns[max(gr.column, 0)].Type == expr.Text:
		return Point(gr.graph.TextID(gr.Texts[int(x)]))
	}
	return Point(x)
}

// image looks up every corner of every cell that the arguments reach, since an interpolation has its
// extremes there.
func (gr *grid) image(t *Term, args *operands) Set {
	key, probes, count := operands{}, make([][]float64, len(t.args)), 1
	for i := range t.args {
		key[i] = args[i].numbers()
	}
	if known, ok := t.images[key]; ok {
		return known
	}
	for i, arg := range t.args {
		probes[i] = gr.probes(i, arg, args[i])
		if count *= len(probes[i]); probes[i] == nil || count > mostProbes {
			return gr.all
		}
	}
	var reader table.Reader
	result, keys := Only(0), make([]table.Arg, len(probes))
	for n := range count {
		for i, values := range probes {
			keys[i], n = gr.key(i, values[n%len(values)]), n/len(values)
		}
		if x, ok := reader.Lookup(gr.Table, gr.column, keys); ok {
			result = result.hull(gr.outcome(table.Value, x))
		} else if gr.outside && gr.LacksRow(reader.Miss) {
			result = result.hull(Point(1))
		} else {
			result = result.hull(gr.outcome(reader.Miss.Kind, 0))
		}
	}
	if len(gr.Linear) > 0 && !t.whole {
		result = padded(result).intersect(gr.all)
	}
	t.images[key] = result
	return result
}

// probes lists the values of an argument that stand for all of a set. It is nil if they are too many.
func (gr *grid) probes(axis int, arg *Term, s Set) []float64 {
	var values []float64
	switch {
	case arg.points != nil:
		return between(arg.points, s)
	case s.Low == s.High:
		return []float64{s.Low}
	case gr.Axes[axis].Place && s.High == mostTexts && s.Low == 0: // any other text is no place, or another spelling of one of these
		values = []float64{s.High}
		for _, key := range gr.Axes[axis].Keys {
			values = append(values, gr.graph.TextID(key.Text))
		}
		return values
	case gr.types[axis] != expr.Number:
		for x := math.Ceil(s.Low); x <= s.High && s.High-s.Low < mostProbes; x++ {
			values = append(values, x)
		}
		return values
	}
	values = []float64{s.Low, s.High}
	for _, at := range gr.edges[axis] {
		edge := number.Snap(at.Low)
		beside := []float64{at.Below().High, edge, at.Above().Low}
		if arg.whole {
			beside = []float64{math.Ceil(edge) - 1, math.Round(edge), math.Floor(edge) + 1}
		}
		values = append(values, between(beside, s)...)
	}
	slices.Sort(values)
	return slices.Compact(values)
}

func (gr *grid) key(axis int, x float64) table.Arg {
	switch gr.types[axis] {
	case expr.Text:
		return table.Arg{Text: gr.graph.Text(x)}
	case expr.Bool:
		return table.Arg{Text: strconv.FormatBool(x == 1)}
	default:
		return table.Arg{Number: x}
	}
}

// divide gives a key of the table at which to cut an argument's set, if there is one.
func (gr *grid) divide(axis int, arg *Term, s Set) (Set, bool) {
	if gr.types[axis] != expr.Number {
		return Between(-inf, middle(s)), s.Low < s.High && (arg.points != nil || gr.types[axis] == expr.Bool || !gr.Axes[axis].Place)
	}
	var cuts []Set
	for _, at := range gr.edges[axis] {
		if s.meets(at) && !s.numbers().within(at) {
			cuts = append(cuts, at)
		}
	}
	if cuts == nil {
		return Set{}, false
	}
	return cuts[len(cuts)/2], true
}
