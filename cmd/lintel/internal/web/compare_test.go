package web

import (
	"fmt"
	"html"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// draft adds to the town a proposal that takes the load from 2w to 3w − 4: down below 4 m, and up above.
func draft(t *testing.T) string {
	dir := town(t)
	write(t, dir, "rules/draft/layer.toml", "format = 1\ntitle = 'Draft'\nkind = 'proposal'\nbuilds_on = ['town']\n")
	write(t, dir, "rules/draft/1.2.3.4.toml", "scope = 'shed'\namend.load.value = '3 * width - 4'\n")
	return dir
}

func TestAnImpact(t *testing.T) {
	s := serverOver(t, draft(t))
	const start = "/impact?old=town&new=draft&result=shed.load"
	page := get(t, s, start+"&vary=shed.width%3D2:7:1", 200)
	holds(t, visible(page), "3 ▲ up 1 the same 2 ▽ down 0 undetermined", "shed.width=7 14.000 17.000 +3.000 +21.4% up", "!Still needed")
	holds(t, page, "1 case beyond −1.8, up to −2<", "1 case beyond 2.8, up to 3<", "shed.width=2: 4 → 2<")
	holds(t, fieldsIn(get(t, s, start, 200), "needed"), "shed.width")
	for query, says := range map[string]string{"&vary=shed.width": "name=FROM:TO:STEP", "&round=two": "whole number", "&shed.width=-1": "out of range", "&study=1": "no saved study"} {
		holds(t, get(t, s, start+query, 400), says)
	}
	w := ask(s, http.MethodPost, "/api/impact", `{"old": "town", "new": "draft", "vary": {"shed.width": "2:7:1"}}`)
	holds(t, w.Body.String(), `"up": 3,`, `"down": 2,`, `"same": 1,`)
}

func TestAStudyReadsNoSheetOutsideTheLibraries(t *testing.T) {
	dir, outside := draft(t), t.TempDir()
	write(t, dir, "conformance/draft/sheds.csv", "shed.width\n5\n6\n")
	write(t, outside, "sheds.csv", "shed.width\n5\n6\n7\n")
	if err := os.Symlink(filepath.Join(outside, "sheds.csv"), filepath.Join(dir, "conformance/draft/linked.csv")); err != nil {
		t.Skip(err)
	}
	s := serverOver(t, dir)
	for path, status := range map[string]int{"sheds.csv": 200, "linked.csv": 400, filepath.Join(outside, "sheds.csv"): 400} {
		write(t, dir, "conformance/draft/study.toml", "old = 'town'\nnew = 'draft'\nsource = 'A test'\nover = '"+path+"'\n")
		holds(t, visible(get(t, s, "/impact?new=draft&study=1", status)), map[int]string{200: "2 ▲ up", 400: "outside the libraries"}[status])
	}
}

func TestTheRedlineOfATable(t *testing.T) {
	dir := draft(t)
	write(t, dir, "tables/town/T.toml", "name = 'T'\ncite = 'Table 1.2.3.4.'\nkeys = ['size']\n")
	write(t, dir, "tables/town/T.csv", "size,nails\n1,10\n2,20\n")
	s := serverOver(t, dir)
	for _, c := range []struct{ keys, rows, want string }{
		{"'size'", "size,nails\n1,10\n2,25\n3,30\n", `<tbody><tr><th scope="row">2</th><td><del>20</del> <ins>25</ins></td></tr>`},
		{"'size', 'grade'", "size,grade,nails\n1,a,11\n", `<th scope="row"><del>2</del></th><td><del>20</del></td></tr>`},
		{"'size', 'grade'", "size,grade,nails\n1,a,11\n", `<th scope="row"><ins>a</ins></th><td><ins>11</ins></td></tr>`},
	} {
		write(t, dir, "tables/draft/T.toml", "name = 'T'\nreplace = true\ncite = 'Table 1.2.3.4.'\nkeys = ["+c.keys+"]\n")
		write(t, dir, "tables/draft/T.csv", c.rows)
		holds(t, get(t, s, "/compare?new=draft", 200), c.want)
	}
}

func TestARebase(t *testing.T) {
	dir := draft(t)
	write(t, dir, "rules/ward/layer.toml", "format = 1\ntitle = 'Ward'\nkind = 'amendment'\nbuilds_on = ['town']\n")
	write(t, dir, "rules/ward/1.2.3.4.toml", "scope = 'shed'\namend.load.value = '5 * width'\n")
	page := get(t, serverOver(t, dir), "/rebase?layer=ward&onto=draft", 200)
	holds(t, page, "Changed on both sides (1)", "<del>2</del><ins>3</ins>", "<del>2</del><ins>5</ins>", "needs work")
}

// follow gives the address of the first link whose text matches.
func follow(t *testing.T, page, label string) string {
	t.Helper()
	match := regexp.MustCompile(`<a href="([^"]*)"[^>]*>(<strong>)?` + label).FindStringSubmatch(page)
	if match == nil {
		t.Fatalf("there is no link %s in: %.2000s", label, visible(page))
	}
	return html.UnescapeString(match[1])
}

func TestAFailedCaseOpensInTheCalculator(t *testing.T) {
	dir := town(t)
	write(t, dir, "conformance/town/sheds.toml", `code = "town"
source = "A test"
given.shed.width = 1
cases.right = { expect.shed.load = 2 }
cases.wrong = { given.shed.width = 4, expect.shed.load = 9 }
`)
	s := serverOver(t, dir)
	page := get(t, s, "/suites?code=town", 200)
	holds(t, visible(page), "town 1 1", "got 8 kPa", "right A test pass")
	holds(t, get(t, s, follow(t, page, "wrong"), 200), ">8 kPa<")
}

func TestAWitnessOpensInTheCalculator(t *testing.T) {
	dir := draft(t)
	write(t, dir, "rules/draft/1.2.3.4.toml", `scope = "shed"
[amend.load.cases]
small = { when = "width < 5", value = "3 * width" }
large = { when = "width > 5", value = "15" }
`)
	s := serverOver(t, dir)
	page := get(t, s, "/findings?code=draft", 200)
	holds(t, visible(page), "gap shed.load", "shed.width = 5 ")
	holds(t, get(t, s, follow(t, page, "Open in the calculator"), 200), `class="number gap`)
	holds(t, visible(get(t, s, "/findings?code=town", 200)), "Errors 0", "!Witness")
}

func TestTextStaysText(t *testing.T) {
	const text = `<i x="y">&amp;</i>`
	dir := town(t)
	write(t, dir, "rules/odd/layer.toml", fmt.Sprintf("format = 1\ntitle = '%s'\nsource = '%[1]s'\nwarning = '%[1]s'\nkind = 'proposal'\nbuilds_on = ['town']\n", text))
	write(t, dir, "rules/odd/1.2.3.4.toml", strings.ReplaceAll(`scope = "shed"
title = 'TEXT'
omitted."1.2.3.4.(2)" = 'TEXT'
inputs.label = { about = 'TEXT', type = "text", default = 'TEXT' }
amend.width = { about = 'TEXT', symbol = 'TEXT_TEXT' }
[amend.load]
about = 'TEXT'
reading = 'TEXT'
cases.small = { when = """width < 9 && label != 'TEXT1'""", value = "3 * width", about = 'TEXT' }
cases.large = { when = "width > 9", refer = 'TEXT' }
`, "TEXT", text))
	s, typed := serverOver(t, dir), "%3Ci+x%3D%22y%22%3E"
	for _, address := range []string{
		"/", "/browse?code=odd", "/browse?code=odd&name=1.2.3.4", "/browse?code=odd&q=" + typed, "/browse?name=" + typed, "/browse?code=" + typed,
		"/calculate?code=odd&against=town&result=shed.load&shed.width=3&over=shed.width&from=0&to=10&shed.label=" + typed,
		"/calculate?code=odd&result=" + typed + "&" + typed + "=" + typed, "/calculate?code=odd&result=shed.load&shed.width=3&format=html",
		"/compare?old=town&new=odd", "/impact?old=town&new=odd&vary=shed.width%3D1:10:1", "/rebase?layer=odd&onto=town", "/findings?code=odd",
	} {
		t.Run(address, func(t *testing.T) {
			holds(t, ask(s, http.MethodGet, address, "").Body.String(), "&lt;i", "!<i ", "!</i>", "!ZgotmplZ", "!itself is at fault")
		})
	}
}
