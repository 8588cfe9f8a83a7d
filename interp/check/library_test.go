package check_test

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/check"
	"github.com/lintel-rules/lintel/rules"
)

func TestShippedLibraryPasses(t *testing.T) {
	lib := must(interp.Open())
	report := must(check.Library(t.Context(), lib, ""))
	for _, f := range report.Findings {
		if confirm(t, must(lib.CodeOn(f.Code, f.On)), f); f.Severity != "note" {
			t.Errorf("%s: %s in %s (%s): %s %v", f.Location, f.Kind, f.Name, f.Code, f.Message, f.Witness)
		}
	}
	for _, q := range report.Questions {
		if q.Proven == 0 || q.NotProven > 0 && (q.Kind == "gap" || q.Kind == "overlap") {
			t.Errorf("too little is proven: %+v", q)
		}
	}
}

var (
	acknowledgement = regexp.MustCompile(`(?m)^(acknowledge\.\w+ = ((?s:""".*?""")|".*")|unset = \["acknowledge"\])\n`)
	overOfAReading  = regexp.MustCompile(`(?m)^over = .*\n(reading =)`)
)

// without copies some layers' rules, with what a pattern matches replaced by kept.
func without(t *testing.T, pattern *regexp.Regexp, kept string, layers ...string) *interp.Library {
	files := map[string]string{}
	for _, layer := range layers {
		for _, name := range must(fs.Glob(rules.Files, layer+"/*.toml")) {
			files["rules/"+name] = pattern.ReplaceAllString(string(must(fs.ReadFile(rules.Files, name))), kept)
		}
	}
	return libraryOf(t, files)
}

// A knownFault is one that the published text has, where the values of its witness meet a condition.
type knownFault struct {
	code, kind, name, words string
	where                   func(given func(name string) float64) bool
}

func expectFaults(t *testing.T, lib *interp.Library, faults []knownFault) {
	reports := map[string]*check.Report{}
	for _, want := range faults {
		code := must(lib.Code(want.code))
		if reports[want.code] == nil {
			reports[want.code] = must(check.Codes(t.Context(), code))
		}
		findings := reports[want.code].Findings
		i := slices.IndexFunc(findings, func(f check.Finding) bool {
			return f.Kind == want.kind && f.Name == want.name && f.Severity == "error" && strings.Contains(f.Message, want.words)
		})
		if i < 0 {
			t.Errorf("%s has no %s in %s about %q", want.code, want.kind, want.name, want.words)
			continue
		}
		confirm(t, code, findings[i])
		given := func(name string) float64 {
			for _, g := range findings[i].Witness {
				if g.Name == name {
					return must(strconv.ParseFloat(g.Value, 64))
				}
			}
			return -1
		}
		if !want.where(given) {
			t.Errorf("%s in %s has the witness %v", want.kind, want.name, findings[i].Witness)
		}
	}
}

func TestKnownFaultsAreFoundUnacknowledged(t *testing.T) {
	type values = func(string) float64
	expectFaults(t, without(t, acknowledgement, "", "nbc-2020", "bcbc-2024", "pcf-1980"), []knownFault{
		{"nbc-2020", "gap", "part9.bracing.regime", "", func(v values) bool {
			return v("site.Sa") <= 0.7 && v("site.q_50") >= 0.8 && v("site.q_50") < 1.2
		}},
		{"bcbc-2024", "gap", "part9.bracing.regime", "", func(v values) bool {
			return v("site.q_50") <= 1.2 && (v("building.panel_height") > 3.1 || v("building.floors_supported") >= 2)
		}},
		{"pcf-1980", "undefined", "snow.Cw_exposed", "pow(-site.Tws", func(v values) bool { return v("site.Tws") > 0 }},
	})
}

func TestKnownOverlapsAreFoundWithoutTheirReadings(t *testing.T) {
	type values = func(string) float64
	const q, sa = "site.q_50", "site.Sa"
	expectFaults(t, without(t, overOfAReading, "$1", "nbc-2020"), []knownFault{
		{"nbc-2020", "overlap", "part9.sheathing.fastener_table", "B and C", func(v values) bool { return v(q) >= 0.8 && v(q) < 1.2 && v(sa) <= 0.9 }},
		{"nbc-2020", "overlap", "part9.sheathing.fastener_table", "B and part4", func(v values) bool { return v(q) >= 1.2 && v(sa) > 0.7 }},
		{"nbc-2020", "overlap", "part9.sheathing.fastener_table", "C and part4", func(v values) bool { return v(q) >= 1.2 && v(sa) > 0.9 }},
		{"nbc-2020", "overlap", "part9.anchorage.method", "multi_storey and seismic", func(v values) bool { return v(q) >= 0.8 && v(q) <= 1.2 && v(sa) > 0.7 }},
		{"nbc-2020", "overlap", "part9.anchorage.method", "multi_storey and part4", func(v values) bool { return v(q) >= 1.2 || v(sa) > 1.8 }},
		{"nbc-2020", "overlap", "part9.anchorage.method", "seismic and part4", func(v values) bool { return v(q) == 1.2 }},
		{"nbc-2020", "overlap", "part9.roof_sheathing.lumber_direction", "diagonal and part4", func(v values) bool { return v(q) >= 1.2 || v(sa) > 1.2 }},
	})
}

func TestMisprintInCompleteTable(t *testing.T) {
	data := os.Getenv("LINTEL_TEST_DATA")
	if data == "" {
		t.Skip("LINTEL_TEST_DATA is not set")
	}
	report := must(check.Codes(t.Context(), must(must(interp.Open(data)).Code("bcbc-2024"))))
	if !slices.ContainsFunc(report.Findings, func(f check.Finding) bool {
		return f.Kind == "increasing" && f.Severity == "error" && strings.HasSuffix(f.File, "9.23.13.7.-C.csv") &&
			strings.HasPrefix(f.Message, "181 under GWB-A for x <= 0.2, R, 15.2 ")
	}) {
		t.Error("the 181 in Table 9.23.13.7.-C is not found")
	}
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if report, err := check.Codes(ctx, codeOf(t, generatedInputs)); report != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, %v", report, err)
	}
}
