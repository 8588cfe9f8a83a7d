//go:build unix

package change

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"runtime"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/model"
)

// BenchmarkImpact runs 680 places × 1,000 archetypes, and reports the time as a multiple of that of the
// bare evaluations: compiled machines on all cores, given values that are already read, whose results
// are only added up. The study's time includes reading its archetypes and compiling. Both evaluate the
// same codes: the old, the new, and each provision alone. They alternate, and the least time of each is
// taken, since other work on the machine can only add to it.
func BenchmarkImpact(b *testing.B) {
	dir := os.Getenv("LINTEL_TEST_DATA")
	if dir == "" {
		b.Skip("LINTEL_TEST_DATA does not name a library of complete tables")
	}
	lib, err := interp.Open(dir)
	if err != nil {
		b.Fatal(err)
	}
	roof := func(i int) []interp.Given {
		return []interp.Given{{Name: "roof.width", Value: fmt.Sprint(3 + float64(i)/50)}, {Name: "roof.length", Value: fmt.Sprint(20 + i%100)},
			{Name: "roof.slope", Value: fmt.Sprint(i % 60)}, {Name: "roof.mean_height", Value: fmt.Sprint(4 + i%30)}}
	}
	for _, work := range []struct {
		name, code, quantity string
		options              RunOptions
	}{
		{"part9", "pcf-2048", "part9.snow.S", RunOptions{}},
		{"part4", "pcf-1980", "snow.S", RunOptions{}},
		{"part4-no-attribution", "pcf-1980", "snow.S", RunOptions{NoAttribution: true}},
	} {
		b.Run(work.name, func(b *testing.B) {
			s := &Study{Old: impactCode(b, lib, "nbc-2020"), New: impactCode(b, lib, work.code), Measures: []Measure{{Of: work.quantity}}}
			for i := range 1000 {
				s.archetypes = append(s.archetypes, archetype{fmt.Sprint("roof ", i), roof(i)})
			}
			p := &studyPlan{Study: s, options: work.options, codes: s.codes(), impact: &Impact{}}
			if err := p.prepare(); err != nil {
				b.Fatal(err)
			}
			pass := p.passes[0]
			var whole, bare leastTimes
			for b.Loop() {
				whole.measure(func() {
					if impact, err := s.Run(context.Background(), work.options); err != nil || impact.Cases != 680_000 || impact.Quantities[0].Undetermined != 3000 {
						b.Fatal(impact, err)
					}
				})
				bare.measure(func() { evaluateBare(b, pass, pass.programs) })
			}
			b.ReportMetric(float64(whole.wall)/float64(bare.wall), "x-bare")
			b.ReportMetric(float64(whole.processor)/float64(bare.processor), "x-bare-cpu")
			b.ReportMetric(float64(len(pass.programs)), "codes")
			b.ReportMetric(whole.wall.Seconds()*1000, "ms")
			b.ReportMetric(whole.processor.Seconds()*1000, "cpu-ms")
			b.ReportMetric(0, "ns/op")
		})
	}
}

func evaluateBare(b *testing.B, pass *studyPass, programs []*passProgram) {
	cores := runtime.GOMAXPROCS(0)
	var group sync.WaitGroup
	for core := range cores {
		group.Go(func() {
			var sum float64
			machines := make([]*eval.Machine, len(programs))
			for i, program := range programs {
				machines[i] = program.NewMachine()
			}
			place := programs[0].feeds[1][0].varying
			for archetype := core; archetype < len(pass.dims[0].labels); archetype += cores {
				for i, m := range machines {
					for _, feed := range programs[i].feeds[0] {
						m.Set(feed.varying, feed.cells[archetype].value)
					}
				}
				for _, label := range pass.dims[1].labels {
					for _, m := range machines {
						m.Set(place, model.Value{Text: label})
						if x, ok := m.Number(0); ok {
							sum += x
						}
					}
				}
			}
			if sum == 0 {
				b.Error("nothing was evaluated")
			}
		})
	}
	group.Wait()
}

type leastTimes struct{ wall, processor time.Duration }

func (t *leastTimes) measure(work func()) {
	used := func() time.Duration {
		var usage syscall.Rusage
		_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // its arguments are valid
		return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
	}
	start, before := time.Now(), used()
	work()
	wall, processor := time.Since(start), used()-before
	t.wall, t.processor = min(cmp.Or(t.wall, wall), wall), min(cmp.Or(t.processor, processor), processor)
}
