package table

import (
	"math"
	"strings"
	"testing"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/unit"
)

func TestFormsOfOneTable(t *testing.T) {
	const description = "keys = ['x']\nacross = 'k'\nunit = 'm'\nkey_units.x = 'm'"
	for _, csv := range []string{
		"x,A,B\nx <= 1.5,1.125,2.5\n2,1000,-3\n",
		"\uFEFFTable 1\r\n\r\nX, a ,b,,\r\n≤\u00a01.5,1.125,2.5,,\r\n,,,,\r\n2.0,1 000,−3,,",
		"x;A;B\nx <= 1,5;1,125;2,5\n2;1000;-3\n",
		"x;A;B\nx <= 1.5;1.125;2.5\n2;1000;-3\n",
		"x\tA\tB\nx <= 1,5\t1,125\t2,5\n2\t1000\t-3\n",
		"x,A,B\nx <= 1.5,1.125,2.5\n2,\"1,000\",-3\n",
		",x,A,,B\n,x <= 1.5,1.125,,2.5\n,2,1000,,-3\n",
		"B (mm),x (cm),A (m)\n2500,x <= 150,1.125\n-3000,200,1000\n",
	} {
		wantLooks(t, build(t, base(t, description, csv)), map[string]string{"1.5|A": "1.125", "0|B": "2.5", "2|A": "1000", "2|B": "-3", "1.6|A": "outside"})
	}
}

func TestColumns(t *testing.T) {
	table := build(t, base(t, "keys = ['k']\nunit = 'kPa'\ncolumns.Ss = {}\ncolumns.zone = { type = 'text' }\ncolumns.wet = { type = 'bool' }",
		"k,note,WET,zone,ss (Pa)\na,anything,oui,North,2400\n"))
	for column, want := range map[string]float64{"Ss": 2.4, "wet": 1, "zone": 0} {
		if got, ok := new(Reader).Lookup(table, table.ColumnIndex(column), parseArgs("a")); !ok || got != want {
			t.Errorf("%s is %v; want %v", column, got, want)
		}
	}
	if s, fault := table.Signature("ZONE"); fault != nil || s.Column != "zone" || s.Result.Type != expr.Text || table.Texts[0] != "North" {
		t.Errorf("zone has the signature %v, %v", s, fault)
	}
	for column, want := range map[string]string{"": "say which column of table.T to read: Ss, zone or wet", "note": "table.T has no column note"} {
		if _, fault := table.Signature(column); fault == nil || fault.Message != want {
			t.Errorf("column %q gives %v; want %q", column, fault, want)
		}
	}
	if symbols := build(t, base(t, "keys = ['k']", "k,w,W\na,1,2\n")); symbols.ColumnIndex("w") != 0 || symbols.ColumnIndex("W") != 1 {
		t.Errorf("w and W are not told apart: %v", symbols.Columns)
	}
}

func TestFaultsOfGrids(t *testing.T) {
	for _, c := range [][3]string{
		{"", "", "base.toml:1:1: table T has no CSV"},
		{"", "y,v\n1,2\n", "base.csv:1:1: table T needs one column headed x"},
		{"", "x\n1\n", "has no column of values"},
		{"", "x,v\n1,2\n1.00,3\n", "base.csv:3:1: the row 1.00 is given twice; the first is on line 2"},
		{"", "x,v,w\n1,2,3\n2,3\n", "base.csv:3:3: this row has 2 cells, and the header has 3"},
		{"", "x,v\n1,2,5\n", "base.csv:2:5: this row has 3 cells"},
		{"", "x,v,w\n1,2,\n2,3,5,\n", "base.csv:3:7: the row has 4 cells, but the header has 3"}, // 3,5 and a blank
		{"", "v,X_\n1,2\n", "base.csv:1:3: table T needs one column headed x"},
		{"", "x,v\n1,2\n,3\n", "base.csv:3:1: this row has no x"},
		{"", "x,v\nx <= 2,1\nx >= 2,2\n", "base.csv:3:1: the keys x <= 2 and x >= 2 of x overlap"},
		{"", "x,v\n1,1\n2,2\n3O,3\n", `base.csv:4:1: cannot read "3O" as a key of x`},
		{"", "x,v\n1,1\n3 < x < 2,2\n", "no number is in that interval"},
		{"", "x,v\n1,nan\n", `base.csv:2:3: "nan" is not a number`},
		{"", "x,v\n1,DR\n", "one of the marks"},
		{"", "x,v\n1,\"1,200\"\n", "ambiguous"},
		{"", "x;v\n1;1,200\n2;2.5\n", "ambiguous"},
		{"", "x,v,v\n1,2,3\n", "base.csv:1:5: two columns are headed v"},
		{"", "x,v,x\n1,2,3\n", "base.csv:1:5: two columns are headed x"},
		{"", "x,,v\n1,2,3\n", "base.csv:1:3: this column has no header"},
		{"", "x (ft),v\n1,2\n", "add key_units.x"},
		{"unit = 'm'", "x,v (kPa)\n1,2\n", "is a pressure, but a length"},
		{"unit = 'mm'", "x,v (km)\n1,1e308\n", "too large"},
		{"type = 'bool'", "x,v\n1,maybe\n", "neither true nor false"},
		{"marks.nil = { value = 0 }", "x,v\n1,nil(2)\n", "is not a number"},
		{"columns.w = {}", "x,v\n1,2\n", "needs one column headed w"},
		{"columns.v = {}", "x,v,x\n1,2,3\n", "two columns are headed x"},
		{"across = 'y'", "Title\nx,<= 2,2\n1,2,3\n", "base.csv:2:8: the keys <= 2 and 2 of y overlap"},
		{"across = 'y'", "x,2,2.0\n1,2,3\n", "two columns are headed 2.0"},
		{"across = 'y'\nunit = 'm'", "x,12.7 (mm),15.9 (mm)\n1,2,3\n", "base.csv:1:3: nothing tells whether mm is the unit of y or of the cells"},
	} {
		wantFault(t, c[2], base(t, "keys = ['x']\n"+c[0], c[1]))
	}
}

func TestFaultsOfDescriptions(t *testing.T) {
	for text, want := range map[string]string{
		"":                                     "keys is missing",
		"keys = []":                            "from 1 to 8 keys",
		"keys = ['x']\nacross = 'x'":           "two keys have the same name",
		"keys = ['span']\nlinear = ['spam']":   "d:4:11: spam is not one of the table's keys",
		"keys = ['place']\nlinear=['place']":   "cannot be interpolated",
		"keys = ['x']\nliner = ['x']":          "did you mean linear?",
		"keys = ['x']\nkey_units.y = 'm'":      `unknown key "y"`,
		"keys = ['x']\ntype = 'real'":          "number, text or bool",
		"keys = ['x']\nmarks.DR = {}":          "a mark has one of",
		"keys=['x']\nacross='y'\ncolumns.v={}": "across or columns, not both",
		"patch = true\nrepeal = true":          "only one of",
		"patch = true\nunit = 'm'":             "a patch cannot change unit",
	} {
		if _, err := parseDescription("d", "name = 'T'\ncite = 'c'\n"+text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v; want %q", text, err, want)
		}
	}
}

func TestKeySpellings(t *testing.T) {
	for _, same := range [][]string{
		{"x <= 1.5", "≤1.5", "1.5 >= Smax", "x =< 1,50", "h\u00a0⩽\u00a01.5"},
		{"−1 < x ≤ 1 000", "1000 >= x > -1"},
		{"0", "-0.0", "0 <= x <= 0"},
	} {
		first, _ := parseKey(same[0], unit.Unsure, unchanged)
		for _, text := range same {
			if key, err := parseKey(text, unit.Unsure, unchanged); err != nil || key.Identity != first.Identity {
				t.Errorf("%q is %q, %v; want %q", text, key.Identity, err, first.Identity)
			}
		}
	}
	for _, text := range []string{"", "x", "<", "1 < 2", "x < y", "1 < x > 2", "x < 1 < 2", "1 < x < 1", "1 < x < 2 < 3", "1-2", "x = 1", "x <> 1", "x < inf"} {
		if key, err := parseKey(text, unit.Unsure, unchanged); err == nil {
			t.Errorf("%q is read as %q", text, key.Identity)
		}
	}
}

// Two keys are refused together, or else each number finds the one row whose key holds it.
func FuzzKeys(f *testing.F) {
	f.Add("x <= 1.5", "1.5 < x ≤ 2", 1.5)
	f.Add("7.6", "≥ 7,6", 7.0)
	f.Add("1e-13 < x < 2e-12", "-1e308", 0.0)
	f.Fuzz(func(t *testing.T, first, second string, x float64) {
		var keys [2]Key
		csv := "sep=\t\nx\tv\n"
		for i, text := range []string{first, second} {
			var err error
			if keys[i], err = parseKey(text, unit.Point, unchanged); err != nil || strings.ContainsAny(text, ",\t\r\n\v\f") || len(text) > 100 {
				return
			}
			if k := keys[i]; !(k.Low <= k.High) || !k.LowOpen && k.Side(k.Low) != 0 || !k.HighOpen && k.Side(k.High) != 0 {
				t.Fatalf("%q gives %+v", text, k)
			}
			csv += text + "\t" + "01"[i:i+1] + "\n"
		}
		table, faults := Build(base(t, "keys = ['x']", csv), nil, above)
		if apart := keys[0].before(&keys[1]) || keys[1].before(&keys[0]); apart != (table != nil) {
			t.Fatalf("apart is %v, with the faults %v", apart, faults)
		}
		if x = math.Round(x*8) / 8; table == nil || !(math.Abs(x) < 1e6) {
			return
		}
		got, ok := new(Reader).Lookup(table, 0, []Arg{{Number: x}})
		for i := range keys {
			if (keys[i].Side(x) == 0) != (ok && got == float64(i)) {
				t.Fatalf("%v gives %v, %v", x, got, ok)
			}
		}
	})
}
