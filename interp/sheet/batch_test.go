package sheet_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/lintel-rules/lintel/interp/sheet"
)

// In these tables | stands for a line end, and ` for a quote.
func lines(s string) string { return strings.NewReplacer("|", "\n", "`", `"`).Replace(s) + "\n" }

type batchTest struct{ name, words, input, want, warning string }

func runAll(t *testing.T, tests []batchTest) {
	for _, c := range tests {
		t.Run(c.name, func(t *testing.T) {
			got := runBatch(t, lines(c.input), c.words, "")
			expect(t, got.text, lines(c.want))
			expectIn(t, got.warnings, c.warning)
		})
	}
}

func TestColumns(t *testing.T) {
	runAll(t, []batchTest{
		{"case and unit", "a.twice", "id, A.X (mm) |007,2300|b,1 ft", "id, A.X (mm) ,a.twice,status|007,2300,4.6,ok|b,1 ft,0.6096,ok", ""},
		{"header only", "a.twice", "id,a.x", "id,a.x,a.twice,status", ""},
		{"one column", "a.load", "a.location|Richmond, QC", "a.location,a.load,status|`Richmond, QC`,2,ok", ""},
		{"blank", "a.ratio", "id,a.x,a.y|1,4,2|2,,2|3,4, ", "id,a.x,a.y,a.ratio,status|1,4,2,4,ok|2,,2,,needs: a.x|3,4, ,8,ok", ""},
		{"given for all", "a.ratio a.y=4 a.x=6", "id,a.x|1,4|2,", "id,a.x,a.ratio,status|1,4,2,ok|2,,3,ok", "fills only this column's blank cells"},
		{"given rule", "a.ratio", "a.x,a.twice|1,7|1,", "a.x,a.twice,a.ratio,status|1,7,7,ok|1,,2,ok", ""},
		{"near miss", "a.ratio", "a.x,a.lable|1,2", "a.x,a.lable,a.ratio,status|1,2,2,ok", "did you mean a.label?"},
		{"scope left out", "a.ratio", "a.x,y|1,2", "a.x,y,a.ratio,status|1,2,2,ok", "did you mean a.y?"},
		{"unit without brackets", "a.ratio", "a.y,a.x ft|1,2", "a.y,a.x ft,a.ratio,status|1,2,,needs: a.x", "a.x (ft)"},
		{"near miss of an item", "a.twice", "a.x,wall.N.lengh|1,2", "a.x,wall.N.lengh,a.twice,status|1,2,2,ok", "did you mean wall.length?"},
		{"word that no result reads", "a.twice", "a.x,label|1,2", "a.x,label,a.twice,status|1,2,2,ok", ""},
		{"own status", "a.twice", "a.x,status|1,ok", "a.x,status,a.twice,lintel_status|1,ok,2,ok", ""},
		{"notes under no header", "a.twice", "id,a.x,|1,1,see me|2,2,", "id,a.x,,a.twice,status|1,1,see me,2,ok|2,2,,4,ok", ""},
		{"province", "a.load", "Province,Location|bc,richmond|Québec,Richmond|QC,`Richmond, QC`|,montreal (centre)|QC,",
			"Province,Location,a.load,status|bc,richmond,1,ok|Québec,Richmond,2,ok|QC,`Richmond, QC`,2,ok|,montreal (centre),3,ok|QC,,,needs: a.location", ""},
		{"location of something else", "a.load a.location=Richmond,QC", "location,a.x|north,1", "location,a.x,a.load,status|north,1,2,ok", ""},
	})
}

func TestStatuses(t *testing.T) {
	runAll(t, []batchTest{
		{"of one result", "a.drain a.label=pipe", "a.wet,a.x|oui,1|NO,1|TRUE,11",
			"a.wet,a.x,a.drain,status|oui,1,pipe,ok|NO,1,,not_applicable: a.drain|TRUE,11,,refer: a.drain: Ask an engineer", ""},
		{"of several", "a.short a.drain a.ratio", "a.wet,a.x|no,1|no,11|,", "a.wet,a.x,a.short,a.drain,a.ratio,status|" +
			"no,1,true,,2,`ok; not_applicable: a.drain`|no,11,false,,22,`fail: a.short; not_applicable: a.drain`", ""},
		{"bad values", "a.twice", "a.x,a.wet|nan,damp|2e9,no|3,no", "a.x,a.wet,a.twice,status|" +
			"nan,damp,,`bad_value: a.x: ``nan`` is not a number; a.wet: ``damp`` is neither true nor false`|" +
			"2e9,no,,bad_value: a.x: 2000000000 m is out of range: it must be at most 1000000000 m|3,no,6,ok", ""},
	})
	got := runBatch(t, lines("a.location,a.x,a.y|Richmond,1,1|`Montreal, QC`,1,1|Richmond BC,1,0|Richmond BC,,|Richmond BC,1,|Richmond BC,,1"), "a.load a.ratio", "")
	expectIn(t, got.text, `Did you mean ""Montréal (Centre), QC""?`)
	var counts []string
	for _, c := range got.summary.Statuses {
		counts = append(counts, fmt.Sprint(c.Status, " ", c.Rows, " at ", c.Line))
	}
	expect(t, strings.Join(counts, ", "), "ok 1 at 6, needs 2 at 5, no_data 1 at 3, error 1 at 4, bad_value 1 at 2")
	expect(t, fmt.Sprint(got.summary.Rows, got.summary.Findings, got.summary.Read[1].Blank, got.summary.Read[2].Blank), "6 5 2 2")
}

func TestRowsOutOfShape(t *testing.T) {
	const long = "`bad_row: the row has 4 cells, but the header has 3; put quotes around a cell that holds a comma"
	runAll(t, []batchTest{
		{"long", "a.twice", "n,a.x,a.y|a,1,1|Lot, 5,8,2", "n,a.x,a.y,a.twice,status|a,1,1,2,ok|Lot, 5,8,," + long + "; it reads: Lot, 5,8,2`", ""},
		{"long by a blank", "a.twice", "n,a.x,a.y|Lot, 5,8,|a,1,", "n,a.x,a.y,a.twice,status|Lot, 5,8,," + long + "`|a,1,,2,ok", ""},
		{"all end in a separator", "a.twice", "n,a.x|a,1,|b,2,", "n,a.x,a.twice,status|a,1,2,ok|b,2,4,ok", ""},
		{"short", "a.twice", "n,a.x,a.y|a,1,1|5,8", "n,a.x,a.y,a.twice,status|a,1,1,2,ok|" +
			"5,8,,,`bad_row: the row has only 2 of the header's 3 cells; keep the separators around a blank cell`", ""},
		{"open quote", "a.twice", "n,a.x|a,1|`b,2|c,3", "n,a.x,a.twice,status|a,1,2,ok|b,2,,`bad_row: this quote is not closed; close the quote, or remove it`|c,3,6,ok", ""},
	})
}

func TestLists(t *testing.T) {
	const header = "wall.N.length,wall.N.height,wall.S.length,wall.S.height"
	runAll(t, []batchTest{
		{"items", "a.total a.walls wall.area", header + "|1,2,3,4|,,3,4|1,2,,|1,2,3,|5,2,3,4", header + ",a.total,a.walls,wall.N.area,wall.S.area,status|1,2,3,4,14,2,2,12,ok|" +
			",,3,4,12,1,,12,`ok; not_applicable: wall.N.area`|1,2,,,2,1,2,,`ok; not_applicable: wall.S.area`|1,2,3,,,2,2,,needs: wall.S.height|5,2,3,4,22,2,10,12,ok", ""},
		{"one blank drops no item", "a.total wall.height=2", "wall.N.length,wall.S.length|1,3|1,", "wall.N.length,wall.S.length,a.total,status|1,3,8,ok|1,,,needs: wall.S.length", ""},
		{"no items", "a.total", "id,wall.N.length,wall.N.height|1,,", "id,wall.N.length,wall.N.height,a.total,status|1,,,,`needs: wall.N.height, wall.N.length`", ""},
		{"lines of JSON", "a.total wall.height=2", "{`wall`:{`N`:{`length`:1}}}|{`wall.S.length`:3,`wall.N.length`:null}",
			"{`wall`:{`N`:{`length`:1}},`a.total`:2,`status`:`ok`}|{`wall.S.length`:3,`wall.N.length`:null,`a.total`:null,`status`:`needs: wall.N.length`}", ""},
	})
}

func TestEarlierOutput(t *testing.T) {
	runAll(t, []batchTest{
		{"named result", "a.twice", "a.x,a.twice,status|5,2,ok", "a.x,earlier a.twice,earlier status,a.twice,status|5,2,ok,10,ok", "computed afresh"},
		{"without its status", "a.twice", "a.x,A.TWICE|5,2", "a.x,earlier A.TWICE,a.twice,status|5,2,10,ok", "computed afresh"},
		{"cited result", "1.1.1.1.(1)", "a.x,a.twice,status|5,2,ok", "a.x,earlier a.twice,earlier status,a.twice,status|5,2,ok,10,ok", "computed afresh"},
		{"step to a result", "a.ratio", "a.x,a.twice,status|5,2,ok", "a.x,a.twice,earlier status,a.ratio,status|5,2,ok,2,ok", "in place of its formula"},
		{"cited, in a new sheet", "1.1.1.1.(1)", "a.x,a.twice|5,2", "a.x,given a.twice,a.twice,status|5,2,2,ok", "in place of its formula"},
		{"marked", "a.twice", "given a.twice,a.twice,status|7,2,ok", "given a.twice,earlier a.twice,earlier status,a.twice,status|7,2,ok,7,ok", "computed afresh"},
		{"requested input", "a.x", "given a.x (mm),a.x,status|7,2,ok", "given a.x (mm),earlier a.x,earlier status,a.x,status|7,2,ok,0.007,ok", ""},
		{"marked as text", "a.twice", "id,a.x|1,'-7 m", "id,a.x,a.twice,status|1,'-7 m,-14,ok", ""},
	})
	text := lines("n,a.x,a.y|a,1,1|Lot, 5,8,2")
	for _, format := range []sheet.Format{sheet.CSV, sheet.XLSX, sheet.JSONL, sheet.TSV} {
		got := runBatch(t, text, "a.twice", format)
		if text = got.text; got.summary.Findings != 1 || got.summary.Statuses[1].Status != "bad_row" {
			t.Errorf("on the way to %s, a row out of shape came right: %+v", format, got.summary)
		}
	}
}

func TestHeadersThatAreRefused(t *testing.T) {
	for input, want := range map[string]string{
		"a.x,A.X (ft)|1,2":     "f:1:5: two columns give a.x",
		"id,a.x (kPa)|1,2":     "f:1:4: a.x: a number in \"kPa\" is a pressure",
		"id,a.x|,(ft)|1,2":     "f:2:2: units are not read from a row of their own",
		"id,a.z|1,2":           "no column gives an input of toy",
		"id,`a.x|1,2":          "f:1:4: this quote is not closed",
		"[{`a.x`: 1}]":         "not JSON Lines",
		"{|`a.x`: 1|}":         "not JSON Lines",
		"{`a.x`:1}|{`A.X`: 2}": "f:2:9: two columns give a.x",
	} {
		_, err := tryBatch(t, strings.NewReader(lines(input)), "a.twice", sheet.Output{})
		expectIn(t, fmt.Sprint(err), want)
	}
}
