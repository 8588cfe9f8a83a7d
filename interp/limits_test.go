package interp_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/lintel-rules/lintel/interp"
)

func lines(n int, line func(i int) string) string {
	var b strings.Builder
	for i := range n {
		b.WriteString(line(i) + "\n")
	}
	return b.String()
}

func rule(name, value, more string) string {
	return fmt.Sprintf("rules.%s = { about = '-', cite = '1', value = '%s'%s }", name, value, more)
}

func items(n int) (given []interp.Given) {
	for i := range n {
		given = append(given, interp.Given{Name: fmt.Sprintf("item.n%d.x", i), Value: "1"})
	}
	return given
}

const itemFile = "scope = 'item'\nlist = true\ninputs.x = { about = '-', type = 'number' }"

func TestLimitsAreNamed(t *testing.T) {
	chain := func(n int, more string) string {
		return lines(n, func(i int) string { return rule(fmt.Sprint("r", i), fmt.Sprint("r", i+1), more) }) + rule(fmt.Sprint("r", n), "k", "") + "\n" + rule("k", "1", "")
	}
	for _, c := range []struct {
		name, file string
		items      int
		// want is a limit, or else the value of r0.
		want string
	}{
		{"long formula", rule("r0", "1"+strings.Repeat(" ", 10_000), ""), 0, "limit of 10000 characters"},
		{"nested formula", rule("r0", strings.Repeat("(", 200)+"1"+strings.Repeat(")", 200), ""), 0, "limit of 100"},
		{"deep rules", chain(1100, ""), 0, "limit of 1000"},
		{"rules within the limit", chain(900, ""), 0, "1"},
		{"deep with", chain(40, ", with = { k = 'k + 1' }"), 0, "limit of 32"},
		{"with within the limit", chain(32, ", with = { k = 'k + 1' }"), 0, "33"},
		{"many items", rule("r0", "size(item)", ""), 10_001, "limit of 10000"},
		{"items within the limit", rule("r0", "sum(item.map(a, a.x))", ""), 10_000, "10000"},
		{"nested macros", rule("r0", "item.all(a, item.all(b, item.all(c, true)))", ""), 1000, "limit of 5000000"},
	} {
		t.Run(c.name, func(t *testing.T) {
			_, lib := library(t, map[string]string{"rules/a/layer.toml": "", "rules/a/1.toml": c.file, "rules/a/2.toml": itemFile})
			code, err := lib.Code("a")
			var report *interp.Report
			if err == nil {
				report, err = code.Eval([]string{"r0"}, items(c.items)...)
			}
			if strings.HasPrefix(c.want, "limit") {
				if checkLocated(t, err); err == nil || !strings.Contains(err.Error(), c.want) {
					t.Errorf("got %v, want the %s", err, c.want)
				}
			} else if err != nil || report.Results[0].Value.String() != c.want {
				t.Errorf("got %v and %v, want %s", report, err, c.want)
			}
		})
	}
}

func checkLocated(t *testing.T, err error) {
	t.Helper()
	var ds interp.Diagnostics
	if d := (interp.Diagnostic{}); err != nil && !errors.As(err, &ds) && !errors.As(err, &d) {
		t.Fatalf("not a diagnostic: %v", err)
	}
	ds = nil
	ds.Add(err)
	for _, d := range ds {
		if d.File == "" || d.Line == 0 && d.Severity == "error" {
			t.Fatalf("not located: %v", d)
		}
	}
}
