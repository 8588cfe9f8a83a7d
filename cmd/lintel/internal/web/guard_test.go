package web

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// items spells one more item than a request may have.
func items(format, separator string) string {
	all := make([]string, mostItems+1)
	for i := range all {
		all[i] = fmt.Sprintf(format, i)
	}
	return strings.Join(all, separator)
}

func TestRefusals(t *testing.T) {
	dir := town(t)
	write(t, dir, "notes.toml", "private = 'outside the three folders'")
	s := serverOver(t, dir)
	for _, c := range []struct {
		method, address, body string
		headers               []string
		status                int
		says                  string
	}{
		{"GET", "/", "", []string{"Host", "localhost:8080"}, 200, "Town by-law"},
		{"GET", "/", "", []string{"Host", "[::1]:8080"}, 200, "Town by-law"},
		{"GET", "/", "", []string{"Host", "other.example"}, 403, "host name"},
		{"GET", "/api/show", "", []string{"Host", "localhost.other.example:8080"}, 403, `"kind": "forbidden"`},
		{"GET", "/", "", []string{"Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "document"}, 200, "Town by-law"},
		{"GET", "/", "", []string{"Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "image"}, 403, "other sites"},
		{"POST", "/api/eval", "{}", []string{"Origin", "https://other.example"}, 403, "other sites"},
		{"GET", "/api/eval", "", nil, 405, "takes POST"},
		{"DELETE", "/browse", "", nil, 405, "takes GET"},
		{"GET", "/" + townFile, "", nil, 404, "nothing at this address"},
		{"GET", "/browse?code=..", "", nil, 400, "there is no layer"},
		{"GET", "/browse?code=town&name=../../notes.toml", "", nil, 400, "notes.toml"},
		{"GET", "/browse?code=%zz", "", nil, 400, "cannot be read"},
		{"GET", "/browse?code=town&on=soon", "", nil, 400, "not a date"},
		{"GET", "/browse?q=" + strings.Repeat("x", mostAddressBytes), "", nil, 414, "64 KiB"},
		{"GET", "/calculate?" + strings.Repeat("a=1&", mostValues+1), "", nil, 400, "limit of 1000"},
		{"GET", "/calculate?" + items("l.%d.x=1", "&"), "", nil, 400, "limit of 200"},
		{"GET", "/impact?" + items("item=l.%d", "&"), "", nil, 400, "limit of 200"},
		{"POST", "/api/eval", `{"code": "town", "given": {` + items(`"l.%d.x": 1`, ",") + `}}`, nil, 400, "limit of 200"},
		{"POST", "/api/eval", strings.Repeat(" ", mostBodyBytes+1), nil, 413, "1 MiB"},
		{"POST", "/api/eval", `{"code": "town", "names": [` + strings.Repeat(`"a",`, mostNames) + `"a"]}`, nil, 400, "limit of 1000"},
	} {
		w := ask(s, c.method, c.address, c.body, c.headers...)
		if w.Code != c.status {
			t.Errorf("%s %.60s %v gives %d, not %d", c.method, c.address, c.headers, w.Code, c.status)
		}
		holds(t, w.Body.String(), c.says, "!outside the three folders")
		holds(t, w.Header().Get("Content-Security-Policy"), "default-src 'none'", "frame-ancestors 'none'", "!unsafe")
	}
}

func TestHosts(t *testing.T) {
	for _, c := range []struct {
		addr, host string
		want       bool
	}{
		{"127.0.0.1:80", "192.0.2.7", false},
		{"localhost:80", "192.0.2.7", false},
		{"127.0.0.1:80", "", false},
		{"0.0.0.0:80", "192.0.2.7:80", true},
		{"0.0.0.0:80", "other.example", false},
		{"office.example:80", "Office.Example:80", true},
	} {
		if got := hostsOf(c.addr).include(c.host); got != c.want {
			t.Errorf("a server at %s admits %q: %v", c.addr, c.host, got)
		}
	}
}

// waiting adds a route that works until its context ends, and then reports why it did.
func waiting(s *Server) (started chan struct{}, stopped chan error) {
	started, stopped = make(chan struct{}, 1), make(chan error, 1)
	s.routes.Handle("GET /wait", s.serve(func(ctx context.Context, _ *request) (reply, error) {
		started <- struct{}{}
		<-ctx.Done()
		stopped <- ctx.Err()
		return reply{}, ctx.Err()
	}))
	return started, stopped
}

func TestWorkStopsWhenTheClientLeaves(t *testing.T) {
	s := serverOver(t)
	started, stopped := waiting(s)
	server := httptest.NewServer(s)
	defer server.Close()
	ctx, leave := context.WithCancel(t.Context())
	go func() {
		<-started
		leave()
	}()
	r, _ := http.NewRequestWithContext(ctx, http.MethodGet, server.URL+"/wait", nil)
	if _, err := server.Client().Do(r); err == nil {
		t.Fatal("the request was answered")
	}
	if err := <-stopped; !errors.Is(err, context.Canceled) {
		t.Errorf("the work stopped with %v", err)
	}
}

func TestWorkIsLimited(t *testing.T) {
	s := serverOver(t)
	s.timeout, s.slots = 50*time.Millisecond, make(chan struct{}, 1)
	_, stopped := waiting(s)
	holds(t, get(t, s, "/wait", 503), "limit of 50ms")
	if err := <-stopped; !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("the work stopped with %v", err)
	}
	s.slots <- struct{}{}
	holds(t, get(t, s, "/", 503), "busy")
}

func TestAPanicDoesNotStopTheServer(t *testing.T) {
	s := serverOver(t)
	s.slots = make(chan struct{}, 1)
	s.routes.Handle("GET /panic", s.serve(func(context.Context, *request) (reply, error) { panic("a bug") }))
	holds(t, get(t, s, "/panic", 500), "a bug")
	get(t, s, "/", 200)
}

func TestEditsShowOnTheNextLoad(t *testing.T) {
	const address = "/calculate?code=town&result=shed.load&shed.width=3"
	dir, linked := town(t), t.TempDir()
	if err := os.Mkdir(filepath.Join(linked, "rules"), 0o755); err != nil {
		t.Fatal(err)
	} else if err := os.Symlink(filepath.Join(dir, "rules/town"), filepath.Join(linked, "rules/town")); err != nil {
		t.Skip(err)
	}
	age := func(by time.Duration) {
		for _, name := range []string{linked + "/rules", dir + "/rules/town", dir + "/rules/town/layer.toml", dir + "/" + townFile} {
			if err := os.Chtimes(name, time.Time{}, time.Now().Add(-by).Truncate(time.Second)); err != nil {
				t.Fatal(err)
			}
		}
	}
	s := serverOver(t, linked)
	for i, by := range []time.Duration{0, 0, time.Hour, 2 * time.Hour} { // within one tick of the clock, and long settled
		write(t, dir, townFile, strings.Replace(townRule, "2 *", []string{"3 *", "4 *", "5 *", "6 *"}[i], 1))
		age(by)
		holds(t, get(t, s, address, 200), []string{">9 kPa<", ">12 kPa<", ">15 kPa<", ">18 kPa<"}[i])
	}
	kept := s.libraries.open
	if get(t, s, address, 200); kept == nil || s.libraries.open != kept {
		t.Error("a library that had not changed was opened again")
	}
	write(t, dir, townFile, strings.Replace(townRule, "2 * width", "2 * widht", 1))
	holds(t, get(t, s, address, 400), "1.2.3.4.toml:8:14", "<mark>widht</mark>")
	get(t, s, "/browse?code=nbc-2020", 200)
}
