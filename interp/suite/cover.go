package suite

import (
	"cmp"
	"slices"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/internal/model"
)

// A Score is how many things are covered, or mutants killed, of how many.
type Score struct {
	Met int `json:"met"`
	Of  int `json:"of"`
}

// Percent is 100 where there is nothing to meet.
func (s Score) Percent() float64 {
	if s.Of == 0 {
		return 100
	}
	return float64(100*s.Met) / float64(s.Of)
}

func (s *Score) add(met bool) {
	if s.Of++; met {
		s.Met++
	}
}

// Scores are the measures of coverage. Each condition counts twice: as true, and as false.
type Scores struct {
	Rules      Score `json:"rules"`
	Cases      Score `json:"cases"`
	Conditions Score `json:"conditions"`
	Rows       Score `json:"rows"`
}

func (s *Scores) add(kind string, met bool) {
	map[string]*Score{kindRule: &s.Rules, kindCase: &s.Cases, kindCondition: &s.Conditions, kindRow: &s.Rows}[kind].add(met)
}

// Coverage says how much of the layers under test the cases reach.
type Coverage struct {
	Scores
	Articles []ArticleCoverage `json:"articles"`
	Gaps     []Gap             `json:"uncovered"`
}

// ArticleCoverage is the coverage of one rule file, and of the tables of its Article.
type ArticleCoverage struct {
	Layer   string `json:"layer"`
	Article string `json:"article"`
	Scores
}

// A Gap is something that no case reaches.
type Gap struct {
	// Kind is "rule", "case", "condition" or "row".
	Kind    string `json:"kind"`
	Layer   string `json:"layer"`
	Article string `json:"article"`
	// Name is the rule's or the table's, and What says what is never done with it.
	Name     string          `json:"name"`
	What     string          `json:"what"`
	Location interp.Location `json:"location"`
}

// Cover counts the rules, cases, outcomes of conditions and table rows.
func (s *Survey) Cover() *Coverage {
	c := &Coverage{Articles: []ArticleCoverage{}, Gaps: []Gap{}}
	for _, g := range s.goals() {
		if g.kind == kindThreshold {
			continue
		}
		i := slices.IndexFunc(c.Articles, func(a ArticleCoverage) bool { return a.Layer == g.Layer && a.Article == g.Article })
		if i < 0 {
			i, c.Articles = len(c.Articles), append(c.Articles, ArticleCoverage{Layer: g.Layer, Article: g.Article})
		}
		c.add(g.kind, s.reached[g.point])
		if c.Articles[i].add(g.kind, s.reached[g.point]); !s.reached[g.point] {
			c.Gaps = append(c.Gaps, g.Gap)
		}
	}
	slices.SortFunc(c.Articles, func(a, b ArticleCoverage) int {
		return cmp.Or(cmp.Compare(a.Layer, b.Layer), model.CompareNumbering(a.Article, b.Article))
	})
	slices.SortStableFunc(c.Gaps, func(a, b Gap) int { return compareLocations(a.Location, b.Location) })
	return c
}

// goals lists all that is under test, once each.
func (s *Survey) goals() []goal {
	var all []goal
	for _, r := range s.rules {
		all = append(all, s.goalsOf(r.Quantity)...)
	}
	for _, t := range s.tables {
		all = append(all, s.rowGoals(t.Table)...)
	}
	seen := map[point]bool{}
	return slices.DeleteFunc(all, func(g goal) bool {
		again := seen[g.point]
		seen[g.point] = true
		return again
	})
}
