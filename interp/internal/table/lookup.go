package table

import (
	"math"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/number"
)

// An Arg is one argument of a look-up: a Number for a numeric key, else a Text.
type Arg struct {
	Number float64
	Text   string
}

// A Miss says why a look-up has no value. It is cheap to make; Explain words it.
type Miss struct {
	Kind Kind
	// Either a cell was reached,
	row    *Row
	column int
	// or an argument has no key.
	axis    int
	arg     Arg
	missing *Key    // the row that an interpolation lacks
	among   *branch // the numeric keys that were tried
	// unbounded marks an interpolation towards a cell that has no limit.
	unbounded bool
}

// LacksRow reports a miss for want of a row, not of a place or of a figure in a cell.
func (t *Table) LacksRow(m Miss) bool {
	return m.Kind == NoData && m.row == nil && !m.unbounded && !t.Axes[m.axis].Place
}

// A Read is a cell that a look-up read, and its share of the result.
type Read struct {
	Row    *Row
	Column int
	Weight float64
}

// A Reader looks values up. It is not safe to share. It allocates only to keep Reads, and to fold a
// text that is spelt neither as printed nor in plain lower case.
type Reader struct {
	// Miss is set when Lookup fails.
	Miss Miss
	// KeepReads has Lookup list its cells in Reads.
	KeepReads bool
	Reads     []Read

	table  *Table
	column int
	args   []Arg
	// last is the latest step by a text key. A case often reads several columns of one row.
	last struct {
		from, to *branch
		text     string
	}
}

// Lookup reads a column, which is ignored if the table has an across key. The args, one for each
// axis, must be of the axes' types.
func (r *Reader) Lookup(t *Table, column int, args []Arg) (float64, bool) {
	r.table, r.column, r.args, r.Reads = t, column, args, nil
	return r.descend(t.root, 0, nil, 1)
}

// descend fixes the key at one depth. Below the last key, row is the row that was reached.
func (r *Reader) descend(br *branch, depth int, row *Row, weight float64) (float64, bool) {
	t := r.table
	k := len(t.order)
	switch {
	case depth < k:
		k = t.order[depth]
	case depth > k:
		return r.read(row, br.column, weight)
	case t.across == nil:
		return r.read(br.row, r.column, weight)
	default:
		row, br = br.row, t.across
	}
	axis := t.Axes[k]
	if axis.Type != expr.Number {
		if r.last.from == br && r.last.text == r.args[k].Text {
			return r.descend(r.last.to, depth+1, row, weight)
		}
		index, known := axis.find(r.args[k].Text)
		if next := br.byText[index]; known && next != nil {
			r.last.from, r.last.to, r.last.text = br, next, r.args[k].Text
			return r.descend(next, depth+1, row, weight)
		} else if index == ambiguous {
			r.Miss = Miss{Kind: Ambiguous, axis: k, arg: r.args[k]}
			return 0, false
		}
		return r.lacks(k, known || axis.Place)
	}
	x := min(number.Snap(r.args[k].Number), math.MaxFloat64) // "unlimited" is within x >= 5
	if math.IsNaN(x) {
		return r.lacks(k, false)
	}
	low, high := 0, len(br.forks)
	for low < high {
		switch middle := (low + high) / 2; br.forks[middle].Side(x) {
		case 0:
			return r.descend(br.forks[middle].next, depth+1, row, weight)
		case 1:
			low = middle + 1
		default:
			high = middle
		}
	}
	if !axis.Linear || low == 0 || low == len(br.forks) {
		// Groups of stepped rows may end at different keys. Any other key that only this group lacks is a row left out.
		r.lacks(k, (axis.Linear || low > 0 && low < len(br.forks)) && axis.covers(x))
		r.Miss.among = br
		return 0, false
	}
	return r.interpolate(&br.forks[low-1], &br.forks[low], k, depth+1, row, weight)
}

func (r *Reader) interpolate(below, beyond *fork, k, depth int, row *Row, weight float64) (float64, bool) {
	if below.missing != nil {
		r.Miss = Miss{Kind: NoData, axis: k, arg: r.args[k], missing: below.missing}
		return 0, false
	}
	if beyond.Low == below.High { // two open ends leave out just this number
		return r.lacks(k, false)
	}
	share := (r.args[k].Number - below.High) / (beyond.Low - below.High)
	a, hasA := r.descend(below.next, depth, row, weight*(1-share))
	first := r.Miss
	b, hasB := r.descend(beyond.next, depth, row, weight*share)
	switch {
	case !hasA && (hasB || first.Kind == Refer || first.Kind == NotApplicable && r.Miss.Kind != Refer):
		r.Miss = first
	case !hasA || !hasB:
	case a == b:
		return a, true
	case math.IsInf(a, 0) || math.IsInf(b, 0) || r.table.across == nil && r.table.Columns[r.column].Type != expr.Number:
		r.Miss = Miss{Kind: NoData, axis: k, arg: r.args[k], unbounded: true}
	default:
		return a + (b-a)*share, true
	}
	return 0, false
}

func (r *Reader) read(row *Row, column int, weight float64) (float64, bool) {
	if r.KeepReads {
		r.Reads = append(r.Reads, Read{row, column, weight})
	}
	cell := &row.Cells[column]
	if cell.Kind != Value {
		r.Miss = Miss{Kind: cell.Kind, row: row, column: column}
	}
	return cell.Number, cell.Kind == Value
}

// lacks fails for want of a key. That is missing data if the table should have it, else outside.
func (r *Reader) lacks(k int, expected bool) (float64, bool) {
	if r.Miss = (Miss{Kind: Outside, axis: k, arg: r.args[k]}); expected || r.table.Excerpt {
		r.Miss.Kind = NoData
	}
	return 0, false
}

func (a *Axis) find(text string) (int, bool) {
	if index, ok := a.byText[text]; ok {
		return index, true
	}
	folded := foldKey(text)
	index, ok := a.byText[folded]
	if cut := strings.LastIndexAny(folded, ", "); !ok && a.Place && cut > 0 { // "Richmond,BC" and "Richmond BC"
		index, ok = a.byText[strings.TrimRight(folded[:cut], ", ")+", "+folded[cut+1:]]
	}
	return index, ok
}

// covers reports whether any row has a key for x or, on an interpolated axis, keys either side of it.
func (a *Axis) covers(x float64) bool {
	var below, beyond bool
	for i := range a.Keys {
		side := a.Keys[i].Side(x)
		if side == 0 {
			return true
		}
		below, beyond = below || side > 0, beyond || side < 0
	}
	return a.Linear && below && beyond
}
