package conformance_test

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lintel-rules/lintel/interp"
)

// A cell is one of a complete table, read from its file without the interpreter.
type cell struct {
	keys         []string
	column, text string
}

func (c cell) String() string { return strings.Join(c.keys, ", ") + ", " + c.column }

func (c cell) number() (float64, bool) {
	x, err := strconv.ParseFloat(c.text, 64)
	return x, err == nil
}

// cellsOf reads one of British Columbia's tables, whose first columns are keys.
func cellsOf(t *testing.T, table string, keys int) []cell {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(os.Getenv("LINTEL_TEST_DATA"), "tables", "bcbc-2024", table+".csv"))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatalf("%s has %d rows: %v", table, len(rows), err)
	}
	var cells []cell
	for _, row := range rows[1:] {
		for i := keys; i < len(row); i++ {
			cells = append(cells, cell{row[:keys], rows[0][i], row[i]})
		}
	}
	return cells
}

// bound is the last figure of a key, which is the one that its row is worked out for: 0.4 in "0.3 < x <= 0.4".
func bound(key string) string { return key[strings.LastIndex(key, " ")+1:] }

func evalOne(t *testing.T, code *interp.Code, name, inputs string) interp.Result {
	t.Helper()
	report, err := code.Eval([]string{name}, givens(inputs)...)
	if err != nil {
		t.Fatal(err)
	}
	return report.Results[0]
}

// wantCell checks that a result is what the cell says: its figure, a referral for a mark, or no data for a blank.
func wantCell(t *testing.T, c cell, got interp.Result) {
	t.Helper()
	x, isNumber := c.number()
	status := interp.StatusRefer
	if isNumber {
		status = interp.StatusValue
	} else if c.text == "" {
		status = interp.StatusNoData
	}
	if got.Status != status || got.Value.Number != x {
		t.Errorf("%s: the file has %q, but %s is %s %s %s", c, c.text, got.Name, got.Status, got.Value, got.Message)
	}
}

// The table method gives each cell, and the alternative method comes within 2.5% and 5 mm of all but the known bad ones.
func TestAlternativeMethodAgainstTables(t *testing.T) {
	code := stack(t, withRealData(t), "bcbc-2024", "")
	for _, table := range []struct {
		name, result string
		keys         []string
		bad          []string
	}{
		{"9.23.13.7.-A", "band.Luw", []string{"site.q_50", "band.storey"}, []string{"0.4 < x <= 0.5, R, GWB-A"}},
		{"9.23.13.7.-C", "band.Lus", []string{"site.Smax", "band.storey", "band.length"}, []string{
			"x <= 0.2, R, 15.2, GWB-A",
			"x <= 0.2, R+2F, 9.1, GWB-B",
			"0.2 < x <= 0.4, R+2F, 6.1, GWB-A",
			"1.6 < x <= 2.0, R, 3.1, WSP-E",
		}},
	} {
		t.Run(table.name, func(t *testing.T) {
			var apart []string
			compared := 0
			for _, c := range cellsOf(t, table.name, len(table.keys)) {
				inputs := "part9.snow.S=2 band.framing=" + c.column
				for i, key := range table.keys {
					inputs += " " + key + "=" + bound(c.keys[i])
				}
				wantCell(t, c, evalOne(t, code, table.result, inputs))
				printed, isNumber := c.number()
				if !isNumber {
					continue
				}
				compared++
				got := evalOne(t, code, table.result, inputs+" band.method=alternative")
				if got.Status != interp.StatusValue || math.Abs(got.Value.Number-printed) > 0.025*printed+0.005 {
					apart = append(apart, c.String())
					t.Logf("%s: printed %s, alternative %s %s", c, c.text, got.Status, got.Value)
				}
			}
			if !slices.Equal(apart, table.bad) {
				t.Errorf("the methods part at\n%q\nbut the known bad cells are\n%q", apart, table.bad)
			}
			t.Logf("%d cells compared", compared)
		})
	}
}

// Each of Tables 9.23.13.11.-A to -D is reached by describing a site and a house, NP and blank cells included.
func TestSimplifiedLengths(t *testing.T) {
	code := stack(t, withRealData(t), "bcbc-2024", "")
	const (
		house = `band.method=simplified site.terrain=rough site.Smax_C=0.2 part9.snow.S=2 roof.eave_to_ridge=3
			building.weight=normal building.floors_supported=2 band.length=12 band.gypsum=installed band.sheathing=continuous`
		veryMild = " site.Smax=0.3 site.q_50=0.5"
		mild     = " site.Smax=0.47 site.q_50=0.6"
		masonry  = " band.veneer=masonry band.veneer_coverage=partial band.veneer_faces=1"
	)
	sites := map[string]string{"A": veryMild, "B": mild, "C": veryMild + masonry, "D": mild + masonry}
	for table, bothSides := range map[string]bool{"9.23.13.11": false, "9.23.13.11-both-sides": true} {
		cells := cellsOf(t, table, 2)
		for _, c := range cells {
			inputs := fmt.Sprintf("%s%s band.storey=%s band.framing=%s band.both_sides=%t", house, sites[c.keys[0]], c.keys[1], c.column, bothSides)
			got := evalOne(t, code, "band.L", inputs)
			wantCell(t, c, got)
			if c.text == "NP" && !strings.Contains(got.Message, "Not permitted") {
				t.Errorf("%s: NP is worded %q", c, got.Message)
			}
		}
		if !slices.ContainsFunc(cells, func(c cell) bool { return c.text == "NP" }) {
			t.Errorf("%s has no NP cell to try", table)
		}
	}
}

// The veneer factor is the cell at each plan dimension, and the mean of two cells midway between them.
func TestVeneerFactors(t *testing.T) {
	code := stack(t, withRealData(t), "bcbc-2024", "")
	type point struct{ length, factor float64 }
	shorter := map[string]point{}
	for _, c := range cellsOf(t, "9.23.13.7.-D-veneer", 4) {
		wall := fmt.Sprintf("building.weight=normal band.veneer=%s band.veneer_coverage=%s band.storey=%s band.veneer_faces=%s", c.keys[0], c.keys[1], c.keys[2], c.column)
		at := func(length float64) interp.Result {
			return evalOne(t, code, "band.Kweight", fmt.Sprintf("%s band.length=%g", wall, length))
		}
		length, err := strconv.ParseFloat(bound(c.keys[3]), 64)
		if err != nil {
			t.Fatal(err)
		}
		wantCell(t, c, at(length))
		factor, _ := c.number()
		if p, ok := shorter[wall]; ok {
			if got, want := at((p.length+length)/2), (p.factor+factor)/2; math.Abs(got.Value.Number-want) > 1e-9 {
				t.Errorf("%s: midway from %g m, Kweight is %s %s, not %g", c, p.length, got.Status, got.Value, want)
			}
		}
		shorter[wall] = point{length, factor}
	}
}
