package text

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp"
)

// Layers lists a library's layers.
func Layers(w io.Writer, layers []interp.Layer) {
	rows := [][]string{{"LAYER", "KIND", "BUILDS ON", "TITLE"}}
	for _, l := range layers {
		base := strings.Join(l.BuildsOn, ", ")
		if l.Revises != "" {
			base = "revises " + l.Revises
		}
		if l.Faults != nil {
			l.Title = "does not load"
		}
		rows = append(rows, []string{l.ID, l.Kind, base, l.Title + around(" (in ", l.Library, ")")})
	}
	columns(w, "", rows)
}

// Contents lists a code's layers, its quantities by Article, and its tables.
func Contents(w io.Writer, c *interp.Contents) {
	fmt.Fprintln(w, plain(heading(c.Code, c.On, c.Fingerprint)))
	for _, l := range c.Layers {
		fmt.Fprintln(w)
		wrap(w, l.ID+": ", l.Title)
		field(w, indent, "in force", l.InForce)
		field(w, indent, "source", l.Source)
		field(w, indent, "note", l.About)
	}
	titles := map[string]string{}
	for _, a := range c.Articles {
		titles[a.Number] = a.Title
	}
	var rows [][]string
	for i, q := range c.Quantities {
		rows = append(rows, []string{q.Name, role(q), interp.PrintUnit(q.Unit), q.About})
		if i+1 == len(c.Quantities) || c.Quantities[i+1].Article != q.Article {
			fmt.Fprintf(w, "\n%s\n", plain(join("  ", q.Article, titles[q.Article])))
			columns(w, indent, rows)
			rows = nil
		}
	}
	for _, t := range c.Tables {
		rows = append(rows, []string{"table." + t.Name, t.Cite, extent(t), t.About})
	}
	if rows != nil {
		fmt.Fprintln(w, "\nTables")
		columns(w, indent, rows)
	}
}

func role(q interp.Quantity) string {
	switch {
	case q.Input:
		return "input"
	case q.Requirement:
		return "requirement"
	}
	return "rule"
}

func extent(t interp.Table) string {
	if t.Excerpt {
		return "excerpt, " + Count(len(t.Rows), "row")
	}
	return Count(len(t.Rows), "row")
}

// Provisions writes quantities and tables in full, and what their Articles leave out.
func Provisions(w io.Writer, c *interp.Contents) {
	fmt.Fprintln(w, plain(heading(c.Code, c.On, c.Fingerprint)))
	for _, q := range c.Quantities {
		fmt.Fprintln(w)
		quantity(w, q)
	}
	for _, t := range c.Tables {
		fmt.Fprintln(w)
		table(w, t)
	}
	for _, a := range c.Articles {
		if len(a.Omitted) > 0 {
			fmt.Fprintf(w, "\nNot encoded in %s\n", plain(join(" ", a.Number, a.Title)))
		}
		for _, o := range a.Omitted {
			wrap(w, indent+plain(o.Cite)+"  ", o.Why+" ["+o.Layer+"]")
		}
	}
}

func quantity(w io.Writer, q interp.Quantity) {
	fmt.Fprintln(w, q.Name+around("  [", plain(q.Cite), "]"))
	wrap(w, indent, q.About)
	kind := cmp.Or(strings.Join(q.Choices, " | "), map[interp.Type]string{interp.Bool: "true or false"}[q.Type], string(q.Type))
	if q.Integer {
		kind = "whole number"
	}
	wrap(w, fmt.Sprintf("%s%-10s ", indent, role(q)), join(", ", kind+around(" in ", interp.PrintUnit(q.Unit), ""), q.Range, around("for each item of ", q.List, "")))
	field(w, indent, "symbol", q.Symbol)
	field(w, indent, "default", q.Default.String())
	field(w, indent, "applies", formula(q.Applies))
	field(w, indent, "with", replacements(q.With))
	field(w, indent, "value", formula(q.Value))
	for _, c := range q.Cases {
		const inner = indent + indent
		field(w, indent, "case", c.Name+around(": ", c.About, "")+around(" [", c.Cite, "]"))
		field(w, inner, "when", cmp.Or(formula(c.When), "no other case holds"))
		field(w, inner, "over", strings.Join(c.Over, ", "))
		field(w, inner, "with", replacements(c.With))
		field(w, inner, "value", formula(c.Value))
		field(w, inner, "refer", c.Refer)
		field(w, inner, "reading", c.Reading)
	}
	field(w, indent, "reading", q.Reading)
	for _, kind := range slices.Sorted(maps.Keys(q.Acknowledged)) {
		field(w, indent, "fault", kind+": "+q.Acknowledged[kind])
	}
	field(w, indent, "objectives", strings.Join(q.Objectives, ", "))
	field(w, indent, "used by", strings.Join(q.UsedBy, ", "))
	history(w, q.History)
}

func formula(f *interp.Formula) string {
	if f == nil {
		return ""
	}
	return f.Text
}

func replacements(with []interp.Replacement) string {
	parts := make([]string, len(with))
	for i, r := range with {
		parts[i] = r.Name + " = " + formula(r.Value)
	}
	return strings.Join(parts, "; ")
}

func history(w io.Writer, changes []interp.Change) {
	label := "from"
	for _, change := range changes {
		field(w, indent, label, change.Layer+", at "+change.Location.String()+around(": ", strings.Join(change.Keys, ", "), ""))
		label = "changed by"
	}
}

func table(w io.Writer, t interp.Table) {
	fmt.Fprintf(w, "table.%s  [%s]\n", t.Name, plain(t.Cite))
	field(w, indent, "about", t.About)
	field(w, indent, "keys", join(", ", strings.Join(t.Keys, ", "), around("", t.Across, " (across)")))
	field(w, indent, "linear in", strings.Join(t.Linear, ", "))
	if t.Excerpt {
		field(w, indent, "excerpt", "Plug in the complete table with --lib DIR, as DIR/"+t.Path+", with these columns:")
		header := strings.Replace(","+strings.Join(t.Keys, ",")+",", ",place,", ",province,location,", 1)[1:]
		for _, column := range t.Columns {
			header += column.Name + ","
		}
		field(w, indent, "", strings.TrimSuffix(header, ","))
	}
	field(w, indent, "reading", t.Reading)
	field(w, indent, "objectives", strings.Join(t.Objectives, ", "))
	field(w, indent, "used by", strings.Join(t.UsedBy, ", "))
	history(w, t.History)
	header := slices.Clone(t.Keys)
	for _, column := range t.Columns {
		header = append(header, column.Name+around(" (", interp.PrintUnit(column.Unit), ")"))
	}
	fmt.Fprintln(w)
	columns(w, indent, append([][]string{header}, t.Rows...))
	for _, mark := range slices.Sorted(maps.Keys(t.Marks)) {
		wrap(w, indent+plain(mark)+": ", t.Marks[mark])
	}
}
