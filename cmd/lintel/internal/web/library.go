package web

import (
	"fmt"
	"hash/fnv"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/lintel-rules/lintel/cmd/lintel/internal/view"
	"github.com/lintel-rules/lintel/interp"
)

// settling is the coarsest tick of a file system's clock. A file that was written more lately than
// this may change again and keep its time.
const settling = 2 * time.Second

// libraries keeps the user's libraries open until a file in them changes.
type libraries struct {
	dirs []string

	mu      sync.Mutex
	open    *snapshot
	listing uint64
}

// A snapshot is the libraries as a request finds them.
type snapshot struct {
	lib  *interp.Library
	dirs []string

	mu         sync.Mutex
	catalogues map[view.Ref]*view.Catalogue
}

func (l *libraries) current() (*snapshot, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	hash, settled := fnv.New64a(), true
	for _, dir := range l.dirs {
		for _, folder := range []string{"rules", "tables", "conformance"} {
			settled = list(hash, filepath.Join(dir, folder), nil) && settled
		}
	}
	if l.open != nil && l.listing == hash.Sum64() {
		return l.open, nil
	}
	l.open = nil
	lib, err := interp.Open(l.dirs...)
	if err != nil {
		return nil, err
	}
	fresh := &snapshot{lib: lib, dirs: l.dirs, catalogues: map[view.Ref]*view.Catalogue{}}
	if settled {
		l.open, l.listing = fresh, hash.Sum64()
	}
	return fresh, nil
}

// list writes the name, size and time of a file, or of all in a folder, and reports whether they have
// settled. It follows links, as a library does, but not back into the folders above.
func list(w io.Writer, path string, above []os.FileInfo) (settled bool) {
	info, err := os.Stat(path)
	if err != nil {
		return true // loading reports it
	}
	fmt.Fprintln(w, path, info.Size(), info.Mode(), info.ModTime().UnixNano())
	if settled = time.Since(info.ModTime()).Abs() > settling; !info.IsDir() {
		return settled
	}
	for _, parent := range above {
		if os.SameFile(parent, info) {
			return settled
		}
	}
	entries, _ := os.ReadDir(path)
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), ".") {
			settled = list(w, filepath.Join(path, entry.Name()), append(above, info)) && settled
		}
	}
	return settled
}

func (s *snapshot) code(ref view.Ref) (*interp.Code, error) { return s.lib.CodeOn(ref.Code, ref.On) }

func (s *snapshot) catalogue(ref view.Ref) (*view.Catalogue, error) {
	const mostKept = 16
	s.mu.Lock()
	kept := s.catalogues[ref]
	s.mu.Unlock()
	if kept != nil {
		return kept, nil
	}
	code, err := s.code(ref)
	if err != nil {
		return nil, err
	}
	c, err := view.NewCatalogue(code)
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.catalogues) == mostKept {
		clear(s.catalogues)
	}
	s.catalogues[ref] = c
	return c, err
}

// orDefault gives a page that names no code the last edition.
func (s *snapshot) orDefault(ref view.Ref) view.Ref {
	if ref.Code == "" {
		ref.Code = lastOfKind(s.lib.Layers(), "edition")
	}
	return ref
}
