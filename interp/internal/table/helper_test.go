package table

import (
	"fmt"
	"strings"
	"testing"

	"github.com/lintel-rules/lintel/interp/internal/number"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

func parseDescription(name, text string) (*Source, error) {
	root, err := source.ParseTOML(&source.File{Name: name, Text: text})
	if err != nil {
		return nil, err
	}
	return ParseSource(root)
}

func newSource(t testing.TB, layer, description, csv string) *Source {
	t.Helper()
	s, err := parseDescription(layer+".toml", "name = 'T'\n"+description)
	if err != nil {
		t.Fatal(err)
	}
	s.Layer, s.Path = layer, "tables/"+layer+"/T.csv"
	if csv != "" {
		s.GridName, s.Grid = layer+".csv", []byte(csv)
	}
	return s
}

func base(t testing.TB, description, csv string) *Source {
	t.Helper()
	return newSource(t, "base", "cite = 'Table 1'\n"+description, csv)
}

func patch(t testing.TB, layer, csv string) *Source {
	t.Helper()
	return newSource(t, layer, "patch = true", csv)
}

// above has layer "ab" build on "a" and on "b".
func above(upper, lower string) bool {
	return upper != lower && (lower == "base" || strings.Contains(upper, lower))
}

func build(t testing.TB, s *Source, patches ...*Source) *Table {
	t.Helper()
	table, faults := Build(s, patches, above)
	if table == nil {
		t.Fatal(faults)
	}
	return table
}

// wantFault checks that a table is refused, and why.
func wantFault(t *testing.T, want string, s *Source, patches ...*Source) {
	t.Helper()
	if table, faults := Build(s, patches, above); table != nil || !strings.Contains(faults.Error(), want) {
		t.Errorf("%q gives %q; want a refusal with %q", s.Grid, faults.Error(), want)
	}
}

// parseArgs reads "R|3.1", in which whatever is a number is given both ways.
func parseArgs(text string) []Arg {
	var args []Arg
	for part := range strings.SplitSeq(text, "|") {
		arg := Arg{Text: part}
		_, _ = fmt.Sscan(part, &arg.Number)
		args = append(args, arg)
	}
	return args
}

// look gives the first column's value, or the kind of miss and its explanation.
func look(table *Table, args string) string {
	var r Reader
	if x, ok := r.Lookup(table, 0, parseArgs(args)); ok {
		return number.Format(x)
	}
	kinds := map[Kind]string{NoData: "no_data", Refer: "refer", NotApplicable: "not_applicable", Outside: "outside", Ambiguous: "ambiguous"}
	return kinds[r.Miss.Kind] + ": " + table.Explain(r.Miss, "q")
}

// wantLooks checks values whole, and misses by how they start.
func wantLooks(t *testing.T, table *Table, wants map[string]string) {
	t.Helper()
	for args, want := range wants {
		if got := look(table, args); got != want && (!strings.Contains(got, ": ") || !strings.HasPrefix(got, want)) {
			t.Errorf("%q at %s gives %q; want %q", source.Shorten(string(table.Base.Grid)), args, got, want)
		}
	}
}
