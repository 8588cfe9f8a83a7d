package grid

// A Block is rows whose memory is used again by each Fill, which spares the garbage collector.
type Block struct {
	Rows  []Row
	cells []string
}

// Fill is Next for many rows. It stops at an error, or when they come to size bytes, with overhead
// bytes counted for each. The rows that the block held before must no longer be in use.
func (r *Reader) Fill(b *Block, size, overhead int) error {
	clear(b.Rows)
	b.Rows = b.Rows[:0]
	text, isText := r.rest.(*splitter)
	if isText {
		clear(b.cells)
		text.slab = b.cells[:0]
	}
	cells := 0
	for size > 0 {
		b.Rows = append(b.Rows, Row{})
		row := &b.Rows[len(b.Rows)-1]
		if isText && len(r.ahead) == 0 && r.err == nil && text.splitPlain(row) {
			r.fitToHeader(row)
		} else if err := r.read(row); err != nil {
			b.Rows = b.Rows[:len(b.Rows)-1]
			return err
		}
		const cellSize = 16
		size, cells = size-overhead-row.size()-cellSize*row.width, cells+row.width
	}
	if isText {
		if text.slab = nil; len(b.cells) < cells+slabSize {
			b.cells = make([]string, cells+2*slabSize)
		}
	}
	return nil
}

// size is about how many bytes the row's text takes.
func (r *Row) size() int {
	size := len(r.text)
	if size == 0 {
		for _, cell := range r.Cells {
			size += len(cell)
		}
	}
	return size
}
