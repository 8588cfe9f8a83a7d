package web

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/netip"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/lintel-rules/lintel/cmd/lintel/internal/view"
	"github.com/lintel-rules/lintel/interp"
)

// The limits of one request.
const (
	mostBodyBytes    = 1 << 20
	mostAddressBytes = 64 << 10
	mostValues       = 1000
	mostNames        = 1000
	mostItems        = 200
	longestWork      = 30 * time.Second
)

// Serve answers on a listener until the context ends.
func (s *Server) Serve(ctx context.Context, l net.Listener) error {
	server := &http.Server{Handler: s, MaxHeaderBytes: 2 * mostAddressBytes, BaseContext: func(net.Listener) context.Context { return ctx },
		ReadHeaderTimeout: 10 * time.Second, ReadTimeout: 2 * s.timeout, WriteTimeout: 3 * s.timeout, IdleTimeout: 2 * time.Minute}
	defer context.AfterFunc(ctx, func() { server.Close() })()
	if err := server.Serve(l); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Content-Security-Policy", view.Policy()+"; frame-ancestors 'none'")
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Referrer-Policy", "no-referrer")
	header.Set("Cache-Control", "no-cache")
	if err := s.admit(header, r); err != nil {
		failure(r, err).send(w)
		return
	}
	s.routes.ServeHTTP(w, r)
}

func (s *Server) admit(header http.Header, r *http.Request) error {
	// Another site may link to a page. It may not make the browser fetch one, which would set work going unseen.
	site := r.Header.Get("Sec-Fetch-Site")
	foreign := (site == "cross-site" || site == "same-site") && r.Header.Get("Sec-Fetch-Dest") != "document"
	switch {
	case !s.hosts.include(r.Host):
		return refusal{http.StatusForbidden, "forbidden", "the server does not answer to that host name: use the address that it printed"}
	case foreign, http.NewCrossOriginProtection().Check(r) != nil:
		return refusal{http.StatusForbidden, "forbidden", "the server does not answer the pages of other sites"}
	case len(r.URL.RawQuery) > mostAddressBytes:
		return refusal{http.StatusRequestURITooLong, "limit", fmt.Sprintf("the address is longer than the limit of %d KiB", mostAddressBytes>>10)}
	}
	if _, pattern := s.routes.Handler(r); pattern != "" {
		return nil
	}
	for _, method := range []string{http.MethodGet, http.MethodPost} {
		if _, pattern := s.routes.Handler(&http.Request{Method: method, URL: r.URL}); pattern != "" {
			header.Set("Allow", method)
			return refusal{http.StatusMethodNotAllowed, "usage", "this address takes " + method}
		}
	}
	return refusal{http.StatusNotFound, "usage", "there is nothing at this address"}
}

// hosts are what a Host header may name. A site that points its own name at this machine sends that
// name, so only names that the user chose are admitted.
type hosts struct {
	names []string
	// public admits any numeric address, and not only those of the loopback interface.
	public bool
}

func hostsOf(addr string) hosts {
	name := hostName(addr)
	ip, err := netip.ParseAddr(name)
	h := hosts{names: []string{"localhost"}, public: name != "localhost" && (err != nil || !ip.IsLoopback())}
	if own, err := os.Hostname(); h.public && err == nil {
		h.names = append(h.names, strings.ToLower(own))
	}
	if name != "" {
		h.names = append(h.names, name)
	}
	return h
}

func (h hosts) include(host string) bool {
	name := hostName(host)
	if ip, err := netip.ParseAddr(name); err == nil {
		return h.public || ip.IsLoopback()
	}
	return slices.Contains(h.names, name)
}

func hostName(address string) string {
	if host, _, err := net.SplitHostPort(address); err == nil {
		address = host
	}
	return strings.ToLower(strings.Trim(address, "[]"))
}

func (s *Server) serve(h handler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		read, err := readRequest(w, r)
		var answer reply
		if err == nil {
			answer, err = s.work(r.Context(), h, read)
		}
		if err != nil {
			answer = failure(r, err)
		}
		answer.send(w)
	}
}

func readRequest(w http.ResponseWriter, r *http.Request) (*request, error) {
	query, err := view.ParseQuery(r.URL.RawQuery)
	if err != nil {
		return nil, usage("the address cannot be read: %v", err)
	} else if len(query) > mostValues {
		return nil, overLimit("parameters", mostValues)
	}
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, mostBodyBytes))
	if tooLarge := new(http.MaxBytesError); errors.As(err, &tooLarge) {
		return nil, refusal{http.StatusRequestEntityTooLarge, "limit", fmt.Sprintf("the body is larger than the limit of %d MiB", mostBodyBytes>>20)}
	}
	return &request{query: query, body: body}, err
}

func overLimit(what string, limit int) error {
	return refusal{http.StatusBadRequest, "limit", fmt.Sprintf("the request has more %s than the server's limit of %d; the command line takes more", what, limit)}
}

// limitItems bounds the lists of a case, since an explanation grows with the square of their length and
// cannot be interrupted. An item is told by its prefix, so a scope counts as one.
func limitItems(given []interp.Given, empty ...string) error {
	prefixes := map[string]bool{}
	for _, g := range given {
		prefixes[g.Name[:strings.LastIndexByte(g.Name, '.')+1]] = true
	}
	if len(prefixes)+len(empty) > mostItems {
		return overLimit("list items and scopes", mostItems)
	}
	return nil
}

// work runs a handler in its turn. It gives up when time runs out or the client leaves, and the
// handler's context then ends. The slot stays taken until the handler has stopped.
func (s *Server) work(ctx context.Context, h handler, r *request) (reply, error) {
	ctx, cancel := context.WithTimeout(ctx, s.timeout)
	defer cancel()
	select {
	case s.slots <- struct{}{}:
	case <-ctx.Done():
		return reply{}, refusal{http.StatusServiceUnavailable, "limit", "the server is busy with other requests: try again"}
	}
	var answer reply
	done := make(chan error, 1)
	go func() {
		var err error
		defer func() {
			if fault := recover(); fault != nil {
				err = internalFault(fmt.Errorf("%v", fault))
			}
			<-s.slots
			done <- err
		}()
		if r.snapshot, err = s.libraries.current(); err == nil {
			answer, err = h(ctx, r)
		}
	}()
	select {
	case err := <-done:
		if ctx.Err() == nil {
			return answer, err
		}
	case <-ctx.Done():
	}
	return reply{}, refusal{http.StatusServiceUnavailable, "limit", fmt.Sprintf("the work took longer than the server's limit of %v; the command line has none", s.timeout)}
}
