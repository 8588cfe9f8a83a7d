package change

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/number"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/study"
)

// A Check is one expectation of a study file, judged.
type Check struct {
	// Name is that of the Movement. What is the key: "up", or "false → true".
	Name string `json:"name"`
	What string `json:"what"`
	// OfSample says that it is judged on the study's sample of places.
	OfSample bool   `json:"of_sample,omitempty"`
	Expected string `json:"expected"`
	Got      string `json:"got,omitempty"`
	// Found is the number alone. Cases are those of a transition whose cases are expected.
	Found float64  `json:"found"`
	Cases []string `json:"cases,omitempty"`
	// Published is the source's figure, and Why the reason that the quantity's figures differ from them.
	Published string `json:"published,omitempty"`
	Why       string `json:"why,omitempty"`
	Failed    bool   `json:"failed,omitempty"`
	// Skipped says why it was not judged.
	Skipped  string          `json:"skipped,omitempty"`
	Location interp.Location `json:"location"`
}

type countExpectation struct {
	Check
	// from and to are set for a transition, which may list its cases.
	from, to string
	cases    []string
	number   float64
}

const transitionArrow = " → "

func (s *Study) readExpectations(n *source.Node, of *subject, ds *source.Diagnostics) {
	read := func(key string) []countExpectation {
		var all []countExpectation
		for _, entry := range n.Get(key).Entries() {
			if e, ok := readCount(entry, of, ds); ok {
				e.Name, e.OfSample = n.Key, key == "expect_sample"
				all = append(all, e)
			}
		}
		return all
	}
	expected := read("expect")
	for _, published := range read("published") {
		i := slices.IndexFunc(expected, func(e countExpectation) bool { return e.What == published.What })
		if i < 0 {
			ds.Add(published.Location.Errorf("missing_key", "%s is published, but not under expect", published.What))
			continue
		}
		if expected[i].Published = number.Format(published.number); published.number != expected[i].number {
			source.Require(n, ds, "why")
			expected[i].Why = n.Get("why").Value()
		}
	}
	if sample := n.Get("expect_sample"); sample != nil && s.sample == nil {
		ds.Add(sample.KeyPos.Errorf("missing_key", "the study has no sample").Hint("list its places at the top, as sample = [...]"))
	}
	s.expectations = slices.Concat(s.expectations, expected, read("expect_sample"))
}

func readCount(n *source.Node, of *subject, ds *source.Diagnostics) (countExpectation, bool) {
	e := countExpectation{Check: Check{What: n.Key, Location: n.KeyPos.Location()}, number: n.Number}
	before := len(*ds)
	from, to, isTransition := strings.Cut(strings.ReplaceAll(n.Key, "->", "→"), "→")
	_, known := study.CountsSchema[n.Key]
	switch {
	case isTransition:
		e.from, e.to = of.readClass(from, n, ds), of.readClass(to, n, ds)
		e.What = e.from + transitionArrow + e.to
	case !known:
		ds.Add(source.UnknownKey(n, study.CountsSchema.Keys()))
	case strings.HasPrefix(n.Key, "bands_") && of.bands == nil:
		ds.Add(n.KeyPos.Errorf("missing_key", "%s needs bands", n.Key))
	}
	if isTransition && n.Kind == source.Array && source.Expect(n, source.IsTexts, ds) {
		e.cases, e.number = append([]string{}, n.Texts()...), float64(len(n.Children))
		e.Expected = cmp.Or(strings.Join(e.cases, "; "), "0")
	} else if source.Expect(n, source.IsNumber, ds) {
		if e.Expected = number.Format(n.Number); n.Key != "total" && (n.Number < 0 || n.Number != math.Trunc(n.Number)) {
			ds.Add(n.Pos.Errorf("bad_value", "a count is a whole number, from 0 up"))
		}
	}
	return e, len(*ds) == before
}

// readClass refuses what the quantity could never be, since a count of 0 would hold for it.
func (s *subject) readClass(text string, n *source.Node, ds *source.Diagnostics) string {
	sort := s.target.Sort()
	known := []string{eval.Refer.String(), eval.NotApplicable.String()}
	switch text = source.Trim(text); {
	case s.bands != nil:
		known = append(slices.Clone(s.bands.labels), known...)
	case sort.Type == expr.Bool:
		text = cmp.Or(map[string]string{interp.Pass: "true", interp.Fail: "false"}[text], text)
		known = append([]string{"false", "true"}, known...)
	case sort.Type != expr.Text:
		known = append([]string{eval.HasValue.String()}, known...)
	case sort.Choices == nil:
		return text
	default:
		known = append(slices.Clone(sort.Choices), known...)
	}
	loose := strings.NewReplacer(" ", "", "<=", "≤", ">=", "≥").Replace
	i := slices.IndexFunc(known, func(class string) bool { return loose(class) == loose(text) })
	if i < 0 {
		ds.Add(n.KeyPos.Errorf("bad_value", "%s is never %q", s.target, source.Shorten(text)).Hint("it is %s", source.Join(known, "or")))
		return text
	}
	return known[i]
}

// judge skips the expectation if the places came from an excerpt.
func (e countExpectation) judge(impact *Impact) Check {
	c, m := e.Check, impact.Quantities.Get(e.Name)
	switch {
	case m == nil:
		c.Got, c.Failed = "a result for each item of a list: name one", true
	case impact.Excerpt != "" && (m.Over == nil && m.Cases > 1 || slices.ContainsFunc(m.Over, func(x Extent) bool { return x.Name == placesExtent })):
		c.Skipped = "every place is needed, so plug in the complete " + impact.Excerpt + " with --lib"
	case e.from != "":
		var found Transition
		for _, t := range slices.Concat(m.Transitions, m.Stays) {
			if t.From.String() == e.from && t.To.String() == e.to {
				found = t
			}
		}
		c.Found = float64(found.Count)
		c.Got, c.Failed = strconv.Itoa(found.Count), float64(found.Count) != e.number
		if e.cases != nil && found.Count > 0 && found.Count <= min(max(2*len(e.cases), 10), namedCases) {
			c.Cases = found.Cases
			c.Got, c.Failed = strings.Join(found.Cases, "; "), c.Failed || !slices.Equal(foldedSet(found.Cases), foldedSet(e.cases))
		}
	case e.What == "total" && m.Spread == nil:
		c.Got, c.Failed = "no numbers", true
	case e.What == "total":
		_, decimals, _ := strings.Cut(e.Expected, ".")
		got := number.Round(m.Spread.Total, max(len(decimals), 2))
		c.Found, c.Got, c.Failed = got, number.Format(got), got != statistic(e.number)
	default:
		bands := cmp.Or(m.Bands, &BandCounts{})
		got := map[string]int{"cases": m.Cases, "up": m.Up, "same": m.Same, "down": m.Down, "changed": m.Changed, "undetermined": m.Undetermined,
			"bands_up": bands.Up, "bands_same": bands.Same, "bands_down": bands.Down}[e.What]
		c.Found, c.Got, c.Failed = float64(got), strconv.Itoa(got), float64(got) != e.number
	}
	return c
}

func foldedSet(names []string) []string {
	folded := make([]string, len(names))
	for i, name := range names {
		folded[i] = source.Fold(name)
	}
	slices.Sort(folded)
	return folded
}
