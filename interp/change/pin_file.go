package change

import (
	"bytes"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/table"
)

// A pinsWriter writes a pins file with the keys of rule files, in the order that people read them.
type pinsWriter struct{ text bytes.Buffer }

func newPinsWriter() *pinsWriter {
	w := &pinsWriter{}
	fmt.Fprintf(&w.text, "# The text that this layer was written against. Keep this file with the layer, and do not edit it:\n"+
		"# lintel pin writes it, and lintel rebase reads it.\nformat = %d\n", model.PinsFormat)
	return w
}

func (w *pinsWriter) set(key, value string) { w.text.WriteString(key + " = " + value + "\n") }

func (w *pinsWriter) quantity(q *model.Quantity) {
	scope := q.History[0].Scope
	fmt.Fprintf(&w.text, "\n[quantities.%s]\n", tomlKey(q.Name))
	if scope != "" {
		w.set("scope", tomlText(scope))
	}
	for _, address := range draftAddresses(q.Draft) {
		setting := q.Settings[address]
		key := tomlKey(setting.Key)
		if caseName, _ := splitAddress(address); caseName != "" {
			key = "cases." + tomlKey(caseName) + "." + key
		} else if address != setting.Key {
			key = model.KeyOf(address) + "." + key
		}
		if w.set(key, tomlValue(setting.Node)); isFormulaSetting(address) && setting.Entry.Scope != scope {
			w.set("scopes."+key, tomlText(setting.Entry.Scope))
		}
	}
}

func (w *pinsWriter) table(t *table.Table, rows, absent []*table.Row, whole bool) {
	fmt.Fprintf(&w.text, "\n[tables.%s]\n", t.Name)
	w.set("from", tomlText(t.Base.Layer))
	w.set("whole", fmt.Sprint(whole))
	w.set("rows", tomlText(t.CSV(rows)))
	if absent != nil {
		w.set("absent", tomlText(t.CSV(absent)))
	}
	fmt.Fprintf(&w.text, "\n[tables.%s.description]\n", t.Name)
	for _, n := range t.Node.Children {
		if !slices.Contains([]string{"partial", "replace", "patch", "repeal", "text_keys"}, n.Key) {
			w.set(n.Key, tomlValue(n))
		}
	}
	var textKeys []string // the pinned rows alone might pass for numbers
	for _, axis := range t.Axes {
		if axis.Type == expr.Text && !axis.Place {
			textKeys = append(textKeys, tomlText(axis.Name))
		}
	}
	if textKeys != nil {
		w.set("text_keys", "["+strings.Join(textKeys, ", ")+"]")
	}
	w.set("partial", fmt.Sprint(t.Excerpt))
}

func (w *pinsWriter) finish(reads map[string]string) []byte {
	if len(reads) > 0 {
		w.text.WriteString("\n# A digest of all else in the base that the layer's rules lead to.\n[reads]\n")
	}
	for _, name := range slices.Sorted(maps.Keys(reads)) {
		w.set(tomlKey(name), tomlText(reads[name]))
	}
	return w.text.Bytes()
}

var bareKey = regexp.MustCompile(`^[A-Za-z0-9_-]+$`)

func tomlKey(key string) string {
	if bareKey.MatchString(key) {
		return key
	}
	return `"` + tomlEscape(key, "") + `"`
}

func tomlText(s string) string {
	switch {
	case strings.Contains(s, "\n"):
		return "\"\"\"\n" + tomlEscape(s, "\n") + `"""`
	case strings.Contains(s, `"`) && !strings.Contains(s, "'") && !strings.ContainsFunc(s, unicode.IsControl):
		return "'" + s + "'"
	}
	return `"` + tomlEscape(s, "") + `"`
}

// tomlEscape escapes all that a basic string must, but for the characters in keep.
func tomlEscape(s, keep string) string {
	var b strings.Builder
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			b.WriteString(`\` + string(r))
		case unicode.IsControl(r) && !strings.ContainsRune(keep, r):
			fmt.Fprintf(&b, `\u%04X`, r)
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

// tomlValue keeps the author's spelling of numbers, which an encoder would not.
func tomlValue(n *source.Node) string {
	var parts []string
	for i, child := range n.Children {
		if n.Kind == source.Array {
			parts = append(parts, tomlValue(child))
		} else if !slices.ContainsFunc(n.Children[i+1:], func(later *source.Node) bool { return later.Key == child.Key }) { // a patch may restate a mark
			parts = append(parts, tomlKey(child.Key)+" = "+tomlValue(child))
		}
	}
	switch n.Kind {
	case source.String:
		return tomlText(n.Text)
	case source.Array:
		return "[" + strings.Join(parts, ", ") + "]"
	case source.Table:
		return "{ " + strings.Join(parts, ", ") + " }"
	default:
		return n.Text
	}
}
