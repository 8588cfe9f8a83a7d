package cases

import (
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/model"
)

// The words by which a batch's own output is known when it is read again.
const (
	// StatusHeader heads the status column, and OtherStatusHeader does where the sheet has its own.
	StatusHeader      = "status"
	OtherStatusHeader = "lintel_status"
	// EarlierPrefix sets apart the header of an Earlier column.
	EarlierPrefix = "earlier "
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

// earlierStatus finds the status column of an earlier batch, which follows its results, or gives -1.
func (r *Reader) earlierStatus(o Options) int {
	words := []string{OK, Fail, BadValue, BadRow, ""} // it may have been cleared
	for status := eval.Needs; status <= eval.Error; status++ {
		words = append(words, status.String())
	}
	columns := r.Columns()
	for i := len(columns) - 1; i > 0; i-- {
		word, _, _ := strings.Cut(strings.Replace(r.First().Cell(i), ";", ":", 1), ":")
		if name := columns[i].Raw; name == OtherStatusHeader || name == StatusHeader && slices.Contains(words, word) && o.knowsRule(columns[i-1].Raw) {
			r.Roles[i] = Earlier
			return i
		}
	}
	return -1
}

func (o Options) knowsRule(header string) bool {
	return slices.ContainsFunc(o.Codes, func(code *model.Code) bool {
		t, ok := code.Find(header)
		return ok && !t.Input
	})
}
