package interp_test

import (
	"testing"

	"github.com/lintel-rules/lintel/interp"
)

func FuzzCodeName(f *testing.F) {
	for _, name := range []string{"nbc-2020", "obc-2024+pcf-2048", " pcf-1979 + pcf-1979", "+", "../nbc-2020", "bcbc-2024-ba-2025-02"} {
		f.Add(name, "2025-06-15")
	}
	lib := must(interp.Open())
	f.Fuzz(func(t *testing.T, name, date string) {
		code, err := lib.CodeOn(name, date)
		if checkLocated(t, err); err == nil && code.Layers()[0].ID != "nbc-2020" {
			t.Errorf("%q stands on %s", name, code.Layers()[0].ID)
		}
	})
}

// Whatever loads must evaluate, explain and show without a panic or an error.
func FuzzRuleFile(f *testing.F) {
	base := "scope = 't'\ninputs.x = { about = '-', type = 'number', default = 2 }\n" + rule("k", "x * 2", "") +
		"\n[rules.r]\nabout = '-'\ncite = '1'\ncases.a = { when = 'x > 1', value = 'k' }\ncases.b = { otherwise = true, refer = 'z' }"
	for _, text := range []string{
		"[amend.r.cases.c]\nwhen = 'known(k)'\nvalue = 'table.T(x)'\nover = ['a']\nwith = { x = 'k' }",
		"amend.r.unset = ['cases']\namend.r.value = 'x in [1, k] ? \"a\" : \"b\"'\namend.x.max = 3",
		rule("s", "item.filter(i, i.x > r).map(i, i.name)[0]", ", applies = 'item.all(i, i.x != 1)'"),
		rule("s", "max([k, -r].map(v, pow(v, 2)))", ", with = { item.x = '1' }, min = 0"), "amend.k.repeal = true\nlist = true\nrows = 'T'",
	} {
		f.Add("scope = 't'\n" + text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		_, lib := library(t, map[string]string{"rules/a/layer.toml": "", "rules/a/1.toml": base, "rules/a/2.toml": itemFile,
			"tables/a/1.toml": "name = 'T'\ncite = '1'\nkeys = ['x']", "tables/a/1.csv": "x,v\n2,5",
			"rules/b/layer.toml": "builds_on = ['a']", "rules/b/1.toml": text})
		code, err := lib.Code("b")
		if checkLocated(t, err); err != nil {
			return
		}
		must(code.Show())
		must(code.Explain(nil))
		_, err = code.Explain(nil, items(2)...)
		checkLocated(t, err)
	})
}
