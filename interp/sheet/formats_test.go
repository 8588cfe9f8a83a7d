package sheet_test

import (
	"archive/zip"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/lintel-rules/lintel/interp/sheet"
)

func TestSeparatorAndDecimalMark(t *testing.T) {
	runAll(t, []batchTest{
		{"French", "a.twice", "id;a.x|a, b;1,200|c;−0,25", "id;a.x;a.twice;status|a, b;1,200;2,4;ok|c;−0,25;-0,5;ok", ""},
		{"semicolons and points", "a.twice", "sep=;|id;a.x|a;1.25", "id;a.x;a.twice;status|a;1.25;2.5;ok", ""},
		{"quoted commas", "a.twice", "id,a.x|a,`1,25`", "id,a.x,a.twice,status|a,`1,25`,`2,5`,ok", ""},
		{"tabs under a title", "a.twice", "Roofs||id\ta.x|a\t1.25", "id\ta.x\ta.twice\tstatus|a\t1.25\t2.5\tok", ""},
	})
	expect(t, runBatch(t, "id\ta.x\na\t1,25", "a.twice", sheet.CSV).text, lines("id;a.x;a.twice;status|a;1,25;2,5;ok"))
	expectIn(t, runBatch(t, "id,a.x\na,\"1,200\"", "a.twice", "").text, "is ambiguous")
}

func TestByteOrderMarkFollowsTheInput(t *testing.T) {
	for input, want := range map[string]bool{"é,a.x": false, "\uFEFFé,a.x": true, "\xe9,a.x": true, "\xff\xfe\xe9\x00,\x00a\x00.\x00x\x00": true} {
		got, err := tryBatch(t, strings.NewReader(input), "a.twice", sheet.Output{ForExcel: true})
		must(t, err)
		if rest, marked := strings.CutPrefix(got.text, "\uFEFF"); marked != want || rest != "é,a.x,a.twice,status\n" {
			t.Errorf("%q gave %q", input, got.text)
		}
	}
}

func TestFormulasStayText(t *testing.T) {
	for cell, want := range map[string]string{
		"=1+1": "'=1+1", "@SUM(A1)": "'@SUM(A1)", "+15551234567": "'+15551234567", "-1+2": "'-1+2", " =A1": "' =A1", "-A1": "'-A1", "-e5": "'-e5",
		"-7": "-7", "-0.45": "-0.45", "-1.5e-3": "-1.5e-3", "-1 000": "-1 000", "-5%": "-5%", "-": "-", "a=b": "a=b", "a;=b": `"a;=b"`,
	} {
		got := runBatch(t, "=n,a.x,a.label\n"+cell+",+1,=x", "a.drain a.wet=yes", sheet.CSV)
		expect(t, got.text, "'=n,a.x,a.label,a.drain,status\n"+want+",+1,'=x,'=x,ok\n")
	}
}

func TestJSONLines(t *testing.T) {
	runAll(t, []batchTest{
		{"as written", "a.twice a.short", "{`a`: {`x`: 1.50}, `tags`: [1, {`b`: `]}`}]}||{`a.x`: `2 \\u006d`, `é`: null}|{}",
			"{`a`: {`x`: 1.50}, `tags`: [1, {`b`: `]}`}],`a.twice`:3,`a.short`:true,`status`:`ok`}|" +
				"{`a.x`: `2 \\u006d`, `é`: null,`a.twice`:4,`a.short`:true,`status`:`ok`}|{`a.twice`:null,`a.short`:null,`status`:`needs: a.x`}", ""},
		{"bad lines", "a.twice", "// note|{`a.x`:1}|[1]|{`a.x`:1,`a`:{`x`:2}}",
			"{`a.twice`:null,`status`:`bad_row: this is not valid JSON: invalid character '/' looking for beginning of value; it reads: // note`}|" +
				"{`a.x`:1,`a.twice`:2,`status`:`ok`}|{`a.twice`:null,`status`:`bad_row: a case is an object, in { }; it reads: [1]`}|" +
				"{`a.twice`:null,`status`:`bad_row: a.x is given twice; it reads: {\\`a.x\\`:1,\\`a\\`:{\\`x\\`:2}}`}", ""},
	})
	expect(t, runBatch(t, lines("n;n;;a.x;a.y|12;b;c;1,50;"), "a.twice", sheet.JSONL).text,
		lines("{`n`:`12`,`n 2`:`b`,`column 3`:`c`,`a.x`:1.50,`a.y`:null,`a.twice`:3,`status`:`ok`}"))
}

// A key that comes late is read from a file. From a pipe its row is refused, not run without it.
func TestLateKey(t *testing.T) {
	input := strings.Repeat(`{"a.x":1}`+"\n", 10_000) + `{"a.x":1,"a.y":4}`
	expectIn(t, runBatch(t, input, "a.ratio", sheet.CSV).text, "1,,2,ok\n1,4,0.5,ok\n")
	got, err := tryBatch(t, io.MultiReader(strings.NewReader(input)), "a.ratio", sheet.Output{Format: sheet.CSV})
	must(t, err)
	expectIn(t, got.text, "1,2,ok\n1,,\"bad_row: a.y is in none of the first lines")
}

func sheetXML(t *testing.T, workbook string) string {
	archive, err := zip.NewReader(strings.NewReader(workbook), int64(len(workbook)))
	must(t, err)
	part, err := archive.Open("xl/worksheets/sheet1.xml")
	must(t, err)
	text, err := io.ReadAll(part)
	must(t, err)
	return string(text)
}

func TestWorkbookTypes(t *testing.T) {
	text := func(s string) string { return ` t="inlineStr"><is><t>` + s + "</t></is></c>" }
	for cell, want := range map[string]string{
		"-7": "><v>-7</v>", "0.30000000000000004": "><v>0.30000000000000004</v>", "12.50": ` s="6"><v>12.50</v>`, "2024-03-15": ` s="2"><v>45366</v>`,
		"=1+1": text("=1+1"), "007": text("007"), "1e5": text("1e5"), "1234567890123456": text("1234567890123456"), "a<b&_x0041_": text("a&lt;b&amp;_x005F_x0041_"),
	} {
		workbook := runBatch(t, "n,a.x\n"+cell+",-1.5", "a.twice a.short", sheet.XLSX).text
		expectIn(t, sheetXML(t, workbook), `<c r="C2"><v>-3</v></c><c r="D2" t="b"><v>1</v></c>`)
		if expectIn(t, sheetXML(t, workbook), `<c r="A2"`+want); cell != "12.50" { // a workbook's formats are not kept
			expectIn(t, sheetXML(t, runBatch(t, workbook, "a.ratio", "").text), `<c r="A2"`+want)
		}
	}
	const typed = `{"s":"123","n":1e-12,"b":true,"a.x":1`
	workbook := runBatch(t, typed+"}", "a.twice", sheet.XLSX).text
	expectIn(t, runBatch(t, workbook, "a.ratio", sheet.JSONL).text, typed)
}

func TestExcelLimits(t *testing.T) {
	_, err := tryBatch(t, strings.NewReader("a.x,n\n1,"+strings.Repeat("é", 32768)), "a.twice", sheet.Output{Format: sheet.XLSX})
	expectIn(t, fmt.Sprint(err), "f:2:3: the cell is longer than Excel's limit of 32767 characters")
	if testing.Short() {
		return
	}
	_, err = tryBatch(t, strings.NewReader("a.x\n"+strings.Repeat("1\n", 1<<20+5)), "a.twice", sheet.Output{Format: sheet.XLSX})
	expectIn(t, fmt.Sprint(err), "f:1048577:1: this row is past Excel's limit of 1048576 rows")
}

// Any text comes through each format, as an independent reader of that format sees it.
func FuzzPassingThrough(f *testing.F) {
	for _, seed := range []string{"plain", `14' 6"`, "a,b;c\td", "two\nlines", " é ", "\x01<&>_x000D_\\", "=1"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		if cell = "n" + cell; !utf8.ValidString(cell) || len(cell) > 1000 {
			t.Skip()
		}
		quoted, err := json.Marshal(cell)
		must(t, err)
		input := `{"n":` + string(quoted) + `,"a.x":1}`
		var object struct{ N string }
		must(t, json.Unmarshal([]byte(runBatch(t, runBatch(t, input, "a.twice", sheet.XLSX).text, "a.ratio", sheet.JSONL).text), &object))
		records, err := csv.NewReader(strings.NewReader(runBatch(t, input, "a.twice", sheet.CSV).text)).ReadAll()
		must(t, err)
		lineEnds := strings.NewReplacer("\r", "") // which readers of both formats make plain
		expect(t, lineEnds.Replace(object.N), lineEnds.Replace(cell))
		expect(t, lineEnds.Replace(records[1][0]), lineEnds.Replace(cell))
	})
}
