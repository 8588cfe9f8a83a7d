package interp_test

import (
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/rules"
)

var (
	token = regexp.MustCompile(`\w+|\S`)
	// prose holds no token whose damage would test anything.
	prose  = regexp.MustCompile(`(?m)^#.*|\b(about|reading|title|refer|source|objectives) *= *("[^"\n]+"|\[.*?\])`)
	strays = strings.Fields(`"" ' [] {} 0 -1 1e999 nan true name é . , = ( ) ? && / repeal unset with cases over value when otherwise table known size amend rules inputs list rows`)
)

// damage removes, doubles or replaces one token.
func damage(r *rand.Rand, text string) string {
	tokens := token.FindAllStringIndex(prose.ReplaceAllStringFunc(text, func(s string) string { return strings.Repeat(" ", len(s)) }), -1)
	if len(tokens) == 0 {
		return text
	}
	at, other := tokens[r.IntN(len(tokens))], tokens[r.IntN(len(tokens))]
	choices := []string{"", strings.Repeat(text[at[0]:at[1]], 2), strays[r.IntN(len(strays))], text[other[0]:other[1]]}
	return text[:at[0]] + choices[r.IntN(len(choices))] + text[at[1]:]
}

// A shipped layer with one token damaged is refused with located errors, or else answers.
func TestDamagedRuleFiles(t *testing.T) {
	const trials = 30
	r, dir := rand.New(rand.NewPCG(9, 10)), t.TempDir()
	must(0, os.CopyFS(filepath.Join(dir, "rules"), rules.Files))
	paths := slices.DeleteFunc(must(fs.Glob(rules.Files, "*/*.toml")), func(path string) bool { return strings.HasSuffix(path, "pins.toml") })
	refused := 0
	for range trials {
		name := paths[r.IntN(len(paths))]
		path, sound := filepath.Join(dir, "rules", name), must(fs.ReadFile(rules.Files, name))
		must(0, os.WriteFile(path, []byte(damage(r, string(sound))), 0o644))
		code, err := must(interp.Open(dir)).Code(filepath.Dir(name))
		if checkLocated(t, err); err != nil {
			refused++
		} else {
			var given []interp.Given
			for _, q := range must(code.Show()).Quantities {
				if q.Input && q.Type != interp.Number && r.IntN(2) == 0 {
					given = append(given, interp.Given{Name: q.Name, Value: typed(r, q)})
				}
			}
			_, err = code.Explain(nil, given...)
			checkLocated(t, err)
		}
		must(0, os.WriteFile(path, sound, 0o644))
	}
	if refused < trials/2 || refused == trials {
		t.Errorf("%d of %d were refused", refused, trials)
	}
}
