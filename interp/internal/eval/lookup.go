package eval

import (
	"strconv"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/table"
)

// maxArgs is the most keys that a table can have.
const maxArgs = 8

var missStatus = [...]Status{table.NoData: NoData, table.Refer: Refer, table.NotApplicable: NotApplicable, table.Outside: Outside, table.Ambiguous: Error}

func (s *scope) lookup(n *expr.Node) term {
	t, err := s.code.Table(n.Name)
	if err != nil {
		return s.fail(err)
	}
	args := make([]term, len(n.Args))
	for i, arg := range n.Args {
		args[i] = s.compile(arg)
	}
	var firstText float64
	if n.Type == expr.Text {
		firstText = float64(s.textsOf(t))
	}
	column, at := t.ColumnIndex(n.Column), s.site(n)
	words := func(r *reason) string { return t.Explain(r.miss, r.site.String()) }
	s.base.reader.Reads = nil
	result := s.folded(func(m *Machine) float64 {
		var values [maxArgs]float64 // an argument may itself be a look-up, so m.args is filled last
		var failed float64
		for i := range args {
			if values[i] = args[i].get(m); isReason(values[i]) {
				failed = m.worse(failed, values[i])
			}
		}
		if isReason(failed) {
			return failed
		}
		for i, arg := range n.Args {
			m.args[i] = m.key(values[i], arg.Type)
		}
		x, ok := m.reader.Lookup(t, column, m.args[:len(args)])
		if !ok {
			return m.raise(reason{status: missStatus[m.reader.Miss.Kind], site: at, words: words, miss: m.reader.Miss})
		}
		return firstText + x
	}, args...)
	if reads := s.base.reader.Reads; s.working != nil && reads != nil {
		s.working.Lookups = append(s.working.Lookups, Lookup{t, reads})
	}
	return result
}

func (m *Machine) key(x float64, t expr.Type) table.Arg {
	switch t {
	case expr.Text:
		return table.Arg{Text: m.text(x)}
	case expr.Bool:
		return table.Arg{Text: strconv.FormatBool(x == 1)}
	default:
		return table.Arg{Number: x}
	}
}

// textsOf adds a table's texts to the program's, and gives the index of the first.
func (c *compiler) textsOf(t *table.Table) int {
	first, known := c.tableTexts[t.Name]
	if !known {
		first, c.base.texts = len(c.base.texts), append(c.base.texts, t.Texts...)
		c.tableTexts[t.Name] = first
	}
	return first
}
