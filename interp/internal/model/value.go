package model

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/number"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/unit"
)

// A Value is a Number (0 or 1 for true/false) or a Text, by its quantity's type.
type Value struct {
	Number float64
	Text   string
}

// A Range is the numbers that a quantity may be. Its ends are infinite where it has none.
type Range struct {
	Low, High         float64
	LowOpen, HighOpen bool
}

// Holds compares as formulas do.
func (r *Range) Holds(x float64) bool {
	low, high := number.Compare(x, r.Low), number.Compare(x, r.High)
	return (low > 0 || low == 0 && !r.LowOpen) && (high < 0 || high == 0 && !r.HighOpen)
}

// Bounded reports whether the range has an end.
func (r *Range) Bounded() bool { return !math.IsInf(r.Low, 0) || !math.IsInf(r.High, 0) }

func (r *Range) String() string {
	var ends []string
	for _, end := range []struct {
		x           float64
		open        bool
		when, other string
	}{{r.Low, r.LowOpen, "above ", "at least "}, {r.High, r.HighOpen, "below ", "at most "}} {
		switch {
		case math.IsInf(end.x, 0):
		case end.open:
			ends = append(ends, end.when+number.Format(end.x))
		default:
			ends = append(ends, end.other+number.Format(end.x))
		}
	}
	return strings.Join(ends, " and ")
}

// MarkOf is the decimal mark of a value in a TOML or JSON file: a point, unless it is in quotes.
func MarkOf(n *source.Node) unit.Decimal {
	if n.Kind == source.Number {
		return unit.Point
	}
	return unit.Unsure
}

// Parse reads a value as a user typed it. header is the unit of a bare number, if not the declared one.
func (q *Quantity) Parse(text, header string, mark unit.Decimal) (Value, error) {
	sort := q.Declared
	if !q.Input {
		sort = q.Sort()
	}
	switch sort.Type {
	case expr.Bool:
		value, ok := source.ParseBool(text)
		if !ok {
			return Value{}, fmt.Errorf("%q is neither true nor false", source.Shorten(text))
		} else if value {
			return Value{Number: 1}, nil
		}
		return Value{}, nil
	case expr.Text:
		return parseText(source.Trim(text), sort.Choices)
	default:
		x, err := unit.ParseUnder(text, header, q.Unit, mark)
		if err == nil {
			err = q.CheckNumber(x)
		}
		return Value{Number: x}, err
	}
}

func parseText(text string, choices []string) (Value, error) {
	if text == "" {
		return Value{}, errors.New("the value is blank")
	}
	if choices == nil || slices.Contains(choices, text) {
		return Value{Text: text}, nil
	}
	loose := func(s string) string { return strings.NewReplacer(" ", "_", "-", "_").Replace(source.Fold(s)) }
	wanted := loose(text)
	matches := slices.DeleteFunc(slices.Clone(choices), func(choice string) bool { return loose(choice) != wanted })
	if len(matches) == 1 {
		return Value{Text: matches[0]}, nil
	}
	message := fmt.Sprintf("%q is not one of the choices: %s", source.Shorten(text), source.Join(choices, "or"))
	if near := source.DidYouMean(text, choices); near != "" {
		message += "; " + near
	}
	return Value{}, errors.New(message)
}

// CheckNumber says why the quantity cannot be x, if it cannot.
func (q *Quantity) CheckNumber(x float64) error {
	switch {
	case math.IsNaN(x) || math.IsInf(x, -1):
		return errors.New("that is not a finite number")
	case q.Integer && number.Compare(x, math.Round(x)) != 0:
		return fmt.Errorf("%s is not a whole number", number.Format(x))
	case !q.Range.Holds(x):
		suffix := unit.Pretty(q.Unit)
		if suffix != "" && suffix != "°" {
			suffix = " " + suffix
		}
		return fmt.Errorf("%s%s is out of range: it must be %s%[2]s", number.Format(x), suffix, &q.Range)
	}
	return nil
}

// Admits is CheckNumber without the words, for a number that a formula gave.
func (q *Quantity) Admits(x float64) bool {
	return q.Range.Holds(x) && (!q.Integer || number.Compare(x, math.Round(x)) == 0)
}
