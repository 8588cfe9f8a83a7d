//go:build unix

package main

import (
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
)

func TestInterruptedBatchLeavesNothing(t *testing.T) {
	folder := t.TempDir()
	var stderr strings.Builder
	batch := exec.Command("lintel", "batch", "nbc-2020", "-", "part9.snow.S", "-o", "out.csv")
	batch.Dir, batch.Stderr = folder, &stderr
	stdin, err := batch.StdinPipe()
	if err != nil || batch.Start() != nil {
		t.Fatal("cannot start it", err)
	}
	// That is more than it reads ahead, so the output is begun; and the input stays open.
	if _, err := io.WriteString(stdin, "site.location,roof.width\n"+strings.Repeat("Nanaimo,8\n", 200_000)); err != nil {
		t.Fatal(err)
	}
	if files, _ := os.ReadDir(folder); len(files) != 1 || files[0].Name() == "out.csv" {
		t.Errorf("while it runs, the folder holds %v", files)
	}
	_ = batch.Process.Signal(syscall.SIGTERM)
	_ = batch.Wait()
	if files, _ := os.ReadDir(folder); len(files) > 0 || batch.ProcessState.ExitCode() != exitInterrupted {
		t.Errorf("it left %v, and ended with %v: %s", files, batch.ProcessState, &stderr)
	}
}
