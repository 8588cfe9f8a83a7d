package web

import (
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"
)

// fieldsIn lists the fields of one section of the form.
func fieldsIn(page, section string) string {
	_, rest, _ := strings.Cut(page, `id="`+section+`"`)
	rest = regexp.MustCompile(`</fieldset>|</details>`).Split(rest, 2)[0]
	var names []string
	for _, match := range regexp.MustCompile(` name="([^"]+)"`).FindAllStringSubmatch(rest, -1) {
		names = append(names, match[1])
	}
	return strings.Join(names, " ")
}

func TestTheFormAsksForWhatIsStillNeeded(t *testing.T) {
	s := serverOver(t)
	for given, want := range map[string]string{
		"":                                    "site.location roof.width",
		"&site.location=Nanaimo":              "roof.width",
		"&site.Ss=2&site.Sr=0.4":              "roof.width",
		"&site.location=Nanaimo&roof.width=8": "",
	} {
		page := get(t, s, "/calculate?code=nbc-2020&result=part9.snow.S"+given, 200)
		if got := fieldsIn(page, "needed"); got != want {
			t.Errorf("with %q the form asks for %q, not %q", given, got, want)
		}
		holds(t, fieldsIn(page, "optional"), "step.height")
	}
}

// 0.55 × 2.1 + 0.4, and (0.55 × 3.5 + 0.7) / 1.5.
func TestASheetUnderTwoCodes(t *testing.T) {
	const address = "/calculate?code=nbc-2020&against=pcf-2048&result=part9.snow.S&site.location=nanaimo&roof.width=25+ft"
	s := serverOver(t)
	holds(t, visible(get(t, s, address, 200)), "1.555 kPa 1.75 kPa", "7.62 m given as 25 ft", "0.55 × 2.1 + 0.4")
	holds(t, get(t, s, address+"&format=html", 200), "1.555 kPa", "Fingerprint", "Content-Security-Policy", "!<form", `!href="/`)
	holds(t, visible(get(t, s, address+"&site.Ss_1000=6.5&site.Sr_1000=0.925", 200)), "1.555 kPa 3 kPa", "Left out under nbc-2020, which does not have them: site.Ss_1000")
}

func TestAValueThatIsNotUsedIsPointedOut(t *testing.T) {
	page := get(t, serverOver(t), "/calculate?code=nbc-2020&against=pcf-2048&result=part9.snow.S&site.location=Nanaimo&roof.width=8&site.Ss=3&site.terrain=open", 200)
	holds(t, visible(page), "under pcf-2048, site.Ss is not used", "Given, but not used: site.terrain")
}

func TestARefusedValueGivesNoResult(t *testing.T) {
	s := serverOver(t)
	const start = "/calculate?code=nbc-2020&result=part9.snow.S&site.location=Nanaimo&roof.width=8&"
	for given, says := range map[string]string{
		"step.height=2+kPa": `id="error:step.height"`,
		"roof.widht=3":      "roof.width",
		"site.terrain=flat": "not one of the choices",
	} {
		page := get(t, s, start+given, 400)
		holds(t, page, says, `aria-invalid="true"`, "!1.555")
		holds(t, fieldsIn(page, "entered"), "site.location roof.width")
	}
}

func TestAFormLeadsToTheShortestAddress(t *testing.T) {
	s := serverOver(t)
	for sent, want := range map[string]string{
		"code=a&code=b&result=x.y&result=&x.a=&x.b=+14+ft&plot=x.y&over=&from=1": "code=a%2Bb&result=x.y&x.b=14+ft",
		"code=a+b&result=x.y&result=x.z&remove=x.y&other=x.c&value=2":            "code=a%2Bb&result=x.z&x.c=2",
		"code=a&item=l.A&item=l.B&l.B.x=1&l.A.y=2&l.z=3&add:l=C":                 "code=a&l.z=3&l.A.y=2&l.B.x=1&item=l.C",
		"code=a&result=l.A.r&item=l.A&item=l.AB&l.A.x=1&l.AB.x=2&remove=l.A":     "code=a&l.AB.x=2",
		"code=a&.from=3": "code=a&.from=3",
		"code=a&x.old=1&paste=" + url.QueryEscape("results = ['x.y']\n[x]\nb = 2"): "code=a&result=x.y&x.b=2",
	} {
		if got := ask(s, http.MethodGet, "/calculate?sent=1&"+sent, "").Header().Get("Location"); got != "/calculate?"+want {
			t.Errorf("%s leads to %s, not %s", sent, got, want)
		}
	}
}

func TestPlots(t *testing.T) {
	dir := draft(t)
	write(t, dir, "rules/draft/1.2.3.4.toml", `scope = "shed"
[amend.load.cases]
small = { when = "width <= 5", value = "3 * width" }
large = { when = "width > 5", refer = "Ask an engineer" }
`)
	s := serverOver(t, dir)
	const start = "/calculate?code=town&against=draft&result=shed.load&over=shed.width"
	page := get(t, s, start+"&from=0&to=10000+mm", 200)
	holds(t, page, `<path class="series0" d="M62.0 292.0L`, `<path class="series1" d="M62.0 292.0L`)
	holds(t, visible(page), "4.5 9 kPa 13.5 kPa 5 10 kPa 15 kPa 5.5 11 kPa refer", "Under draft, at the points from 5.025 to 10: refer: Ask an engineer")
	for ends, says := range map[string]string{"": "fill in From and To", "&from=3&to=1": "from a lower number", "&from=0&to=30": "out of range"} {
		holds(t, get(t, s, start+ends, 200), says, `!class="chart"`)
	}
}

func TestAnItemWithOnlySharedValuesCounts(t *testing.T) {
	dir := town(t)
	write(t, dir, "rules/town/1.2.3.5.toml", `scope = "post"
list = true
inputs.load = { about = "Load on a post", type = "number" }
`)
	write(t, dir, "rules/town/1.2.3.6.toml", `rules."shed.total" = { about = "Total", cite = "1.2.3.6.(1)", value = "sum(post.map(p, p.load))" }`)
	s := serverOver(t, dir)
	const start = "/calculate?code=town&result=shed.total&post.A.load=5&item=post.B&item=post.C"
	holds(t, visible(get(t, s, start+"&post.load=3", 200)), "shed.total 11 ", "!Not counted")
	holds(t, visible(get(t, s, start+"&format=html", 200)), "Not counted until they have a value: post.B, post.C.")
}
