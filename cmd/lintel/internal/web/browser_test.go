package web

import (
	"context"
	"fmt"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// A browser is one tab of headless Chromium on a workbench of its own.
type browser struct {
	t    *testing.T
	ctx  context.Context
	base string
}

// newBrowser fails the test if a page raises an exception or breaks its content security policy.
func newBrowser(t *testing.T, dirs ...string) *browser {
	var path string
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if found, err := exec.LookPath(name); err == nil && path == "" {
			path = found
		}
	}
	if path == "" || testing.Short() {
		t.Skip("there is no Chromium, or the run is short")
	}
	server := httptest.NewServer(serverOver(t, dirs...))
	t.Cleanup(server.Close)
	options := []chromedp.ExecAllocatorOption{chromedp.ExecPath(path), chromedp.WindowSize(1280, 900), chromedp.Flag("no-sandbox", os.Geteuid() == 0)}
	for _, flag := range []string{"headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking", "disable-component-update", "disable-sync"} {
		options = append(options, chromedp.Flag(flag, true))
	}
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	t.Cleanup(cancel)
	ctx, quit := chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(quit)
	ctx, closeTab := chromedp.NewContext(ctx)
	messages, read := chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(read)
		for m, err := range messages {
			if err != nil {
				return
			} else if m.IsException() || m.Source == "security" {
				t.Errorf("the browser says: %s", m.Text)
			}
		}
	}()
	t.Cleanup(func() {
		closeTab()
		<-read
	})
	return &browser{t, ctx, server.URL}
}

func (b *browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.t.Fatal(err)
	}
}

func (b *browser) open(address string) {
	b.t.Helper()
	b.do(chromedp.Navigate(b.base + address))
}

func (b *browser) evaluate(script string) string {
	b.t.Helper()
	text, err := chromedp.Run(b.ctx, chromedp.Evaluate[string]("String("+script+")"))
	if err != nil {
		b.t.Fatal(err)
	}
	return text
}

// text is what the elements show, with single spaces.
func (b *browser) text(selector string) string {
	b.t.Helper()
	return strings.Join(strings.Fields(b.evaluate(fmt.Sprintf("[...document.querySelectorAll(%q)].map(e => e.innerText).join(' | ')", selector))), " ")
}

// press types into an element. Keys that are typed at a list choose from it.
func (b *browser) press(selector, keys string) {
	b.t.Helper()
	if b.evaluate(fmt.Sprintf("document.querySelector(%q) != null", selector)) != "true" {
		b.t.Fatalf("there is no %s in: %.2000s", selector, b.text("main"))
	}
	b.do(chromedp.Focus(chromedp.CSS(selector)), chromedp.KeyEvent(keys))
}

func (b *browser) fill(name, value string) {
	b.t.Helper()
	b.press(fmt.Sprintf("[name=%q]:not([type=hidden])", name), value)
}

// enter presses Enter on an element, and waits for the page that follows.
func (b *browser) enter(selector string) {
	b.t.Helper()
	b.press(selector, "")
	if _, err := chromedp.RunResponse(b.ctx, chromedp.KeyEvent(kb.Enter)); err != nil {
		b.t.Fatal(err)
	}
}

// The figures are those of the house in the BCBC 2024 Part 9 Lateral Bracing Series. No step uses a mouse.
func TestBrowserCalculatesTheNanaimoHouse(t *testing.T) {
	b := newBrowser(t)
	b.open("/")
	b.enter(`a[href="/calculate?code=bcbc-2024"]`)
	b.fill("result", "band.L:")
	b.enter("button.primary")
	for _, item := range []string{"R-A", "R-1"} {
		b.fill("add:band", item)
		b.enter(`[name="add:band"]`)
	}
	holds(t, b.text("#results"), "needs input")
	for name, value := range map[string]string{
		"site.location": "Nanaimo", "site.terrain": "rough", "building.weight": "normal", "roof.width": "8", "roof.eave_to_ridge": "1500 mm",
		"band.storey": "R", "band.framing": "WSP-A", "band.gypsum": "installed", "band.sheathing": "continuous", "band.count": "2",
		"band.R-A.length": "10", "band.R-A.spacing": "7.5", "band.R-1.length": "8", "band.R-1.spacing": "9.5",
	} {
		b.press(fmt.Sprintf("#needed [name=%q]", name), value)
	}
	holds(t, b.text("#stale:not([hidden])"), "The form has changed")
	b.enter(`[name="roof.width"]`)
	shared := b.evaluate("location.pathname + location.search")
	b.open("/")
	b.open(shared)
	holds(t, b.text("#results"), "R-A R-1", "2.324 m 2.352 m")
	holds(t, b.text("main"), "1.5 m given as 1500 mm", "row Nanaimo, BC", "!Still needed")
	if got := b.evaluate("[...document.querySelectorAll('input:not([type=hidden]), select, textarea')].filter(e => !e.labels.length && !e.ariaLabel).map(e => e.name)"); got != "" {
		t.Errorf("these have no label: %s", got)
	}
}

func TestBrowserSeesAnEditedRule(t *testing.T) {
	dir := town(t)
	b := newBrowser(t, dir)
	b.open("/calculate?code=town&result=shed.load&shed.width=3")
	holds(t, b.text("#results"), "6 kPa")
	for _, edit := range [][3]string{{"5 * width", "#results", "15 kPa"}, {"5 * * width", "[role=alert]", "1.2.3.4.toml:8:"}, {"width / 2", "#results", "1.5 kPa"}} {
		write(t, dir, townFile, strings.Replace(townRule, "2 * width", edit[0], 1))
		b.do(chromedp.Reload())
		holds(t, b.text(edit[1]), edit[2])
	}
	// The numerator stands above the denominator only if the browser lays the MathML out.
	holds(t, b.evaluate("(f => f.firstChild.getBoundingClientRect().bottom <= f.lastChild.getBoundingClientRect().top)(document.querySelector('mfrac'))"), "true")
}

func TestBrowserReadsTheRedlineAndImpactOfPCF2048(t *testing.T) {
	var dirs []string
	if data := os.Getenv("LINTEL_TEST_DATA"); data != "" {
		dirs = append(dirs, data)
	}
	b := newBrowser(t, dirs...)
	b.open("/")
	b.enter(`a[href="/compare?new=pcf-2048"]`)
	const formula = `[id="part9.snow.S_formula"] `
	holds(t, b.text(formula+"del"), "site.Ss | site.Sr")
	holds(t, b.text(formula+"ins"), "site.Ss_1000 / 1.5 | site.Sr_1000 / 1.5")
	for tag, line := range map[string]string{"del": "line-through", "ins": "underline"} {
		holds(t, b.evaluate(fmt.Sprintf("getComputedStyle(document.querySelector(%q)).textDecorationLine", formula+tag)), line)
	}

	b.enter(".tabs a:not([aria-current])")
	b.fill("result", "part9.snow.S_formula:")
	b.enter("button.primary")
	b.press(`#needed [name="roof.width"]`, "8")
	b.enter("button.primary")
	holds(t, b.evaluate("[...document.querySelectorAll('svg[role=img]')].map(e => e.ariaLabel)"), "Histogram of", "New against old")
	holds(t, b.text(".provinces tbody th"), "BC")
	if dirs != nil { // PCF 2048 publishes 154, 41 and 485; three of its places have no new data here
		holds(t, b.text(".tally"), "154 ▲ up 41 the same 482 ▽ down 3 undetermined")
	}
	b.press(".listing summary", kb.Enter)
	holds(t, b.text(".places tbody tr"), "Nanaimo, BC BC 1.555 1.750 +0.195") // 0.55 × 2.1 + 0.4, and (0.55 × 3.5 + 0.7) / 1.5
	for _, order := range []string{"<=", ">="} {
		b.press(".places th:nth-child(5) button", kb.Enter)
		holds(t, b.evaluate(`[...document.querySelectorAll(".places td:nth-child(5)")].filter(td => td.textContent)`+
			`.map(td => +td.textContent.replace("−", "-")).every((x, i, all) => i == 0 || all[i-1] `+order+` x)`), "true")
	}

	// The report needs no server, and its own policy lets its style sheet and script work.
	folder := t.TempDir()
	write(t, folder, "impact.html", get(t, serverOver(t, dirs...), b.evaluate("document.querySelector('[download]').getAttribute('href')"), 200))
	b.do(chromedp.Navigate("file://" + filepath.ToSlash(filepath.Join(folder, "impact.html"))))
	holds(t, b.text(".stamps"), "Fingerprint")
	holds(t, b.text(".provinces button"), "Province")
}
