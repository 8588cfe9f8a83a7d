package grid

import (
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/source"
)

// measure notes the usual width of the first rows, and counts the columns that they fill, headed or not.
func (r *Reader) measure() int {
	counts, columns := map[int]int{}, r.header.extent()
	for _, row := range r.ahead {
		counts[row.width]++
		if more := counts[row.width] - counts[r.usualWidth]; more > 0 || more == 0 && row.width < r.usualWidth {
			r.usualWidth = row.width
		}
		if row.width == r.header.width {
			columns = max(columns, row.extent())
		}
	}
	if counts[r.header.width] > 0 {
		r.usualWidth = r.header.width
	}
	return columns
}

// fits reports that a row's cells surely stand under their headers. An empty cell too many may be the
// row's last, pushed out by a stray separator, so it is forgiven only if the other rows have it too.
func (r *Reader) fits(row *Row) bool {
	return row.fault == nil && (row.width == r.header.width ||
		row.width >= len(r.columns) && row.width <= max(r.usualWidth, r.header.width) && row.extent() <= len(r.columns))
}

// Check says why a row's cells cannot be trusted to stand under their headers. Its error is a
// source.Diagnostic. It is safe to call beside Next.
func (r *Reader) Check(row *Row) error {
	if r.fits(row) {
		return nil
	}
	return r.misfit(row)
}

func (r *Reader) misfit(row *Row) source.Diagnostic {
	if row.fault != nil {
		return *row.fault
	}
	if row.width < len(r.columns) {
		return row.Errorf(row.width, "bad_row", "the row has only %d of the header's %d cells", row.width, len(r.columns)).
			Hint("keep the separators around a blank cell")
	}
	d := row.Errorf(len(r.columns), "bad_row", "the row has %d cells, but the header has %d", row.width, len(r.columns))
	return d.Hint("put quotes around a cell that holds %s", strings.NewReplacer(",", "a comma", ";", "a semicolon", "\t", "a tab").Replace(string(r.Separator())))
}
