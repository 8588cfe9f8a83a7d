package change

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/lintel-rules/lintel/interp/internal/source"
)

// Files are written under a name that libraries ignore, and then renamed, so that none is ever seen half written.
const unfinished = ".unfinished-*"

func unwritable(name string, err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil { // without the temporary name
		err = cause
	}
	return source.Location{File: name}.Errorf("unwritable", "cannot write it: %v", err)
}

func replaceFile(name string, text []byte) error {
	f, err := os.CreateTemp(filepath.Dir(name), unfinished)
	if err != nil {
		return unwritable(name, err)
	}
	defer os.Remove(f.Name())
	_, err = f.Write(text)
	if err = cmp.Or(err, f.Chmod(0o644), f.Sync(), f.Close()); err == nil {
		err = os.Rename(f.Name(), name)
	}
	return unwritable(name, err)
}

// createFolder makes a folder that does not exist, with some files in it, by name.
func createFolder(name string, files map[string]string) error {
	if err := os.MkdirAll(filepath.Dir(name), fs.ModePerm); err != nil {
		return unwritable(name, err)
	}
	staging, err := os.MkdirTemp(filepath.Dir(name), unfinished)
	if err != nil {
		return unwritable(name, err)
	}
	defer os.RemoveAll(staging)
	folder := filepath.Join(staging, "folder") // made apart, since the staging folder is private to its owner
	err = os.Mkdir(folder, fs.ModePerm)
	for file, text := range files {
		err = cmp.Or(err, os.WriteFile(filepath.Join(folder, file), []byte(text), 0o666))
	}
	if err == nil {
		err = os.Rename(folder, name) // refused if anything is there
	}
	return unwritable(name, err)
}
