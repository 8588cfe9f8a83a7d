package grid

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
)

func describe(r *Reader, row *Row) string {
	return fmt.Sprintf("%d %q %q %v\n", row.Line, row.Cells, row.text, r.Check(row))
}

// Fill's quick path gives the rows that Next gives.
func FuzzFill(f *testing.F) {
	f.Add("x,\"y,z\"\n\"\",1\n \"q\" ,2,\n14' 6\",\"a\"b\n,\n\"open,3\nlast,\"\"\"\"")
	f.Add("\"two\nlines\",1\n\u00a0,\nx\n\"x\"\n\"")
	f.Fuzz(func(t *testing.T, tail string) {
		open := func() *Reader {
			r, err := Open("f", strings.NewReader("sep=,\na,b\n"+strings.Repeat("1,2\n", sampleRows)+tail), Options{Cases: true})
			if err != nil {
				t.Skip()
			}
			return r
		}
		var one, many strings.Builder
		for r := open(); ; {
			row, err := r.Next()
			if err != nil {
				fmt.Fprint(&one, err)
				break
			} else if row.Line > sampleRows {
				one.WriteString(describe(r, &row))
			}
		}
		var block Block
		for r := open(); ; {
			err := r.Fill(&block, 200, 0)
			for _, row := range block.Rows {
				if row.Line > sampleRows {
					many.WriteString(describe(r, &row))
				}
			}
			if err != nil {
				fmt.Fprint(&many, err)
				break
			}
		}
		if one.String() != many.String() {
			t.Errorf("Next gives\n%s\nFill gives\n%s", &one, &many)
		}
	})
}

// A line of JSON has the strings that encoding/json finds in it, or is refused.
func FuzzJSONLines(f *testing.F) {
	f.Add(`{"a": "x\"}", "b": {"c": [1, "]"], "d": {}}, "e\u00e9": null, "f": -1e3}`)
	f.Add(`{"a": NaN}`)
	f.Add("{\"a\":\"1\",\"a\":\"2\"}\n\n{ }\n{")
	f.Fuzz(func(t *testing.T, lines string) {
		r, err := Open("f", strings.NewReader("{\"first\":1}\n"+lines), Options{Cases: true})
		for err == nil && r.Form() == JSONLines { // enough zero bytes make it UTF-16
			var row Row
			if row, err = r.Next(); err != nil || r.Check(&row) != nil {
				continue
			}
			var object map[string]json.RawMessage
			if err := json.Unmarshal([]byte(row.Text()), &object); err != nil {
				t.Fatalf("%q was read, but %v", row.Text(), err)
			}
			for key, value := range object {
				var text string
				if value[0] == '"' && json.Unmarshal(value, &text) == nil && row.Cells[row.origin.keys[key]] != text {
					t.Errorf("%q has %q for %s", row.Text(), row.Cells, key)
				}
			}
		}
	})
}
