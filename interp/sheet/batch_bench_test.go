//go:build unix

package sheet_test

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"syscall"
	"testing"
	"time"

	"github.com/lintel-rules/lintel/interp/sheet"
)

// writeRoofs makes a seeded sheet of roofs, with either their places or their ground loads.
func writeRoofs(b *testing.B, rows int, byPlace bool) string {
	places := []string{"Nanaimo", "Victoria", "Calgary", "Regina", "Ottawa (City Hall)", "Québec", "Halifax", `"St. John's, NL"`}
	path := filepath.Join(b.TempDir(), "roofs.csv")
	file, err := os.Create(path)
	must(b, err)
	w, random := bufio.NewWriter(file), rand.New(rand.NewPCG(1, 2))
	if byPlace {
		fmt.Fprintln(w, "id,site.location,roof.width")
	} else {
		fmt.Fprintln(w, "id,site.Ss,site.Sr,roof.width")
	}
	for i := range rows {
		if width := 3 + 12*random.Float64(); byPlace {
			fmt.Fprintf(w, "%d,%s,%.2f\n", i, places[random.IntN(len(places))], width)
		} else {
			fmt.Fprintf(w, "%d,%.1f,%.1f,%.2f\n", i, 0.5+5*random.Float64(), random.Float64(), width)
		}
	}
	must(b, errors.Join(w.Flush(), file.Close()))
	return path
}

// A cost is time on the clock, and on all processors together.
type cost struct{ wall, cpu time.Duration }

// add measures work from one file to another.
func (c *cost) add(b *testing.B, path string, work func(io.Reader, io.Writer)) {
	in, err := os.Open(path)
	must(b, err)
	defer in.Close()
	out, err := os.Create(path + ".out")
	must(b, err)
	defer out.Close()
	processorTime := func() time.Duration {
		var usage syscall.Rusage
		must(b, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
		return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
	}
	runtime.GC()
	start, cpu := time.Now(), processorTime()
	work(in, out)
	c.wall, c.cpu = c.wall+time.Since(start), c.cpu+processorTime()-cpu
}

func copyCSV(b *testing.B, in io.Reader, out io.Writer) {
	const buffer = 64 << 10
	r, w := csv.NewReader(bufio.NewReaderSize(in, buffer)), csv.NewWriter(bufio.NewWriterSize(out, buffer))
	r.ReuseRecord = true
	for {
		record, err := r.Read()
		if err == io.EOF {
			break
		} else if err != nil || w.Write(record) != nil {
			b.Fatal(err, w.Error())
		}
	}
	w.Flush()
	must(b, w.Error())
}

func runSnow(b *testing.B, in io.Reader, out io.Writer, rows int, progress func(int)) {
	batch, err := sheet.OpenBatch(loadCode(b, "nbc-2020"), sheet.Case{Names: []string{"part9.snow.S"}}, "roofs.csv", in)
	must(b, err)
	summary, err := batch.Run(b.Context(), out, sheet.Output{Format: sheet.CSV, Progress: progress})
	if must(b, err); summary.Rows != rows || summary.Findings > 0 {
		b.Fatalf("%+v", summary)
	}
}

// BenchmarkBatchAgainstCopy takes turns at a batch of a million rows, with the loading of its code, and
// at a copy of the same file by encoding/csv, with large buffers and reused records.
func BenchmarkBatchAgainstCopy(b *testing.B) {
	const rows = 1_000_000
	for _, input := range []string{"places", "loads"} {
		b.Run(input, func(b *testing.B) {
			path := writeRoofs(b, rows, input == "places")
			var copied, batch cost
			for b.Loop() {
				copied.add(b, path, func(in io.Reader, out io.Writer) { copyCSV(b, in, out) })
				batch.add(b, path, func(in io.Reader, out io.Writer) { runSnow(b, in, out, rows, nil) })
			}
			b.ReportMetric(batch.wall.Seconds()/copied.wall.Seconds(), "wall/copy")
			b.ReportMetric(batch.cpu.Seconds()/copied.cpu.Seconds(), "cpu/copy")
			b.ReportMetric(float64(batch.cpu)/float64(b.N*rows), "cpu-ns/row")
		})
	}
}

// BenchmarkBatchMemory reports the most memory that the Go runtime holds during a batch.
func BenchmarkBatchMemory(b *testing.B) {
	for _, rows := range []int{1_000_000, 10_000_000} {
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			path := writeRoofs(b, rows, true)
			samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
			var peak uint64
			sample := func(int) {
				metrics.Read(samples)
				peak = max(peak, samples[0].Value.Uint64()-samples[1].Value.Uint64())
			}
			var batch cost
			for b.Loop() {
				debug.FreeOSMemory()
				batch.add(b, path, func(in io.Reader, out io.Writer) { runSnow(b, in, out, rows, sample) })
			}
			b.ReportMetric(float64(peak)/1e6, "peak-MB")
			b.ReportMetric(float64(batch.cpu)/float64(b.N*rows), "cpu-ns/row")
		})
	}
}
