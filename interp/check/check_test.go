package check_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/lintel-rules/lintel/interp/check"
)

const inputs = `scope = "t"
inputs.q = { about = "q", type = "number", min = 0, unit = "kPa" }
inputs.h = { about = "h", type = "number", above = 0, unit = "m" }
inputs.d = { about = "d", type = "number", above = 0, unit = "mm" }
inputs.z = { about = "z", type = "number" }
inputs.n = { about = "n", type = "integer", min = 1 }
inputs.s = { about = "s", type = "text" }
rules.p = { about = "p", cite = "1.", value = "q / 1.4" }
rules.ratio = { about = "ratio", cite = "1.", value = "1 / h" }
[rules.r]
about = "r"
cite = "1.1.1.1.(1)"
`

const itemInputs = `scope = "item"
list = true
inputs.w = { about = "w", type = "number", min = 0 }
`

func twoCases(a, b string) string {
	return "cases.a = { when = '" + a + "', value = '1' }\ncases.b = { when = '" + b + "', value = '1' }"
}

// Each rule has exactly the findings listed: a kind, with its witness if that is the only one.
func TestFindings(t *testing.T) {
	for rule, want := range map[string][]string{
		twoCases("q < 1.2", "q > 1.2"):                                      {"gap t.q=1.2"},
		twoCases("q <= 1.2", "q >= 1.2"):                                    {"overlap t.q=1.2"},
		twoCases("q <= 1.2", "q >= 1.20000000001"):                          nil,
		twoCases("q <= 1.2", "q >= 1.20000000002"):                          {"gap t.q=1.20000000001"},
		twoCases("p < 0.8", "p > 0.8"):                                      {"gap t.q=1.12"},
		twoCases("p <= 0.8", "q > 1.12"):                                    nil,
		twoCases("p <= 0.8", "q >= 1.12"):                                   {"overlap t.q=1.12"},
		twoCases("sqrt(q) + 1 < 3.5", "q > 6.25"):                           {"gap"},
		twoCases("9 * q < 9.5", "9 * q > 9.5"):                              {"gap t.q=1.05555555555556"},
		twoCases("9 * q <= 9.5", "9 * q >= 9.5"):                            {"overlap t.q=1.05555555555556"},
		twoCases("7 * q <= 10", "21 * q > 30"):                              nil,
		twoCases("z * z < 2 || z > 0", "z * z > 2 && z < 0"):                {"gap t.z=-1.41421356237309"},
		twoCases("q > 80 || tan(q) < 4 / 12", "q <= 80 && tan(q) > 4 / 12"): {"gap"},
		twoCases("n <= 2", "n >= 3"):                                        nil,
		twoCases("q < z", "z < q"):                                          {"gap"},
		twoCases("q * h <= z", "z < h * q"):                                 nil,
		twoCases("q + z < 7.3", "q + z > 7.3"):                              {"gap"},
		twoCases("q < 1", "q >= 1 && known(z)"):                             {"gap t.q=1"},
		twoCases(`s == "a"`, `s == "b"`):                                    {"gap"},
		twoCases("size(item) <= 1", "size(item) > 1"):                       {"not_proven"},
		twoCases("q < 0", "q >= 0"):                                         {"dead_case"},
		twoCases("z * z - 2 * z + 1.5 > 0", "z > 3 && z < 2"):               {"dead_case"},
		twoCases("size(item) <= 1", "size(item) > 2"):                       {"not_proven", "not_proven"},
		twoCases("item.all(i, i.w > 1)", "item.exists(i, i.w < 1)"):         {"gap item.A.w=1", "not_proven"},

		"value = '1 / q'":                                     {"undefined t.q=0"},
		"value = '1 / (0.1 * q - 0.3)'":                       {"undefined t.q=3"},
		"value = '1 / (3 * q - 1)'":                           {"undefined t.q=0.333333333333333"},
		"value = 'ln(abs(q * q - 2))'":                        {"undefined"},
		"value = '1 / (h * h * h)'":                           nil,
		"value = 'q > 0 ? 1 / q : 0'":                         nil,
		"value = 'q > 0 && 1 / q > 2'":                        nil,
		"value = '1 / q > 2 && q > 0'":                        nil,
		"value = 'sqrt(max(q, z) - q)'":                       nil,
		"value = 'ln(q)'":                                     {"undefined t.q=0"},
		"value = 'sqrt(z)'\napplies = 'z >= 0'":               nil,
		"value = 'sum(item.map(i, 1 / i.w))'":                 {"undefined item.A.w=0"},
		"value = 'max(item.filter(i, i.w > 0).map(i, i.w))'":  {"no_item item.A.w=0"},
		"value = 'ratio'\nwith = { h = 'z - 2' }":             {"range"},
		"value = 'p'\nwith = { q = 'z - 2' }":                 {"range"},
		"value = '1 / z'\nwith = { z = 'q - 2' }":             {"undefined t.q=2"},
		"value = 'z > 2 ? ratio : 0'\nwith = { h = 'z - 2' }": nil,
		"value = 'n - 1'\nabove = 0":                          {"range t.n=1"},

		"value = 'h + d'":          {"mixed_units"},
		"value = 'h > d'":          {"mixed_units"},
		"value = 'h > d / 1000'":   nil,
		"value = 'max(h, 2, d)'":   {"mixed_units"},
		"value = 'h'\nunit = 'mm'": {"mixed_units"},

		"cases.a = { when = 'q <= 30', value = '1' }\ncases.b = { when = 'q > 30', value = '(70 - q) / 40' }": nil,
		"cases.a = { when = 'q <= 30', value = '1' }\ncases.b = { when = 'q > 30', value = '(70 - q) / 45' }": {"jump t.q=30"},
		"cases.a = { when = 'p < 0.5', value = '1' }\ncases.b = { otherwise = true, value = '2' }":            {"jump t.q=0.7"},

		"value = '1 / q'\nacknowledge.undefined = 'So printed.'":                     {"undefined t.q=0"},
		"value = '1 / h'\nacknowledge.undefined = 'So printed.'":                     {"stale_acknowledgement"},
		"value = '1'\nacknowledge.gaps = 'So printed.'":                              {"unknown_acknowledgement"},
		"value = '1 / q'\nacknowledge.undefined = ' '":                               {"undefined t.q=0", "unknown_acknowledgement"},
		"value = '1'\nacknowledge.jump = 'So printed.'":                              {"stale_acknowledgement"},
		twoCases("size(item) <= 1", "size(item) > 2") + "\nacknowledge.gap = 'Two.'": {"not_proven", "not_proven"},
	} {
		code := must(libraryOf(t, map[string]string{"rules/e/layer.toml": "format = 1\ntitle = 'E'\nkind = 'edition'\n",
			"rules/e/1.1.1.1.toml": inputs + rule, "rules/e/1.1.1.2.toml": itemInputs}).Code("e"))
		findings := slices.DeleteFunc(must(check.Codes(t.Context(), code)).Findings, func(f check.Finding) bool { return f.Kind == "unused_input" })
		confirm(t, code, findings...)
		var got []string
		for _, f := range findings {
			words := []string{f.Kind}
			for _, g := range f.Witness {
				words = append(words, g.Name+"="+g.Value)
			}
			got = append(got, strings.Join(words, " "))
		}
		slices.Sort(got)
		if !slices.EqualFunc(got, want, func(got, want string) bool { return strings.HasPrefix(got+" ", want+" ") }) {
			t.Errorf("%s\ngives %q, not %q", rule, got, want)
		}
	}
}

// A complete table may lack a row whose keys other rows have. A blank cell is the table's own finding.
func TestLookupOfAMissingRow(t *testing.T) {
	for rows, want := range map[string][]string{
		"a,1,1\na,2,2\nb,1,1\nb,2,2\n": nil,
		"a,1,1\na,2,2\nb,1,1\n":        {"outside"},
		"a,1,1\na,2,2\nb,1,1\nb,2,\n":  {"missing_cell"},
	} {
		code := must(libraryOf(t, map[string]string{"rules/e/layer.toml": "format = 1\ntitle = 'E'\nkind = 'edition'\n",
			"rules/e/1.toml": `inputs.c = { about = "c", choices = ["a", "b"] }
				inputs.x = { about = "x", type = "number", min = 1, max = 2 }
				rules.r = { about = "r", cite = "1.", value = "table.T(c, x)" }`,
			"tables/e/T.toml": "name = 'T'\ncite = 'Table 1.'\nkeys = ['c', 'x']\nlinear = ['x']", "tables/e/T.csv": "c,x,v\n" + rows}).Code("e"))
		var got []string
		for _, f := range must(check.Codes(t.Context(), code)).Findings {
			got = append(got, f.Kind)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%sgives %q, not %q", rows, got, want)
		}
	}
}
