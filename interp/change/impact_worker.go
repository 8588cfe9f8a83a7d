package change

import (
	"slices"
	"strconv"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/cases"
	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// A caseRef is enough to name a case later, which is done for few.
type caseRef struct {
	pass *studyPass
	row  *sheetRow
	// index is among the cases of the row.
	index int
}

// A passWorker runs cases of one pass on one goroutine.
type passWorker struct {
	plan     *studyPlan
	machines []*eval.Machine
	setters  []*cases.Setter
	tallies  []*resultTally
	// entries has the current entry of each dimension.
	entries []int
	// caseRef, province and badRow are of the current case.
	caseRef
	province int
	badRow   error
	// provinces remembers those of the places that rows name.
	provinces map[string]int
	_         [64]byte // the next worker's fields are on another cache line
}

func (p *studyPlan) newWorker(pass *studyPass) *passWorker {
	return &passWorker{plan: p, caseRef: caseRef{pass: pass}, entries: make([]int, len(pass.dims), len(pass.dims)+16), provinces: map[string]int{}}
}

// start is left to the worker's own goroutine, so that what it writes lies apart from what others do.
func (w *passWorker) start() {
	for _, program := range w.pass.programs {
		m := program.NewMachine()
		if w.machines = append(w.machines, m); program.binding != nil {
			w.setters = append(w.setters, program.binding.NewSetter(m, 0))
		}
	}
	for _, r := range w.pass.results {
		w.tallies = append(w.tallies, newResultTally(r, len(w.pass.places.provinces)))
	}
}

// run takes the cases from one number up to another, counted from the start of the block.
func (w *passWorker) run(block []*sheetRow, from, to int, rows []CaseRow) {
	if w.machines == nil {
		w.start()
	}
	pass := w.pass
	row := from / pass.size
	w.index = from % pass.size
	w.setRow(block[row])
	for d, rest := len(pass.dims)-1, w.index; d >= 0; d-- {
		size := len(pass.dims[d].labels)
		w.setEntry(d, rest%size)
		rest /= size
	}
	for at := from; ; {
		if len(rows) == 0 {
			for i, r := range pass.results {
				w.compare(r, w.tallies[i])
			}
		} else {
			rows = w.describe(rows)
		}
		if at++; at == to {
			return
		}
		if w.index++; !w.turn() {
			row++
			w.index = 0
			w.setRow(block[row])
		}
	}
}

// turn steps the odometer, and reports whether it has not come full circle.
func (w *passWorker) turn() bool {
	for d := len(w.entries) - 1; d >= 0; d-- {
		if next := w.entries[d] + 1; next < len(w.pass.dims[d].labels) {
			w.setEntry(d, next)
			return true
		}
		w.setEntry(d, 0)
	}
	return false
}

func (w *passWorker) setEntry(d, entry int) {
	w.entries[d] = entry
	if provinces := w.pass.dims[d].provinces; provinces != nil {
		w.province = provinces[entry]
	}
	for i, m := range w.machines {
		for _, feed := range w.pass.programs[i].feeds[d] {
			if cell := &feed.cells[entry]; cell.given {
				m.Set(feed.varying, cell.value)
			} else {
				m.Clear(feed.varying)
			}
		}
	}
}

// place gives the current entry among all the places, which are nil unless they are a dimension.
func (w *passWorker) place() (entry int, all []string) {
	if last := len(w.entries) - 1; last >= 0 && w.pass.dims[last].provinces != nil {
		return w.entries[last], w.pass.dims[last].labels
	}
	return 0, nil
}

func (w *passWorker) setRow(row *sheetRow) {
	if w.row = row; row == nil {
		return
	}
	w.badRow = nil
	for _, setter := range w.setters { // a provision alone reads a cell as the old code does, or as the new
		if err := setter.Set(&row.Row); err != nil && w.badRow == nil {
			w.badRow = err
		}
	}
	if _, all := w.place(); all != nil {
		return
	}
	place := w.plan.sheet.Label(&row.Row)
	province, known := w.provinces[place]
	if !known {
		if _, province = w.pass.places.find(place); len(w.provinces) < sheetBlock {
			w.provinces[strings.Clone(place)] = province
		}
	}
	w.province = province
}

// label names a case by its place, then its archetype and grid point, then its row.
func (p *studyPlan) label(c caseRef) string {
	var parts []string
	rest := c.index
	for _, d := range slices.Backward(c.pass.dims) {
		at := 0
		if d.name != placesExtent && len(parts) > 0 && c.pass.dims[len(c.pass.dims)-1].name == placesExtent {
			at = 1
		}
		parts = slices.Insert(parts, at, d.labels[rest%len(d.labels)])
		rest /= len(d.labels)
	}
	if c.row != nil {
		place, _ := c.pass.places.find(p.sheet.Label(&c.row.Row))
		row := "row " + strconv.Itoa(c.row.Line)
		if i := slices.Index(p.sheet.Roles, cases.Other); i == 0 && c.row.Cell(0) != "" { // a first column that is no input names the row
			row += ": " + source.Shorten(c.row.Cell(0))
		}
		parts = slices.Concat([]string{place}, parts, []string{row})
	}
	switch parts = slices.DeleteFunc(parts, func(part string) bool { return part == "" }); len(parts) {
	case 0:
		return "the case given"
	case 1:
		return parts[0]
	}
	return parts[0] + " (" + strings.Join(parts[1:], ", ") + ")"
}
