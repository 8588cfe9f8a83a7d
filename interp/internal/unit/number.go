package unit

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/lintel-rules/lintel/interp/internal/source"
)

// A Decimal is the decimal mark that a file is known to use. It settles numbers such as 1,200.
type Decimal int

// The decimal marks.
const (
	// Unsure reads 1,5 and 1.200 as decimals, and refuses 1,200.
	Unsure Decimal = iota
	// Point reads 1,200 as twelve hundred, and refuses 1,5.
	Point
	// Comma reads 1,200 and 1.5 as decimals, and refuses 1.200.
	Comma
)

// MaxLength bounds the text of a number with its unit, in bytes.
const MaxLength = 400

var errBlank = errors.New("a number is missing")

// ParseNumber reads a number without a unit. The result is finite, and never negative zero.
func ParseNumber(text string, mark Decimal) (float64, error) {
	return Parse(text, "", mark)
}

// MarkOf gives the decimal mark that a number shows beyond doubt. A unit after it is ignored.
func MarkOf(text string) Decimal {
	_, unsigned := cutSign(source.Trim(text))
	n, rest := scan(unsigned)
	if _, known := lookUp(rest); rest != "" && !known || !strings.ContainsAny(n.figures, ".,") || n.mayBeThousands() {
		return Unsure
	}
	if _, err := n.value(Unsure); err != nil || strings.HasSuffix(n.figures, ".") {
		return Unsure
	}
	if i := n.decimalMark(); i >= 0 && n.figures[i] == ',' || i < 0 && strings.Contains(n.figures, ".") {
		return Comma
	}
	return Point
}

// Plain reads the usual case, such as -12.5, in one pass. Both parts of its quotient are exact, so
// the result is the float nearest to the decimal.
func Plain(text string, mark Decimal) (x float64, ok bool) {
	const exactDigits = 15
	negative := text != "" && text[0] == '-'
	if negative {
		text = text[1:]
	}
	if text == "" || len(text) > exactDigits {
		return 0, false
	}
	point := byte('.')
	if mark == Comma {
		point = ','
	}
	var whole int64
	places := 0
	for i := range len(text) {
		switch c := text[i]; {
		case isDigit(c):
			whole = whole*10 + int64(c-'0')
		case c == point && places == 0 && i < len(text)-1:
			places = len(text) - 1 - i
		default:
			return 0, false
		}
	}
	if negative {
		whole = -whole
	}
	return float64(whole) / math.Pow10(places), true
}

// A numeral is the text of an unsigned number.
type numeral struct {
	figures  string // digits, with points, commas and spaces among them
	exponent string // such as "e-3"
}

// scan cuts a numeral from the front of text, and the spaces after it.
func scan(text string) (n numeral, rest string) {
	end := 0
	for end < len(text) {
		r, size := utf8.DecodeRuneInString(text[end:])
		groups := end > 0 && unicode.IsSpace(r) && !unicode.IsControl(r) && leadingDigits(text[end+size:]) > 0
		if !groups && !isDigit(text[end]) && r != '.' && r != ',' {
			break
		}
		end += size
	}
	n.figures, rest = text[:end], text[end:]
	if end > 0 && rest != "" && (rest[0] == 'e' || rest[0] == 'E') {
		_, power := cutSign(rest[1:])
		if count := leadingDigits(power); count > 0 {
			n.exponent, rest = rest[:len(rest)-len(power)+count], power[count:]
		}
	}
	return n, source.Trim(rest)
}

// mayBeThousands reports the shape of 1,200 and 1.200, whose one mark can be read both ways.
func (n numeral) mayBeThousands() bool {
	s, whole := n.figures, leadingDigits(n.figures)
	return n.exponent == "" && 1 <= whole && whole <= 3 && s[0] != '0' && len(s) == whole+4 &&
		(s[whole] == ',' || s[whole] == '.') && leadingDigits(s[whole+1:]) == 3
}

// decimalMark finds the last point or comma, unless it recurs and so groups thousands.
func (n numeral) decimalMark() int {
	i := strings.LastIndexAny(n.figures, ".,")
	if i >= 0 && strings.IndexByte(n.figures, n.figures[i]) != i {
		return -1
	}
	return i
}

// errMalformed stands for a message that quotes the whole text, which a numeral does not have.
var errMalformed = errors.New("not a number")

func (n numeral) value(mark Decimal) (float64, error) {
	s, at := n.figures, n.decimalMark()
	if n.mayBeThousands() {
		switch comma := s[at] == ','; {
		case comma && mark == Point:
			at = -1
		case comma && mark == Unsure:
			return 0, fmt.Errorf("%q is ambiguous: nothing tells whether its comma marks decimals or thousands; write %s.%s or %[2]s%[3]s", s, s[:at], s[at+1:])
		case !comma && mark == Comma:
			return 0, fmt.Errorf("%q is ambiguous: this file's decimal mark is the comma, so the point may mark thousands; write %s,%s or %[2]s%[3]s", s, s[:at], s[at+1:])
		}
	}
	whole, fraction := s, ""
	if at >= 0 {
		whole, fraction = s[:at], s[at+1:]
	}
	if whole == "" && fraction == "" || !wholeIsGrouped(whole) || !fractionIsGrouped(fraction) ||
		at >= 0 && s[at] == ',' && fraction == "" {
		return 0, errMalformed
	}
	if at >= 0 && s[at] == ',' && mark == Point {
		return 0, fmt.Errorf("%q has a decimal comma, but this file's other numbers have a decimal point", source.Shorten(s))
	}
	var buffer [32]byte
	clean := appendDigits(append(appendDigits(buffer[:0], whole), '.'), fraction)
	if n.exponent != "" {
		clean = append(clean, 'e')
		if sign, _ := cutSign(n.exponent[1:]); sign < 0 {
			clean = append(clean, '-')
		}
		clean = appendDigits(clean, n.exponent)
	}
	x, err := strconv.ParseFloat(string(clean), 64)
	if err != nil {
		return 0, tooLarge(s + n.exponent)
	}
	return x, nil
}

// wholeIsGrouped accepts 1234567, and 1 234 567 with one kind of separator throughout.
func wholeIsGrouped(s string) bool {
	count := leadingDigits(s)
	if count == len(s) {
		return true
	}
	if count == 0 || count > 3 || s[0] == '0' {
		return false
	}
	first, _ := utf8.DecodeRuneInString(s[count:])
	for s = s[count:]; s != ""; {
		r, size := utf8.DecodeRuneInString(s)
		sameKind := r == first || unicode.IsSpace(r) && unicode.IsSpace(first)
		if !sameKind || leadingDigits(s[size:]) != 3 {
			return false
		}
		s = s[size+3:]
	}
	return true
}

// fractionIsGrouped accepts the decimals of 0.00025 and of 0.000 25.
func fractionIsGrouped(s string) bool {
	if leadingDigits(s) == len(s) {
		return true
	}
	for len(s) > 3 && leadingDigits(s) == 3 {
		_, size := utf8.DecodeRuneInString(s[3:])
		s = s[3+size:]
	}
	return len(s) <= 3 && leadingDigits(s) == len(s)
}

// cutSign takes any of the dashes that documents use for a minus.
func cutSign(text string) (sign float64, rest string) {
	switch r, size := utf8.DecodeRuneInString(text); r {
	case '-', '−', '–', '‐', '‑', '‒':
		return -1, source.Trim(text[size:])
	case '+':
		return 1, source.Trim(text[size:])
	}
	return 1, text
}

func appendDigits(to []byte, s string) []byte {
	for i := range len(s) {
		if isDigit(s[i]) {
			to = append(to, s[i])
		}
	}
	return to
}

func leadingDigits(s string) int {
	n := 0
	for n < len(s) && isDigit(s[n]) {
		n++
	}
	return n
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func tooLarge(text string) error { return fmt.Errorf("%q is too large", source.Shorten(text)) }
