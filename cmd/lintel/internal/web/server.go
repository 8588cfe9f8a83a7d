// Package web serves the workbench: pages for people, and a JSON API for programs.
//
// A handler is a function from a request to a reply. It computes with package interp and its
// neighbours, leaves HTML to package view, and never sees the connection: the guards around it bound
// what it is given, how many run at once and for how long. The server keeps no state but the libraries,
// which it opens again when a file in them changes, and it writes nothing.
package web

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/lintel-rules/lintel/cmd/lintel/internal/view"
	"github.com/lintel-rules/lintel/interp"
)

// A Server is the workbench over some libraries.
type Server struct {
	hosts     hosts
	libraries *libraries
	routes    *http.ServeMux
	// slots has an element for each request that is being worked on.
	slots   chan struct{}
	timeout time.Duration
}

// New serves the libraries in dirs, to clients that reach it at addr. It fails if one cannot be opened.
func New(addr string, dirs []string) (*Server, error) {
	s := &Server{hosts: hostsOf(addr), libraries: &libraries{dirs: dirs}, routes: http.NewServeMux(),
		slots: make(chan struct{}, 2*runtime.GOMAXPROCS(0)), timeout: longestWork}
	for pattern, h := range routes() {
		s.routes.Handle(pattern, s.serve(h))
	}
	_, err := s.libraries.current()
	return s, err
}

func routes() map[string]handler {
	return map[string]handler{
		"GET /{$}":              home,
		"GET /browse":           browse,
		"GET /calculate":        calculate,
		"GET /compare":          redline,
		"GET /impact":           impact,
		"GET /findings":         findings,
		"GET /suites":           suites,
		"GET /rebase":           rebase,
		"GET /api/diff":         apiDiff,
		"POST /api/impact":      apiImpact,
		"GET /api/openapi.json": apiDescription,
		"GET /api/show":         apiShow,
		"POST /api/eval":        apiEval,
	}
}

// A handler's error is bad input, a library that does not load, or a refusal.
type handler func(ctx context.Context, r *request) (reply, error)

type request struct {
	*snapshot
	query view.Query
	body  []byte
}

type reply struct {
	status      int
	contentType string
	body        []byte
	// location is where a redirection leads.
	location string
	// warnings are what the command would write to standard error.
	warnings interp.Diagnostics
}

// A refusal is an error with a status other than 400.
type refusal struct {
	status        int
	kind, message string
}

func (r refusal) Error() string { return r.message }

func usage(format string, args ...any) error {
	return interp.Location{}.Errorf("usage", format, args...)
}

func redirect(address string) (reply, error) {
	return reply{status: http.StatusSeeOther, location: address}, nil
}

const htmlType = "text/html; charset=utf-8"

// page answers with a page, or under format=html with the report of it, if it has one.
func (r *request) page(page, report view.View, at view.Ref) (reply, error) {
	var b bytes.Buffer
	var err error
	if report != nil && r.query.Get("format") == "html" {
		err = view.WriteReport(&b, report)
	} else {
		err = view.WritePage(&b, page, at)
	}
	if err != nil {
		return reply{}, internalFault(err)
	}
	return reply{status: http.StatusOK, contentType: htmlType, body: b.Bytes()}, nil
}

// asJSON spells a value as --format json does.
func asJSON[T any](value T, warnings ...interp.Diagnostics) (reply, error) {
	var b bytes.Buffer
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(value); err != nil {
		return reply{}, internalFault(err)
	}
	return reply{status: http.StatusOK, contentType: "application/json", body: b.Bytes(), warnings: slices.Concat(warnings...).Sorted()}, nil
}

func internalFault(err error) error {
	return refusal{http.StatusInternalServerError, "internal", fmt.Sprintf("Lintel itself is at fault: %v", err)}
}

// failure words an error for a program under /api/, and otherwise for a person.
func failure(r *http.Request, err error) reply {
	status, title := http.StatusBadRequest, "This cannot be shown"
	if refused := (refusal{}); errors.As(err, &refused) {
		status, title = refused.status, http.StatusText(refused.status)
		err = interp.Location{}.Errorf(refused.kind, "%s", refused.message)
	}
	var ds interp.Diagnostics
	ds.Add(err)
	var answer reply
	if strings.HasPrefix(r.URL.Path, "/api/") {
		answer, _ = asJSON(map[string]interp.Diagnostics{"diagnostics": ds}) // text always encodes
	} else {
		answer, _ = new(request).page(view.Fault{Title: title, Diagnostics: ds}, nil, view.Ref{})
	}
	answer.status = status
	return answer
}

func (a reply) send(w http.ResponseWriter) {
	if a.location != "" {
		w.Header().Set("Location", a.location)
	} else {
		w.Header().Set("Content-Type", a.contentType)
	}
	const mostWarnings = 20
	for _, d := range a.warnings[:min(len(a.warnings), mostWarnings)] {
		w.Header().Add("Lintel-Warning", fmt.Sprintf("%s %+.300q", d.Kind, d.Message))
	}
	w.WriteHeader(a.status)
	_, _ = w.Write(a.body) // it fails only if the client has left
}

// badRequest marks a page that shows what was wrong with its own form.
func badRequest(a reply, err error) (reply, error) {
	a.status = http.StatusBadRequest
	return a, err
}
