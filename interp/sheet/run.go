package sheet

import (
	"context"
	"errors"
	"io"
	"runtime"

	"github.com/lintel-rules/lintel/interp/internal/grid"
)

// Output says how a batch is written.
type Output struct {
	Format Format
	// ForExcel starts CSV or TSV with a byte-order mark, unless the input is plain UTF-8 text.
	// Without one, Excel garbles accents.
	ForExcel bool
	// Progress, if not nil, is called often with the number of rows written.
	Progress func(rows int)
}

// A chunk is some rows on their way from the reader, through one worker, to the writer.
type chunk struct {
	grid.Block
	first int // how many rows come before them
	text  []byte
	tally tally
	// err ends the batch after text.
	err  error
	done chan struct{}
}

// Run writes each row with its results, in order, using all cores. It can be called once. A bad row
// is no error: it has a status. After an error the output is incomplete, and a read of the input may
// still be pending.
func (b *Batch) Run(ctx context.Context, w io.Writer, o Output) (Summary, error) {
	e, err := b.encoder(o)
	if err == nil {
		w, err = e.start(w)
	}
	if err != nil {
		return Summary{}, err
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	// A fixed number of chunks go round, which bounds memory, and means that no send can block.
	workers := runtime.GOMAXPROCS(0)
	count := min(4*workers, workers+16)
	free, work, ordered := make(chan *chunk, count), make(chan *chunk, count), make(chan *chunk, count)
	for range count {
		free <- &chunk{done: make(chan struct{}, 1)}
	}
	go b.read(ctx, free, work, ordered)
	for range workers {
		go func() {
			worker := b.newWorker(e)
			for c, ok := receive(ctx, work); ok; c, ok = receive(ctx, work) {
				worker.run(c)
				c.done <- struct{}{}
			}
		}()
	}
	total := b.newTally()
	for {
		c, ok := receive(ctx, ordered)
		if ok {
			_, ok = receive(ctx, c.done)
		}
		if !ok {
			return Summary{}, context.Cause(ctx)
		}
		if _, err := w.Write(c.text); err != nil {
			return Summary{}, err
		}
		if total.add(&c.tally); errors.Is(c.err, io.EOF) {
			return b.summary(&total), e.finish()
		} else if c.err != nil {
			return Summary{}, c.err
		}
		if o.Progress != nil {
			o.Progress(c.first + len(c.Rows))
		}
		free <- c
	}
}

func receive[T any](ctx context.Context, from <-chan T) (value T, ok bool) {
	select {
	case value = <-from:
		return value, ctx.Err() == nil
	case <-ctx.Done():
		return value, false
	}
}

// read fills chunks until the input ends. They are large enough for passing them to cost little.
func (b *Batch) read(ctx context.Context, free <-chan *chunk, work, ordered chan<- *chunk) {
	const chunkSize, resultSize = 256 << 10, 16
	for rows := 0; ; {
		c, ok := receive(ctx, free)
		if !ok {
			return
		}
		err := b.rows.Fill(&c.Block, chunkSize, resultSize*(len(b.program.Results)+4))
		c.first, c.err = rows, err
		rows += len(c.Rows)
		ordered <- c
		if work <- c; err != nil {
			return
		}
	}
}
