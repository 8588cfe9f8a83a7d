package suite

import (
	"fmt"
	"strings"
	"testing"
)

func gapLines(c *Coverage) []string {
	var lines []string
	for _, g := range c.Gaps {
		lines = append(lines, fmt.Sprintf("%s %s: %s", g.Location, g.Name, g.What))
	}
	return lines
}

const oneCase = `cases.c = { given.a = { x = 8, kind = "light" }, expect.a.load = 1.1 }`

func TestCover(t *testing.T) {
	c := survey(t, toySuite(oneCase)).Cover()
	equalLines(t, gapLines(c), `
rules/toy/1.1.1.1.toml:8:23 a.factor: x <= 4.3 is never true
rules/toy/1.1.1.1.toml:8:34 a.factor: the case low never gives the result
rules/toy/1.1.1.1.toml:9:24 a.factor: x > 4.3 is never false
rules/toy/1.1.1.1.toml:9:35 a.factor: x < 20 is never false
rules/toy/1.1.1.1.toml:10:36 a.factor: the case beyond never gives the result
rules/toy/1.1.1.2.toml:2:7 b.ok: is never computed
rules/toy/1.1.1.2.toml:2:78 b.ok: a.x > 1 is never true
rules/toy/1.1.1.2.toml:2:78 b.ok: a.x > 1 is never false
rules/toy/1.1.1.2.toml:2:97 b.ok: a.x / 3 >= 2 is never true
rules/toy/1.1.1.2.toml:2:97 b.ok: a.x / 3 >= 2 is never false
tables/toy/1.1.1.1.csv:3 table.weight: the row heavy is never read`)
	equalLines(t, []string{fmt.Sprint(c.Scores), fmt.Sprint(c.Articles)}, `
{{2 3} {1 3} {3 10} {1 2}}
[{toy 1.1.1.1 {{2 2} {1 3} {3 6} {1 2}}} {toy 1.1.1.2 {{0 1} {0 0} {0 4} {0 0}}}]`)
}

func TestWhatDoesNotCoverARule(t *testing.T) {
	for name, text := range map[string]string{
		"a case that fails":      "cases.c = { given.a.x = 8, expect.b.ok = false }",
		"a blank":                "cases.c = { given.a.x = 8, expect.b.ok = '' }",
		"its being given":        "cases.c = { given.b.ok = true, expect.b.ok = true }",
		"its needing an input":   "cases.c.expect.a.load.status = 'needs'",
		"its not being in force": "cases.c = { given.a.x = 1, expect.b.ok.status = 'not_applicable' }",
	} {
		t.Run(name, func(t *testing.T) {
			if c := survey(t, toySuite(text)).Cover(); c.Rules != (Score{0, 3}) {
				t.Error(c.Rules)
			}
		})
	}
}

const patch = `-- rules/top/layer.toml --
format = 1
title = "Top"
kind = "proposal"
builds_on = ["toy"]
-- tables/top/1.toml --
name = "weight"
patch = true
-- tables/top/1.csv --
kind,w
heavy,5
`

// A formula counts where it is written, whichever code reaches it, and though a revision replaces it.
func TestCoverAcrossLayers(t *testing.T) {
	files := revision + toySuite("cases.c = { given.a.x = 8, expect.a.factor = 0.6 }") + patch + `-- conformance/top/s.toml --
code = "top"
source = "Computed"
cases.c = { given.a = { x = 1, kind = "heavy" }, expect.a.load = 2.25 }
`
	for within, want := range map[string]string{
		"toy 1.1.1.1":   "{{2 2} {1 3} {5 6} {0 2}}",
		"toy a.load":    "{{1 1} {0 0} {0 0} {0 0}}",
		"toy b":         "{{0 1} {0 0} {0 4} {0 0}}",
		"toy-r1":        "{{1 1} {1 1} {0 0} {0 0}}",
		"top":           "{{0 0} {0 0} {0 0} {1 1}}",
		"table.weight":  "{{0 0} {0 0} {0 0} {1 3}}",
		"1.1.1.1.(2) b": "{{1 2} {0 0} {0 4} {0 0}}",
	} {
		t.Run(within, func(t *testing.T) {
			if c := survey(t, files, strings.Fields(within)...).Cover(); fmt.Sprint(c.Scores) != want {
				t.Errorf("got %v, want %s\n%s", c.Scores, want, strings.Join(gapLines(c), "\n"))
			}
		})
	}
}

func TestNothingWithinIsAnError(t *testing.T) {
	lib := library(t, toySuite(oneCase))
	if _, err := NewSurvey(lib, run(t, lib, "toy"), "9.4.2.2"); err == nil {
		t.Error("a citation of another layer would score 100%")
	}
}
