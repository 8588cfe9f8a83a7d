package change

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/number"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/unit"
)

// varyValues spells out an axis of the grid.
func varyValues(codes [2]*model.Code, axis interp.Given) ([]string, error) {
	t, ok := findInEither(codes, axis.Name)
	if !ok {
		_, err := bindEither(codes, []interp.Given{axis})
		return nil, err
	}
	var values []string
	var err error
	if parts := strings.Split(axis.Value, ":"); len(parts) == 3 && isNumeric(t.Quantity) && !strings.Contains(axis.Value, ",") {
		values, err = rangeValues(t, parts)
	} else if values = strings.Split(axis.Value, ","); len(values) == 1 {
		err = errors.New("write FROM:TO:STEP, or two or more values with commas between")
	} else if slices.ContainsFunc(values, func(v string) bool { return strings.Count(v, ":") > 1 }) || len(parts) == 3 && !strings.Contains(values[0], ":") {
		err = errors.New("FROM:TO:STEP takes decimal points, not commas")
	}
	if err != nil {
		kind := "bad_value"
		if errors.Is(err, errVaryLimit) {
			kind = "limit"
		}
		return nil, axis.Origin.Errorf(kind, "cannot vary %s: %v", t, err)
	}
	return values, nil
}

var errVaryLimit = fmt.Errorf("that is more values than the limit of %d", maxVaryValues)

// figureAndScale parts "14 ft" or "4/12" into a figure and what it counts.
var figureAndScale = regexp.MustCompile(`^([-+]?\d*\.?\d+)(\s*(?:/|in |sur )\s*\d+|\PN*)$`)

// rangeValues counts in the scale that all three parts are written in, if there is one: 4/12 and 2/12
// make 6/12, though their angles do not add up to its.
func rangeValues(t model.Target, parts []string) ([]string, error) {
	var ends, figures [3]float64
	var scales [3]string
	for i, part := range parts {
		var err error
		if ends[i], err = unit.Parse(part, t.Unit, unit.Point); err != nil {
			return nil, err
		}
		if match := figureAndScale.FindStringSubmatch(source.Trim(part)); match != nil {
			figures[i], _ = strconv.ParseFloat(match[1], 64) // the pattern is that of a number
			scales[i] = match[2]
		}
	}
	if scales[0] != "" && scales[0] == scales[1] && scales[0] == scales[2] {
		return stepThrough(figures[0], figures[1], figures[2], scales[0])
	}
	// A step is a difference, and the zero of °F is not that of °C.
	zero, err := unit.Parse("0"+scales[2], t.Unit, unit.Point)
	if err != nil {
		zero = 0
	}
	twice, err := unit.Parse(number.Format(2*figures[2])+scales[2], t.Unit, unit.Point)
	if step := ends[2] - zero; err == nil && scales[2] != "" && number.Apart(twice-zero, 2*step) {
		return nil, fmt.Errorf("steps of %s are not equal angles: write FROM and TO in the same way, or STEP in degrees", parts[2])
	}
	return stepThrough(ends[0], ends[1], ends[2]-zero, "")
}

func stepThrough(from, to, step float64, scale string) ([]string, error) {
	steps := number.Floor((to - from) / step)
	switch {
	case step <= 0:
		return nil, errors.New("STEP must be above 0")
	case number.Compare(to, from) < 0:
		return nil, errors.New("FROM is above TO")
	case steps >= maxVaryValues:
		return nil, errVaryLimit
	}
	values := make([]string, int(max(steps, 0))+1)
	for i := range values {
		values[i] = number.Format(from+float64(i)*step) + scale
	}
	return values, nil
}

func varyDimension(codes [2]*model.Code, axis interp.Given, values []string) (*dimension, error) {
	t, _ := findInEither(codes, axis.Name)
	labels := make([]string, len(values))
	for i, value := range values {
		labels[i] = t.String() + "=" + source.Trim(value)
	}
	return newDimension(codes, t.String(), labels, func(entry int) []interp.Given {
		return []interp.Given{{Name: axis.Name, Value: values[entry], Origin: axis.Origin.WithPoint()}}
	})
}
