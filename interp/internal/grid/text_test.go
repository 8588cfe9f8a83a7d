package grid

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/unit"
)

func expecting(names ...string) Options {
	return Options{Known: func(header string) bool { return slices.Contains(names, source.Fold(header)) }}
}

// readAll gives the reader, and its rows up to the first error.
func readAll(content io.Reader, o Options) (*Reader, []Row, error) {
	r, err := Open("f", content, o)
	if err != nil {
		return nil, nil, err
	}
	var rows []Row
	for {
		row, err := r.Next()
		if errors.Is(err, io.EOF) {
			return r, rows, r.Close()
		}
		if err != nil {
			return r, rows, errors.Join(err, r.Close())
		}
		rows = append(rows, row)
	}
}

// show writes the header and rows as "a|b / 1|2", or gives the error.
func show(content string, o Options) string {
	r, rows, err := readAll(strings.NewReader(content), o)
	if err != nil {
		return err.Error()
	}
	var lines []string
	for _, row := range append([]Row{r.Header()}, rows...) {
		lines = append(lines, strings.Join(row.Cells, "|"))
	}
	return strings.Join(lines, " / ")
}

func encode(t *testing.T, e encoding.Encoding, text string) string {
	t.Helper()
	encoded, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return encoded
}

func TestFormsOfOneFile(t *testing.T) {
	const clean = "place,width,load\nMontréal,2.5,1.125\nSt. John’s,1000,-3\n"
	const french = "place;width;load\nMontréal;2,5;1,125\nSt. John’s;1\u00a0000;–3\n"
	tabs := strings.ReplaceAll(clean, ",", "\t")
	forms := map[string]string{
		"clean":             clean,
		"byte-order mark":   "\uFEFF" + clean,
		"UTF-16":            encode(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), tabs),
		"UTF-16 big-endian": encode(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean),
		"Windows-1252":      encode(t, charmap.Windows1252, french),
		"CRLF":              strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":                strings.ReplaceAll(clean, "\n", "\r"),
		"no final line end": strings.TrimSpace(clean),
		"French":            french,
		"French with tabs":  strings.ReplaceAll(french, ";", "\t"),
		"French quoted":     "place,width,load\nMontréal,\"2,5\",\"1,125\"\nSt. John’s,1 000,-3\n",
		"thousands":         strings.Replace(clean, "1000", `"1,000"`, 1),
		"sep":               "\uFEFFsep=;\r\n" + french,
		"padded sep":        "\"SEP=;\";;\n" + french,
		"sep bar":           "sep=|\n" + strings.ReplaceAll(clean, ",", "|"),
		"title":             "Loads, 2026\n\n" + clean,
		"titles":            "Loads; draft\nBy the province\nFor review\nNot final\n" + clean,
		"padded title":      "Loads,,\n,,\nDate,2026,\n" + clean,
		"French title":      "Charges, neige, vent;;\n;;\n" + french,
		"empty rows":        "\n \n" + strings.ReplaceAll(clean, "\n", "\n,,\n\n\u00a0,\n"),
		"trailing columns":  strings.ReplaceAll(clean, "\n", ",, ,\n"),
		"spaces":            strings.ReplaceAll(clean, ",", " ,\u00a0"),
		"spaced quotes":     " \"place\" , \"width\",load\n\"Montréal\"\u00a0, \"2.5\",1.125\nSt. John’s,1000,\"-3\"",
		"capitals and unit": strings.Replace(clean, "width", "WIDTH (m)", 1),
	}
	for name, content := range forms {
		for _, o := range []Options{{}, expecting("place", "width", "load")} {
			r, rows, err := readAll(iotest.OneByteReader(strings.NewReader(content)), o)
			if err != nil {
				t.Errorf("%s: %v", name, err)
				continue
			}
			got := ""
			for _, c := range r.Columns() {
				got += source.Fold(c.Name) + " "
			}
			for _, row := range rows {
				width, widthErr := unit.ParseNumber(row.Cell(1), r.Decimal())
				load, loadErr := unit.ParseNumber(row.Cell(2), r.Decimal())
				got += fmt.Sprintf("/ %d %s %v %v %v ", len(row.Cells), row.Cell(0), width, load, errors.Join(widthErr, loadErr))
			}
			if want := "place width load / 3 Montréal 2.5 1.125 <nil> / 3 St. John’s 1000 -3 <nil> "; got != want {
				t.Errorf("%s (known: %v): %s", name, o.Known != nil, got)
			}
		}
	}
}

func TestShapes(t *testing.T) {
	for content, want := range map[string]string{
		"a,b\n":                              "a|b",
		"Title\na,b\n":                       "a|b",
		"a,b,c\n1,2\n1,2,3,4,,\n1,,\n":       "a|b|c / 1|2 / 1|2|3|4 / 1||",
		"a,b\n1,2,3\n4,5,6\n":                "a|b / 1|2|3 / 4|5|6",
		"a\n2,5\n3,1\n":                      "a / 2,5 / 3,1",
		"a,,\n2.5,,\n":                       "a / 2.5",
		",a,b\nx,1,2\n":                      "|a|b / x|1|2",
		"Title\na,1,2\n5,0.1,0.2\n":          "a|1|2 / 5|0.1|0.2",
		"a,b\n 1 ,x y \n":                    "a|b /  1 |x y ",
		"a,b\n14' 6\",1\n\"A\" wing,2\n":     "a|b / 14' 6\"|1 / \"A\" wing|2",
		"a,b\n\"14' 6\"\"\",\"\"\n":          "a|b / 14' 6\"|",
		"a,b\n1,\"one\r\ntwo, three\"\n":     "a|b / 1|one\ntwo, three",
		"a,b,c\nx,1,\"one\nx, y, z\"\n":      "a|b|c / x|1|one\nx, y, z",
		"a,b\nx;y;z,1\nx;y;z,2\n":            "a|b / x;y;z|1 / x;y;z|2",
		"a;b\nRichmond, BC;1,5\n":            "a|b / Richmond, BC|1,5",
		"id,note\n1,x\n2,a\n3,y\n":           "id|note / 1|x / 2|a / 3|y",
		"\"a\n(m)\",\"b\n(ft)\"\n1,2\n3,4\n": "a\n(m)|b\n(ft) / 1|2 / 3|4",
	} {
		for _, o := range []Options{{}, expecting("a", "b")} {
			if got := show(content, o); got != want {
				t.Errorf("%q (known: %v) gives %q; want %q", content, o.Known != nil, got, want)
			}
		}
	}
}

func TestExpectedHeadersSettleDoubt(t *testing.T) {
	for content, want := range map[string]string{
		"Title\na\n1\n":                       "a / 1",
		"Loads, Ontario\na,b\n1,2\n":          "a|b / 1|2",
		"Site,Roof\na,b\n1,2\n":               "a|b / 1|2",
		"a\nOttawa\nRichmond, BC\n":           "a / Ottawa / Richmond, BC",
		"A\nid,a\n1,2\n":                      "id|a / 1|2",
		"a,b\n1,2\na,b\n3,4\n":                "a|b / 1|2 / a|b / 3|4",
		"a,note\nx,y,z\nw,a,z\n":              "a|note / x|y|z / w|a|z",
		"Job,7\nYear,2026\nBy,X\na,b\n1,2\n":  "a|b / 1|2",
		"a,note\nx,y\nb,a\nz,w\n":             "a|note / x|y / b|a / z|w",
		"id,a,note\n1,2,b\n2,14 ft,a\n3,4,\n": "id|a|note / 1|2|b / 2|14 ft|a / 3|4|",
	} {
		if got := show(content, expecting("a", "b")); got != want {
			t.Errorf("%q gives %q; want %q", content, got, want)
		}
	}
}

func TestDecimalMark(t *testing.T) {
	for content, want := range map[string]unit.Decimal{
		"a,b\n\"1,200\",3\n":       unit.Unsure,
		"a\n1,200\n":               unit.Unsure,
		"a\tb\n1,200\t3\n":         unit.Unsure,
		"a,note\n\"1,200\",9.4\n":  unit.Unsure,
		"a;b\n1,200;2.5\n":         unit.Unsure,
		"a,b\n\"1,5\",2.5\n":       unit.Unsure,
		"a,b\n\"1,200\",2.5\n":     unit.Point,
		"a;b\n1,200;3\n":           unit.Comma,
		"sep=;\na\n1,200\n":        unit.Comma,
		"a;note\n1,200;9.4\n":      unit.Comma,
		"a\tb\n1,200\t3\n1\t0,5\n": unit.Comma,
	} {
		if r, _, err := readAll(strings.NewReader(content), expecting("a", "b")); err != nil || r.Decimal() != want {
			t.Errorf("%q: want mark %d; %v", content, want, err)
		}
	}
}

func TestColumns(t *testing.T) {
	for _, want := range []Column{
		{"roof.width (ft)", "roof.width", "ft"}, {"w[ mm ]", "w", "mm"}, {"U (W/(m2.K))", "U", "W/(m2.K)"}, {"Length, m", "Length", "m"},
		{"Richmond, BC", "Richmond, BC", ""}, {"(a)", "(a)", ""}, {"a) b)", "a) b)", ""}, {"a (b) c", "a (b) c", ""}, {"", "", ""},
	} {
		if got := parseColumn(want.Raw); got != want {
			t.Errorf("got %q; want %q", got, want)
		}
	}
}

func TestCellPositions(t *testing.T) {
	_, rows, err := readAll(strings.NewReader("sep=;\r\nTitle\r\na;b;c\r\n\r\né; x\r\n\"one\r\ntwo\";y;z\r\n1;2;3"), Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		row, cell int
		want      string
	}{
		{0, 1, "f:5:4: bad\n    é; x\n       ^"},
		{0, 2, "f:5:5: bad\n    é; x\n        ^"},
		{1, 2, "f:7:8: bad\n    two\";y;z\n           ^"},
		{2, 0, "f:8:1: bad\n    1;2;3\n    ^"},
	} {
		if got := rows[c.row].Errorf(c.cell, "kind", "bad").Error(); got != c.want {
			t.Errorf("got\n%s\nwant\n%s", got, c.want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range [][2]string{
		{"", "f:1:1: the file is empty"},
		{"\uFEFF\n,,\n \n", "f:1:1: the file is empty"},
		{"sep=;\n", "f:1:1: the file is empty"},
		{"a,b\n1,\"x\n2,y\n", "f:2:3: this quote is not closed"},
		{"a,b\n1,\"x\n2,\"y\"\n", "f:2:3: this quote is not closed"},
		{"a,b\n1,\"x\n2,y\n3,6\"\n", "f:2:3: this quote is not closed on its line"},
		{"a,b\n\"x,1\ny\",2\n", "f:2:1: this quote is not closed on its line"},
		{"a,b,c\nx,\"y,z\nx,y,z\nx,y\",z\n", "f:2:3: this quote is not closed on its line"},
		{"a,\"b\n1,2\n", "f:1:3: this quote is not closed"},
		{"a;\"b\n1;2\n", "f:1:3: this quote is not closed"},
		{"Title\na,\"b\n1,2\n", "f:2:3: this quote is not closed"},
		{"a,b\n1,\"x\n" + strings.Repeat("2,y\n", 1<<17), "f:2:3: this quote is not closed within the limit of 128 KiB"},
		{"a,b\n1," + strings.Repeat("x", MaxCellSize+1), "f:2:3: the cell is longer than the limit of 128 KiB"},
		{"a,b\n" + strings.Repeat(strings.Repeat("x", 1000)+",", 1100), "f:2:1: the row is longer than the limit of 1 MiB"},
		{"a,b\n" + strings.Repeat("1,", MaxColumns) + "1", "the row is wider than the limit of 16384 columns"},
		{strings.Repeat("a,", MaxColumns) + "a\n", "the row is wider than the limit of 16384 columns"},
		{"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1", "f: cannot read it: it is an old .xls workbook"},
		{"%PDF-1.7\n", "a PDF document"},
		{"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "it is not text"},
		{"<?xml version=\"1.0\"?>\n<Workbook>", "an XML document"},
		{"PK\x03\x04 cut short", "the workbook is damaged"},
	} {
		if got := show(c[0], expecting("a", "b")); !strings.Contains(got, c[1]) {
			t.Errorf("%q gives %q; want %q", source.Shorten(c[0]), source.Shorten(got), c[1])
		}
	}
}

func TestFailedReadIsNotTheEnd(t *testing.T) {
	for _, rows := range []int{0, 10, 100000} {
		content := io.MultiReader(strings.NewReader("a,b\n"+strings.Repeat("1,2\n", rows)), iotest.ErrReader(errors.New("disk failed")))
		if _, _, err := readAll(content, Options{}); err == nil || err.Error() != "f: cannot read it: disk failed" {
			t.Errorf("after %d rows: %v", rows, err)
		}
	}
}

func TestLateAccent(t *testing.T) {
	_, rows, err := readAll(strings.NewReader("a,b\n"+strings.Repeat("Ottawa,1\n", 50000)+"Montr\xe9al,2\n"), Options{})
	if err != nil || len(rows) != 50001 || rows[50000].Cell(0) != "Montréal" || rows[50000].Line != 50002 {
		t.Errorf("%d rows, %v", len(rows), err)
	}
}

// The file spans many blocks, so that rows, quotes and characters are cut at every kind of place.
func TestReadsWhatEncodingCSVWrites(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	pieces := []string{"x", "é", "≤", `"`, ",", ";", " ", "\u00a0", "\t", "text"}
	want := [][]string{{"a", "b", "c", "d"}}
	for range 40000 {
		row := []string{"id", "", "", ""}
		for range 8 {
			row[1+random.IntN(3)] += pieces[random.IntN(len(pieces))]
		}
		if random.IntN(5) == 0 {
			row[3] += "\nmore"
		}
		want = append(want, row)
	}
	var file bytes.Buffer
	if err := csv.NewWriter(&file).WriteAll(want); err != nil {
		t.Fatal(err)
	}
	_, rows, err := readAll(&file, Options{})
	if err != nil || len(rows) != len(want)-1 {
		t.Fatalf("%d rows, %v", len(rows), err)
	}
	for i, row := range rows {
		_ = append(row.Cells, "must not reach the next row")
		if !reflect.DeepEqual(row.Cells, want[i+1]) {
			t.Fatalf("line %d is %q; want %q", row.Line, row.Cells, want[i+1])
		}
	}
}
