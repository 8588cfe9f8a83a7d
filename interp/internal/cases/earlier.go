package cases

import (
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/grid"
	"github.com/lintel-rules/lintel/interp/internal/model"
)

// The words by which a batch's own output is known when it is read again.
const (
	// StatusHeader heads the status column, and OtherStatusHeader does where the sheet has its own.
	StatusHeader      = "status"
	OtherStatusHeader = "lintel_status"
	// EarlierPrefix sets apart the header of an Earlier column.
	EarlierPrefix = "earlier "
	// GivenPrefix marks a column that is read even though it names a requested result.
	GivenPrefix = "given "
	// TextMark keeps a spreadsheet from running the text after it.
	TextMark = "'"

	// A status starts with one of these, or with an eval.Status.
	OK       = "ok"
	Fail     = "fail"
	BadValue = "bad_value"
	BadRow   = "bad_row"
)

// StartsFormula reports text that needs a TextMark, unless it is a number.
func StartsFormula(text string) bool { return text != "" && strings.IndexByte("=+-@", text[0]) >= 0 }

func cutGiven(header string) (name string, marked bool) {
	if len(header) > len(GivenPrefix) && strings.EqualFold(header[:len(GivenPrefix)], GivenPrefix) {
		return header[len(GivenPrefix):], true
	}
	return header, false
}

// NeedsMark reports a column that is read, and would be taken for one of results without a GivenPrefix.
func (b *Binding) NeedsMark(column int, results []model.Target) bool {
	t, ok := b.code.Find(b.reader.Columns()[column].Name)
	return ok && b.reader.Roles[column] != Earlier && overlaps(results, t)
}

// warnOfEarlier gives one warning for all the columns that name results.
func (b *Binding) warnOfEarlier(columns []int) {
	if len(columns) == 0 {
		return
	}
	r := b.reader
	first := r.Columns()[columns[0]].Raw
	d := r.Header().Errorf(columns[0], "result_column", "the column %s is not read: that result is computed afresh", first)
	if len(columns) > 1 {
		d = r.Header().Errorf(columns[0], "result_column", "the column %s and %d more are not read: those results are computed afresh", first, len(columns)-1)
	}
	r.warn(d.Hint("to read it in place of its formula, head it %q", GivenPrefix+first))
}

// earlierStatus finds the status column of an earlier batch, which follows its results, or gives -1.
func (r *Reader) earlierStatus(o Options) int {
	words := []string{OK, Fail, BadValue, BadRow, ""} // it may have been cleared
	for status := eval.Needs; status <= eval.Error; status++ {
		words = append(words, status.String())
	}
	columns := r.Columns()
	for i := len(columns) - 1; i > 0; i-- {
		word, _, _ := strings.Cut(strings.Replace(r.First().Cell(i), ";", ":", 1), ":")
		if name := columns[i].Raw; name == OtherStatusHeader || name == StatusHeader && slices.Contains(words, word) && r.mayBeResult(columns[i-1].Raw, o) {
			r.Roles[i] = Earlier
			return i
		}
	}
	return -1
}

// mayBeResult reports the header of a rule, or of an input that a marked column gives.
func (r *Reader) mayBeResult(header string, o Options) bool {
	marked := slices.ContainsFunc(r.Columns(), func(c grid.Column) bool { return strings.EqualFold(c.Name, GivenPrefix+header) })
	return slices.ContainsFunc(o.Codes, func(code *model.Code) bool {
		t, ok := code.Find(header)
		return ok && (marked || !t.Input)
	})
}
