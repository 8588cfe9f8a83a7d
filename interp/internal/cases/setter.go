package cases

import (
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/unit"
)

// A Setter puts rows on one machine. It is not safe to share.
type Setter struct {
	*Binding
	// Blanks counts the blank cells of each quantity that Open bound.
	Blanks []int

	machine *eval.Machine
	first   int
	// parsed remembers the values of cells that are not plain numbers, by column. Most come again.
	parsed []map[spelling]model.Value
}

type spelling struct{ cell, province string }

// NewSetter takes a machine whose program has the binding's Varying among its own, from index first.
func (b *Binding) NewSetter(m *eval.Machine, first int) *Setter {
	s := &Setter{Binding: b, machine: m, first: first, Blanks: make([]int, len(b.reader.Roles))}
	for range b.columns {
		s.parsed = append(s.parsed, map[spelling]model.Value{})
	}
	return s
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
		if err := s.setCell(i, row); err != nil {
			c := &s.columns[i]
			faults = append(faults, row.Errorf(c.index, BadValue, "%s: %v", c.Target, err))
		}
	}
	if faults != nil {
		return faults
	}
	return nil
}

func (s *Setter) setCell(i int, row *Row) error {
	c := &s.columns[i]
	cell := source.Trim(row.Cells[c.index])
	if cell == "" {
		s.machine.Clear(s.first + i)
		s.Blanks[c.varying]++
		return nil
	}
	if cell[0] == TextMark[0] && StartsFormula(cell[1:]) {
		cell = cell[1:]
	}
	if c.convert != nil {
		if x, ok := unit.Plain(cell, s.reader.Decimal()); ok {
			return s.machine.SetNumber(s.first+i, c.convert(x))
		}
	} else if c.isPlace && c.province < 0 {
		s.machine.Set(s.first+i, model.Value{Text: cell})
		return nil
	}
	value, err := s.parse(i, spelling{cell, row.Cell(c.province)})
	if err == nil {
		s.machine.Set(s.first+i, value)
	}
	return err
}

func (s *Setter) parse(i int, written spelling) (value model.Value, err error) {
	const rememberedCells, rememberedSize = 1 << 14, 100
	value, known := s.parsed[i][written]
	if known {
		return value, nil
	}
	// The copies do not keep the block of text that the row was cut from.
	written = spelling{strings.Clone(written.cell), strings.Clone(written.province)}
	c := &s.columns[i]
	value, err = c.Parse(joinPlace(written.cell, written.province), c.unit, s.reader.Decimal())
	if err == nil && len(s.parsed[i])*len(s.columns) < rememberedCells && len(written.cell)+len(written.province) < rememberedSize {
		s.parsed[i][written] = value
	}
	return value, err
}
