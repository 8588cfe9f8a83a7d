package schemas_test

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/pelletier/go-toml/v2"
	"github.com/santhosh-tekuri/jsonschema/v6"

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
		schema, files := compile(t, "../"+rule.Schema.Path), 0
		for name := range times {
			if !matches(name, rule.Include) || matches(name, rule.Exclude) {
				continue
			}
			times[name]++
			files++
			text, err := fs.ReadFile(repository, name)
			if err == nil {
				err = validate(t, schema, text)
			}
			if err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
		if files == 0 {
			t.Errorf("no file follows %s", rule.Schema.Path)
		}
	}
	for name, n := range times {
		if n != 1 {
			t.Errorf("%s has %d schemas", name, n)
		}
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
			{`code = "a"`, ""}, {`source = "s"`, ""}, {"tolerance", "tolerence"}, {"0.01", "-0.01"}, {"given", "tolerence = 0.01\ngiven"}, {"given", "[cases.two]\ngiven"},
			{"8", "[8]"}, {`"refer"`, `"referred"`}, {`{ status = "refer" }`, "{}"}, {`, why = "w"`, ""},
		}},
		{"case", "results = ['a.x']\nroof.width = '26 ft'", [][2]string{{"['a.x']", "'a.x'"}, {"'26 ft'", "[1, 2]"}}},
	} {
		schema := compile(t, kind.schema+".json")
		if err := validate(t, schema, []byte(kind.good)); err != nil {
			t.Errorf("%s: %v", kind.schema, err)
		}
		for _, change := range kind.changes {
			if validate(t, schema, []byte(strings.Replace(kind.good, change[0], change[1], 1))) == nil {
				t.Errorf("%s: %q for %q is not refused", kind.schema, change[1], change[0])
			}
		}
	}
}
