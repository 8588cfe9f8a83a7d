package table

import (
	"bytes"
	"encoding/csv"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lintel-rules/lintel/tables"
)

func TestShippedTables(t *testing.T) { checkLibrary(t, tables.Files, false) }

func TestCompleteTables(t *testing.T) {
	folder := os.Getenv("LINTEL_TEST_DATA")
	if folder == "" {
		t.Skip("LINTEL_TEST_DATA is not set")
	}
	checkLibrary(t, os.DirFS(filepath.Join(folder, "tables")), true)
}

// checkLibrary builds each CSV with its shipped description.
func checkLibrary(t *testing.T, grids fs.FS, plugged bool) {
	paths, _ := fs.Glob(grids, "*/*.csv")
	if len(paths) == 0 {
		t.Fatal("there are no tables")
	}
	for _, path := range paths {
		t.Run(path, func(t *testing.T) {
			description, err := fs.ReadFile(tables.Files, strings.TrimSuffix(path, "csv")+"toml")
			if err != nil {
				t.Fatal(err)
			}
			s, err := parseDescription(path, string(description))
			if err != nil {
				t.Fatal(err)
			}
			if s.Grid, err = fs.ReadFile(grids, path); err != nil {
				t.Fatal(err)
			}
			if s.GridName, s.Plugged = path, plugged; s.Change != Patch {
				checkEveryCell(t, build(t, s))
			}
		})
	}
}

// checkEveryCell looks each cell up at its keys, and holds it against encoding/csv's reading.
func checkEveryCell(t *testing.T, table *Table) {
	records, err := csv.NewReader(bytes.NewReader(table.Base.Grid)).ReadAll()
	if err != nil || len(records) != len(table.Rows)+1 {
		t.Fatalf("%d rows of %d records; %v", len(table.Rows), len(records), err)
	}
	for i, row := range table.Rows {
		for c, column := range table.Columns {
			keys := row.Keys
			if table.Across != "" {
				keys = append(slices.Clone(keys), table.Headers[c])
			}
			var args []Arg
			for _, key := range keys {
				arg := Arg{key.High, key.Text}
				if key.HighOpen && !math.IsInf(key.High, 1) {
					arg.Number -= 1e-6
				}
				args = append(args, arg)
			}
			printed := records[i+1][slices.Index(records[0], column.Name)]
			want, err := strconv.ParseFloat(printed, 64)
			r := Reader{KeepReads: true}
			got, _ := r.Lookup(table, c, args)
			if len(r.Reads) != 1 || r.Reads[0].Row.Cells[r.Reads[0].Column].Text != printed || err == nil && got != want {
				t.Errorf("%s at %v gives %v; want %s", column.Name, args, got, printed)
			}
		}
	}
}
