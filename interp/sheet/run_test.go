package sheet_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/lintel-rules/lintel/interp/sheet"
)

func TestRowsKeepTheirOrder(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	const rows = 60_000 // enough for each chunk to be used again
	var input, want strings.Builder
	for i := range rows {
		switch id := fmt.Sprint("r", i); {
		case i%1000 == 999:
			fmt.Fprintf(&input, "%s,\n", id)
			fmt.Fprintf(&want, "%s,,,needs: a.x\n", id)
		case i%7 == 0:
			fmt.Fprintf(&input, "\"%s\n\"\"\",%d\r\n\n", id, i)
			fmt.Fprintf(&want, "\"%s\n\"\"\",%d,%d,ok\n", id, i, 2*i)
		default:
			fmt.Fprintf(&input, "%s,%d\n", id, i)
			fmt.Fprintf(&want, "%s,%d,%d,ok\n", id, i, 2*i)
		}
	}
	var progress []int
	got, err := tryBatch(t, strings.NewReader("id,a.x\n"+input.String()), "a.twice", sheet.Output{Progress: func(n int) { progress = append(progress, n) }})
	must(t, err)
	if got.text != "id,a.x,a.twice,status\n"+want.String() {
		t.Error("the rows differ")
	}
	if s := got.summary; s.Rows != rows || s.Findings != rows/1000 || s.Read[0].Blank != rows/1000 || len(progress) <= 16 {
		t.Errorf("%+v, with progress at %v", s, progress)
	}
}

func manyRows() io.Reader { return strings.NewReader("id,a.x\n" + strings.Repeat("a,1\n", 200_000)) }

func TestFailedReadEndsTheBatch(t *testing.T) {
	_, err := tryBatch(t, io.MultiReader(manyRows(), iotest.ErrReader(errors.New("unplugged"))), "a.twice", sheet.Output{})
	expectIn(t, fmt.Sprint(err), "f: cannot read it: unplugged")
}

// A batch stops even while its input gives nothing.
func TestStopping(t *testing.T) {
	stalled, unstall := io.Pipe()
	defer unstall.Close()
	open := func() *sheet.Batch {
		b, err := sheet.OpenBatch(loadCode(t, "toy", "testdata"), sheet.Case{Names: []string{"a.twice"}}, "f", io.MultiReader(manyRows(), stalled))
		must(t, err)
		return b
	}
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := open().Run(ctx, io.Discard, sheet.Output{Format: sheet.CSV, Progress: func(int) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelling gave %v", err)
	}
	reader, writer := io.Pipe()
	go func() {
		_, _ = io.CopyN(io.Discard, reader, 100)
		reader.Close()
	}()
	if _, err := open().Run(t.Context(), writer, sheet.Output{Format: sheet.CSV}); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("a closed pipe gave %v", err)
	}
}
