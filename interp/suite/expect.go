package suite

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/number"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/unit"
)

var expectationSchema = source.Schema{
	"value": source.IsScalar, "tolerance": source.IsNumber, "status": source.IsText, "needs": source.IsTexts,
	"published": source.IsScalar, "why": source.IsText,
}

// An expectation is what a case says of one result.
type expectation struct {
	target model.Target
	node   *source.Node
	status interp.Status
	// value and needs are nil where any will do. published is a figure that must not hold.
	value, published *figure
	needs            []string
	// blank marks one that a tester has yet to fill in.
	blank bool
}

// A figure is an expected value.
type figure struct {
	interp.Value
	written string
	// places is the decimals that a number was printed to, or -1 if it is exact.
	places    int
	tolerance float64
}

// readExpectations descends through dotted keys until they name a quantity.
func (c *Case) readExpectations(prefix string, table *source.Node, ds *source.Diagnostics) {
	for _, n := range table.Entries() {
		name := prefix + n.Key
		t, known := c.model().Find(name)
		isSpecification := n.Kind != source.Table || len(n.Children) == 0 || slices.ContainsFunc(n.Children, func(key *source.Node) bool {
			_, inner := c.model().Find(name + "." + key.Key)
			_, ofSchema := expectationSchema[key.Key]
			return !inner && (ofSchema || known && key.Kind != source.Table)
		})
		switch {
		case !isSpecification:
			c.readExpectations(name+".", n, ds)
		case known:
			c.expectations = append(c.expectations, c.readExpectation(t, n, ds))
		default:
			ds.Add(c.model().Unknown(name, n.KeyPos))
		}
	}
}

func (c *Case) readExpectation(t model.Target, n *source.Node, ds *source.Diagnostics) expectation {
	e := expectation{target: t, node: n, status: interp.StatusValue}
	value, tolerance, before := n, c.tolerance, len(*ds)
	if n.Kind == source.Table {
		n = expectationSchema.Check(n, ds)
		value, tolerance = n.Get("value"), cmp.Or(n.Get("tolerance"), tolerance)
		checkTolerance(n.Get("tolerance"), ds)
	}
	if e.blank = value != nil && value.Kind == source.String && source.Trim(value.Text) == ""; e.blank {
		return e
	}
	if needs := n.Get("needs"); needs != nil {
		e.status, e.needs = interp.StatusNeeds, c.readNeeds(needs, ds)
	}
	if status := n.Get("status"); status != nil {
		e.status = readStatus(status, ds)
	}
	if n.Get("published") != nil {
		source.Require(n, ds, "why")
	}
	e.value, e.published = readFigure(t, value, tolerance, ds), readFigure(t, n.Get("published"), tolerance, ds)
	switch {
	case len(*ds) > before:
	case value == nil && e.status == interp.StatusValue && n.Get("status") == nil:
		ds.Add(n.KeyPos.Errorf("missing_key", "the expectation of %s has neither a value nor a status", t))
	case value != nil && e.status != interp.StatusValue, e.needs != nil && e.status != interp.StatusNeeds:
		ds.Add(n.KeyPos.Errorf("bad_value", "the expectation of %s contradicts its status, %s", t, e.status))
	}
	return e
}

// readNeeds spells the names as results do.
func (c *Case) readNeeds(list *source.Node, ds *source.Diagnostics) []string {
	names := []string{}
	for _, n := range list.Children {
		if t, known := c.model().Find(n.Text); known {
			names = append(names, t.String())
		} else {
			ds.Add(c.model().Unknown(n.Text, n.Pos))
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func checkTolerance(n *source.Node, ds *source.Diagnostics) {
	if n != nil && n.Number < 0 {
		ds.Add(n.Pos.Errorf("bad_value", "a tolerance cannot be negative"))
	}
}

func statuses() []string {
	var all []string
	for s := eval.HasValue; s <= eval.Error; s++ {
		all = append(all, s.String())
	}
	return all
}

func readStatus(n *source.Node, ds *source.Diagnostics) interp.Status {
	if all := statuses(); !slices.Contains(all, n.Text) {
		ds.Add(n.Pos.Errorf("bad_value", "a status is %s", source.Join(all, "or")).Suggest(n.Text, all))
	}
	return interp.Status(n.Text)
}

func readFigure(t model.Target, n, tolerance *source.Node, ds *source.Diagnostics) *figure {
	if n == nil || !source.Expect(n, source.IsScalar, ds) {
		return nil
	}
	f := &figure{written: source.Trim(n.Text), places: -1}
	if tolerance != nil {
		f.tolerance = tolerance.Number
	}
	var value model.Value
	var err error
	switch t.Sort().Type {
	case expr.Bool:
		value, err = t.Parse(cmp.Or(map[string]string{interp.Pass: "true", interp.Fail: "false"}[n.Text], n.Text), "", unit.Point)
		f.Value = interp.Value{Type: interp.Bool, Bool: value.Number == 1}
	case expr.Text:
		value, err = t.Parse(n.Text, "", unit.Point)
		f.Value = interp.Value{Type: interp.Text, Text: value.Text}
	default:
		err = f.readNumber(n, t.Unit)
	}
	if err != nil {
		ds.Add(n.Pos.Errorf("bad_value", "%s: %v", t, err))
	}
	return f
}

func (f *figure) readNumber(n *source.Node, declared string) (err error) {
	f.Type, f.Number = interp.Number, n.Number
	if f.written == number.Unlimited {
		f.Number = math.Inf(1)
		return nil
	} else if n.Kind == source.Number {
		return nil
	}
	digits := source.Trim(strings.TrimSuffix(strings.TrimSuffix(f.written, unit.Pretty(declared)), declared))
	if f.Number, err = unit.ParseNumber(digits, unit.Unsure); err != nil {
		return err
	}
	if strings.ContainsAny(digits, "eE/") {
		return errors.New("write printed digits as a plain decimal")
	}
	if f.places = 0; strings.ContainsAny(digits, ".,") {
		for _, r := range digits[strings.LastIndexAny(digits, ".,"):] {
			if '0' <= r && r <= '9' {
				f.places++
			}
		}
	}
	return nil
}

func (f *figure) holds(got interp.Value) bool {
	if got.Type != interp.Number || f.Type != interp.Number {
		return got == f.Value
	}
	return number.Compare(got.Number, f.Number) == 0 || f.places >= 0 && number.Round(got.Number, f.places) == f.Number ||
		f.tolerance > 0 && number.Compare(got.Number, f.Number-f.tolerance) >= 0 && number.Compare(got.Number, f.Number+f.tolerance) <= 0
}

// fault says what was expected, if the result is not that.
func (e *expectation) fault(got interp.Result) (expected string, failed bool) {
	switch {
	case e.value != nil && !e.value.holds(got.Value):
		if e.value.tolerance > 0 && e.value.Type == interp.Number {
			return e.value.written + " ± " + number.Format(e.value.tolerance), true
		}
		return e.value.written, true
	case e.needs != nil && (got.Status != e.status || !slices.Equal(got.Needs, e.needs)):
		return "needs " + strings.Join(e.needs, ", "), true
	case got.Status != e.status:
		return string(e.status), true
	case e.published != nil && e.published.holds(got.Value):
		return "other than the published " + e.published.written + ", which the case says is wrong", true
	}
	return "", false
}
