package change

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/lintel-rules/lintel/interp"
)

// impactToy is small enough to work out on paper. The old load is g·w, and the new (g + extra)·2w, or
// none above a width of 10. g is 1, 2, 3 and 4 in the old table, and 1, 1, 5 and blank in the new.
var impactToy = map[string]string{
	"rules/a/layer.toml": "format = 1\ntitle = 'A'\nkind = 'edition'",
	"rules/a/1.toml": `scope = "t"
inputs.location = { about = "Place", type = "text" }
inputs.w = { about = "Width", type = "number", unit = "m", min = 0 }
rules.g = { about = "Ground", cite = "1.1.1.1.", value = "table.G(location)" }
rules.k = { about = "Factor", cite = "1.1.1.2.", value = "w" }
rules.load = { about = "Load", cite = "1.1.1.3.", unit = "kPa", value = "g * k" }
rules.heavy = { about = "Heavy", cite = "1.1.1.4.", value = "load > 3" }
rules.depth = { about = "Depth", cite = "1.1.1.5.", unit = "m", value = "w" }
rules.sum = { about = "Sum", cite = "1.1.1.6.", value = "0.1 + 0.2" }
rules.kind = { about = "Kind", cite = "1.1.1.7.", value = "1" }
rules.area = { about = "Area", cite = "1.1.1.8.", value = "sum(pane.map(p, p.a * p.b))" }`,
	"rules/a/2.toml":     "scope = 'pane'\nlist = true\ninputs.a = { about = 'A', type = 'number' }\ninputs.b = { about = 'B', type = 'number' }",
	"tables/a/G.toml":    "name = 'G'\ncite = 'Table G'\nkeys = ['place']",
	"tables/a/G.csv":     "province,location,g\nBC,Hope,1\nBC,Richmond,2\nQC,Richmond,3\nQC,Lévis,4\n",
	"rules/b/layer.toml": "format = 1\ntitle = 'B'\nkind = 'proposal'\nbuilds_on = ['a']",
	"rules/b/1.toml": `scope = "t"
inputs.extra = { about = "Extra", type = "number", default = 0 }
rules.two = { about = "Two", cite = "1.1.1.2.", value = 'table.K("x")' }
amend.k = { value = "two * w" }
amend.load = { value = "(g + extra) * k", applies = "w <= 10" }
amend.depth = { unit = "mm", value = "1000 * w + 1" }
amend.sum = { value = "0.3" }
amend.kind = { value = '"one"' }
amend.area = { value = "2 * sum(pane.map(p, p.a * p.b))" }`,
	"tables/b/G.toml": "name = 'G'\nreplace = true\ncite = 'Table G'\nkeys = ['place']",
	"tables/b/G.csv":  "province,location,g\nBC,Hope,1\nBC,Richmond,1\nQC,Richmond,5\nQC,Lévis,\n",
	"tables/b/K.toml": "name = 'K'\ncite = 'Table K'\nkeys = ['key']",
	"tables/b/K.csv":  "key,k\nx,2\n",
}

func impactLibrary(t *testing.T) *interp.Library {
	t.Helper()
	dir := t.TempDir()
	for name, content := range impactToy {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(content), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	lib, err := interp.Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	return lib
}

func impactCode(t testing.TB, lib *interp.Library, name string) *interp.Code {
	t.Helper()
	code, err := lib.Code(name)
	if err != nil {
		t.Fatal(err)
	}
	return code
}

// toyStudy takes names, name=value, and ~name=values to vary.
func toyStudy(t *testing.T, words string) *Study {
	lib := impactLibrary(t)
	s := &Study{Old: impactCode(t, lib, "a"), New: impactCode(t, lib, "b")}
	for word := range strings.FieldsSeq(words) {
		switch name, value, given := strings.Cut(word, "="); {
		case !given:
			s.Measures = append(s.Measures, Measure{Of: name})
		case name[0] == '~':
			s.Vary = append(s.Vary, interp.Given{Name: name[1:], Value: value})
		default:
			s.Given = append(s.Given, interp.Given{Name: name, Value: value})
		}
	}
	return s
}

func overText(s *Study, text string) *Study {
	s.Over = func() (io.ReadCloser, string, error) { return io.NopCloser(strings.NewReader(text)), "cases.csv", nil }
	return s
}

func runStudy(t *testing.T, s *Study, o RunOptions) *Impact {
	t.Helper()
	impact, err := s.Run(context.Background(), o)
	if err != nil {
		t.Fatal(err)
	}
	return impact
}

func wantJSON[T any](t *testing.T, got T, want string) {
	t.Helper()
	encoded, err := json.Marshal(got)
	if text := strings.NewReplacer(`"`, "", `\u003c`, "<", `\u003e`, ">").Replace(string(encoded)); err != nil || text != want {
		t.Errorf("got  %s (%v)\nwant %s", text, err, want)
	}
}

// The load goes from 1, 2 and 3 to 2, 2 and 10.
func TestImpactOnANumber(t *testing.T) {
	s := toyStudy(t, "t.load t.w=1")
	s.Bands = "<2, 3"
	m := runStudy(t, s, RunOptions{}).Quantities.Get("t.load")
	wantJSON(t, m.Counts, "{up:2,down:0,same:1,changed:0,undetermined:1}")
	wantJSON(t, m.Spread, "{cases:3,old_mean:2,new_mean:4.66666667,total:8,change:{cases:3,min:0,median:1,mean:2.66666667,max:7},percent:{cases:3,min:0,median:100,mean:111.111111,max:233.333333}}")
	wantJSON(t, m.Rises[0], "{case:Richmond, QC,province:QC,movement:up,old:3,new:10,old_status:value,new_status:value,change:7,percent:233.333333}")
	wantJSON(t, m.Provinces, "[{province:BC,up:1,down:0,same:1,changed:0,undetermined:0,mean:0.5},{province:QC,up:1,down:0,same:0,changed:0,undetermined:1,mean:7}]")
	wantJSON(t, m.Bands, "{labels:[x < 2,2 ≤ x ≤ 3,x > 3],up:2,down:0,same:1}")
	wantJSON(t, m.Transitions, "[{from:x < 2,to:2 ≤ x ≤ 3,count:1,cases:[Hope, BC]},{from:2 ≤ x ≤ 3,to:x > 3,count:1,cases:[Richmond, QC]}]")
	if r := m.Reasons[0]; r.Side != "new" || r.Status != interp.StatusNoData || r.At != "t.g" || !slices.Equal(r.Cases, []string{"Lévis, QC"}) {
		t.Errorf("%+v", r)
	}
	// The factor alone, with its new rule and table, adds 1 + 2 + 3. The table alone adds 0 - 1 + 2. That leaves 1 of the 8.
	wantJSON(t, m.Attribution, "{provisions:[{provision:t.k,about:Factor,cite:1.1.1.2.,up:3,down:0,same:0,changed:0,undetermined:0,mean:2},"+
		"{provision:table.G,cite:Table G,up:1,down:1,same:1,changed:0,undetermined:0,mean:0.333333333}],idle:[t.load],interaction:0.333333333,interaction_cases:2}")
}

func TestImpactCounts(t *testing.T) {
	for words, want := range map[string]Counts{
		"t.sum":                          {Same: 1},                                     // as on paper
		"t.depth t.w=2":                  {Up: 1},                                       // 2 m, then 2001 mm
		"t.kind":                         {Undetermined: 1},                             // another type
		"t.two":                          {Undetermined: 1},                             // only in b
		"t.load":                         {Undetermined: 4},                             // needs the width
		"t.heavy t.w=1":                  {Same: 2, Changed: 1, Undetermined: 1},        // 3 to 10
		"t.load t.w=11":                  {Changed: 4},                                  // no longer applies
		"t.load t.w=1 t.extra=-1":        {Up: 1, Down: 2, Undetermined: 1},             // only b knows extra
		"t.load t.w=1 t.location=hope":   {Up: 1},                                       // one place
		"t.load t.w=1 t.g=7":             {Up: 1},                                       // no place matters
		"t.load t.g=1 ~t.w=0:0.3:0.1":    {Up: 3, Same: 1},                              // 0.3 is reached
		"t.load t.g=1 ~t.w=1ft:3ft:12in": {Up: 3},                                       // with units
		"t.load ~t.w=1,11 ~t.extra=0,0":  {Up: 4, Same: 2, Changed: 8, Undetermined: 2}, // 4 × 2 × 2
	} {
		if got := runStudy(t, toyStudy(t, words), RunOptions{}).Quantities[0].Counts; got != want {
			t.Errorf("%s: %+v, not %+v", words, got, want)
		}
	}
	s := toyStudy(t, "t.depth t.w=2")
	s.Round = new(-1)
	wantJSON(t, runStudy(t, s, RunOptions{}).Quantities[0].Same, "1")
	s = toyStudy(t, "t.load t.w=1 t.location=Hope")
	s.AllPlaces = true
	impact := runStudy(t, s, RunOptions{})
	wantJSON(t, impact.Cases, "4")
	wantJSON(t, impact.Given, "[t.w=1]")
}

func TestImpactWithNoName(t *testing.T) {
	impact := runStudy(t, toyStudy(t, "t.w=1"), RunOptions{})
	var moving []string
	for _, m := range impact.Quantities {
		moving = append(moving, m.Name)
	}
	wantJSON(t, [][]string{moving, impact.Unmoved, impact.OnlyNew}, "[[t.g,t.k,t.load,t.heavy,t.depth],[t.sum],[t.two]]")
	wantJSON(t, impact.Unanswered, "[{name:t.kind},{name:t.area,needs:[pane.a,pane.b]}]")
	wantJSON(t, impact.Quantities.Get("t.heavy").Transitions, "[{from:false,to:true,count:1,cases:[Richmond, QC]}]")

	same := toyStudy(t, "")
	same.New = same.Old
	impact = runStudy(t, same, RunOptions{Rows: true})
	wantJSON(t, []int{impact.Cases, len(impact.Quantities)}, "[4,0]")
}

func TestImpactOverRows(t *testing.T) {
	m := runStudy(t, overText(toyStudy(t, "t.load"), "id;province;location;t.w (mm)\nx;QC;richmond;1000,0\ny;BC;Hope;\nz;BC;Hope;wide\n"), RunOptions{Rows: true}).Quantities[0]
	var rows []string
	for _, row := range m.Rows {
		rows = append(rows, fmt.Sprintf("%s|%s|%s|%s|%.15s", row.Case, row.Province, row.New, row.NewStatus, row.Reason))
	}
	wantJSON(t, rows, "[Richmond, QC (row 2: x)|QC|10|value|,Hope, BC (row 3: y)|BC||needs|needs t.w,Hope, BC (row 4: z)|BC||bad_row|cases.csv:4:11:]")

	// Rows without a place are archetypes, unless they bring their own site data.
	wantJSON(t, runStudy(t, overText(toyStudy(t, "t.load"), "t.w\n1\n2\n3\n"), RunOptions{}).Quantities[0].Over, "[{name:places,count:4},{name:rows,count:3}]")
	wantJSON(t, runStudy(t, overText(toyStudy(t, "t.load"), "t.w,t.g\n1,1\n2,\n"), RunOptions{}).Quantities[0].Counts, "{up:1,down:0,same:0,changed:0,undetermined:1}")

	// The areas are 2 + 12 and 30. A row with half an item lacks a value.
	lists := runStudy(t, overText(toyStudy(t, "t.area pane.y.a"), "pane.x.a,pane.x.b,pane.y.a,pane.y.b\n1,2,3,4\n5,6,,\n5,6,7,\n"), RunOptions{})
	area := lists.Quantities[0]
	wantJSON(t, []float64{float64(area.Up), float64(area.Undetermined), area.Spread.Total, float64(lists.Quantities[1].Cases)}, "[2,1,44,2]")
}

func TestImpactRefusals(t *testing.T) {
	for words, want := range map[string]string{
		"t.lod":                                  "did you mean t.load",
		"t.load t.ww=1":                          "there is no input or rule t.ww",
		"t.load ~t.w=0:1:0":                      "STEP must be above 0",
		"t.load ~t.w=2:1:1":                      "FROM is above TO",
		"t.load ~t.w=1":                          "write FROM:TO:STEP",
		"t.load ~t.w=1:2":                        "write FROM:TO:STEP",
		"t.load ~t.w=0:1:0,5":                    "decimal points",
		"t.load ~t.w=0,5:1:2":                    "decimal points",
		"t.load ~t.w=-1:1:1":                     "out of range",
		"t.load ~t.w=1,2 ~t.w=3,4":               "given twice",
		"t.load ~t.w=0:1e15:1e-9":                "limit of 100000",
		"t.load ~t.w=0:9999:1 ~t.extra=0:9999:1": "limit of 100000000",
	} {
		if _, err := toyStudy(t, words).Run(context.Background(), RunOptions{}); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: %v, not %s", words, err, want)
		}
	}
}

func TestImpactStops(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	rows := 0
	_, err := toyStudy(t, "t.load ~t.w=0:999:1 ~t.extra=0:9999:1").Run(ctx, RunOptions{EachRow: func(string, CaseRow) error {
		rows++
		cancel()
		return nil
	}})
	if !errors.Is(err, context.Canceled) || rows > rowsInFlight {
		t.Errorf("%v after %d rows", err, rows)
	}
}

// Over more cases than any block, chunk or list holds, the report is that of a plain loop, on any number of cores.
func TestImpactAgreesWithAPlainLoop(t *testing.T) {
	const rows = sheetBlock + 1000
	sheet := []string{"t.w"}
	var want Counts
	var total float64
	for i := range rows {
		w := i * 7 % 13
		sheet = append(sheet, fmt.Sprint(w))
		for _, extra := range []int{-1, 0} {
			for place, g := range [][2]int{{1, 1}, {2, 1}, {3, 5}, {4, 0}} {
				change := (g[1]+extra)*2*w - g[0]*w
				head := &want.Same
				switch {
				case w > 10:
					head, change = &want.Changed, 0
				case place == 3:
					head, change = &want.Undetermined, 0
				case change > 0:
					head = &want.Up
				case change < 0:
					head = &want.Down
				}
				*head++
				total += float64(change)
			}
		}
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var reports [][]string
	s := overText(toyStudy(t, "t.load ~t.extra=-1,0"), strings.Join(sheet, "\n"))
	for _, cores := range []int{1, 5} {
		runtime.GOMAXPROCS(cores)
		m := runStudy(t, s, RunOptions{}).Quantities[0]
		if m.Counts != want || m.Spread.Total != total || m.Spread.Change.Median != nil || len(m.Transitions[0].Cases) != namedCases {
			t.Errorf("%+v and %+v, not %+v and %v", m.Counts, m.Spread, want, total)
		}
		left := m.Spread.Change.Mean - m.Attribution.Interaction
		for _, share := range m.Attribution.Shares {
			left -= share.Mean
		}
		if math.Abs(left) > 1e-7 {
			t.Errorf("the shares and the interaction miss the mean by %v", left)
		}
		report, _ := json.Marshal(m)
		reports = append(reports, strings.Split(string(report), ","))
	}
	for i, part := range reports[0] {
		if part != reports[1][i] {
			t.Fatalf("the report depends on the number of cores: %s and %s, after %s", part, reports[1][i], reports[0][max(i-8, 0):i])
		}
	}
}
