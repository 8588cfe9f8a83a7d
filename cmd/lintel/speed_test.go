package main

import (
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// BenchmarkStart runs whole processes in turn, and compares their median times.
func BenchmarkStart(b *testing.B) {
	binary := filepath.Join(b.TempDir(), "lintel")
	if out, err := exec.Command("go", "build", "-o", binary, ".").CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, out)
	}
	const eval = "eval nbc-2020 part9.snow.S site.location=Nanaimo roof.width=8"
	commands := []string{"--help", eval, eval + " --format json"}
	times := make([][]time.Duration, len(commands))
	for b.Loop() {
		for i, command := range commands {
			start := time.Now()
			if err := exec.Command(binary, strings.Fields(command)...).Run(); err != nil {
				b.Fatal(err)
			}
			times[i] = append(times[i], time.Since(start))
		}
	}
	median := func(i int) float64 { return float64(slices.Sorted(slices.Values(times[i]))[len(times[i])/2]) }
	b.ReportMetric(median(1), "ns/op")
	b.ReportMetric(median(0), "help-ns")
	b.ReportMetric(median(1)/median(0), "x-help")
	b.ReportMetric(median(2)/median(0), "json-x-help")
}
