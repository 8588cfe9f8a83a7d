package suite

import (
	"fmt"
	"strings"
	"testing"

	"github.com/lintel-rules/lintel/interp"
)

func TestEdits(t *testing.T) {
	for formula, want := range map[string]string{
		"a.x <= 4.30":                   "a.x < 4.30 | a.x <= 4.31",
		"a.x < 600":                     "a.x <= 600 | a.x < 599",
		"2 > a.x":                       "2 >= a.x | 1.9 > a.x",
		"a.x ≥ 1e-3":                    "a.x > 1e-3 | a.x ≥ 0",
		"n > 3":                         "n >= 3 | n > 4",
		"max(a.x, -0.5) × 2":            "max(a.x, -0.5) / 2 | min(a.x, -0.5) × 2 | max(a.x, -0.4) × 2 | max(a.x, -0.5) × 2.1",
		"round(-a.x, 2)":                "round(a.x, 2) | round(-a.x, 3)",
		"a.x * 1 + 0":                   "a.x * 1.1 + 0 | a.x * 1 + 0.1",
		"0 - a.x":                       "0 + a.x | 0.1 - a.x",
		"!b.ok || true":                 "!b.ok && true | b.ok || true | !b.ok || false",
		"b.ok && (b.ok) && b.ok // &&":  "b.ok && (b.ok) || b.ok // && | b.ok || (b.ok) && b.ok // &&",
		"(a.x - -1) – n":                "(a.x - -1) + n | (a.x + -1) – n | (a.x - -0.9) – n",
		`a.kind == 'light'`:             `a.kind != 'light'`,
		"[a.x, n].all(v, floor(v) < 2)": "[a.x, n].exists(v, floor(v) < 2) | [a.x, n].all(v, floor(v) <= 2) | [a.x, n].all(v, ceil(v) < 2) | [a.x, n].all(v, floor(v) < 1)",
	} {
		t.Run(formula, func(t *testing.T) {
			s := survey(t, toySuite(oneCase)+`-- rules/toy/3.toml --
scope = "c"
inputs.n = { about = "N", type = "integer" }
rules.r = { about = "R", cite = "3.", value = "`+formula+`" }
`, "c.r")
			var got []string
			for _, m := range s.mutants() {
				if got = append(got, m.edit.apply(formula)); m.in(m.rule.code) == nil {
					t.Errorf("%s does not compile", m.To)
				}
			}
			equalLines(t, []string{strings.Join(got, " | ")}, want)
		})
	}
}

func survivorLines(m *Mutation) []string {
	lines := []string{fmt.Sprint(m.Killed)}
	for _, s := range m.Survivors {
		lines = append(lines, fmt.Sprintf("%s %s → %s, %d", s.Location, s.From, s.To, s.Cases))
	}
	return lines
}

func TestMutate(t *testing.T) {
	var calls, total int
	m := survey(t, toySuite(oneCase+`
cases.on = { given.a.x = 4.3, expect.a.factor = "0.5" }
cases.wrong = { given.a.x = 20, expect.a.factor = 1 }`)).Mutate(func(done, of int) { calls, total = calls+1, of })
	// At 4.3 the printed digits hide a nudge, and a case that fails anyway kills nothing.
	equalLines(t, survivorLines(m), `
{5 16}
rules/toy/1.1.1.1.toml:8:28 x <= 4.3 → x <= 4.4, 2
rules/toy/1.1.1.1.toml:8:43 0.45 → 0.46, 1
rules/toy/1.1.1.1.toml:9:28 x > 4.3 → x > 4.4, 2
rules/toy/1.1.1.1.toml:9:37 x < 20 → x <= 20, 2
rules/toy/1.1.1.1.toml:9:39 x < 20 → x < 19, 2
rules/toy/1.1.1.2.toml:2:82 a.x > 1 → a.x >= 1, 0
rules/toy/1.1.1.2.toml:2:84 a.x > 1 → a.x > 1.1, 0
rules/toy/1.1.1.2.toml:2:101 a.x / 3 → a.x * 3, 0
rules/toy/1.1.1.2.toml:2:103 a.x / 3 → a.x / 3.1, 0
rules/toy/1.1.1.2.toml:2:105 a.x / 3 >= 2 → a.x / 3 > 2, 0
rules/toy/1.1.1.2.toml:2:108 a.x / 3 >= 2 → a.x / 3 >= 1.9, 0`)
	if calls != 16 || total != 16 {
		t.Errorf("progress had %d calls, of %d", calls, total)
	}
}

func TestMutantsOfAWith(t *testing.T) {
	m := survey(t, toySuite(`cases.c.expect.c.r = 0.9`)+`-- rules/toy/3.toml --
rules."c.r" = { about = "R", cite = "3.", value = "a.load", with.a = { x = 2, kind = "'light'", factor = "0.45" } }
`, "c.r").Mutate(nil)
	equalLines(t, survivorLines(m), "\n{1 2}\nrules/toy/3.toml:1:76 2 → 2.1, 0")
}

func TestWhatDoesNotCompileIsNoMutant(t *testing.T) {
	s := survey(t, toySuite(oneCase))
	for _, m := range s.mutants() {
		m.edit.text = "@"
		if killed, compiles := s.try(&m); killed || compiles {
			t.Errorf("%s: killed %v, compiles %v", m.Location, killed, compiles)
		}
	}
}

// If deriving a code disturbed anything but the fault, the score would be flattered.
func TestAMutantWithNoFaultSurvives(t *testing.T) {
	lib, err := interp.Open()
	must(t, err)
	s, err := NewSurvey(lib, run(t, lib))
	must(t, err)
	tried := map[string]bool{}
	for _, m := range s.mutants() {
		if m.in(m.rule.code) == nil {
			t.Errorf("%s: %s does not compile", m.Location, m.To)
		}
		if m.edit = (edit{}); tried[m.Layer+m.Name] {
			continue
		}
		tried[m.Layer+m.Name] = true
		s.readers[m.formula.Node] = s.readers[m.formula.Node][:min(m.Cases, 5)]
		if killed, compiles := s.try(&m); killed || !compiles {
			t.Errorf("%s: killed %v, compiles %v", m.Location, killed, compiles)
		}
	}
	if len(tried) == 0 {
		t.Error("there are no mutants")
	}
}
