// Package cases streams the rows of a sheet as cases for one or more codes.
//
// Package grid reads the file. Open matches its header to each code's quantities, once, and gives a
// Binding for each code. A caller compiles a request with the binding's Varying, and has each of its
// goroutines put rows on a machine with a Setter:
//
//	r, err := cases.Open(name, file, cases.Options{Codes: codes, Names: names})
//	program, err := eval.Compile(codes[0], eval.Request{Names: names, Varying: r.Bindings[0].Varying})
//	machine := program.NewMachine()
//	setter := r.Bindings[0].NewSetter(machine, 0)
//	row, err := r.Next()   // on one goroutine, until io.EOF
//	err = setter.Set(&row) // a bad row, if not nil; the others are still good
package cases

import (
	"io"
	"slices"

	"github.com/lintel-rules/lintel/interp/internal/grid"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// A Row is one case, as its cells.
type Row = grid.Row

// Options say what the rows are for.
type Options struct {
	// Codes are those that columns may name quantities of. One that only some of them know is fine.
	Codes []*model.Code
	// Names are the requested quantities, scopes and citations. A column that names one of those rules
	// gets a warning, and is usually not read, since it would stand in for the result.
	Names []string
	// Given are the names of the values that hold for all rows.
	Given []string
}

// A Reader gives rows. Only Next is unsafe to share.
type Reader struct {
	*grid.Reader
	// Bindings has one for each code.
	Bindings []*Binding
	// Warnings are about the header.
	Warnings source.Diagnostics
	// Roles has one for each column.
	Roles []Role
}

// A Role is what a column is for.
type Role int

// The roles.
const (
	// Other columns are not read.
	Other Role = iota
	// Numbers and Words are given to a code.
	Numbers
	Words
	// Earlier columns are not read either. They hold a requested result, or a batch's status.
	Earlier
)

// Open reads the header. Its errors are source.Diagnostics, located in name. The caller must Close it.
func Open(name string, file io.Reader, o Options) (*Reader, error) {
	g, err := grid.Open(name, file, grid.Options{Known: o.knows, Cases: true})
	if err != nil {
		return nil, err
	}
	r := &Reader{Reader: g, Roles: make([]Role, len(g.Columns()))}
	status := r.earlierStatus(o)
	var faults source.Diagnostics
	for _, code := range o.Codes {
		b := &Binding{reader: r, code: code, status: status}
		b.match(o, &faults)
		r.Bindings = append(r.Bindings, b)
	}
	r.warnOfNearMisses(o)
	r.Warnings = r.Warnings.Sorted()
	if !slices.Contains(r.Roles, Numbers) && !slices.Contains(r.Roles, Words) && faults == nil {
		faults = append(r.Warnings, g.Header().Errorf(0, "no_inputs", "no column gives an input of %s", o.Codes[0].Name).
			Hint("head each column with the name of an input; lintel show %s lists them", o.Codes[0].Name))
	}
	if err := faults.Err(); err != nil {
		_ = g.Close()
		return nil, err
	}
	return r, nil
}

func (o Options) knows(header string) bool {
	header, _ = cutGiven(header)
	return isPlaceHeader(header) || slices.ContainsFunc(o.Codes, func(code *model.Code) bool {
		_, ok := code.Find(header)
		return ok
	})
}

// Label names a row for a reader: by its place if it has one, else it is empty.
func (r *Reader) Label(row *Row) string {
	for _, b := range r.Bindings {
		for _, c := range b.columns {
			if c.isPlace {
				return joinPlace(row.Cell(c.index), row.Cell(c.province))
			}
		}
	}
	return ""
}
