package change

import (
	"bytes"
	"maps"
	"os"
	"path"
	"slices"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/table"
)

// Pinned says what Pin recorded.
type Pinned struct {
	Layer string `json:"layer"`
	// Base is the code that the layer builds on.
	Base string `json:"base"`
	File string `json:"file"`
	// Amended names the quantities and tables whose base text is in the file.
	Amended []string `json:"amended"`
	// Moved names those of them that an earlier pin had otherwise.
	Moved []string `json:"moved"`
	// Reads counts the other provisions of the base that the layer's rules lead to.
	Reads int `json:"reads"`
	// Unchanged is true if the file already said all this.
	Unchanged bool `json:"unchanged"`
}

// Pin records, in a layer's folder, the base that it stands on as of a date that may be empty. It
// replaces the layer's earlier pins, and touches no other file. The layer must load.
func Pin(library *interp.Library, layer, on string) (*Pinned, error) {
	lib := (*model.LibraryHandle)(library).Model()
	l, err := findOverlay(lib, layer)
	if err != nil {
		return nil, err
	}
	if l.Root.Dir == "" {
		return nil, layerArgument(layer).Errorf("read_only", "%s ships inside Lintel, and cannot be written to", l.ID).
			Hint("name the folder that has your own rules/%s with --lib, or start a layer with lintel new", l.ID)
	}
	base, err := lib.Under(l, l.Base(), on)
	if err != nil {
		return nil, err
	}
	code, ds := base.Carrying([]*model.Layer{l})
	if err := ds.Err(); err != nil {
		return nil, err
	}
	p := &Pinned{Layer: l.ID, Base: l.Base(), File: l.Root.Path(model.RulesFolder, path.Join(l.ID, model.PinsFile)), Amended: []string{}, Moved: []string{}}
	text := p.record(l, base, code)
	if earlier, err := os.ReadFile(p.File); err == nil && bytes.Equal(earlier, text) {
		p.Unchanged = true
		return p, nil
	}
	if err := replaceFile(p.File, text); err != nil {
		return nil, err
	}
	return p, nil
}

func layerArgument(id string) source.Pos { return (&source.File{Name: "layer", Text: id}).At(0) }

// findOverlay finds a layer whose files can be read, and that builds on another.
func findOverlay(lib *model.Library, id string) (*model.Layer, error) {
	l := lib.Layer(id)
	if l == nil {
		return nil, layerArgument(id).Errorf("unknown_layer", "there is no layer %q", source.Shorten(id)).
			Hint("the layers are %s; --lib DIR adds more", source.Join(lib.IDs(), "and")).Suggest(id, lib.IDs())
	}
	if err := slices.Concat(l.Faults, l.Content().Faults).Err(); err != nil {
		return nil, err
	}
	if len(l.BuildsOn) == 0 {
		return nil, layerArgument(id).Errorf("no_base", "%s builds on no other layer, so it has no base", id)
	}
	return l, nil
}

func (p *Pinned) record(l *model.Layer, base, code *model.Code) []byte {
	earlier := pinsOf(l)
	w := newPinsWriter()
	note := func(name string, moved bool) {
		if p.Amended = append(p.Amended, name); moved {
			p.Moved = append(p.Moved, name)
		}
	}
	for _, e := range l.Content().Entries {
		if q := base.Quantity(e.Name); q != nil {
			w.quantity(q)
			note(e.Name, earlier.Quantities[e.Name] != nil && len(draftDifferences(earlier.Quantities[e.Name], q.Draft)) > 0)
		}
	}
	for _, s := range l.Content().Tables {
		found := code.TableBelow(l, s.Name)
		if found == nil {
			continue
		}
		if s.Change == table.Patch {
			left, _ := code.Table(s.Name) // the code has loaded
			rows, absent := patchedRows(found, left, l.ID)
			w.table(found, rows, absent, false)
		} else {
			w.table(found, found.Rows, nil, true)
		}
		pinned, ok := earlier.Tables[s.Name]
		note(tablePrefix+s.Name, ok && pinned.Compare(found).Differs())
	}
	reads := baseReads(l, base, code)
	p.Reads = len(reads)
	return w.finish(reads)
}

// pinsOf gives empty pins for a layer that has none.
func pinsOf(l *model.Layer) *model.Pins {
	if pins := l.Content().Pins; pins != nil {
		return pins
	}
	return &model.Pins{}
}

// patchedRows lists the rows that a layer's patch writes or removes, as it found them, and the keys of those that it adds.
func patchedRows(found, left *table.Table, layer string) (rows, absent []*table.Row) {
	for _, row := range table.Compare(found, left).Rows {
		switch {
		case row.Before == nil:
			absent = append(absent, &table.Row{Keys: row.After.Keys})
		case row.After == nil, slices.ContainsFunc(row.After.Cells, func(cell table.Cell) bool { return cell.Layer == layer }):
			rows = append(rows, row.Before)
		}
	}
	return rows, absent
}

// baseReads has a digest of all in the base that a layer's rules lead to, whatever `with` replaces.
func baseReads(l *model.Layer, base, code *model.Code) map[string]string {
	readings := map[reading]bool{}
	for _, e := range l.Content().Entries {
		if q := code.Quantity(e.Name); q != nil {
			maps.Copy(readings, allReadings(code, q))
		}
	}
	digests := map[string]string{}
	for read := range readings {
		amended := slices.ContainsFunc(l.Content().Entries, func(e *model.Entry) bool { return e.Name == read.String() })
		if digest := read.digest(base); digest != "" && !amended {
			digests[read.String()] = digest
		}
	}
	return digests
}
