package web

import (
	"html"
	"regexp"
	"strings"
	"testing"
)

func TestAProvision(t *testing.T) {
	s := serverOver(t)
	page := get(t, s, "/browse?code=pcf-2048&name=part9.snow.S_formula", 200)
	holds(t, page, "<h1>9.4.2.2. Specified Snow Loads</h1>", `id="part9.snow.S_formula"`, "<mfrac>")
	holds(t, visible(page), "Changed by pcf-2048 value rules/pcf-2048/9.4.2.2.toml", "[F20-OS2.1]", "Used by part9.snow.", "Reading")
	holds(t, visible(get(t, s, "/browse?code=nbc-2020&name=table.C2", 200)), "Nanaimo, BC 2.1 0.4 0.48", "Excerpt")
	holds(t, visible(get(t, s, "/browse?code=nbc-2020&name=part9.snow.SS_formula", 400)), "part9.snow.S_formula", "Articles")
}

func TestSearch(t *testing.T) {
	s := serverOver(t)
	for search, want := range map[string]string{
		"SLOPE+factor": "snow.Cs Slope factor",
		"montreal":     "table.C2",
		"9.4.2.2":      "Provision 9.4.2.2 Specified Snow Loads",
		"zeppelin":     "Nothing in this code",
	} {
		holds(t, visible(get(t, s, "/browse?code=nbc-2020&q="+search, 200)), want)
	}
}

// Between them these two codes have every kind of rule and table that ships.
func TestEveryArticleAndTableHasAPage(t *testing.T) {
	s := serverOver(t)
	for _, code := range []string{"bcbc-2024", "nbc-2025-proposed"} {
		seen := map[string]bool{}
		for _, link := range regexp.MustCompile(`href="(/browse\?[^"#]*name=([^"#]*))`).FindAllStringSubmatch(get(t, s, "/browse?code="+code, 200), -1) {
			if address := html.UnescapeString(link[1]); !seen[address] {
				seen[address] = true
				if page := get(t, s, address, 200); !strings.Contains(page, `class="provision"`) && !strings.Contains(page, "Not encoded") {
					t.Errorf("%s shows nothing", address)
				}
				if !strings.HasPrefix(link[2], "table.") && strings.Contains(get(t, s, address, 200), "Calculate this Article") {
					get(t, s, "/calculate?site.location=Nanaimo&code="+code+"&result="+link[2], 200)
				}
			}
		}
		if len(seen) < 50 {
			t.Errorf("%s has only %d pages", code, len(seen))
		}
	}
}
