package schemas_test

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/pelletier/go-toml/v2"
	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/change"
	"github.com/lintel-rules/lintel/schemas"
)

func compile(t *testing.T, path string) *jsonschema.Schema {
	t.Helper()
	schema, err := jsonschema.NewCompiler().Compile(path)
	if err != nil {
		t.Fatal(err)
	}
	return schema
}

// validate sees a file as an editor does: as JSON, in which a date is text.
func validate(t *testing.T, schema *jsonschema.Schema, text []byte) error {
	t.Helper()
	var document map[string]any
	if err := toml.Unmarshal(text, &document); err != nil {
		t.Fatalf("%v in %s", err, text)
	}
	encoded, err := json.Marshal(document)
	if err != nil {
		t.Fatal(err)
	}
	instance, err := jsonschema.UnmarshalJSON(bytes.NewReader(encoded))
	if err != nil {
		t.Fatal(err)
	}
	return schema.Validate(instance)
}

func matches(name string, globs []string) bool {
	return slices.ContainsFunc(globs, func(glob string) bool {
		pattern := strings.NewReplacer(".", `\.`, "**/", "(.*/)?", "*", "[^/]*").Replace(glob)
		return regexp.MustCompile("^" + pattern + "$").MatchString(name)
	})
}

// The editor's own settings pick each file's schema, so that they are tested too.
func TestShippedFilesConform(t *testing.T) {
	var settings struct {
		Rule []struct {
			Include, Exclude []string
			Schema           struct{ Path string }
		}
	}
	if err := toml.Unmarshal(schemas.Taplo, &settings); err != nil {
		t.Fatal(err)
	}
	repository := os.DirFS("..")
	if own, err := fs.ReadFile(repository, ".taplo.toml"); err != nil || !bytes.Equal(own, schemas.Taplo) {
		t.Errorf(".taplo.toml is not a copy of schemas/taplo.toml: %v", err)
	}
	times := map[string]int{}
	for _, folder := range []string{"rules", "tables", "conformance", "examples"} {
		if err := fs.WalkDir(repository, folder, func(name string, _ fs.DirEntry, err error) error {
			if strings.HasSuffix(name, ".toml") {
				times[name] = 0
			}
			return err
		}); err != nil {
			t.Fatal(err)
		}
	}
	for _, rule := range settings.Rule {
		schema := compile(t, "../"+rule.Schema.Path)
		for name := range times {
			if !matches(name, rule.Include) || matches(name, rule.Exclude) {
				continue
			}
			times[name]++
			text, err := fs.ReadFile(repository, name)
			if err == nil {
				err = validate(t, schema, text)
			}
			if err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
	for name, n := range times {
		if n != 1 {
			t.Errorf("%s has %d schemas", name, n)
		}
	}
}

// Only lintel pin writes pins, so what it writes is what must conform.
func TestWrittenPinsConform(t *testing.T) {
	const layer = "pcf-1980" // it amends rules, and patches tables
	dir := t.TempDir()
	if err := os.CopyFS(filepath.Join(dir, "rules", layer), os.DirFS("../rules/"+layer)); err != nil {
		t.Fatal(err)
	}
	lib, err := interp.Open(dir)
	if err == nil {
		_, err = change.Pin(lib, layer, "")
	}
	if err != nil {
		t.Fatal(err)
	}
	text, err := os.ReadFile(filepath.Join(dir, "rules", layer, "pins.toml"))
	if err == nil {
		err = validate(t, compile(t, "pins.json"), text)
	}
	if err != nil || !bytes.Contains(text, []byte("[tables.")) {
		t.Errorf("%v in\n%s", err, text)
	}
}

// Each bad file is a good one with one change, so that it is refused for that change alone.
func TestBadFilesDoNot(t *testing.T) {
	for _, kind := range []struct {
		schema, good string
		changes      [][2]string
	}{
		{"rule", `scope = "a"
omitted."1.1.1.1.(2)" = "why"
inputs.x = { about = "X", type = "number", min = 0 }
inputs.b.y = { about = "Y", choices = ["p", "q"] }
rules.r = { about = "R", cite = "1.1.1.1.", value = "x", with = { x = "1" } }
amend.s.cases.old = { repeal = true }
[rules.t]
about = "T"
cite = "1.1.1.2."
cases.low = { when = "x < 1", value = 1, over = ["rest"] }
cases.rest = { otherwise = true, refer = "Part 4" }`, [][2]string{
			{"scope", "scop"}, {`scope = "a"`, `scope = "a b"`}, {`"why"`, "1"}, {`"number"`, `"float"`}, {`type = "number", `, ""}, {`about = "X", `, ""},
			{"min = 0", `min = "0"`}, {"min = 0", "min = 0, above = 0"}, {"min = 0", `value = "1"`}, {`["p", "q"]`, "[]"}, {`["p", "q"]`, `["p", "p"]`},
			{`cite = "1.1.1.1.", `, ""}, {`value = "x", `, ""}, {`value = "x"`, `value = "x", default = 1`}, {`x = "1"`, `x = ["1"]`}, {"repeal", "repeel"},
			{`cite = "1.1.1.2."`, `cite = "1.1.1.2."` + "\nvalue = 1"}, {`when = "x < 1", `, ""}, {`["rest"]`, `"rest"`}, {"otherwise = true", "otherwise = false"},
			{`refer = "Part 4"`, `refer = "Part 4", value = 1`}, {"over =", "ovr ="},
		}},
		{"layer", "format = 1\ntitle = 'T'\nkind = 'amendment'\nrevises = 'a'\nin_force = 2025-06-16", [][2]string{
			{"format = 1", "format = 2"}, {"title = 'T'", ""}, {"'amendment'", "'errata'"}, {"in_force = 2025-06-16", ""}, {"2025-06-16", "'June'"}, {"revises", "builds_on"},
		}},
		{"table", "name = 'T'\ncite = 'Table 1'\nkeys = ['x']\nmarks.DR = { refer = 'r' }\ncolumns.a = { type = 'bool' }", [][2]string{
			{"'T'", "'T-1'"}, {"cite = 'Table 1'", ""}, {"['x']", "[]"}, {"refer = 'r'", "refer = 'r', value = 1"}, {"refer", "see"}, {"'bool'", "'integer'"},
			{"name", "patch = true\nname"}, {"name", "across = 'y'\nname"}, {"name", "linear = true\nname"},
		}},
		{"suite", `code = "a"
source = "s"
[cases.one]
given = { roof.width = 8 }
expect.a.x = { value = 1, tolerance = 0.01 }
expect.a.y = { status = "refer" }
expect.a.z = { value = "2.1", published = "2.2", why = "w" }`, [][2]string{
			{`code = "a"`, ""}, {`source = "s"`, ""}, {"tolerance", "tolerence"}, {"0.01", "-0.01"}, {"given", "tolerence = 0.01\ngiven"}, {"given", "[cases.two]\ngiven"}, //nolint:misspell // on purpose
			{"8", "[8]"}, {`"refer"`, `"referred"`}, {`{ status = "refer" }`, "{}"}, {`, why = "w"`, ""},
		}},
		{"study", `old = "a"
new = "b"
source = "s"
places = ["Nanaimo"]
archetypes.small.given.roof.width = 8
rules.cost = { about = "Cost", cite = "1.", value = "2 * roof.width" }
quantities.cost = { round = 2, expect = { up = 1, "false -> true" = ["Nanaimo"] } }`, [][2]string{
			{`new = "b"`, ""}, {`places = ["Nanaimo"]`, "places = []"}, {"small.given", "small.gives"}, {`cite = "1.", `, ""}, {"round = 2", "round = 2.5"},
			{"up = 1", "rises = 1"}, {"up = 1", "up = -1"}, {`" = ["Nanaimo"]`, `" = "Nanaimo"`},
		}},
		{"pins", "format = 1\nquantities.x = { about = 'X', value = '1' }\ntables.T = { from = 'a', rows = '', description = {} }", [][2]string{
			{"format = 1", ""}, {"value", "formula"}, {"rows = '', ", ""},
		}},
		{"case", "results = ['a.x']\nroof.width = '26 ft'", [][2]string{{"['a.x']", "'a.x'"}, {"'26 ft'", "[1, 2]"}}},
	} {
		schema := compile(t, kind.schema+".json")
		if err := validate(t, schema, []byte(kind.good)); err != nil {
			t.Errorf("%s: %v", kind.schema, err)
		}
		for _, edit := range kind.changes {
			if validate(t, schema, []byte(strings.Replace(kind.good, edit[0], edit[1], 1))) == nil {
				t.Errorf("%s: %q for %q is not refused", kind.schema, edit[1], edit[0])
			}
		}
	}
}
