package grid

import (
	"archive/zip"
	"errors"
	"strings"
	"testing"

	"github.com/lintel-rules/lintel/interp/internal/source"
)

// Any content, as text or as a worksheet's rows, gives rows or a located error. From the header of
// a text file on, no letter or digit is lost.
func FuzzOpen(f *testing.F) {
	f.Add("Title\n\na,b (m)\n\"x,\ny\",1.5\n14' 6\",\n", true)
	f.Add("sep=;\r\n;a;b\r\n;Montr\xe9al;1,5", false)
	f.Add("\xff\xfea\x00\t\x00b\x00\n\x001\x00", true)
	f.Add(textRow("a", "b")+`<row r="5"><c r="B5" t="s"><v>2</v></c><c><f>4/12</f><v>0.3</v></c></row>`, true)
	f.Fuzz(func(t *testing.T, content string, expects bool) {
		var o Options
		if expects {
			o = expecting("a", "b")
		}
		if strings.HasPrefix(content, "<row") {
			content = book(content).zip(t, zip.Store)
		}
		r, rows, err := readAll(strings.NewReader(content), o)
		if err != nil {
			if d := (source.Diagnostic{}); !errors.As(err, &d) || d.File != "f" {
				t.Fatalf("%v is not located", err)
			}
			return
		}
		var read strings.Builder
		for _, row := range append([]Row{r.Header()}, rows...) {
			read.WriteString(strings.Join(row.Cells, ""))
			if d := row.Errorf(len(row.Cells)-1, "kind", "bad"); row.extent() == 0 || d.Line < row.Line {
				t.Fatalf("line %d has %q, and its last cell is at %s", row.Line, row.Cells, d.Location)
			}
		}
		if !r.Header().origin.isWorkbook() {
			file, _ := source.Read("f", strings.NewReader(content))
			if rest := strings.SplitN(file.Text, "\n", r.Header().Line); lettersAndDigits(rest[len(rest)-1]) != lettersAndDigits(read.String()) {
				t.Fatalf("only %q was read", read.String())
			}
		}
	})
}

func lettersAndDigits(text string) string {
	return strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || '0' <= r && r <= '9' {
			return r
		}
		return -1
	}, text)
}
