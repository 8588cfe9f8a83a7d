package model

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/table"
)

// fingerprint hashes sorted lines, so that no order of files, rows or layers enters it. Formulas go in
// as text, since parsing them all would take longer than most requests.
func (c *Code) fingerprint() string {
	const length = 8
	spaced := func(text, scope string) string { return scope + ":" + strings.Join(strings.Fields(text), " ") }
	var lines []string
	for _, q := range c.written {
		for address := range maps.Keys(q.Settings) {
			lines = append(lines, q.Name+" "+address+" "+q.Settings.spell(address, spaced))
		}
	}
	for name, list := range c.Lists {
		lines = append(lines, "list "+name+" "+list.Rows.Value())
	}
	for name := range c.tables {
		if t, _ := c.Table(name); t != nil { // a table that does not build gives no result to vouch for
			lines = appendTable(lines, t)
		}
	}
	slices.Sort(lines)
	sum := sha256.Sum256([]byte(strings.Join(lines, "\n")))
	return hex.EncodeToString(sum[:length])
}

func appendTable(lines []string, t *table.Table) []string {
	lines = append(lines, fmt.Sprint("table ", t.Name, t.Excerpt, t.Node.Spelling()))
	for _, row := range t.Rows {
		identity := "table " + t.Name + " " + row.Identity()
		for i, cell := range row.Cells {
			lines = append(lines, identity+strings.ToLower(t.Columns[i].Name)+" "+t.Meaning(i, cell))
		}
	}
	return lines
}
