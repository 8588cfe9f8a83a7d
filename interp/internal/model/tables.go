package model

import (
	"bytes"
	"io"
	"maps"
	"path"
	"slices"
	"sync"

	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/table"
)

func isGrid(name string) bool {
	return hasExtension(name, ".csv") || hasExtension(name, ".tsv") || hasExtension(name, ".xlsx")
}

// A found is a table file in the first library that has it.
type found struct {
	root int
	name string
}

func (c *Content) readTables(lib *Library, l *Layer) {
	descriptions, grids := map[string]found{}, map[string]found{}
	for i, root := range lib.Roots {
		for _, name := range root.Files(TablesFolder, l.ID, &c.Faults) {
			at := source.Location{File: root.Path(TablesFolder, name)}
			files := grids
			if hasExtension(name, ".toml") {
				files = descriptions
			} else if !isGrid(name) {
				if isGrid(stem(name)) || hasExtension(name, ".xls") || hasExtension(name, ".ods") {
					c.Faults.Add(at.Errorf("unused_file", "this file is not read: a table is .csv, .tsv or .xlsx").AsWarning())
				}
				continue
			}
			if first, taken := files[stem(name)]; !taken {
				files[stem(name)] = found{i, name}
			} else if first.root == i {
				c.Faults.Add(at.Errorf("bad_table", "this table is here twice, also as %s", path.Base(first.name)).Hint("keep one"))
			}
		}
	}
	stems := slices.Sorted(maps.Keys(descriptions))
	for _, name := range stems {
		c.readTable(lib, l, descriptions[name], grids[name])
	}
	for name, grid := range grids {
		if _, described := descriptions[name]; !described {
			at := source.Location{File: lib.Roots[grid.root].Path(TablesFolder, grid.name)}
			c.Faults.Add(at.Errorf("unused_file", "this file is not read: %s has no table of that name", l.ID).
				Hint("describe it in %s.toml", path.Base(name)).Suggest(name, stems).AsWarning())
		}
	}
}

func (c *Content) readTable(lib *Library, l *Layer, description, grid found) {
	root := lib.Roots[description.root]
	c.Shipped = c.Shipped && root.Dir == ""
	node, err := root.ReadTOML(TablesFolder, description.name)
	var s *table.Source
	if err == nil {
		s, err = table.ParseSource(node)
	}
	if err != nil {
		c.Faults.Add(err)
		return
	}
	s.Layer, s.Path = l.ID, path.Join(TablesFolder, stem(description.name)+".csv")
	at := s.Node.Get("name").Pos
	if i := slices.IndexFunc(c.Tables, func(other *table.Source) bool { return other.Name == s.Name }); i >= 0 {
		c.Faults.Add(at.Errorf("redefined", "this layer has table %s twice", s.Name).Hint("the other is at %s", c.Tables[i].Node.Get("name").Pos))
		return
	}
	switch {
	case grid.name != "":
		root = lib.Roots[grid.root]
		s.GridName, s.Plugged = root.Path(TablesFolder, grid.name), grid.root < description.root
		s.Grid, err = root.readGrid(grid.name)
		c.Faults.Add(err)
	case s.Change == table.Define, s.Change == table.Replace, s.Change == table.Patch && len(s.Node.Children) == 2:
		c.Faults.Add(at.Errorf("bad_table", "table %s has no file of rows", s.Name).Hint("put them in %s", s.Path))
	}
	c.Tables = append(c.Tables, s)
}

func (r Root) readGrid(name string) ([]byte, error) {
	f, err := r.open(TablesFolder, name)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	raw, err := io.ReadAll(io.LimitReader(f, source.MaxFileSize+1))
	if err != nil {
		return nil, source.Unreadable(r.Path(TablesFolder, name), err)
	}
	if len(raw) > source.MaxFileSize {
		return nil, source.Location{File: r.Path(TablesFolder, name)}.Errorf("limit", "the file is larger than the limit of %d MiB", source.MaxFileSize>>20)
	}
	return raw, nil
}

// A stackedTable is built when it is first read.
type stackedTable struct {
	// base repeals the table, or gives it.
	base  *table.Source
	build func() (*table.Table, source.Diagnostics)
}

// mergeTable stacks all that the layers say of one table. It gives nil if none defines it.
func (s *Stack) mergeTable(sources []*table.Source, names []string, ds *source.Diagnostics) *stackedTable {
	above := func(upper, lower string) bool { return s.Above(s.layer(upper), s.layer(lower)) }
	var base *table.Source
	var patches []*table.Source
	for i, src := range sources {
		var found []*table.Source
		for _, earlier := range sources[:i] {
			if !above(src.Layer, earlier.Layer) {
				ds.Add(tableConflict(earlier, src, sources[i+1:], above))
			} else if earlier.Change != table.Patch {
				found = append(keep(found, func(lower *table.Source) bool { return !above(earlier.Layer, lower.Layer) }), earlier)
			}
		}
		var below *table.Source
		for _, other := range found { // where one layer repeals it and another does not, either may be taken up
			if below == nil || (other.Change == table.Repeal) == (src.Change == table.Define) {
				below = other
			}
		}
		at := src.Node.Get("name").Pos
		switch exists := below != nil && below.Change != table.Repeal; {
		case src.Change == table.Define && exists:
			ds.Add(at.Errorf("redefined", "table %s is already defined, in %s", src.Name, below.Layer).Hint("add replace = true or patch = true"))
		case src.Change != table.Define && below == nil:
			ds.Add(at.Errorf("unknown_name", "there is no table %s to change", src.Name).Suggest(src.Name, names))
		case src.Change != table.Define && !exists:
			ds.Add(at.Errorf("repealed", "table %s cannot be changed: %s repealed it", src.Name, below.Layer))
		case src.Change == table.Patch:
			patches = append(patches, src)
		default:
			base, patches = src, nil
		}
	}
	if base == nil {
		return nil
	}
	return &stackedTable{base, sync.OnceValues(func() (*table.Table, source.Diagnostics) { return table.Build(base, patches, above) })}
}

func (s *Stack) layer(id string) *Layer {
	return s.Layers[slices.IndexFunc(s.Layers, func(l *Layer) bool { return l.ID == id })]
}

// tableConflict judges two unrelated layers' sources. Two patches are judged cell by cell, in Build.
func tableConflict(a, b *table.Source, later []*table.Source, above func(upper, lower string) bool) error {
	lines := func(grid []byte) []byte { return bytes.TrimSpace(bytes.ReplaceAll(grid, []byte("\r"), nil)) }
	if a.Change == table.Patch && b.Change == table.Patch ||
		a.Node.Spelling() == b.Node.Spelling() && bytes.Equal(lines(a.Grid), lines(b.Grid)) ||
		slices.ContainsFunc(later, func(top *table.Source) bool {
			return top.Change != table.Patch && above(top.Layer, a.Layer) && above(top.Layer, b.Layer)
		}) {
		return nil
	}
	return b.Node.Get("name").Pos.Errorf("conflict", "%s and %s both change table %s, and neither builds on the other", a.Layer, b.Layer, b.Name).
		Hint("the other change is at %s; replace the table in a layer that builds on both", a.Node.Get("name").Pos)
}

// Table builds a table. It gives nil and no error if the code has none of that name.
func (c *Code) Table(name string) (*table.Table, error) {
	stacked := c.tables[name]
	if stacked == nil || stacked.base.Change == table.Repeal {
		return nil, nil
	}
	t, ds := stacked.build()
	return t, ds.Err()
}

// TableNames lists the code's tables in the order of their citations.
func (c *Code) TableNames() []string {
	names := slices.DeleteFunc(slices.Sorted(maps.Keys(c.tables)), func(name string) bool { return c.tables[name].base.Change == table.Repeal })
	slices.SortStableFunc(names, func(a, b string) int {
		return CompareNumbering(c.tables[a].base.Cite, c.tables[b].base.Cite)
	})
	return names
}
