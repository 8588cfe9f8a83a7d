package table

import (
	"encoding/csv"
	"math"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/number"
)

// CSV writes some rows in the table's declared units, so that its description reads them back alike.
// A row may have no cells, and is then blank.
func (t *Table) CSV(rows []*Row) string {
	var header []string
	for _, axis := range t.Axes[:len(t.Keys)] {
		header = append(header, axis.spell(Key{Text: axis.Name, Province: "province", Location: "location"})...)
	}
	for i, column := range t.Columns {
		if t.Across == "" {
			header = append(header, column.Name)
		} else {
			header = append(header, t.Axes[len(t.Keys)].spell(t.Headers[i])...)
		}
	}
	records := [][]string{header}
	for _, row := range rows {
		var record []string
		for i, key := range row.Keys {
			record = append(record, t.Axes[i].spell(key)...)
		}
		for i, cell := range row.Cells {
			record = append(record, t.Printed(i, cell))
		}
		records = append(records, append(record, make([]string, len(header)-len(record))...))
	}
	var b strings.Builder
	_ = csv.NewWriter(&b).WriteAll(records) // nothing in memory can fail
	return b.String()
}

// spell gives the cells that stand for a key. One with no Identity is a header.
func (a *Axis) spell(k Key) []string {
	below := map[bool]string{true: " < ", false: " <= "}
	switch {
	case a.Place:
		return []string{k.Province, k.Location}
	case a.Type != expr.Number || k.Identity == "":
		return []string{k.Text}
	case k.Low == k.High:
		return []string{number.Format(k.Low)}
	}
	text := "x"
	if !math.IsInf(k.Low, 0) {
		text = number.Format(k.Low) + below[k.LowOpen] + text
	}
	if !math.IsInf(k.High, 0) {
		text += below[k.HighOpen] + number.Format(k.High)
	}
	return []string{text}
}
