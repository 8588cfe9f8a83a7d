package table

import (
	"strings"
	"testing"
)

func patched(t *testing.T) *Source {
	return base(t, "keys = ['x']\nacross = 'k'\nmarks.DR = { refer = 'Design' }", "x,A,B\nx <= 1,1,2\n1 < x <= 2,3,DR\n")
}

func TestPatches(t *testing.T) {
	for csv, wants := range map[string]map[string]string{
		"x,b\n≤ 1.0,9\n":                       {"1|A": "1", "1|B": "9", "2|B": "refer"},
		"x,A,B\nx <= 1,,DR\n":                  {"1|A": "1", "1|B": "refer"},
		"x,A,B\n3,5,6\n":                       {"3|A": "5", "3|B": "6", "2.5|A": "outside"},
		"x,Z\nx <= 1,7\n":                      {"1|Z": "7", "2|Z": "no_data"},
		"x,A\nx <= 1,Repealed\n":               {"1|A": "outside", "1|B": "outside", "2|A": "3"},
		"x,A,B\n<=1,repealed,repealed\n<1,8,9": {"0.9|A": "8", "1|A": "outside"},
	} {
		wantLooks(t, build(t, patched(t), patch(t, "a", csv)), wants)
	}
	table := build(t, patched(t), newSource(t, "a", "patch = true\ncite = 'Table 2'\nmarks.dr = { value = 4 }", ""), patch(t, "b", "x,A\n<=1,5"))
	wantLooks(t, table, map[string]string{"2|B": "4", "3|B": "outside: x = 3 is outside Table 2"})
	if cells := table.Rows[0].Cells; cells[0].Layer != "b" || cells[0].At.String() != "b.csv:2" || cells[1].Layer != "base" {
		t.Errorf("the cells come from %+v", cells)
	}
}

func TestFaultsOfPatches(t *testing.T) {
	for csv, want := range map[string]string{
		"x,A,B\n1.5,5,6\n":                   "a.csv:2:1: the keys 1 < x <= 2 and 1.5 of x overlap in table T\n    the other is at base.csv:3:1",
		"x,A,B\nx < 1,5,6\n":                 "a.csv:2:1: the keys x <= 1 and x < 1 of x overlap",
		"x,A,B\n3,5,6\n3.0,5,6\n":            "a.csv:3:1: the row 3.0 is given twice",
		"x,A,B\n3,5\n":                       "a.csv:2:3: this row has 2 cells",
		"x,A\n3,5\n":                         "a.csv:2:1: table T has no row 3, and this patch lacks the columns to add it",
		"x,A,Z\n3,5,6\n":                     "lacks the columns to add it",
		"x,A\n3,repealed\n":                  "has no row 3 to repeal",
		"x,A,B\nx <= 1,repealed,2\n":         "a.csv:2:8: a single cell cannot be repealed",
		"A,B\n1,2\n":                         "needs one column headed x",
		"x,A\n<=1,repealed\n1<x<=2,repealed": "has no rows",
	} {
		wantFault(t, want, patched(t), patch(t, "a", csv))
	}
	texts := base(t, "keys = ['k']\ntype = 'text'", "k,zone,class\na,x,y\n")
	wantFault(t, "did you mean zone?", texts, patch(t, "a", "k,zome\na,z\n"))
	wantFault(t, "a single cell cannot be repealed", texts, patch(t, "a", "k,zone,class\na,repealed,\n"))
}

func TestOverlapIsJudgedAfterStacking(t *testing.T) {
	table := build(t, patched(t), patch(t, "a", "x,A,B\nx <= 0.5,7,8\n"), patch(t, "ab", "x,A\nx <= 1,repealed\n"))
	wantLooks(t, table, map[string]string{"0.5|A": "7", "0.6|A": "outside"})
	wantFault(t, "overlap", patched(t), patch(t, "a", "x,A,B\nx > 2,7,8\n"), patch(t, "b", "x,A,B\n3,7,8\n"))
}

func TestPatchWarnings(t *testing.T) {
	for csv, want := range map[string]string{
		"x,A,B\nx <= 1,1.00,\n": "warning: this patch changes nothing",
		"x,AA\nx <= 1,5\n":      "warning: this patch adds the column AA",
	} {
		if table, faults := Build(patched(t), []*Source{patch(t, "a", csv)}, above); table == nil || !strings.Contains(faults.Error(), want) {
			t.Errorf("%q gives %q; want %q", csv, faults.Error(), want)
		}
	}
}

func TestUnrelatedPatchesInEitherOrder(t *testing.T) {
	a := patch(t, "a", "x,A,Z\nx <= 1,5,6\n")
	for _, c := range []struct {
		b     *Source
		wants map[string]string
	}{
		{patch(t, "b", "x,B\nx <= 1,7\n"), map[string]string{"1|A": "5", "1|B": "7"}},
		{patch(t, "b", "x,a\n≤ 1,5.0\n"), map[string]string{"1|A": "5"}},
		{patch(t, "b", "x,A,B\n3,7,8\n"), map[string]string{"1|Z": "6", "3|B": "8", "3|Z": "no_data"}},
	} {
		wantLooks(t, build(t, patched(t), a, c.b), c.wants)
		wantLooks(t, build(t, patched(t), c.b, a), c.wants)
	}
	other := patch(t, "b", "x,A\nx <= 1,6\n")
	for what, pair := range map[string][2]*Source{
		"A in the row x <= 1": {a, other},
		"the row x <= 1":      {a, patch(t, "b", "x,A\nx <= 1,repealed\n")},
		"cite":                {newSource(t, "a", "patch = true\ncite = '2'", ""), newSource(t, "b", "patch = true\ncite = '3'", "")},
		"the mark dr":         {newSource(t, "a", "patch = true\nmarks.DR.value = 1", ""), newSource(t, "b", "patch = true\nmarks.dr.value = 2", "")},
	} {
		wantFault(t, "a and b both change "+what+" of table T", patched(t), pair[0], pair[1])
		wantFault(t, "b and a both change "+what+" of table T", patched(t), pair[1], pair[0])
	}
	wantLooks(t, build(t, patched(t), a, other, patch(t, "ab", "x,A\nx <= 1,9\n")), map[string]string{"1|A": "9"})
	wantFault(t, "b and ac both change", patched(t), a, other, patch(t, "ac", "x,A\nx <= 1,9\n"))
	wantFault(t, "lacks the columns to add it", patched(t), patch(t, "a", "x,A\nx <= 1,repealed\n"), patch(t, "ab", "x,A\nx <= 1,9\n"))
}
