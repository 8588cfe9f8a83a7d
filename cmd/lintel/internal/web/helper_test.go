package web

import (
	"html"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func serverOver(t *testing.T, dirs ...string) *Server {
	t.Helper()
	s, err := New("127.0.0.1:0", dirs)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// ask makes a request in memory. Headers come as a name and then its value.
func ask(s *Server, method, address, body string, headers ...string) *httptest.ResponseRecorder {
	r := httptest.NewRequest(method, address, strings.NewReader(body))
	r.Host = "127.0.0.1:8080"
	for i := 0; i < len(headers); i += 2 {
		if r.Header.Set(headers[i], headers[i+1]); headers[i] == "Host" {
			r.Host = headers[i+1]
		}
	}
	w := httptest.NewRecorder()
	s.ServeHTTP(w, r)
	return w
}

func get(t *testing.T, s *Server, address string, status int) string {
	t.Helper()
	w := ask(s, http.MethodGet, address, "")
	if w.Code != status {
		t.Fatalf("%s gives %d, not %d: %s", address, w.Code, status, visible(w.Body.String()))
	}
	return w.Body.String()
}

var markup = regexp.MustCompile(`(?s)<style>.*?</style>|<script>.*?</script>|<select.*?</select>|<[^>]*>`)

// visible is a page's words, with a space for each tag.
func visible(page string) string {
	return strings.Join(strings.Fields(html.UnescapeString(markup.ReplaceAllString(page, " "))), " ")
}

// holds wants each of some texts to be in another, or, if it starts with !, not to be.
func holds(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if part, negated := strings.CutPrefix(want, "!"); strings.Contains(text, part) == negated {
			t.Errorf("wanted %s in: %.3000s", want, text[max(strings.Index(text, "<main"), 0):])
		}
	}
}

func write(t *testing.T, dir, name, text string) {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

const (
	townFile = "rules/town/1.2.3.4.toml"
	townRule = `scope = "shed"
title = "Sheds"
inputs.width = { about = "Width", type = "number", unit = "m", min = 0, max = 20 }
[rules.load]
about = "Load on a shed"
cite = "1.2.3.4.(1)"
unit = "kPa"
value = "2 * width"
`
)

// town makes a library with one small layer.
func town(t *testing.T) string {
	dir := t.TempDir()
	write(t, dir, "rules/town/layer.toml", "format = 1\ntitle = 'Town by-law'\nkind = 'edition'\n")
	write(t, dir, townFile, townRule)
	return dir
}
