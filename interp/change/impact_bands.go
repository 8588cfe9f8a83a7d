package change

import (
	"errors"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/number"
	"github.com/lintel-rules/lintel/interp/internal/unit"
)

const maxBandEdges = 100

// A bandSet cuts the numbers into one more band than it has edges.
type bandSet struct {
	edges  []bandEdge
	labels []string
}

// A bandEdge belongs to the band below it, unless it is open.
type bandEdge struct {
	at   float64
	open bool
}

func parseBands(text, declared string) (*bandSet, error) {
	b := &bandSet{}
	for part := range strings.SplitSeq(strings.NewReplacer("<=", "", "≤", "").Replace(text), ",") {
		digits, open := strings.CutPrefix(strings.TrimSpace(part), "<")
		x, err := unit.Parse(digits, declared, unit.Point)
		switch {
		case err != nil:
			return nil, err
		case len(b.edges) == maxBandEdges:
			return nil, errors.New("there are more edges than the limit of 100")
		case len(b.edges) > 0 && number.Compare(x, b.edges[len(b.edges)-1].at) <= 0:
			return nil, errors.New("the edges must rise, as in 1,1.5,2")
		}
		b.edges = append(b.edges, bandEdge{x, open})
	}
	lower := ""
	for i, e := range b.edges {
		at, below, above, fromBelow := number.Format(e.at), " ≤ ", " > ", " < "
		if e.open {
			below, above, fromBelow = " < ", " ≥ ", " ≤ "
		}
		b.labels, lower = append(b.labels, lower+"x"+below+at), at+fromBelow
		if i == len(b.edges)-1 {
			b.labels = append(b.labels, "x"+above+at)
		}
	}
	return b, nil
}

func (b *bandSet) index(x float64) int {
	for i, e := range b.edges {
		if number.Apart(x, e.at) {
			if x < e.at {
				return i
			}
		} else if order := number.Compare(x, e.at); order < 0 || order == 0 && !e.open {
			return i
		}
	}
	return len(b.edges)
}
