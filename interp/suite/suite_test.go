package suite

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/lintel-rules/lintel/interp"
)

// With x = 8 and a heavy kind, the load is 0.55 × 4.691 = 2.58005.
func TestExpectations(t *testing.T) {
	const heavy = "given.a = { x = 8, kind = 'heavy' }\n"
	holds := map[string]bool{
		heavy + `expect.a.load = 2.58005`:                                              true,
		heavy + `expect.a.load = 2.58`:                                                 false,
		heavy + `expect.a.load = "2.58"`:                                               true,
		heavy + `expect.a.load = "2.580"`:                                              true,
		heavy + `expect.a.load = "2.5800"`:                                             false, // a half rounds up
		heavy + `expect.a.load = "2.5801"`:                                             true,
		heavy + `expect.a.load = "3"`:                                                  true,
		heavy + `expect.a.load = "2,58 kPa"`:                                           true,
		heavy + `expect.a.load = "unlimited"`:                                          false,
		heavy + `expect."a.load" = { value = 2.59005, tolerance = 0.01 }`:              true,
		heavy + `expect.a.load = { value = 2.59006, tolerance = 0.01 }`:                false,
		heavy + "tolerance = 0.1\nexpect.a.load = 2.5":                                 true,
		heavy + "tolerance = 0.1\nexpect.a.load = { value = 2.5, tolerance = 0 }":      false,
		heavy + `expect.a.load = { value = "2.58", published = "2.59", why = "slip" }`: true,
		heavy + `expect.a.load = { value = "2.58", published = "2.6", why = "slip" }`:  false,
		heavy + `expect.a = { load = "2.58", factor = 0.45 }`:                          false,
		heavy + `expect.a.kind = "Heavy"`:                                              true,
		heavy + `expect.a.kind = "light"`:                                              false,
		heavy + `expect.b.ok = "pass"`:                                                 true,
		heavy + `expect.b.ok = false`:                                                  false,
		heavy + `expect.a.load = { status = "value" }`:                                 true,
		heavy + `expect.a.load = { status = "refer" }`:                                 false,
		heavy + `expect.a.load = ""`:                                                   false,
		heavy + `expect.a.kind = " "`:                                                  false,
		heavy + `expect.b.ok = { value = "", tolerance = 1 }`:                          false,
		heavy:                                                         false,
		heavy + `expect = {}`:                                         false,
		`expect.b.ok = false`:                                         false, // no value is not false,
		`expect.a.load = 0`:                                           false, // nor zero
		`expect.a.load.status = "needs"`:                              true,
		`expect.a.load.needs = ["a.x"]`:                               false,
		"given.a.x = 20\nexpect.a.factor = 0":                         false,
		`expect.a.load.needs = ["a.x", "a.kind"]`:                     true,
		"given.a.x = 20\nexpect.a.factor.status = 'refer'":            true,
		"given.a.x = '4300 mm'\nexpect.a.factor = 0.45":               true,
		"given.a.x = 1\nexpect.b.ok.status = 'not_applicable'":        true,
		"given.a = { factor = 2, kind = 'light' }\nexpect.a.load = 4": true,
	}
	for text, want := range holds {
		t.Run("", func(t *testing.T) {
			if o := run(t, library(t, toySuite("[cases.c]\n"+text)), "toy")[0]; o.Passed != want || (o.Failures == nil) != want {
				t.Errorf("%s\npassed is %v: %+v", text, o.Passed, o.Failures)
			}
		})
	}
}

//nolint:misspell // on purpose
func TestFaultsOfASuiteAreLocated(t *testing.T) {
	for text, want := range map[string][]string{
		"tolerence = 0.01\ncases.c.expect.a.load = 1":                          {"s.toml:3:1: unknown key", "tolerance"},
		"[cases.c]\ntolerence = 0.01\nexpect.a.load = 1":                       {"s.toml:4:1: unknown key", "did you mean tolerance"},
		"cases.c.expect.a.load = { value = 1, tolerence = 0.01 }":              {"s.toml:3:38: unknown key", "did you mean tolerance"},
		"cases.c.expect.a.load = { valeu = 1 }":                                {"s.toml:3:27: unknown key", "did you mean value"},
		"cases.c.expect.a.laod = 1":                                            {"s.toml:3:18: there is no input or rule a.laod", "did you mean a.load"},
		"cases.c.expect.a.laod = { value = 1 }":                                {"s.toml:3:18: there is no input or rule a.laod", "did you mean a.load"},
		"cases.c.expect.a = 1":                                                 {"s.toml:3:16: there is no input or rule a"},
		"given.a.knid = 'light'\ncases.c.expect.a.load = 1":                    {"s.toml:3:9: there is no input or rule a.knid", "did you mean a.kind"},
		"given.a.x = -1\ncases.c.expect.a.load = 1":                            {"s.toml:3:13: a.x", "out of range"},
		"cases.c = { code = 'tyo', expect.a.load = 1 }":                        {"s.toml:3:20: there is no layer", "toy"},
		"cases.c = { source = '', expect.a.load = 1 }":                         {"s.toml:3:7: source is missing"},
		"cases.c = { on = 'June', expect.a.load = 1 }":                         {"s.toml:3:18: on must be a date"},
		"cases.c.expect.a.load = {}":                                           {"s.toml:3:18:", "neither a value nor a status"},
		"cases.c.expect.a.load = { tolerance = 1 }":                            {"s.toml:3:18:", "neither a value nor a status"},
		"cases.c.expect.a.load = { status = 'refr' }":                          {"s.toml:3:36: a status is", "did you mean refer"},
		"cases.c.expect.a.load = { status = 'refer', value = 1 }":              {"s.toml:3:18:", "contradicts"},
		"cases.c.expect.a.load = { value = 1, published = 2 }":                 {"why is missing"},
		"cases.c.expect.a.load = { value = 1, tolerance = -1 }":                {"s.toml:3:50: a tolerance cannot be negative"},
		"tolerance = -1\ncases.c.expect.a.load = { value = 1, tolerance = 1 }": {"s.toml:3:13: a tolerance cannot be negative"},
		"cases.c.expect.a.load = nan":                                          {"s.toml:3:25:"},
		"tolerance = inf\ncases.c.expect.a.load = 1":                           {"s.toml:3:13:"},
		"cases.c.expect.a.load = true":                                         {"s.toml:3:25: a.load"},
		"cases.c.expect.a.load = '1e3'":                                        {"s.toml:3:25:", "plain decimal"},
		"cases.c.expect.a.load = '50 psf'":                                     {"s.toml:3:25: a.load"},
		"cases.c.expect.a.load = [1]":                                          {"s.toml:3:25:"},
		"cases.c.expect.a.kind = 'hevy'":                                       {"s.toml:3:25:", "did you mean heavy"},
		"cases.c.expect.a.load.needs = ['a.knid']":                             {"s.toml:3:32: there is no input or rule a.knid", "did you mean a.kind"},
		"": {"this suite has no cases"},
	} {
		t.Run("", func(t *testing.T) {
			_, err := Load(library(t, toySuite(text)), "toy")
			for _, part := range want {
				if !strings.Contains(strings.ReplaceAll(fmt.Sprint(err), `"`, ""), part) {
					t.Errorf("%s\ngives %v\nwant %s", text, err, part)
				}
			}
		})
	}
}

func TestACasePrevailsOverItsFile(t *testing.T) {
	lib := library(t, toySuite(`tolerance = 1
given.a = { x = 8, kind = "light" }
cases.shared.expect.a.load = 2
cases.own = { given.a.x = 1, tolerance = 0, expect.a.load = 0.9 }
cases.strict = { tolerance = 0, expect.a.load = 2 }
cases.earlier = { on = 2025-06-15, tolerance = 0, expect.a.load = 1.1 }
cases.revised = { on = 2025-06-16, tolerance = 0, expect.a.load = 1.2 }`)+revision)
	for _, o := range run(t, lib, "toy") {
		if o.Passed == (o.Name == "strict") {
			t.Errorf("%s: %+v", o.Name, o.Failures)
		}
	}
}

const revision = `-- rules/toy-r1/layer.toml --
format = 1
title = "Revision"
kind = "amendment"
revises = "toy"
in_force = 2025-06-16
-- rules/toy-r1/1.1.1.1.toml --
amend."a.factor".cases.high.value = "0.6"
`

func TestAnExpectationOfAListHoldsForEveryItem(t *testing.T) {
	lib := library(t, toySuite(`given.wall = { n.h = 1, s.h = 2 }
cases.each.expect.wall = { n.twice = 2, s.twice = 4 }
cases.all.expect.wall.twice = 2
cases.absent.expect.wall.e.twice = 2`)+`-- rules/toy/2.toml --
scope = "wall"
list = true
inputs.h = { about = "H", type = "number" }
rules.twice = { about = "Twice", cite = "2.", value = "2 * h" }
`)
	var got []string
	for _, o := range run(t, lib, "toy") {
		for _, f := range o.Failures {
			got = append(got, o.Name+": "+f.Name+f.Message)
		}
	}
	equalLines(t, got, "\nall: wall.s.twice\nabsent: wall has no item e")
}

func TestOnlyAPluggedTableSkipsNoData(t *testing.T) {
	files := toySuite("cases.c = { given.a = { x = 1, kind = 'heavy' }, expect.a.load.status = 'no_data' }") + "-- full/tables/toy/1.1.1.1.csv --\nkind,w\nheavy,5\n"
	if o := run(t, library(t, files), "toy")[0]; o.Passed {
		t.Error("it passes with the library's own table")
	}
	plugged, err := interp.Open("full", ".")
	must(t, err)
	if o := run(t, plugged, "toy")[0]; !o.Passed || !slices.Equal(o.Skipped, []string{"a.load"}) {
		t.Errorf("%+v", o)
	}
}

func TestPaths(t *testing.T) {
	const one = "code = 'toy'\nsource = 's'\ncases.c.expect.a.load = 1\n"
	lib := library(t, "-- conformance/toy/1.10.toml --\n"+one+"-- conformance/toy/1.9.toml --\n"+one+"-- conformance/nbc-2020/own.toml --\n"+one)
	for paths, want := range map[string]string{
		"toy":                           "conformance/toy/1.9.toml\nconformance/toy/1.10.toml",
		"conformance/toy/1.10.toml toy": "conformance/toy/1.10.toml\nconformance/toy/1.9.toml",
		"nbc-2020":                      "conformance/nbc-2020/own.toml", // and none that ships
		".":                             "conformance/toy/1.9.toml\nconformance/toy/1.10.toml\nconformance/nbc-2020/own.toml",
	} {
		var got []string
		for _, o := range run(t, lib, strings.Fields(paths)...) {
			got = append(got, o.Location.File)
		}
		if paths == "." {
			slices.Sort(got)
			want = strings.Join(slices.Sorted(strings.SplitSeq(want, "\n")), "\n")
		}
		equalLines(t, got, want)
	}
	if _, err := Load(lib, "tyo"); !strings.Contains(fmt.Sprint(err), "did you mean") {
		t.Error(err)
	}
}

func TestRunUnder(t *testing.T) {
	lib := library(t, toySuite(`given.a.kind = "light"
cases.same = { given.a.x = 1, expect.a.factor = 0.45 }
cases.moves = { given.a.x = 8, expect.a.factor = 0.55 }
cases.repealed = { given.a.x = 8, expect.b.ok = true }
cases.undecided = { given.a.x = 1, expect.a.load = 0.9 }
cases.wrong = { given.a.x = 8, expect.a.factor = 0.6 }`)+`-- rules/change/layer.toml --
format = 1
title = "Change"
kind = "proposal"
builds_on = ["toy"]
-- rules/change/1.toml --
scope = "a"
inputs.w = { about = "W", type = "number" }
amend.factor.cases.high.value = "0.6"
amend.load.value = "factor * w"
amend.kind.repeal = true
amend."b.ok".repeal = true
`)
	code, err := lib.Code("change")
	must(t, err)
	cases, err := Load(lib, "toy")
	must(t, err)
	var got []string
	for _, c := range cases {
		o := c.RunUnder(code)
		got = append(got, fmt.Sprint(o.Name, " passed ", o.Passed, " altered ", o.Altered, o.Needs, o.Dropped))
		for _, f := range o.Failures {
			got = append(got, "  "+f.Message+f.Got.Value.String()+strings.Join(f.Got.Needs, ""))
		}
	}
	equalLines(t, got, `
same passed true altered false [] [a.kind]
moves passed false altered true [] [a.kind]
  0.6
repealed passed false altered true [] [a.kind]
  b.ok was repealed by change in change
undecided passed false altered false [a.w] [a.kind]
  a.w
wrong passed false altered false [] []
  0.55`)
}
