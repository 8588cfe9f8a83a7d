// Package model reads libraries, and stacks their layers into codes.
//
// A layer's files parse to entries, each of which defines or amends one quantity. A quantity is a
// flat map of settings, addressed like "cases.low.when", so that amending, comparing and pinning are
// all operations on maps. Each entry is judged against the layers below its own, whatever else is in
// the stack; that is why neither file order nor the order around + can change a result.
//
// Formulas are parsed and tables built on first use. Verify forces all of it, and runs at load for
// every code but those that ship, which the tests verify.
package model

import (
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/lintel-rules/lintel/conformance"
	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/rules"
	"github.com/lintel-rules/lintel/tables"
)

// The folders of a library.
const (
	RulesFolder  = "rules"
	TablesFolder = "tables"
	SuitesFolder = "conformance"
)

// A Root is one library on the search path.
type Root struct {
	// Dir is empty for the library that ships.
	Dir string
}

// Folder gives one of the library's three folders.
func (r Root) Folder(name string) fs.FS {
	if r.Dir != "" {
		return os.DirFS(filepath.Join(r.Dir, name))
	}
	return map[string]fs.FS{RulesFolder: rules.Files, TablesFolder: tables.Files, SuitesFolder: conformance.Files}[name]
}

// Path names a file as diagnostics show it.
func (r Root) Path(folder, name string) string {
	return filepath.Join(r.Dir, folder, filepath.FromSlash(name))
}

// ReadTOML reads and parses a file.
func (r Root) ReadTOML(folder, name string) (*source.Node, error) {
	file, err := r.Read(folder, name)
	if err != nil {
		return nil, err
	}
	return source.ParseTOML(file)
}

// Read reads and decodes a file.
func (r Root) Read(folder, name string) (*source.File, error) {
	f, err := r.open(folder, name)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return source.Read(r.Path(folder, name), f)
}

func (r Root) open(folder, name string) (fs.File, error) {
	info, err := fs.Stat(r.Folder(folder), name)
	if err != nil {
		return nil, source.Unreadable(r.Path(folder, name), err)
	}
	if !info.Mode().IsRegular() { // opening a pipe would block
		return nil, source.Location{File: r.Path(folder, name)}.Errorf("unreadable", "cannot read it: it is not a plain file")
	}
	f, err := r.Folder(folder).Open(name)
	if err != nil {
		return nil, source.Unreadable(r.Path(folder, name), err)
	}
	return f, nil
}

// Files lists the files in and below a subfolder, without those that editors and systems leave.
func (r Root) Files(folder, sub string, ds *source.Diagnostics) []string {
	var names []string
	_ = fs.WalkDir(r.Folder(folder), sub, func(name string, entry fs.DirEntry, err error) error { // faults go to ds
		switch {
		case name == sub && os.IsNotExist(err): // a layer need not have every folder
		case err != nil:
			ds.Add(source.Unreadable(r.Path(folder, name), err))
		case isLitter(name) && name != sub && entry.IsDir():
			return fs.SkipDir
		case !isLitter(name) && !entry.IsDir():
			names = append(names, name)
		}
		return nil
	})
	return names
}

func isLitter(name string) bool {
	base := path.Base(name)
	return strings.HasPrefix(base, ".") || strings.HasPrefix(base, "~$") || strings.HasSuffix(base, "~")
}

// subfolders follows links, so that a layer may be linked into a library.
func (r Root) subfolders(folder string) []string {
	entries, _ := fs.ReadDir(r.Folder(folder), ".") // a library need not have every folder
	var names []string
	for _, entry := range entries {
		if info, err := fs.Stat(r.Folder(folder), entry.Name()); err == nil && info.IsDir() && !isLitter(entry.Name()) {
			names = append(names, entry.Name())
		}
	}
	return names
}

// A Library is a search path of libraries, with the one that ships last. It is safe to share.
type Library struct {
	Roots []Root
	// Warnings concern no layer that exists.
	Warnings source.Diagnostics

	layers map[string]*Layer
	mu     sync.Mutex
	codes  map[[2]string]func() (*Code, error) // by name and date
}

// Open finds the layers of some libraries. It reads only their layer.toml.
func Open(dirs []string) (*Library, error) {
	lib := &Library{layers: map[string]*Layer{}, codes: map[[2]string]func() (*Code, error){}}
	go expr.WarmUp()
	var ds source.Diagnostics
	for _, dir := range dirs {
		ds.Add(checkFolder(dir))
		lib.Roots = append(lib.Roots, Root{dir})
	}
	if err := ds.Err(); err != nil {
		return nil, err
	}
	lib.Roots = append(lib.Roots, Root{})
	for _, root := range lib.Roots {
		for _, id := range root.subfolders(RulesFolder) {
			if lib.layers[id] == nil {
				lib.layers[id] = readLayer(lib, root, id)
			}
		}
	}
	for _, root := range lib.Roots {
		for _, id := range root.subfolders(TablesFolder) {
			if lib.layers[id] == nil {
				at := source.Location{File: root.Path(TablesFolder, id)}
				lib.Warnings.Add(at.Errorf("unused_file", "there is no layer %s, so these tables are not read", id).Suggest(id, lib.IDs()).AsWarning())
			}
		}
	}
	return lib, nil
}

func checkFolder(dir string) error {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return source.Unreadable(dir, err)
	}
	entries = slices.DeleteFunc(entries, func(e fs.DirEntry) bool { return isLitter(e.Name()) })
	if len(entries) == 0 || slices.ContainsFunc(entries, func(e fs.DirEntry) bool {
		return e.Name() == RulesFolder || e.Name() == TablesFolder || e.Name() == SuitesFolder
	}) {
		return nil
	}
	return source.Location{File: dir}.Errorf("bad_library", "this folder is not a library: it has no rules/, tables/ or conformance/").
		Hint("name the folder that holds those")
}

// IDs lists the layers by name.
func (lib *Library) IDs() []string { return slices.Sorted(maps.Keys(lib.layers)) }

// Layer gives a layer, broken or not, or nil.
func (lib *Library) Layer(id string) *Layer { return lib.layers[id] }

// Code stacks a code such as "a+b". An empty date applies every revision.
func (lib *Library) Code(name, on string) (*Code, error) {
	const mostKept = 64 // a server is asked for any spelling and any date
	key := [2]string{name, on}
	lib.mu.Lock()
	load := lib.codes[key]
	if load == nil {
		if load = sync.OnceValues(func() (*Code, error) { return lib.load(name, on) }); len(lib.codes) < mostKept {
			lib.codes[key] = load
		}
	}
	lib.mu.Unlock()
	return load()
}
