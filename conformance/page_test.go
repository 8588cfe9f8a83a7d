package conformance_test

import (
	"cmp"
	"flag"
	"fmt"
	"os"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/lintel-rules/lintel/interp"
)

var update = flag.Bool("update", false, "rewrite docs/library.md from the rule files")

const pageIntro = "# The library\n\n" +
	"What each layer encodes, what it leaves out, and how it reads the text where that is ambiguous or\n" +
	"faulty. The encodings are model-made: hold them against the published Code before you design with them.\n\n" +
	"An Article that is not listed is not encoded, and a layer lists only what it changes. `lintel show CODE 9.4.2.2`\n" +
	"prints an Article's rules. A table that ships as an excerpt gives `no_data` for its other rows until you\n" +
	"[plug in a complete copy](tables.md#plugging-in-complete-tables).\n\n" +
	"This page is generated from the rule files by `go test ./conformance -run TestLibraryPage -update`.\n\n"

func TestLibraryPage(t *testing.T) {
	const file = "../docs/library.md"
	want := libraryPage(t, open(t))
	if *update {
		if err := os.WriteFile(file, []byte(want), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	got, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	if strings.ReplaceAll(string(got), "\r\n", "\n") != want {
		t.Error("docs/library.md is stale: run go test ./conformance -run TestLibraryPage -update")
	}
}

// A layerPage describes a layer by comparing its code with the code below it.
type layerPage struct {
	*strings.Builder
	layer       interp.Layer
	code, below *interp.Contents
}

func libraryPage(t *testing.T, lib *interp.Library) string {
	var page strings.Builder
	var layers []layerPage
	for _, l := range lib.Layers() {
		layers = append(layers, layerPage{&page, l, show(t, asFirstInForce(t, lib, l)), contentsBelow(t, lib, l)})
	}
	// Ordering by the whole stack, with joins last, puts each layer after those that it builds on.
	slices.SortFunc(layers, func(a, b layerPage) int {
		return cmp.Or(a.joins()-b.joins(),
			slices.CompareFunc(a.code.Layers, b.code.Layers, func(x, y interp.Layer) int { return cmp.Compare(x.ID, y.ID) }))
	})
	page.WriteString(pageIntro + "| Layer | Title | Stands on |\n|---|---|---|\n")
	for _, p := range layers {
		p.printf("| [`%s`](#%[1]s) | %s | %s |\n", p.layer.ID, p.layer.Title, quoted(parents(p.layer)))
	}
	for _, p := range layers {
		p.heading()
		for _, a := range p.code.Articles {
			if slices.Contains(a.Layers, p.layer.ID) {
				p.article(a)
			}
		}
		p.tables()
	}
	return page.String()
}

// joins counts the places where two stacks meet under the layer.
func (p layerPage) joins() (n int) {
	for _, l := range p.code.Layers {
		n += max(0, len(parents(l))-1)
	}
	return n
}

func parents(l interp.Layer) []string {
	if l.Revises != "" && !slices.Contains(l.BuildsOn, l.Revises) {
		return append([]string{l.Revises}, l.BuildsOn...)
	}
	return l.BuildsOn
}

func contentsBelow(t *testing.T, lib *interp.Library, l interp.Layer) *interp.Contents {
	if len(parents(l)) == 0 {
		return &interp.Contents{}
	}
	eve := ""
	if day, err := time.Parse(time.DateOnly, l.InForce); err == nil {
		eve = day.AddDate(0, 0, -1).Format(time.DateOnly)
	}
	return show(t, stack(t, lib, strings.Join(parents(l), "+"), eve))
}

func (p layerPage) printf(format string, args ...any) { fmt.Fprintf(p, format, args...) }

func (p layerPage) heading() {
	p.printf("\n## %s\n\n%s. Source: %s.", p.layer.ID, strings.TrimSuffix(p.layer.Title, "."), strings.TrimSuffix(p.layer.Source, "."))
	if p.layer.InForce != "" {
		p.printf(" In force %s.", p.layer.InForce)
	}
	p.printf("\n")
	if p.layer.Warning != "" {
		p.printf("\n**%s**\n", prose(p.layer.Warning))
	}
	if p.layer.About != "" {
		p.printf("\n%s\n", prose(p.layer.About))
	}
}

func (p layerPage) article(a interp.Article) {
	var added []interp.Quantity
	var amended, renumbered, repealed, notes []string
	for _, q := range p.code.Quantities {
		i := slices.IndexFunc(q.History, func(c interp.Change) bool { return c.Layer == p.layer.ID })
		if i < 0 || path.Base(q.History[i].Location.File) != a.Number+".toml" {
			continue
		}
		switch keys := q.History[i].Keys; {
		case i == 0:
			added = append(added, q)
		case len(keys) > 0 && !slices.ContainsFunc(keys, func(key string) bool { return !strings.HasSuffix(key, "cite") }):
			renumbered = append(renumbered, q.Name)
		default:
			amended = append(amended, q.Name)
		}
		inherited := readings(named(p.below, q.Name))
		notes = append(notes, slices.DeleteFunc(readings(q), func(r string) bool { return slices.Contains(inherited, r) })...)
	}
	for _, q := range p.below.Quantities {
		if q.Article == a.Number && named(p.code, q.Name).Name == "" {
			repealed = append(repealed, q.Name)
		}
	}
	p.printf("\n### %s\n\n", heading(a))
	if len(added) > 0 {
		p.printf("- **Encoded:** %s.\n", p.encoded(a, added))
	}
	p.list("Amended", amended)
	p.list("Renumbered", renumbered)
	p.list("Repealed", repealed)
	p.omissions(a)
	p.printf("%s", strings.Join(notes, ""))
}

func (p layerPage) list(label string, names []string) {
	if len(names) > 0 {
		p.printf("- **%s:** %s.\n", label, quoted(names))
	}
}

// omissions gives neighbours that are left out for the same reason one item.
func (p layerPage) omissions(a interp.Article) {
	own := slices.DeleteFunc(slices.Clone(a.Omitted), func(o interp.Omission) bool { return o.Layer != p.layer.ID })
	var cites []string
	for i, o := range own {
		if cites = append(cites, strings.TrimSuffix(o.Cite, ".")); i == len(own)-1 || own[i+1].Why != o.Why {
			p.printf("- **Not encoded:** %s. %s\n", strings.Join(cites, ", "), prose(o.Why))
			cites = nil
		}
	}
}

// encoded says which of an Article's Sentences the layer's own rules cite, and under which names its file adds them.
func (p layerPage) encoded(a interp.Article, added []interp.Quantity) string {
	sentence := regexp.MustCompile(`(?:^|, )` + regexp.QuoteMeta(a.Number) + `\.\((\d+)\)`)
	var numbers []int
	for _, q := range p.code.Quantities {
		if q.History[0].Layer != p.layer.ID {
			continue
		}
		cites := q.Cite
		for _, c := range q.Cases {
			cites += ", " + c.Cite
		}
		for _, match := range sentence.FindAllStringSubmatch(cites, -1) {
			n, _ := strconv.Atoi(match[1])
			numbers = append(numbers, n)
		}
	}
	if rules := slices.DeleteFunc(slices.Clone(added), func(q interp.Quantity) bool { return q.Input }); len(rules) > 0 {
		added = rules
	}
	var names, scopes []string
	for _, q := range added {
		names = append(names, q.Name)
		if scope := strings.TrimSuffix(q.Name, path.Ext(q.Name)); !q.Input && !slices.Contains(scopes, scope) {
			scopes = append(scopes, scope)
		}
	}
	where := quoted(names)
	if len(names) > 4 && len(scopes) > 0 {
		where = "rules under " + quoted(scopes)
	}
	if len(numbers) == 0 {
		return where
	}
	return sentences(numbers) + ", as " + where
}

func (p layerPage) tables() {
	var rows, notes []string
	row := func(t interp.Table, ships string) {
		rows = append(rows, fmt.Sprintf("| %s | `%s` | %s |\n", t.Cite, t.Name, ships))
	}
	for _, t := range p.code.Tables {
		i := slices.IndexFunc(t.History, func(c interp.Change) bool { return c.Layer == p.layer.ID })
		switch {
		case i < 0:
			continue
		case i > 0:
			row(t, "a patch")
		case t.Excerpt:
			row(t, fmt.Sprintf("**an excerpt** (rows: %d) of `%s`", len(t.Rows), t.Path))
		default:
			row(t, "whole")
		}
		if t.Reading != "" && t.Reading != tableNamed(p.below, t.Name).Reading {
			notes = append(notes, fmt.Sprintf("- **Reading,** `table.%s`: %s\n", t.Name, prose(t.Reading)))
		}
	}
	for _, t := range p.below.Tables {
		if tableNamed(p.code, t.Name).Name == "" {
			row(t, "repealed")
		}
	}
	if len(rows) > 0 {
		p.printf("\n### Tables of %s\n\n| Source | Name | Ships as |\n|---|---|---|\n%s", p.layer.ID, strings.Join(rows, ""))
	}
	if len(notes) > 0 {
		p.printf("\n%s", strings.Join(notes, ""))
	}
}

// named finds a quantity, or gives the zero one.
func named(c *interp.Contents, name string) interp.Quantity {
	if i := slices.IndexFunc(c.Quantities, func(q interp.Quantity) bool { return q.Name == name }); i >= 0 {
		return c.Quantities[i]
	}
	return interp.Quantity{}
}

// tableNamed finds a table, or gives the zero one.
func tableNamed(c *interp.Contents, name string) interp.Table {
	if i := slices.IndexFunc(c.Tables, func(t interp.Table) bool { return t.Name == name }); i >= 0 {
		return c.Tables[i]
	}
	return interp.Table{}
}
