package grid

import (
	"encoding/json"
	"errors"
	"io"
	"iter"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/source"
)

// pipedLines is how many lines of a pipe are read ahead for their keys. A file is read twice instead.
const pipedLines = 10_000

// isJSON reports text that starts with an object or a list of them, or does so below one stray line.
func isJSON(text string) bool {
	_, below, _ := strings.Cut(source.Trim(text), "\n")
	second, _, _ := strings.Cut(below, "\n")
	return startsObject(text) || startsObject(second) && json.Valid([]byte(second))
}

func startsObject(text string) bool {
	rest, ok := strings.CutPrefix(strings.TrimLeft(text, "[ \t\n"), "{")
	rest = strings.TrimLeft(rest, " \t\n")
	return ok && (strings.HasPrefix(rest, `"`) || strings.HasPrefix(rest, "}"))
}

// jsonLines makes a row of each line's object. The columns are the keys, in the order in which they
// first appear; those of a nested object are joined by dots.
type jsonLines struct {
	*splitter
	names []string
	// first has the line that each key first appears in, to locate what is said of a header.
	first []Row
}

func openJSONLines(s *splitter, rewind func() (io.Reader, error)) (*Reader, error) {
	if line, _, _ := strings.Cut(source.Trim(s.text), "\n"); line[0] == '[' || source.Trim(line) == "{" {
		return nil, source.Location{File: s.origin.file}.Errorf("file_type", "cannot read it: it is JSON, but not JSON Lines").
			Hint("write each case as one object on a line of its own, as jq -c '.[]' does")
	}
	s.origin.form, s.origin.keys = JSONLines, map[string]int{}
	j := &jsonLines{splitter: s}
	ahead, err := j.findKeys(rewind == nil)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if rewind != nil {
		again, err := rewind()
		if err != nil {
			return nil, source.Unreadable(s.origin.file, err)
		}
		s.text, s.line, s.more = "", 1, source.Decode(again)
	}
	r := &Reader{header: Row{Cells: j.names, Line: 1, origin: &origin{file: s.origin.file, form: JSONLines, keys: s.origin.keys, first: j.first}}, rest: j}
	for _, name := range j.names {
		r.columns = append(r.columns, parseColumn(source.Trim(name)))
	}
	for _, row := range ahead {
		r.ahead = append(r.ahead, j.fill(row))
	}
	if rewind != nil {
		r.ahead, r.err = sample(j, 1)
	}
	return r, nil
}

// findKeys reads all the lines or, if they must be kept, the first.
func (j *jsonLines) findKeys(keep bool) (kept []Row, err error) {
	const mostKept = 8 << 20
	for size := 0; len(kept) < pipedLines && size < mostKept; {
		row, err := j.nextLine()
		if err != nil {
			return kept, err
		}
		if keep {
			kept, size = append(kept, row), size+len(row.text)
		}
		if row.fault != nil {
			continue
		}
		members(row.text, func(key, _ string, _ int) {
			if _, known := j.origin.keys[key]; !known && len(j.names) <= MaxColumns {
				key, row.text = strings.Clone(key), strings.Clone(row.text)
				j.origin.keys[key], j.names, j.first = len(j.names), append(j.names, key), append(j.first, row)
			}
		})
		if len(j.names) > MaxColumns {
			return nil, row.errorAt(0, "limit", "the lines have more keys than the limit of %d columns", MaxColumns)
		}
	}
	return kept, nil
}

// nextLine gives a row without cells, which is either faulty or a valid object.
func (j *jsonLines) nextLine() (Row, error) {
	for {
		line, rest, whole := strings.Cut(j.text, "\n")
		row := Row{Line: j.line, origin: j.origin, text: source.Trim(line)}
		switch {
		case len(line) > MaxRowSize:
			return Row{}, row.errorAt(0, "limit", rowTooLong, MaxRowSize>>20)
		case !whole && j.more != nil:
			if err := j.splitter.fill(max(blockSize, len(j.text))); err != nil {
				return Row{}, err
			}
			continue
		case j.text == "":
			return Row{}, io.EOF
		}
		j.text = rest
		if j.line++; row.text != "" {
			row.checkJSON()
			return row, nil
		}
	}
}

func (r *Row) checkJSON() {
	if text := []byte(r.text); !json.Valid(text) {
		syntax := &json.SyntaxError{}
		errors.As(json.Unmarshal(text, new(json.RawMessage)), &syntax)
		r.fail(int(syntax.Offset)-1, "this is not valid JSON: %v", syntax)
	} else if text[0] != '{' {
		r.fail(0, "a case is an object, in { }")
	}
}

func (r *Row) fail(offset int, format string, args ...any) {
	if r.fault == nil {
		r.fault = new(r.errorAt(offset, "bad_row", format, args...))
	}
}

func (j *jsonLines) next() (Row, error) {
	row, err := j.nextLine()
	if err != nil {
		return row, err
	}
	return j.fill(row), nil
}

// fill gives a row its cells. A null is a blank.
func (j *jsonLines) fill(row Row) Row {
	if row.Cells = make([]string, len(j.names)); row.fault != nil {
		return row
	}
	row.kinds = make([]Kind, len(j.names))
	members(row.text, func(key, value string, offset int) {
		switch i, known := j.origin.keys[key]; {
		case !known:
			row.fail(offset, "%s is in none of the first lines, which settle the columns of a pipe; name the file instead", source.Shorten(key))
		case row.kinds[i] != Untyped:
			row.fail(offset, "%s is given twice", source.Shorten(key))
		case len(value) > MaxCellSize:
			row.fail(offset, cellTooLong, MaxCellSize>>10)
		case value == "null":
			row.kinds[i] = Text
		default:
			row.Cells[i], row.kinds[i] = unquote(value), kindOf(value)
		}
	})
	return row
}

func kindOf(value string) Kind {
	switch value[0] {
	case '"', '[', '{':
		return Text
	case 't', 'f':
		return Bool
	}
	return Number
}

// Members gives the column of each value in a sound row of JSON Lines, and that value as it is written.
func (r Row) Members() iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		more := true
		members(r.text, func(key, value string, _ int) { more = more && yield(r.origin.keys[key], value) })
	}
}

// memberOffset finds a column's value in a line of JSON.
func (r Row) memberOffset(column int) (offset int) {
	if r.fault == nil && r.text != "" {
		members(r.text, func(key, _ string, at int) {
			if i, known := r.origin.keys[key]; known && i == column {
				offset = at
			}
		})
	}
	return offset
}

// members visits the values of a valid object, as they are written, and those of the objects in it.
// It scans the text itself because a json.Decoder allocates for each token, and keeps no spelling.
func members(object string, visit func(key, value string, offset int)) {
	const deepest = 32 // any deeper object is one value
	prefixes := make([]string, 1, 4)
	for at := 1; len(prefixes) > 0; {
		if at = skipAny(object, at, " \t,"); object[at] == '}' {
			at, prefixes = at+1, prefixes[:len(prefixes)-1]
			continue
		}
		end := valueEnd(object, at)
		key := prefixes[len(prefixes)-1] + unquote(object[at:end])
		if at = skipAny(object, end, " \t:"); object[at] == '{' && len(prefixes) < deepest {
			at, prefixes = at+1, append(prefixes, key+".")
			continue
		}
		end = valueEnd(object, at)
		visit(key, object[at:end], at)
		at = end
	}
}

func skipAny(text string, at int, these string) int {
	for strings.IndexByte(these, text[at]) >= 0 {
		at++
	}
	return at
}

// valueEnd finds the end of a value inside a valid object.
func valueEnd(text string, at int) int {
	if c := text[at]; c != '"' && c != '[' && c != '{' {
		return at + strings.IndexAny(text[at:], ",} \t")
	}
	for depth, quoted := 0, false; ; at++ {
		switch c := text[at]; {
		case c == '\\':
			at++
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == '[', c == '{':
			depth++
		case c == ']', c == '}':
			depth--
		}
		if depth == 0 && !quoted {
			return at + 1
		}
	}
}

// unquote gives a valid string's content, and any other value as it is.
func unquote(value string) string {
	switch {
	case value[0] != '"':
		return value
	case !strings.Contains(value, `\`):
		return value[1 : len(value)-1]
	}
	var text string
	_ = json.Unmarshal([]byte(value), &text) // its line is valid
	return text
}
