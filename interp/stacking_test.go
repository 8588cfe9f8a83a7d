package interp_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lintel-rules/lintel/interp"
)

// The amendments change, repeat, describe, remove and redefine, so that layers meet in every way.
var amendments = []string{
	"", "amend.r.cite = '2'", "amend.r.cite = '3'", "amend.r.reading = 'read'", "amend.r.cases.low.cite = '4'",
	"amend.r.value = '3'", "amend.r.value = '4'", "amend.r.cases.low.value = '10'", "amend.r.cases.high.value = '20'",
	"amend.r = { cite = '2', cases.low.value = '1' }", "amend.r.cases.high = { when = 'x >= 5', value = '2', about = 'again' }",
	"amend.r = { about = '-', reading = 'read', max = 50 }", "amend.r.max = 15", "amend.r.unset = ['max']",
	"amend.r.cases.high.repeal = true", "amend.r.cases.top = { when = 'x > 8', value = '30', over = ['high'] }",
	"amend.r = { value = '5', max = 50, cite = '5' }", "amend.r = { value = '3', max = 50, cite = '5' }", "amend.r.repeal = true",
	"rules.r = { about = '-', cite = '1', value = '6' }", "rows = 'A'", "rows = 'B'",
}

// A plan is layers by number. Layer 0 is the base, and the others build on or revise lower numbers.
type plan struct {
	bases [][]int
	dates []string
	texts []string
}

func newPlan(r *rand.Rand) plan {
	p := plan{[][]int{nil}, []string{""}, []string{
		"rules.r = { about = '-', cite = '1', max = 50, cases.low = { when = 'x < 5', value = '1' }, cases.high = { when = 'x >= 5', value = '2' } }"}}
	for i := 1; i < 3+r.IntN(4); i++ {
		bases, date := []int{r.IntN(i) * r.IntN(2)}, ""
		if r.IntN(5) == 0 {
			bases, date = []int{r.IntN(i)}, fmt.Sprint(2030+r.IntN(2), "-01-01")
		} else if i > 2 && r.IntN(2) == 0 {
			bases = []int{1, 2}
		}
		p.bases, p.dates, p.texts = append(p.bases, bases), append(p.dates, date), append(p.texts, amendments[r.IntN(len(amendments))])
	}
	return p
}

// write adds the plan to a library under names of its own, and gives the code that joins all its layers.
func (p plan) write(r *rand.Rand, prefix string, files map[string]string) string {
	var ids []string
	for _, i := range r.Perm(len(p.texts)) {
		ids = append(ids, fmt.Sprint(prefix, i))
	}
	for i, id := range ids {
		bases, scope := []string{"'common'"}, "t"
		for _, base := range p.bases[i] {
			bases = append(bases, "'"+ids[base]+"'")
		}
		header := "builds_on = [" + strings.Join(bases, ", ") + "]"
		if p.dates[i] != "" {
			header = "revises = " + bases[1] + "\nin_force = " + p.dates[i]
		}
		if strings.HasPrefix(p.texts[i], "rows") {
			scope = "row"
		}
		files["rules/"+id+"/layer.toml"], files[fmt.Sprintf("rules/%s/%d.toml", id, r.IntN(99))] = header, "scope = '"+scope+"'\n"+p.texts[i]
	}
	r.Shuffle(len(ids), func(i, j int) { ids[i], ids[j] = ids[j], ids[i] })
	return strings.Join(ids, "+")
}

func behaviour(lib *interp.Library, name string) string {
	code, err := lib.Code(name)
	if err != nil {
		return "refused"
	}
	var all []string
	for _, x := range []string{"1", "6", "9"} {
		for _, r := range must(code.Explain(nil, interp.Given{Name: "t.x", Value: x})).Results {
			all = append(all, fmt.Sprint(r.Name, r.Status, r.Value, r.Cite))
		}
	}
	slices.Sort(all)
	return fmt.Sprint(all, code.Fingerprint())
}

// The names of layers and files, and the order around +, decide neither whether a code loads nor what it says.
func TestNamesAndOrderChangeNothing(t *testing.T) {
	const batches, plans, namings = 40, 5, 3
	r, loaded := rand.New(rand.NewPCG(5, 6)), 0
	for range batches {
		files := map[string]string{"rules/common/layer.toml": "", "rules/common/1.toml": "inputs.t.x = { about = '-', type = 'number' }",
			"rules/common/2.toml": "scope = 'row'\nrows = 'A'\n" + rule("one", "1", "")}
		for _, name := range []string{"A", "B"} {
			files["tables/common/"+name+".toml"], files["tables/common/"+name+".csv"] = "cite = '1'\nkeys = ['k']\nname = '"+name+"'", "k,v\n"+name+",1"
		}
		var all [plans]plan
		var codes [plans][namings]string
		for i := range plans {
			all[i] = newPlan(r)
			for j := range namings {
				codes[i][j] = all[i].write(r, fmt.Sprintf("p%d_%d_", i, j), files)
			}
		}
		_, lib := library(t, files)
		for i, names := range codes {
			want := behaviour(lib, names[0])
			if want != "refused" {
				loaded++
			}
			for _, name := range names[1:] {
				if got := behaviour(lib, name); got != want {
					t.Errorf("%v %q %q:\n%s, or under other names\n%s", all[i].bases, all[i].dates, all[i].texts, want, got)
					break
				}
			}
		}
	}
	if loaded < batches*plans/5 {
		t.Errorf("only %d codes loaded", loaded)
	}
}
