package suite

import (
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// A finder gathers suite files, each once.
type finder struct {
	files  []suiteFile
	seen   map[string]bool
	faults *source.Diagnostics
}

type suiteFile struct {
	*source.File
	shipped bool
}

func findFiles(lib *model.Library, paths []string, ds *source.Diagnostics) []suiteFile {
	f := finder{seen: map[string]bool{}, faults: ds}
	if len(paths) == 0 {
		f.inLibraries(lib, "")
	}
	for _, name := range paths {
		info, err := os.Stat(name)
		switch within := strings.TrimPrefix(path.Clean(filepath.ToSlash(name))+"/", model.SuitesFolder+"/"); {
		case err == nil && info.IsDir():
			f.inFolder(name)
		case err == nil:
			f.add(model.Root{Dir: filepath.Dir(name)}, "", filepath.Base(name))
		case !f.inLibraries(lib, within) && lib.Layer(name) == nil:
			ds.Add(source.Unreadable(name, err).Suggest(name, lib.IDs()))
		}
	}
	return f.files
}

// inFolder takes a library's folder for its conformance/.
func (f *finder) inFolder(dir string) {
	root, folder := model.Root{Dir: dir}, ""
	for _, part := range []string{model.SuitesFolder, model.RulesFolder} {
		if info, err := os.Stat(filepath.Join(dir, part)); err == nil && info.IsDir() {
			folder = model.SuitesFolder
		}
	}
	for _, name := range suiteNames(root, folder, f.faults) {
		f.add(root, folder, name)
	}
}

// inLibraries adds the suites whose path below conformance/ starts with prefix, and reports whether there are any.
func (f *finder) inLibraries(lib *model.Library, prefix string) bool {
	owners, roots := map[string]model.Root{}, map[string]model.Root{}
	for _, root := range lib.Roots {
		for _, name := range suiteNames(root, model.SuitesFolder, f.faults) {
			layer, _, _ := strings.Cut(name, "/")
			if _, taken := owners[layer]; !taken {
				owners[layer] = root
			}
			if owners[layer] == root && strings.HasPrefix(name+"/", prefix) {
				roots[name] = root
			}
		}
	}
	for _, name := range slices.SortedFunc(maps.Keys(roots), model.CompareNumbering) {
		f.add(roots[name], model.SuitesFolder, name)
	}
	return len(roots) > 0
}

func suiteNames(root model.Root, folder string, ds *source.Diagnostics) []string {
	names := slices.DeleteFunc(root.Files(folder, ".", ds), func(name string) bool { return !strings.EqualFold(path.Ext(name), ".toml") })
	slices.SortFunc(names, model.CompareNumbering)
	return names
}

func (f *finder) add(root model.Root, folder, name string) {
	if full := root.Path(folder, name); !f.seen[full] {
		f.seen[full] = true
		file, err := root.Read(folder, name)
		if f.faults.Add(err); err == nil {
			f.files = append(f.files, suiteFile{file, root.Dir == ""})
		}
	}
}
