package text

import (
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/lintel-rules/lintel/interp/suite"
)

// Coverage writes what no case reaches, and then the counts by Article.
func Coverage(w io.Writer, c *suite.Coverage) {
	if len(c.Gaps) > 0 {
		fmt.Fprintln(w, "\nNOT COVERED")
	}
	for _, g := range c.Gaps {
		fmt.Fprintf(w, "%s%s: %s: %s\n", indent, plain(g.Location.String()), plain(g.Name), plain(g.What))
	}
	rows := [][]string{{"Layer", "Article", "Rules", "Cases", "Conditions", "Rows"}}
	add := func(layer, article string, s suite.Scores, write func(suite.Score) string) {
		rows = append(rows, []string{layer, article, write(s.Rules), write(s.Cases), write(s.Conditions), write(s.Rows)})
	}
	for _, a := range c.Articles {
		add(a.Layer, a.Article, a.Scores, fraction)
	}
	add("Total", "", c.Scores, fraction)
	add("", "", c.Scores, Percent)
	fmt.Fprintln(w, "\nCOVERAGE")
	columns(w, indent, rows)
}

// Mutation writes the mutants that survive, and then the score.
func Mutation(w io.Writer, m *suite.Mutation) {
	if len(m.Survivors) > 0 {
		fmt.Fprintln(w, "\nSURVIVING MUTANTS")
	}
	for _, s := range m.Survivors {
		var unreached string
		if s.Cases == 0 {
			unreached = ", which no case evaluates"
		}
		fmt.Fprintf(w, "%s%s: %s%s\n", indent, plain(s.Location.String()), plain(s.Name), unreached)
		fmt.Fprintf(w, "%s%[1]swritten  %s\n%[1]s%[1]smutant   %[3]s\n", indent, plain(s.From), plain(s.To))
	}
	fmt.Fprintf(w, "\n%s: %d killed (%s), %d survived\n", Count(m.Killed.Of, "mutant"), m.Killed.Met, Percent(m.Killed), len(m.Survivors))
}

func fraction(s suite.Score) string {
	if s.Of == 0 {
		return "-"
	}
	return fmt.Sprintf("%d/%d", s.Met, s.Of)
}

// Percent rounds down, so that 100% means all.
func Percent(s suite.Score) string {
	if s.Of == 0 {
		return "-"
	}
	return strconv.FormatFloat(math.Floor(float64(1000*s.Met)/float64(s.Of))/10, 'f', -1, 64) + "%"
}
