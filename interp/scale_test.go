package interp_test

import (
	"fmt"
	"io/fs"
	"regexp"
	"strings"
	"testing"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/rules"
	"github.com/lintel-rules/lintel/tables"
)

// copies gives nbc-2020 some number of times over, as one layer, with its scopes and tables renamed.
func copies(n int) map[string]string {
	var scopes []string
	for _, q := range must(must(must(interp.Open()).Code("nbc-2020")).Show()).Quantities {
		scope, _, _ := strings.Cut(q.Name, ".")
		scopes = append(scopes, scope)
	}
	declared := regexp.MustCompile(`(?m)^(scope|name|rows) = "|\btable\.`)
	dotted := regexp.MustCompile(`([^\w.]|(?:with|rules|inputs)\.)((?:` + strings.Join(scopes, "|") + `)\.\w)`)
	files := map[string]string{"rules/big/layer.toml": ""}
	for folder, shipped := range map[string]fs.FS{"rules": rules.Files, "tables": tables.Files} {
		for _, entry := range must(fs.ReadDir(shipped, "nbc-2020")) {
			text := string(must(fs.ReadFile(shipped, "nbc-2020/"+entry.Name())))
			text = declared.ReplaceAllString(dotted.ReplaceAllString(text, "${1}COPY_${2}"), "${0}COPY_")
			text = strings.ReplaceAll(text, "COPY_COPY_", "COPY_")
			for i := 0; i < n && entry.Name() != "layer.toml"; i++ {
				files[fmt.Sprintf("%s/big/%d-%s", folder, i, entry.Name())] = strings.ReplaceAll(text, "COPY_", fmt.Sprint("c", i, "_"))
			}
		}
	}
	return files
}

// BenchmarkLibrarySize loads, verifies and evaluates all of a library from disk.
func BenchmarkLibrarySize(b *testing.B) {
	for _, n := range []int{2, 20} {
		b.Run(fmt.Sprint(n, "-copies"), func(b *testing.B) {
			dir, _ := library(b, copies(n))
			b.ReportAllocs()
			var results int
			for b.Loop() {
				results = len(must(must(must(interp.Open(dir)).Code("big")).Eval(nil)).Results)
			}
			b.ReportMetric(float64(results), "results")
		})
	}
}
