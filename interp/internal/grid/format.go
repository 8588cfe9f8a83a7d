package grid

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/unit"
)

// A format is the part of a cell's number format that changes what its stored number means. Rounding
// and grouping do not, and are ignored.
type format struct {
	kind formatKind
	// suffix is a unit, or a slope's run, that the format shows after the number.
	suffix string
}

type formatKind int

const (
	ordinary formatKind = iota
	percentage
	fraction
	twelfths // a fraction that may be a slope even when it is whole
	date
	clock
)

type stylesXML struct {
	Custom []struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	} `xml:"numFmts>numFmt"`
	Styles []struct {
		Format int `xml:"numFmtId,attr"`
	} `xml:"cellXfs>xf"`
}

func (w *workbook) loadFormats(target string) error {
	if w.formats != nil {
		return nil
	}
	styles, err := decode[stylesXML](w.archive, target)
	custom := map[int]format{}
	for _, c := range styles.Custom {
		custom[c.ID] = parseFormat(c.Code)
	}
	w.formats = make([]format, len(styles.Styles))
	for i, style := range styles.Styles {
		f, ok := custom[style.Format]
		if !ok {
			f.kind = builtInFormat(style.Format)
		}
		w.formats[i] = f
	}
	return err
}

// builtInFormat knows the formats that a workbook names by number alone.
func builtInFormat(id int) formatKind {
	switch {
	case id == 9, id == 10, id == 67, id == 68:
		return percentage
	case id == 12, id == 13, id == 69, id == 70:
		return fraction
	case 18 <= id && id <= 21, 45 <= id && id <= 47:
		return clock
	case 14 <= id && id <= 22, 27 <= id && id <= 36, 50 <= id && id <= 58, 71 <= id && id <= 81:
		return date
	}
	return ordinary
}

// parseFormat reads a format code such as d-mmm, 0.0% or 0.0 "ft".
func parseFormat(code string) format {
	symbols, literal := splitFormat(code)
	symbols = strings.ReplaceAll(strings.ToLower(symbols), "general", "0")
	switch {
	case strings.ContainsAny(symbols, "dy"):
		return format{kind: date}
	case strings.ContainsAny(symbols, "hs"), strings.Contains(symbols, ":m"): // the h of [h]:mm is not among the symbols
		return format{kind: clock}
	case strings.Contains(symbols, "m"):
		return format{kind: date}
	case strings.Contains(symbols, "%"):
		return format{kind: percentage}
	case strings.Contains(symbols, "?/"), strings.Contains(symbols, "#/"):
		if shown := source.Trim(strings.TrimLeft(literal, "/123456789")); unit.Known(shown) {
			return format{fraction, " " + shown}
		} else if strings.Contains(symbols, "/12") {
			return format{kind: twelfths}
		}
		return format{kind: fraction}
	}
	switch literal = source.Trim(literal); {
	case unit.Known(literal), literal == "in 12":
		return format{suffix: " " + literal}
	case literal == "/12", literal == ":12":
		return format{suffix: literal}
	}
	return format{}
}

// splitFormat parts a code's first section into its symbols, and the text shown after its digits.
func splitFormat(code string) (symbols, literal string) {
	var active, shown []rune
	var closer, escape rune
	for _, r := range code {
		switch {
		case escape != 0:
			if escape == '\\' {
				shown = append(shown, r)
			}
			escape = 0
		case closer != 0:
			if r == closer {
				closer = 0
			} else if closer == '"' {
				shown = append(shown, r)
			}
		case r == ';':
			return string(active), string(shown)
		case r == '"':
			closer = r
		case r == '[':
			closer = ']'
		case r == '\\', r == '_', r == '*':
			escape = r
		case r == '0', r == '#', r == '?':
			active, shown = append(active, r), nil
		case r == '.', r == ',', unicode.IsLetter(r):
			active = append(active, r)
		default:
			active, shown = append(active, r), append(shown, r)
		}
	}
	return string(active), string(shown)
}

// apply writes a stored number so that it cannot be taken for something else.
func (f format) apply(stored string, from1904 bool) string {
	x, err := strconv.ParseFloat(source.Trim(stored), 64)
	if err != nil || math.IsInf(x, 0) || math.IsNaN(x) {
		return stored
	}
	switch f.kind {
	case percentage:
		// Fifteen digits are all that a spreadsheet keeps, and hide the error of the product.
		x, _ = strconv.ParseFloat(strconv.FormatFloat(100*x, 'e', 14, 64), 64)
		return shortest(x) + "%"
	case fraction, twelfths:
		if f.kind == twelfths && x != 0 && x == math.Trunc(x) {
			return shortest(x) + " 0/12" // 12/12 is not one degree
		}
		return mixedNumber(x) + f.suffix
	case date, clock:
		return f.moment(x, from1904)
	}
	return shortest(x) + f.suffix
}

// shortest writes 2.3 for the 2.2999999999999998 that Excel stores.
func shortest(x float64) string {
	if size := math.Abs(x); size != 0 && (size < 1e-9 || size >= 1e21) {
		return strconv.FormatFloat(x, 'e', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// mixedNumber writes 5 1/2, or 0 1/3 as it is typed into Excel. That reads as the stored number for
// any quantity but an angle, where it may be a slope and is refused.
func mixedNumber(x float64) string {
	const finest = 1200
	whole, part := math.Modf(math.Abs(x))
	for below := 2.0; below <= finest; below++ {
		if above := math.Round(part * below); 0 < above && above < below && math.Abs(part-above/below) < 1e-14*(1+whole) {
			return fmt.Sprintf("%.0f %.0f/%.0f", math.Copysign(whole, x), above, below)
		}
	}
	return shortest(x)
}

// moment writes a count of days as an ISO date, or as a time with its seconds, which no slope has.
func (f format) moment(days float64, from1904 bool) string {
	const secondsPerDay, lastDay = 86400, 2958465
	if days < 0 || days > lastDay {
		return "#DATE!"
	}
	seconds := int64(math.Round(days * secondsPerDay))
	if f.kind == clock {
		return fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	}
	epoch := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	switch {
	case from1904:
		epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	case days < 60: // Excel counts a 29 February 1900
		epoch = epoch.AddDate(0, 0, 1)
	}
	moment := time.Unix(epoch.Unix()+seconds, 0).UTC()
	if seconds%secondsPerDay == 0 {
		return moment.Format(time.DateOnly)
	}
	return moment.Format(time.DateTime)
}
