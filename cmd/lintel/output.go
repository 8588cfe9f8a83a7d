package main

import (
	"context"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"

	"github.com/lintel-rules/lintel/interp"
)

// errInterrupted ends a command that a signal has stopped, once it has cleared up.
var errInterrupted = errors.New("interrupted: nothing was written")

// statOf describes a stream, or gives nil if it is no open file.
func statOf[Stream any](stream Stream) fs.FileInfo {
	if file, ok := any(stream).(*os.File); ok {
		if info, err := file.Stat(); err == nil {
			return info
		}
	}
	return nil
}

func isTerminal(w io.Writer) bool {
	info := statOf(w)
	null, _ := os.Stat(os.DevNull)
	return info != nil && info.Mode()&fs.ModeCharDevice != 0 && !os.SameFile(info, null)
}

// checkOutput refuses an output that is one of the inputs, by any name or link. "-" is a standard stream.
func (s *session) checkOutput(output string, inputs []string) error {
	stat := func(path string, standard fs.FileInfo) fs.FileInfo {
		if path != "-" {
			standard, _ = os.Stat(path)
		}
		return standard
	}
	target := stat(output, statOf(s.stdout))
	for _, input := range inputs {
		if os.SameFile(target, stat(input, statOf(s.stdin))) && target.Mode().IsRegular() {
			if output == "-" {
				output = "standard output"
			}
			return interp.Location{File: output}.Errorf("usage", "cannot write it: it is also the input").Hint("write the results to another file")
		}
	}
	return nil
}

// writeOutput writes to a file, or to standard output for "-". A file is written under another name
// beside it, and takes its place only once it is whole.
func (s *session) writeOutput(path string, write func(context.Context, io.Writer) error) error {
	if path == "-" {
		return errors.Join(write(context.Background(), s.out), s.out.Flush())
	}
	err := replaceFile(path, write)
	if errno := syscall.Errno(0); errors.As(err, &errno) {
		return interp.Location{File: path}.Errorf("unwritable", "cannot write it: %v", errno)
	}
	return err
}

func replaceFile(path string, write func(context.Context, io.Writer) error) error {
	// Opening what is there shows early whether it may be replaced: it may be read-only, or open in Excel.
	var old fs.FileInfo
	if existing, err := os.OpenFile(path, os.O_WRONLY, 0); err == nil {
		if old = statOf(existing); old != nil && !old.Mode().IsRegular() { // a device or a pipe
			return errors.Join(write(context.Background(), existing), existing.Close())
		}
		existing.Close()
	} else if !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	path = followLinks(path)
	ctx, stop := signal.NotifyContext(context.Background(), stoppingSignals()...)
	defer stop()
	folder, _ := filepath.Split(path)
	draft, err := os.OpenFile(folder+".lintel-"+rand.Text(), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer os.Remove(draft.Name())
	if old != nil {
		_ = draft.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	if err = write(ctx, draft); err == nil {
		err = draft.Sync()
	}
	if err = errors.Join(err, draft.Close()); ctx.Err() != nil {
		return errInterrupted
	} else if err != nil {
		return err
	}
	return os.Rename(draft.Name(), path)
}

// followLinks finds the file that a link stands for, even if it is not there yet. The links have no loop.
func followLinks(path string) string {
	for {
		target, err := os.Readlink(path)
		if err != nil {
			return path
		}
		if folder, _ := filepath.Split(path); !filepath.IsAbs(target) {
			target = folder + target // not cleaned, since a folder before .. may be a link too
		}
		path = target
	}
}

// stoppingSignals leaves out those that the parent has set aside, as nohup does.
func stoppingSignals() []os.Signal {
	signals := []os.Signal{syscall.SIGTERM}
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGHUP} {
		if !signal.Ignored(s) {
			signals = append(signals, s)
		}
	}
	return signals
}
