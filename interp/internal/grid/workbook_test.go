package grid

import (
	"archive/zip"
	"bytes"
	"fmt"
	"html"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/lintel-rules/lintel/interp/internal/unit"
)

// parts are a workbook's files, by path.
type parts map[string]string

// book makes a workbook from the rows of its sheets, which are named S0, S1 and so on.
func book(sheets ...string) parts {
	const kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	p := parts{
		"_rels/.rels":          `<Relationships><Relationship Id="r" Type="` + kinds + `/officeDocument" Target="xl/workbook.xml"/></Relationships>`,
		"xl/styles.xml":        `<styleSheet/>`,
		"xl/sharedStrings.xml": `<sst><si><t>a</t></si><si/><si><r><t>Mont</t></r><r><rPr><b/></rPr><t>réal</t></r><rPh><t>sound</t></rPh></si></sst>`,
	}
	list, links := "", `<Relationship Id="t" Type="`+kinds+`/sharedStrings" Target="sharedStrings.xml"/><Relationship Id="f" Type="`+kinds+`/styles" Target="/xl/styles.xml"/>`
	for i, rows := range sheets {
		list += fmt.Sprintf(`<sheet name="S%d" r:id="s%[1]d"/>`, i)
		links += fmt.Sprintf(`<Relationship Id="s%d" Type="%s/worksheet" Target="worksheets/%[1]d.xml"/>`, i, kinds)
		p[fmt.Sprintf("xl/worksheets/%d.xml", i)] = `<?xml version="1.0" encoding="UTF-8"?><worksheet><sheetData>` + rows + `</sheetData></worksheet>`
	}
	p["xl/workbook.xml"] = `<workbook xmlns:r="` + kinds + `"><workbookPr/><sheets>` + list + `</sheets></workbook>`
	p["xl/_rels/workbook.xml.rels"] = "<Relationships>" + links + "</Relationships>"
	return p
}

func (p parts) replace(old, replacement string) parts {
	changed := parts{}
	for path, content := range p {
		changed[path] = strings.Replace(content, old, replacement, 1)
	}
	return changed
}

func (p parts) zip(t testing.TB, method uint16) string {
	t.Helper()
	var file bytes.Buffer
	z := zip.NewWriter(&file)
	for _, path := range slices.Sorted(maps.Keys(p)) {
		w, err := z.CreateHeader(&zip.FileHeader{Name: path, Method: method})
		if err != nil {
			t.Fatal(err)
		}
		_, _ = io.WriteString(w, p[path]) // Close reports any failure
	}
	if err := z.Close(); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

// textRow is a row of texts, without the references that writers may leave out.
func textRow(cells ...string) string {
	return `<row><c t="inlineStr"><is><t>` + strings.Join(cells, `</t></is></c><c t="inlineStr"><is><t>`) + `</t></is></c></row>`
}

func oneCell(cell string) parts { return book(textRow("a") + "<row>" + cell + "</row>") }

func formatted(code, stored string) parts {
	id, custom := code, ""
	if !strings.HasPrefix(code, "id ") {
		id, custom = "id 164", `<numFmt numFmtId="164" formatCode="`+html.EscapeString(code)+`"/>`
	}
	return oneCell(`<c s="1"><v>`+stored+`</v></c>`).replace("<styleSheet/>",
		`<styleSheet><numFmts>`+custom+`</numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="`+id[3:]+`"/></cellXfs></styleSheet>`)
}

func TestWorkbookCells(t *testing.T) {
	for _, c := range []struct {
		book parts
		want string
	}{
		{oneCell(`<c><v>2.2999999999999998</v></c>`), "2.3"},
		{oneCell(`<c t="n" s="7"><v>-1.5E-3</v></c>`), "-0.0015"},
		{oneCell(`<c t="s"><v>2</v></c>`), "Montréal"},
		{oneCell(`<c t="inlineStr"><is><t>&lt;1_x000D_` + "\n" + `_x005F_x0041_</t></is></c>`), "<1\n_x0041_"},
		{oneCell(`<x:c t="b"><x:v>0</x:v></x:c>`), "FALSE"},
		{oneCell(`<c t="e"><f>1/0</f><v>#DIV/0!</v></c>`), "#DIV/0!"},
		{oneCell(`<c t="str"><f>B1</f><v>text</v></c>`), "text"},
		{oneCell(`<c><f>1-1</f><v>0</v></c>`), "0"},
		{oneCell(`<c><f>1+2</f><v/></c>`), "=1+2"},
		{oneCell(`<c><f>1+2</f><v>0</v></c>`).replace("</sheets>", `</sheets><calcPr fullCalcOnLoad="1"/>`), "=1+2"},
		{formatted("0.0", "1.26"), "1.26"},
		{formatted("GENERAL", "3"), "3"},
		{formatted("0.00E+00", "1500"), "1500"},
		{formatted(`#,##0.00 [$$-fr-CA];[Red]-#,##0.00`, "1200.5"), "1200.5"},
		{formatted(`_(* #,##0.00_);_(* \(#,##0.00\)`, "3"), "3"},
		{formatted("id 9", "0.07"), "7%"},
		{formatted(`0.0 "ft"`, "14"), "14 ft"},
		{formatted(`0.00\ \m`, "3"), "3 m"},
		{formatted(`0":12"`, "4"), "4:12"},
		{formatted("id 12", "-5.5"), "-5 1/2"},
		{formatted(`# ?/? "in"`, "5"), "5 in"},
		{formatted(`# ??/16\"`, "5.5"), `5 1/2 "`},
		{formatted("id 16", "46124"), "2026-04-12"},
		{formatted("d-mmm", "44662.5").replace("<workbookPr/>", `<workbookPr date1904="1"/>`), "2026-04-12 12:00:00"},
		{formatted("id 20", "0.175"), "04:12:00"},
		{formatted("[h]:mm", "1.05"), "25:12:00"},
	} {
		if got := show(c.book.zip(t, zip.Store), Options{}); got != "a / "+c.want {
			t.Errorf("got %q; want %q", got, c.want)
		}
	}
}

// A slope that a spreadsheet has divided out must not pass for degrees, yet is a sound length.
func TestDividedSlopes(t *testing.T) {
	for want, p := range map[float64]parts{
		0.25: oneCell(`<c><f>3/12</f><v>0.25</v></c>`), 1: oneCell(`<c><f>12/12</f><v>1</v></c>`),
		0.5: formatted("id 12", "0.5"), 2: formatted("?/12", "2"),
	} {
		cell := strings.TrimPrefix(show(p.zip(t, zip.Store), Options{}), "a / ")
		if got, err := unit.ParseUnder(cell, "m", "m", unit.Unsure); got != want || err != nil {
			t.Errorf("%q is the length %v, %v; want %v", cell, got, err, want)
		}
		for _, header := range []string{"", "deg", "°", "%", "x/12"} {
			if got, err := unit.ParseUnder(cell, header, "deg", unit.Unsure); err == nil {
				t.Errorf("%q under %q is taken for %v°", cell, header, got)
			}
		}
	}
}

func TestWorkbookLayout(t *testing.T) {
	notes, data := textRow("Read me")+textRow("first"), textRow("Title")+`<row r="3"><c r="B3" t="s"><v>0</v></c><c r="D3" t="str"><v>b (m)</v></c></row>`+
		`<row r="4"><c r="B4" s="0"/><c r="C4" t="s"><v>1</v></c></row><row/><row r="9"><c r="B9"><v>1</v></c></row><row><c r="D10"><v>2</v></c><c r="XFD10"/></row>`
	const want = "|a||b (m) / |1|| / |||2"
	for name, c := range map[string]struct {
		book parts
		o    Options
	}{
		"alone":        {book(data), Options{}},
		"after notes":  {book(notes, data), expecting("a", "b")},
		"after empty":  {book("", data), Options{}},
		"after hidden": {book(textRow("a", "b"), data).replace(`name="S0"`, `name="S0" state="hidden"`), expecting("a", "b")},
	} {
		if got := show(c.book.zip(t, zip.Deflate), c.o); got != want {
			t.Errorf("%s: got %q; want %q", name, got, want)
		}
	}
	r, rows, err := readAll(strings.NewReader(book(notes, data).zip(t, zip.Store)), expecting("a"))
	if err != nil {
		t.Fatal(err)
	}
	if got := rows[1].Errorf(27, "kind", "bad").Error(); got != `f:10:28: cell AB10 of sheet "S1": bad` || r.Sheet() != "S1" {
		t.Errorf("%s, in %q", got, r.Sheet())
	}
}

func TestWorkbookRefusals(t *testing.T) {
	sound := oneCell(`<c><v>12345</v></c>`)
	stored := sound.zip(t, zip.Store)
	for want, content := range map[string]string{
		"the file is empty":             book("").zip(t, zip.Store),
		"an OpenDocument file":          parts{"content.xml": "", "mimetype": ""}.zip(t, zip.Store),
		"a binary .xlsb":                parts{"xl/workbook.bin": ""}.zip(t, zip.Store),
		"not a workbook":                sound.replace("xl/workbook.xml", "word/document.xml").zip(t, zip.Store),
		"it lacks xl/worksheets/9.xml":  sound.replace("worksheets/0", "worksheets/9").zip(t, zip.Store),
		"not a valid zip":               stored[:len(stored)/2],
		"checksum":                      strings.Replace(stored, "12345", "12346", 1),
		"unexpected EOF":                sound.replace("</sheetData></worksheet>", "").zip(t, zip.Store),
		"refers to a text that it lack": oneCell(`<c t="s"><v>3</v></c>`).zip(t, zip.Store),
		"cell A2: the workbook is dam":  oneCell(`<c r="A2"><v>1</v></c><c r="A2"><v>2</v></c>`).zip(t, zip.Store),
		"limit of 16384 columns":        oneCell(`<c r="XFE2"><v>1</v></c>`).zip(t, zip.Store),
		"limit of 128 KiB":              book(textRow(strings.Repeat("x", MaxCellSize+1))).zip(t, zip.Store),
		"limit of 1 MiB":                book(textRow(slices.Repeat([]string{strings.Repeat("x", MaxCellSize)}, 9)...)).zip(t, zip.Store),
		"limit of 200 times its size":   book(strings.Repeat(" ", 17<<20)).zip(t, zip.Deflate),
		"limit of 32 MiB":               book(strings.Repeat(" ", maxElementSize+1<<20)).zip(t, zip.Store),
	} {
		if got := show(content, Options{}); !strings.HasPrefix(got, "f:") || !strings.Contains(got, want) {
			t.Errorf("got %.200q; want %q", got, want)
		}
	}
}

// hollow is a file of any size that starts as a zip file does.
type hollow struct{}

func (hollow) ReadAt(p []byte, _ int64) (int, error) {
	copy(p, "PK\x03\x04")
	return len(p), nil
}

func TestWorkbookSizeLimit(t *testing.T) {
	if _, err := Open("f", io.NewSectionReader(hollow{}, 0, MaxWorkbookSize+1), Options{}); err == nil || !strings.Contains(err.Error(), "limit of 512 MiB") {
		t.Errorf("got %v", err)
	}
}

func TestWorkbookFromAPipe(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	for _, size := range []int{10, 5 << 20} { // the larger is copied to disk
		picture := make([]byte, size)
		_, _ = rand.NewChaCha8([32]byte{}).Read(picture)
		p := book(textRow("a", "b") + strings.Repeat(textRow("1", "2"), 300))
		p["xl/media/picture"] = string(picture)
		_, rows, err := readAll(io.MultiReader(strings.NewReader(p.zip(t, zip.Store))), Options{})
		if left, _ := os.ReadDir(folder); err != nil || len(rows) != 300 || len(left) > 0 {
			t.Errorf("%d rows, %v, and %d files are left", len(rows), err, len(left))
		}
	}
}
