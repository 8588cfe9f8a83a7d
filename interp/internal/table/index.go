package table

import (
	"cmp"
	"slices"
	"sync"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// A branch is the part of a table that is left once the keys above it are fixed.
type branch struct {
	forks  []fork          // of a numeric key, in order
	byText map[int]*branch // of a text key, by its index in the axis
	row    *Row            // below the last key; in the across branch, column stands in its place
	column int
}

type fork struct {
	Key
	next *branch
	// missing is a key that other rows have between this one and the next.
	missing *Key
	at      source.Location
}

func (b *builder) index() {
	for k, axis := range b.Axes {
		keys := b.Headers
		if k < len(b.Keys) {
			keys = make([]Key, len(b.Rows))
			for i, row := range b.Rows {
				keys[i] = row.Keys[k]
			}
			b.order = append(b.order, k)
		}
		axis.index(keys)
	}
	rank := func(k int) int {
		switch {
		case b.Axes[k].Linear:
			return 2
		case b.Axes[k].Type == expr.Number:
			return 1
		}
		return 0
	}
	slices.SortStableFunc(b.order, func(j, k int) int { return cmp.Compare(rank(j), rank(k)) })
	b.root = b.grow(b.Rows, 0)
	if b.Across != "" {
		b.across = &branch{}
		axis := b.Axes[len(b.Keys)]
		for column, key := range b.Headers {
			b.across.attach(axis, key, &branch{column: column}, b.headersAt[column])
		}
		b.sortForks(b.across, axis)
	}
}

func (a *Axis) index(keys []Key) {
	a.byText = make(map[string]int, len(keys))
	for _, key := range keys {
		if _, seen := a.byText[key.Identity]; !seen {
			a.byText[key.Identity], a.Keys = len(a.Keys), append(a.Keys, key)
		}
	}
	if a.Type == expr.Number {
		slices.SortFunc(a.Keys, compareKeys)
		return
	}
	a.speller = sync.OnceValue(func() source.Speller {
		speller := source.NewSpeller(a.texts())
		if a.Place { // a name further off is likely another town, as Oshawa is to Ottawa
			speller.Slips = 1
		}
		return speller
	})
	// The printed spellings are indexed too, so that the usual look-up folds nothing.
	for i, key := range a.Keys {
		a.byText[key.Text] = i
		if a.Place {
			bare := source.Fold(key.Location)
			if _, taken := a.byText[bare]; taken {
				i = ambiguous
			}
			a.byText[bare] = i
		}
	}
	for _, key := range a.Keys {
		if a.Place {
			a.byText[key.Location] = a.byText[source.Fold(key.Location)]
		}
	}
}

func (b *builder) grow(rows []*Row, depth int) *branch {
	if depth == len(b.order) {
		return &branch{row: rows[0]}
	}
	k := b.order[depth]
	groups := map[string][]*Row{}
	for _, row := range rows {
		groups[row.Keys[k].Identity] = append(groups[row.Keys[k].Identity], row)
	}
	here := &branch{}
	for _, group := range groups {
		here.attach(b.Axes[k], group[0].Keys[k], b.grow(group, depth+1), group[0].At)
	}
	b.sortForks(here, b.Axes[k])
	return here
}

func (br *branch) attach(axis *Axis, key Key, next *branch, at source.Location) {
	if axis.Type == expr.Number {
		br.forks = append(br.forks, fork{Key: key, next: next, at: at})
		return
	}
	if br.byText == nil {
		br.byText = map[int]*branch{}
	}
	br.byText[axis.byText[key.Identity]] = next
}

// sortForks orders numeric keys, refuses those that overlap, and notes the rows missing between them.
func (b *builder) sortForks(br *branch, axis *Axis) {
	slices.SortFunc(br.forks, func(x, y fork) int { return compareKeys(x.Key, y.Key) })
	for i := 1; i < len(br.forks); i++ {
		low, high := &br.forks[i-1], &br.forks[i]
		if !low.before(&high.Key) {
			if low.at.File != b.Base.GridName { // blame the patch
				low, high = high, low
			}
			b.faults.Add(high.at.Errorf("overlap", "the keys %s and %s of %s overlap in table %s", low.Text, high.Text, axis.Name, b.Name).
				Hint("the other is at %s", low.at))
			return
		}
		j, _ := slices.BinarySearchFunc(axis.Keys, low.Key, compareKeys)
		for ; axis.Linear && low.missing == nil && compareKeys(axis.Keys[j], high.Key) < 0; j++ {
			if low.before(&axis.Keys[j]) && axis.Keys[j].before(&high.Key) {
				low.missing = &axis.Keys[j]
			}
		}
	}
}
