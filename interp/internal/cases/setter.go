package cases

import (
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// A Setter puts rows on one machine. It is not safe to share.
type Setter struct {
	*Binding
	machine *eval.Machine
	first   int
	blanks  []int
	// places remembers locations that were joined to their provinces.
	places map[[2]string]string
}

// NewSetter takes a machine whose program has the binding's Varying among its own, from index first.
func (b *Binding) NewSetter(m *eval.Machine, first int) *Setter {
	return &Setter{Binding: b, machine: m, first: first, blanks: make([]int, len(b.columns)), places: map[[2]string]string{}}
}

// Set gives the machine a row's values. A blank cell is not given. An error is source.Diagnostics of
// the kind BadValue, one for each cell that is refused, or else says that the row has the wrong shape;
// the machine must not be read after it.
func (s *Setter) Set(row *Row) error {
	if err := s.reader.Check(row); err != nil {
		return err
	}
	if s.status >= 0 && strings.HasPrefix(row.Cell(s.status), BadRow) {
		// Writing it out gave it the right number of cells, but did not put them in their places.
		return row.Errorf(s.status, BadRow, "an earlier batch found this row's cells out of place").Hint("mend them, and clear the earlier status")
	}
	var faults source.Diagnostics
	for i := range s.columns {
		c := &s.columns[i]
		cell := row.Cell(c.index)
		if cell == "" {
			s.machine.Clear(s.first + i)
			s.blanks[i]++
		} else if value, err := s.parse(c, cell, row); err != nil {
			faults = append(faults, row.Errorf(c.index, BadValue, "%s: %v", c.Target, err))
		} else {
			s.machine.Set(s.first+i, value)
		}
	}
	if faults != nil {
		return faults
	}
	return nil
}

// TakeBlanks adds to counts the blank cells of each of Varying, since it was last called.
func (s *Setter) TakeBlanks(counts []int) {
	for i, n := range s.blanks {
		counts[i] += n
	}
	clear(s.blanks)
}

func (s *Setter) parse(c *column, cell string, row *Row) (model.Value, error) {
	if cell[0] == TextMark[0] && StartsFormula(cell[1:]) {
		cell = cell[1:]
	}
	if c.province < 0 {
		return c.Parse(cell, c.unit, s.reader.Decimal())
	}
	const remembered = 1 << 12
	province := row.Cell(c.province)
	place, ok := s.places[[2]string{cell, province}]
	if !ok {
		// The copies do not keep the block of text that the row was cut from.
		place = strings.Clone(joinPlace(cell, province))
		if len(s.places) < remembered && len(place) < remembered {
			s.places[[2]string{strings.Clone(cell), strings.Clone(province)}] = place
		}
	}
	return model.Value{Text: place}, nil
}
