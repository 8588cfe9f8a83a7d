package change

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/lintel-rules/lintel/interp/internal/source"
)

const (
	// sheetBlock rows are held at a time, and a worker takes chunkCases at a time.
	sheetBlock = 8192
	chunkCases = 256
	// rowsInFlight bounds the CaseRows that wait to be handed over in order.
	rowsInFlight = 1 << 15
)

func (p *studyPlan) execute(ctx context.Context) error {
	if p.sheet != nil {
		return p.runSheet(ctx)
	}
	return p.runBlock(ctx, p.passes, []*sheetRow{nil})
}

func (p *studyPlan) runBlock(ctx context.Context, passes []*studyPass, block []*sheetRow) error {
	for _, pass := range passes {
		pass.rows += len(block)
		total := len(block) * pass.size
		wave, width := total, 0
		if p.options.Rows || p.options.EachRow != nil {
			width = len(pass.results)
			wave = max(rowsInFlight/max(width, 1), chunkCases)
		}
		for start := 0; start < total; start += wave {
			end := min(start+wave, total)
			rows := make([]CaseRow, (end-start)*width)
			if err := pass.runWave(ctx, block, start, end, rows); err != nil {
				return err
			}
			if err := p.handOver(pass, rows); err != nil {
				return err
			}
		}
	}
	return ctx.Err()
}

// runWave gives each worker its chunks in rising order, so that the first cases that it keeps are its earliest.
func (pass *studyPass) runWave(ctx context.Context, block []*sheetRow, start, end int, rows []CaseRow) error {
	var taken atomic.Int64
	var group sync.WaitGroup
	width := len(rows) / (end - start)
	for _, w := range pass.workers {
		group.Go(func() {
			for ctx.Err() == nil {
				from := start + int(taken.Add(chunkCases)) - chunkCases
				if from >= end {
					return
				}
				w.run(block, from, min(from+chunkCases, end), rows[(from-start)*width:])
			}
		})
	}
	group.Wait()
	return ctx.Err()
}

func (p *studyPlan) handOver(pass *studyPass, rows []CaseRow) error {
	for i, row := range rows {
		r := pass.results[i%len(pass.results)]
		if p.options.Rows {
			if p.keptRows++; p.keptRows > maxKeptRows {
				return source.Location{}.Errorf("limit", "there are more rows than the limit of %d that are kept", maxKeptRows).Hint("CSV has no such limit")
			}
			r.rows = append(r.rows, row)
		}
		if p.options.EachRow != nil {
			if err := p.options.EachRow(r.name, row); err != nil {
				return err
			}
		}
	}
	return nil
}
