package table

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/number"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/unit"
)

// A Key is a text, a point or an interval.
type Key struct {
	// Text is the key as printed.
	Text string
	// Identity is equal for two spellings of one key.
	Identity string
	// Low and High bound a numeric key, and are equal for a point. An open end is excluded.
	Low, High         float64
	LowOpen, HighOpen bool
	// Province and Location are the two parts of a place.
	Province, Location string
}

func textKey(text string) Key { return Key{Text: text, Identity: foldKey(text)} }

// foldKey also makes one of the words for true, and of those for false, since a French spreadsheet
// saves true as VRAI. A single letter or digit is more likely a label.
func foldKey(text string) string {
	folded := source.Fold(text)
	if value, ok := source.ParseBool(text); ok && len(folded) > 1 {
		return strconv.FormatBool(value)
	}
	return folded
}

func placeKey(province, location string) Key {
	key := textKey(location + ", " + province)
	key.Province, key.Location = province, location
	return key
}

var (
	signs       = strings.NewReplacer("<=", "≤", ">=", "≥", "=<", "≤", "=>", "≥", "⩽", "≤", "⩾", "≥")
	errNotAKey  = errors.New("a key is a number, or an interval such as x <= 1.5 or 0.3 < x <= 0.4")
	errTooLarge = errors.New("the number is too large")
	errBackward = errors.New("no number is in that interval")
)

// parseKey reads 7.6, x <= 1.5, ≤ 1.5, 5 <= x or 0.3 < x <= 0.4. Any name may stand for x.
func parseKey(text string, mark unit.Decimal, convert func(float64) float64) (Key, error) {
	key := Key{Text: text, Low: math.Inf(-1), High: math.Inf(1), LowOpen: true, HighOpen: true}
	terms, relations := splitAtSigns(signs.Replace(text))
	variable := -1
	for i, term := range terms {
		if term == "" || validName.MatchString(term) {
			variable = i
		}
	}
	if len(terms) > 3 || len(terms) == 3 && variable != 1 || (len(terms) > 1) != (variable >= 0) {
		return key, errNotAKey
	}
	for i, term := range terms {
		if i == variable {
			continue
		}
		x, err := unit.ParseNumber(term, mark)
		if err != nil {
			return key, err
		}
		if x = number.Snap(convert(x)); math.IsInf(x, 0) {
			return key, errTooLarge
		}
		if variable < 0 {
			key.Low, key.High, key.LowOpen, key.HighOpen = x, x, false, false
			break
		}
		relation := relations[min(i, variable)]
		open, isLower := relation == '<' || relation == '>', (relation == '<' || relation == '≤') == (i < variable)
		switch {
		case isLower && math.IsInf(key.Low, -1):
			key.Low, key.LowOpen = x, open
		case !isLower && math.IsInf(key.High, 1):
			key.High, key.HighOpen = x, open
		default:
			return key, errNotAKey
		}
	}
	if key.Low > key.High || key.Low == key.High && (key.LowOpen || key.HighOpen) {
		return key, errBackward
	}
	key.Identity = fmt.Sprint(key.Low, key.LowOpen, key.High, key.HighOpen)
	return key, nil
}

func splitAtSigns(text string) (terms []string, relations []rune) {
	start := 0
	for i, r := range text {
		if strings.ContainsRune("<>≤≥", r) {
			terms, relations = append(terms, strings.TrimSpace(text[start:i])), append(relations, r)
			start = i + len(string(r))
		}
	}
	return append(terms, strings.TrimSpace(text[start:])), relations
}

// Side is -1, 0 or 1 as a snapped number is below, within or above the key.
func (k *Key) Side(x float64) int {
	switch {
	case x < k.Low || x == k.Low && k.LowOpen:
		return -1
	case x > k.High || x == k.High && k.HighOpen:
		return 1
	}
	return 0
}

// before reports that all of the key lies below all of another.
func (k *Key) before(other *Key) bool {
	return k.High < other.Low || k.High == other.Low && (k.HighOpen || other.LowOpen)
}

func compareKeys(a, b Key) int {
	switch {
	case a.Low < b.Low, a.Low == b.Low && !a.LowOpen && b.LowOpen:
		return -1
	case a.Low > b.Low, a.LowOpen != b.LowOpen:
		return 1
	}
	return strings.Compare(a.Identity, b.Identity)
}
