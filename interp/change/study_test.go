package change

import (
	"context"
	"fmt"
	"strings"
	"testing"
)

// The loads go from 1, 2, 3 to 2, 2, 10 for the small archetype, and twice that for the large.
const toyStudyFile = `old = "a"
new = "b"
source = "On paper"
sample = ["Hope", "Richmond, QC"]
archetypes.small.given = { t.w = 1, study.price = 10 }
archetypes.large.given = { t.w = 2, study.price = 20, pane.x.a = 1 }
inputs.price = { about = "Price", type = "number" }
rules.cost = { about = "Cost", cite = "1.1.1.1.", unit = "$", value = "price * t.load + fee" }
old_rules.fee = { about = "Fee", cite = "1.1.1.1.", value = "0" }
new_rules.fee = { about = "Fee", cite = "1.1.1.1.", value = "0.5" }

[quantities.cost]
expect = { cases = 8, up = 6, total = 403 }
published = { up = 7 }
why = "It counts Lévis."

[quantities.heavy]
of = "t.heavy"
archetypes = ["small"]
expect = { "false -> true" = ["richmond, qc"], "false -> false" = 2, undetermined = 1 }

[quantities."t.load"]
bands = "2"
expect_sample = { cases = 4, bands_up = 1, "x <= 2 -> x > 2" = ["Hope, BC (large)"] }
`

func runStudyFile(t *testing.T, text string) (*Impact, error) {
	s, err := ReadStudy(impactLibrary(t), "study.toml", strings.NewReader(text))
	if err != nil {
		return nil, err
	}
	return s.Run(context.Background(), RunOptions{})
}

func TestStudyFile(t *testing.T) {
	for _, change := range [][3]string{
		{"", "", ""},
		{"up = 6", "up = 5", "up: 6"},
		{"403", "403.01", "total: 403"},
		{"richmond, qc", "Richmond, BC", "false → true: Richmond, QC"},
		{`"false -> false" = 2`, `"true -> false" = 2`, "true → false: 0"},
		{"bands_up = 1", "bands_down = 1", "bands_down: 0"},
	} {
		impact, err := runStudyFile(t, strings.Replace(toyStudyFile, change[0], change[1], 1))
		if err != nil || len(impact.Checks) != 9 {
			t.Fatal(impact, err)
		}
		var failures string
		for _, c := range impact.Checks {
			if c.Failed || c.Skipped != "" {
				failures += c.What + ": " + c.Got
			}
		}
		if failures != change[2] {
			t.Errorf("with %s: %q, not %q", change[1], failures, change[2])
		}
	}
}

func TestStudyFileFaults(t *testing.T) {
	for _, change := range [][3]string{
		{`new = "b"`, `new = "bb"`, "study.toml:2:7: there is no layer"},
		{`new = "b"`, "", "new is missing"},
		{`source = "On paper"`, "", "source is missing"},
		{`"Hope"`, `"Hoop"`, `study.toml:4:11: neither code has the place "Hoop"`},
		{`"Richmond, QC"`, `"Richmond"`, "more than one province"},
		{`"Richmond, QC"`, `"hope, BC"`, "listed twice"},
		{"sample =", "places =", "the study has no sample"},
		{"t.w = 1", "t.w = -1", "study.toml:5:34: t.w: -1 m is out of range"},
		{"price * t.load", "prize * t.load", "study.toml:8:72: there is no input or rule study.prize"},
		{"price * t.load", "cost", "study.cost depends on itself"},
		{"price * t.load", "t.two", "there is no input or rule t.two"},
		{"rules.cost", `rules."t.load"`, "t.load is already defined"},
		{"cases = 8", "case = 8", "did you mean cases"},
		{"cases = 8", "cases = 8.5", "a count is a whole number"},
		{"cases = 8", "bands_up = 0", "bands_up needs bands"},
		{`why = "It counts Lévis."`, "", "why is missing"},
		{"{ up = 7 }", "{ down = 7 }", "down is published, but not under expect"},
		{`["small"]`, `["smal"]`, "there is no archetype smal"},
		{`["small"]`, `["small"]` + "\nround = 2", "t.heavy is not a number"},
		{"false -> false", "false -> flase", `t.heavy is never "flase"`},
		{"x <= 2 ->", "x < 2 ->", `t.load is never "x < 2"`},
		{`bands = "2"`, `bands = "2, 1"`, "study.toml:23:9: the bands of t.load: the edges must rise"},
		{`old = "a"`, `old = "a"` + "\nover = 'none.csv'", "study.toml:2:8: none.csv: cannot read it"},
	} {
		if _, err := runStudyFile(t, strings.Replace(toyStudyFile, change[0], change[1], 1)); !strings.Contains(fmt.Sprint(err), change[2]) {
			t.Errorf("with %q: %v\nwant %s", change[1], err, change[2])
		}
	}
}
