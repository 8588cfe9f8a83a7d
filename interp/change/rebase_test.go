package change

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/rules"
)

// A scratchLibrary is a folder of layers that a test writes and rewrites.
type scratchLibrary struct {
	*testing.T
	dir string
}

func (s scratchLibrary) write(name, text string) {
	s.Helper()
	name = filepath.Join(s.dir, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o755), os.WriteFile(name, []byte(text), 0o644)); err != nil {
		s.Fatal(err)
	}
}

// layer writes a layer. A table is its description, a line of dashes and its rows.
func (s scratchLibrary) layer(id, buildsOn, rules, table string) {
	s.write("rules/"+id+"/layer.toml", "format = 1\ntitle = 't'\nkind = 'edition'\nbuilds_on = ["+buildsOn+"]")
	s.write("rules/"+id+"/1.toml", rules)
	if description, rows, hasRows := strings.Cut(table, "\n---\n"); table != "" {
		if s.write("tables/"+id+"/t.toml", "name = 't'\n"+description); hasRows {
			s.write("tables/"+id+"/t.csv", rows)
		}
	}
}

func (s scratchLibrary) open(more ...string) *interp.Library {
	s.Helper()
	lib, err := interp.Open(append([]string{s.dir}, more...)...)
	if err != nil {
		s.Fatal(err)
	}
	return lib
}

func (s scratchLibrary) code(name string, more ...string) *interp.Code {
	s.Helper()
	code, err := s.open(more...).Code(name)
	if err != nil {
		s.Fatal(err)
	}
	return code
}

func (s scratchLibrary) pin(layer string, more ...string) {
	s.Helper()
	if _, err := Pin(s.open(more...), layer, ""); err != nil {
		s.Fatal(err)
	}
}

func stalePins(code *interp.Code) interp.Diagnostics {
	return slices.DeleteFunc(code.Warnings(), func(d interp.Diagnostic) bool { return d.Kind != "stale_pin" })
}

func TestOutlooks(t *testing.T) {
	const (
		baseRules = "rules.r = { about = 'r', cite = '1', cases.a = { when = 'true', value = '1' }, cases.b = { when = 'false', value = '2' } }\n" +
			"rules.v = { about = 'v', cite = '1', value = '1' }\nrules.u = { about = 'u', cite = '1', value = '1' }\n" +
			"rules.s = { about = 's', cite = '1', cases.a = { when = 'u > 0', value = '1' }, cases.b = { otherwise = true, value = '2' } }"
		spec      = "cite = 'T'\nkeys = ['k']\n"
		baseTable = spec + "\n---\nk,p,q\nx <= 1,1,2\nx > 1,3,4\n"
		replace   = "replace = true\n" + spec + "\n---\nk,p,q\n"
		patch     = "patch = true\n---\nk,p,q\n"
		repeal    = "repeal = true"
		newRule   = "rules.n = { about = 'n', cite = '1', value = "
	)
	for name, c := range map[string]struct {
		theirs, ours string
		want         Outlook
	}{
		"same value, respelt":      {"amend.v.value = '2.0'", "amend.v.value = '2'", Redundant},
		"two cases of one rule":    {"amend.r.cases.a.value = '5'", "amend.r.cases.b.value = '5'", BothChanged},
		"restating the old value":  {"amend.v.value = '2'", "amend.v = { value = '1', about = 'w' }", BothChanged},
		"renumbered by us":         {"amend.v.value = '2'", "amend.v.cite = '2'", Untouched},
		"renumbered by both":       {"amend.v.cite = '3'", "amend.v.cite = '2'", BothChanged},
		"repealed by both":         {"amend.v.repeal = true", "amend.v.repeal = true", Redundant},
		"repeal of a change":       {"amend.v.value = '2'", "amend.v.repeal = true", BothChanged},
		"repeal of a renumbering":  {"amend.v.cite = '2'", "amend.v.repeal = true", Untouched},
		"case repealed by both":    {"amend.r.cases.b.repeal = true", "amend.r.cases.b.repeal = true", Redundant},
		"whole case gone":          {"amend.r.cases.b.repeal = true", "amend.r.cases.b = { when = 'false', value = '3' }", TargetGone},
		"defined alike":            {newRule + "'1' }", newRule + "'1.0' }", Redundant},
		"defined otherwise":        {newRule + "'1' }", newRule + "'2' }", NameTaken},
		"reads a change":           {"amend.v.value = '2'", newRule + "'v' }", ReadsMoved},
		"with cuts the path":       {"amend.v.value = '2'", newRule + "'v', with = { v = '3' } }", Untouched},
		"case repealed, rest move": {"amend.u.value = '2'", "amend.s.cases.b.repeal = true", ReadsMoved},
		"limit on what moves":      {"amend.u.value = '2'", "amend.s.max = 1", ReadsMoved},
		"fault in what moves":      {"amend.u.value = '2'", "amend.s.acknowledge.jump = 'So printed.'", ReadsMoved},
		"citation of what moves":   {"amend.u.value = '2'", "amend.s.cite = '2'", Untouched},
		"repeal of what they read": {"amend.u.value = 'v'", "amend.v.repeal = true", BothChanged},
		"reads a repeal":           {"amend.v.repeal = true", newRule + "'v' }", ReadsMissing},

		"table: other cells":      {patch + "x <= 1,9,\n", patch + "x <= 1,,9\n", Untouched},
		"table: one cell":         {patch + "x <= 1,9,\n", patch + "x <= 1,8,\n", BothChanged},
		"table: one cell alike":   {patch + "x <= 1,9,\n", patch + "≤ 1,9.0,\n", Redundant},
		"table: row gone":         {patch + "x <= 1,repealed,repealed\n", patch + "x <= 1,8,8\n", TargetGone},
		"table: row we repeal":    {patch + "x <= 1,9,\n", patch + "x <= 1,repealed,repealed\n", BothChanged},
		"table: row added twice":  {patch + "x > 1,repealed,repealed\n5,1,1\n", patch + "x > 1,repealed,repealed\n5,2,2\n", BothChanged},
		"table: other unit":       {"unit = 'mm'\n" + replace + "x <= 1,1,2\nx > 1,3,4\n", patch + "x <= 1,8,\n", BothChanged},
		"table: gone":             {repeal, patch + "x <= 1,8,\n", TargetGone},
		"table: repealed by both": {repeal, repeal, Redundant},
		"table: replace a patch":  {patch + "x > 1,9,\n", replace + "1,1,1\n", BothChanged},
		"table: replaced alike":   {replace + "1,1,1\n", replace + "1.0,1,1\n", Redundant},
	} {
		t.Run(name, func(t *testing.T) {
			s := scratchLibrary{t, t.TempDir()}
			s.layer("base", "", baseRules, baseTable)
			for id, text := range map[string]string{"theirs": c.theirs, "ours": c.ours} {
				if strings.HasPrefix(name, "table") {
					s.layer(id, "'base'", "", text)
				} else {
					s.layer(id, "'base'", text, "")
				}
			}
			for _, state := range []string{"unpinned", "pinned", "pinned, with the old base gone"} {
				r, err := Rebase(s.open(), "ours", "theirs", "")
				if err != nil {
					t.Fatal(err)
				}
				if len(r.Amendments) != 1 || r.Amendments[0].Outlook != c.want || r.Blocked != c.want.blocks() {
					t.Errorf("%s: got %+v with faults %v, want %s", state, r.Amendments, r.Faults, c.want)
				}
				if state == "unpinned" {
					s.pin("ours")
				} else {
					s.layer("ours", "'withdrawn'", map[bool]string{false: c.ours}[strings.HasPrefix(name, "table")], "")
				}
			}
		})
	}
}

// Every shipped overlay is a hard case for the pins format: scopes, marks, places, intervals and excerpts.
func TestPinsOfShippedLayersReadBack(t *testing.T) {
	s := scratchLibrary{t, t.TempDir()}
	var data []string
	if dir := os.Getenv("LINTEL_TEST_DATA"); dir != "" {
		data = []string{dir}
	}
	overlays := slices.DeleteFunc(s.open().Layers(), func(l interp.Layer) bool { return l.BuildsOn == nil })
	for _, l := range overlays {
		folder, err := fs.Sub(rules.Files, l.ID)
		if err = errors.Join(err, os.CopyFS(filepath.Join(s.dir, "rules", l.ID), folder)); err != nil {
			t.Fatal(err)
		}
		s.pin(l.ID)
	}
	for _, l := range overlays { // pinned on the excerpts, and read with the complete tables if they are there
		if stale := stalePins(s.code(l.ID, data...)); len(stale) > 0 {
			t.Errorf("%s: %v", l.ID, stale)
		}
		r, err := Rebase(s.open(data...), l.ID, strings.Join(l.BuildsOn, "+"), "")
		if err != nil {
			t.Fatal(err)
		}
		if moved := slices.DeleteFunc(r.Amendments, func(a Amendment) bool { return a.Outlook == Untouched && a.Parts == nil }); len(moved) > 0 || r.Blocked {
			t.Errorf("%s on its own base: %+v %v", l.ID, moved, r.Faults)
		}
	}
}

func TestPinsKeepScopesAndUnits(t *testing.T) {
	s := scratchLibrary{t, t.TempDir()}
	const description = "cite = 'T'\nkeys = ['k']\nunit = 'm'\nkey_units.k = 'm'\nmarks.DR = { refer = \"say \\\"no\\\"\" }\n---\n"
	s.layer("base", "", "scope = 'a'\nrules.x = { about = 'x', cite = '1', value = '1' }\nrules.y = { about = 'y', cite = '1', value = 'x' }", description+"k (mm);p (mm);q\n500;1,5;DR\n900;2,5;1\n")
	s.layer("middle", "'base'", "scope = 'b'\nrules.x = { about = 'x', cite = '1', value = '2' }\namend.'a.y'.value = 'x'", "")
	s.layer("top", "'middle'", "amend.'a.y'.about = 'z'", "patch = true\n---\nk,p,q\n0.5,7,\n2,1,1\n")
	s.pin("top")
	if stale := stalePins(s.code("top")); len(stale) > 0 {
		t.Fatal(stale)
	}
	s.layer("middle", "'base'", "scope = 'a'\namend.y = { value = 'x', symbol = 'y' }", "patch = true\n---\nk,p,q\n2,3,3\n")
	if stale := stalePins(s.code("top")); len(stale) != 2 || !strings.HasSuffix(stale[0].Message, "symbol and value") {
		t.Errorf("x is now another quantity, and the base adds the row that we add: got %v", stale)
	}
}

func TestMalformedPinsAreLocated(t *testing.T) {
	const table = "format = 1\n[tables.t]\nfrom = 'base'\ndescription = { name = 't', cite = 'T', keys = ['k'] }\n"
	for text, line := range map[string]int{
		"format = 1\nquantities = [":   2,
		"[reads]":                      1,
		"format = 1\n[reads]\nx = 1":   3,
		"format = 1\nquantities.x = 1": 2,
		"format = 1\ntables.t = 1":     2,
		"format = 1\n[quantities.x]\nabout = 'x'\nvalue = '1 +* 2'": 4,
		"format = 1\n[quantities.x]\nabout = 'x'\ncases.a = 1":      4,
		"format = 1\n[quantities.x]\nabout = 'x'\nscopes.y = 'a'":   4,
		table + "rows = '''\nk,p\n1,1\n2,oops\n'''":                 8,
		table + "rows = ''": 5,
	} {
		s := scratchLibrary{t, t.TempDir()}
		s.layer("base", "", "", "")
		s.write("rules/base/pins.toml", text)
		_, err := s.open().Code("base")
		var ds interp.Diagnostics
		if !errors.As(err, &ds) || filepath.Base(ds[0].File) != "pins.toml" || ds[0].Line != line {
			t.Errorf("%q: got %v, want an error on line %d", text, err, line)
		}
	}
}

func TestWithCutsOnlyAnItemsOwnPath(t *testing.T) {
	s := scratchLibrary{t, t.TempDir()}
	s.layer("base", "", `scope = "l"
list = true
inputs.x = { about = "x", type = "number" }
rules.k = { about = "k", cite = "1", value = "x" }
rules."a.total" = { about = "t", cite = "1", value = "sum(l.map(i, i.k))" }
rules.own = { about = "o", cite = "1", value = "k", with = { k = "1" } }
rules.others = { about = "o", cite = "1", value = "a.total", with = { k = "1" } }
rules."a.all" = { about = "a", cite = "1", value = "a.total", with = { "l.k" = "1" } }`, "")
	s.layer("next", "'base'", "amend.'l.k'.value = '2 * l.x'", "")
	r, err := Diff(s.code("base"), s.code("next"))
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, a := range r.Affected {
		got = append(got, strings.Join(a.Paths[0], " "))
	}
	if want := []string{"a.total l.k", "l.others a.total l.k"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestBypassGoesByColumn(t *testing.T) {
	s := scratchLibrary{t, t.TempDir()}
	s.layer("base", "", `rules.p = { about = "p", cite = "1", value = "table.t.p(1)" }
rules.q = { about = "q", cite = "1", value = "table.t.q(1)" }
rules.twice = { about = "t", cite = "1", value = "2 * p" }`, "cite = 'T'\nkeys = ['k']\n---\nk,p,q\n1,1,2\n")
	s.layer("theirs", "'base'", "amend.p.value = '1'\namend.q.value = '1'\namend.twice.value = '3 * p'", "")
	s.layer("ours", "'base'", "", "patch = true\n---\nk,p\n1,5\n")
	r, err := Rebase(s.open(), "ours", "theirs", "")
	if err != nil {
		t.Fatal(err)
	}
	if got := r.Amendments[0].BypassedBy; !slices.Equal(got, []string{"p"}) {
		t.Errorf("got %q, want p alone: q never read the patch, and twice read it through p", got)
	}
}
