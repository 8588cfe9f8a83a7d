package unit

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestNumbers(t *testing.T) {
	for _, c := range []struct {
		text string
		mark Decimal
		want float64
	}{
		{"3", Unsure, 3}, {"-0.45", Unsure, -0.45}, {"−7", Unsure, -7}, {"– 7", Unsure, -7}, {"+2", Unsure, 2},
		{".5", Unsure, 0.5}, {"5.", Unsure, 5}, {"1e3", Unsure, 1000}, {"1.5E−3", Unsure, 0.0015}, {"1,5E+03", Comma, 1500},
		{"\u00a02.5\u202f", Unsure, 2.5}, {"1 000", Unsure, 1000}, {"1\u00a0234\u202f567,5", Unsure, 1234567.5},
		{"0.000 25", Unsure, 0.00025}, {"1,5", Unsure, 1.5}, {"1.200", Unsure, 1.2}, {"0,200", Unsure, 0.2},
		{"1234,567", Unsure, 1234.567}, {"1 234,567", Unsure, 1234.567}, {"1,200.5", Unsure, 1200.5}, {"1.200,5", Unsure, 1200.5},
		{"1,200,000", Unsure, 1.2e6}, {"1,200", Point, 1200}, {"1,200", Comma, 1.2}, {"1.5", Comma, 1.5}, {"0.125", Comma, 0.125},
		{"5 1/2", Unsure, 5.5}, {"−5½", Unsure, -5.5}, {"0 1/4", Comma, 0.25}, {"1 0/12", Unsure, 1},
		{"0.1234567890123456789", Unsure, 0.1234567890123456789},
	} {
		if got, err := ParseNumber(c.text, c.mark); got != c.want || err != nil {
			t.Errorf("ParseNumber(%q, %d) = %v, %v; want %v", c.text, c.mark, got, err, c.want)
		}
	}
	for _, text := range []string{"-0", "−0.0", "-0e5"} {
		if got, err := ParseNumber(text, Unsure); math.Signbit(got) || err != nil {
			t.Errorf("ParseNumber(%q) = %v, %v; want 0", text, got, err)
		}
	}
}

func TestNotNumbers(t *testing.T) {
	for _, text := range []string{
		"nan", "NaN", "inf", "-Infinity", "0x10", "1_0", "-", "–", ".", ",", "1,", "--1", "1-", "1 2", "12 34", "1 0000", "0 100", "1234 567",
		"1.2.3", "1,2,3", "1,200.000,5", "1..2", "1.5 5", "1e", "e3", "1e3.5", "1/2", "1\n000", "10²", "½", "(5)", "1-2", "٣", "#DIV/0!",
	} {
		for _, mark := range []Decimal{Unsure, Point, Comma} {
			if got, err := ParseNumber(text, mark); err == nil {
				t.Errorf("ParseNumber(%q, %d) = %v; want an error", text, mark, got)
			}
		}
	}
}

// The factors are those of NIST Special Publication 811, which prints seven digits.
func TestQuantities(t *testing.T) {
	for _, c := range []struct {
		text, declared string
		want           float64
		exact          bool
	}{
		{"14 ft", "m", 4.2672, true}, {"14ft", "m", 4.2672, true}, {"14 FT.", "m", 4.2672, true}, {"14 pi", "m", 4.2672, true},
		{"2300 mm", "m", 2.3, true}, {"2 300\u00a0mm", "m", 2.3, true}, {"2,3 mètres", "mm", 2300, true}, {"1e3mm", "m", 1, true},
		{`14' 6"`, "m", 4.4196, true}, {`14'-6"`, "m", 4.4196, true}, {"14′6″", "m", 4.4196, true}, {"14’ 6”", "m", 4.4196, true},
		{"14 ft 6 in", "m", 4.4196, true}, {"14 pi 6 po", "m", 4.4196, true}, {"14'6", "m", 4.4196, true}, {"-14' 6\"", "m", -4.4196, true},
		{"14½ ft", "m", 4.4196, true}, {`5 1/2"`, "mm", 139.7, true}, {"5-1/2 in", "mm", 139.7, true}, {"5½″", "mm", 139.7, true},
		{"1/2 in", "mm", 12.7, true}, {`1' 1/2"`, "mm", 317.5, true}, {`1'-5 1/2"`, "mm", 444.5, true}, {"6″", "mm", 152.4, true},
		{"68 °F", "degC", 20, true}, {"−40ºF", "degC", -40, true}, {"32.9 F", "degC", 0.5, true}, {"273.15 K", "degC", 0, true}, {"-7 ℃", "degC", -7, true},
		{"30°", "deg", 30, true}, {"30 degrés", "deg", 30, true}, {"12/12", "deg", 45, true}, {"100 %", "deg", 45, true}, {"0/12", "deg", 0, true},
		{"4/12", "deg", 18.43495, false}, {"4:12", "deg", 18.43495, false}, {"4 / 12", "deg", 18.43495, false}, {"4 in 12", "deg", 18.43495, false},
		{"1 in 6", "deg", 9.462322, false}, {"1 sur 6", "deg", 9.462322, false}, {"25 %", "deg", 14.03624, false}, {"4 in/ft", "deg", 18.43495, false},
		{"1/4:12", "deg", 1.193489, false}, {"4½:12", "deg", 20.55605, false}, {"4,5/12", "deg", 20.55605, false}, {"1 rad", "deg", 57.29578, false},
		{"25 psf", "kPa", 25 * 0.04788026, false}, {"1 lb/pi²", "kPa", 0.04788026, false}, {"1 psi", "kPa", 6.894757, false},
		{"500 Pa", "kPa", 0.5, true}, {"2 kN/m^2", "kPa", 2, true}, {"2 KPA", "kPa", 2, true},
		{"100 sq. ft.", "m2", 9.290304, true}, {"3 m²", "m2", 3, true}, {"1 ft3", "m3", 0.02831685, false}, {"1 yd³", "m3", 0.7645549, false},
		{"1 kip", "kN", 4.448222, false}, {"1 plf", "kN/m", 0.01459390, false}, {"1 pcf", "kN/m3", 0.1570875, false}, {"1 pcf", "kg/m3", 16.01846, false},
		{"36 km/h", "m/s", 10, true}, {"1 mph", "m/s", 0.44704, true}, {"1 knot", "m/s", 0.5144444, false}, {"2 kHz", "Hz", 2000, true},
		{"1 Btu/(h·ft²·°F)", "W/(m2.K)", 5.678263, false}, {"1.6 W/m2K", "W/(m2.K)", 1.6, true},
		{"5 $", "$", 5, true}, {"-$5", "$", -5, true}, {"5 %", "%", 5, true}, {"5 L/(s·m²)", "L/(s.m2)", 5, true}, {"7", "widgets", 7, true},
	} {
		got, err := Parse(c.text, c.declared, Unsure)
		if err != nil || c.exact && got != c.want || math.Abs(got-c.want) > 5e-7*math.Abs(c.want) {
			t.Errorf("Parse(%q, %q) = %v, %v; want %v", c.text, c.declared, got, err, c.want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		text, declared string
		mark           Decimal
		want           string
	}{
		{" ", "m", Unsure, "a number is missing"},
		{"1,200", "m", Unsure, `"1,200" is ambiguous: nothing tells whether its comma marks decimals or thousands; write 1.200 or 1200`},
		{"2,300 mm", "m", Unsure, "ambiguous"},
		{"1.200", "m", Comma, "write 1,200 or 1200"},
		{"1,5", "m", Point, "has a decimal comma"},
		{"2 kPa", "m", Unsure, `"2 kPa" is a pressure, but a length (m) is needed`},
		{`14' 6"`, "kPa", Unsure, "is a length, but a pressure (kPa) is needed"},
		{"2 m", "", Unsure, "has a unit, but a plain number is needed"},
		{"80 %", "", Unsure, "has a unit"},
		{"2 furlongs", "m", Unsure, `unknown unit "furlongs": a length takes m, mm,`},
		{"2 mPa", "kPa", Unsure, "unknown unit"},
		{"200 kg/m3", "kN/m3", Unsure, "is a mass per volume"},
		{"2 m", "$", Unsure, "cannot be converted to $"},
		{"30°", "%", Unsure, "cannot be converted to %"},
		{"4/12", "m", Unsure, "is not a number"},
		{"0 1/3", "deg", Unsure, "not a number or a slope"},
		{"4/0", "deg", Unsure, "run of zero"},
		{"4/", "deg", Unsure, "not a number or a slope"},
		{"14' 13\"", "m", Unsure, "12 inches or more"},
		{"51/2 in", "m", Unsure, "not a number"},
		{"1/0 in", "m", Unsure, "not a number"},
		{"10² ft", "m", Unsure, "not a number"},
		{"12-Apr", "deg", Unsure, "write it as 4 in 12"},
		{"04-déc.", "deg", Unsure, "a date or a time"},
		{"1/4/12", "deg", Unsure, "a date or a time"},
		{"2026-04-12", "deg", Unsure, "a date or a time"},
		{"4:12:00", "deg", Unsure, "a date or a time"},
		{"4:12 AM", "deg", Unsure, "a date or a time"},
		{"=A1*2", "m", Unsure, "is a formula"},
		{"1e999", "m", Unsure, "too large"},
		{"1e308 km", "m", Unsure, "too large"},
		{strings.Repeat("1", MaxLength+1), "m", Unsure, "limit of 400 bytes"},
	} {
		if got, err := Parse(c.text, c.declared, c.mark); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("Parse(%q, %q) = %v, %v; want an error with %q", c.text, c.declared, got, err, c.want)
		}
	}
}

func TestHeaderUnits(t *testing.T) {
	feet, err := Converter("FT", "m")
	if err != nil || feet(14) != 4.2672 {
		t.Errorf("Converter(FT, m): %v", err)
	}
	if _, err := Converter("kPa", "m"); err == nil || err.Error() != `a number in "kPa" is a pressure, but a length (m) is needed` {
		t.Errorf("Converter(kPa, m): %v", err)
	}
	for _, c := range []struct {
		text, header, declared string
		want                   float64
	}{
		{"14", "ft", "m", 4.2672}, {"2 m", "ft", "m", 2}, {`14' 6"`, "ft", "m", 4.4196}, {"3", "", "m", 3},
		{"100", "%", "deg", 45}, {"100%", "%", "deg", 45}, {"12/12", "%", "deg", 45}, {"12", "x/12", "deg", 45},
	} {
		if got, err := ParseUnder(c.text, c.header, c.declared, Unsure); got != c.want || err != nil {
			t.Errorf("ParseUnder(%q, %q, %q) = %v, %v; want %v", c.text, c.header, c.declared, got, err, c.want)
		}
	}
	for _, header := range []string{"kPa", "note", "(", "2"} {
		if got, err := ParseUnder("14", header, "m", Unsure); err == nil {
			t.Errorf("ParseUnder(14, %q, m) = %v; want an error", header, got)
		}
	}
}

func TestSpellings(t *testing.T) {
	for _, c := range []struct {
		a, b string
		want bool
	}{
		{"m2", "m²", true}, {"m^2", "m²", true}, {"degC", "°C", true}, {"kN/m2", "kPa", true}, {"$", "$", true}, {"kN.m", "kN·m", true}, {"", "", true},
		{"m", "mm", false}, {"m", "", false}, {"deg", "degC", false}, {"$", "€", false}, {"MPa", "mPa", false}, {".", "", false},
	} {
		if Same(c.a, c.b) != c.want || Same(c.b, c.a) != c.want {
			t.Errorf("Same(%q, %q) is not %v", c.a, c.b, c.want)
		}
	}
	for declared, want := range map[string]string{
		"m2": "m²", "degC": "°C", "deg": "°", "kPa": "kPa", "kN/m2": "kN/m²", "kg/m3": "kg/m³", "W/(m2.K)": "W/(m²·K)", "$": "$", "": "",
	} {
		if got := Pretty(declared); got != want {
			t.Errorf("Pretty(%q) = %q; want %q", declared, got, want)
		}
	}
	for name, meanings := range index() {
		if len(meanings) > 1 && (len(meanings) > 2 || meanings[0].dimension != unitWeight || meanings[1].dimension != density) {
			t.Errorf("%q spells %d units", name, len(meanings))
		}
	}
}

func TestMarkOf(t *testing.T) {
	for text, want := range map[string]Decimal{
		"1.5": Point, "0.125": Point, "1,200.5": Point, "1,200,000": Point, "-2.5 ft": Point, "1,5": Comma, "1 200,125": Comma, "0,125 kPa": Comma,
		"1,200": Unsure, "1.200": Unsure, "12": Unsure, "9.4.2.2": Unsure, "1,2,3": Unsure, "1.5 storeys": Unsure, "": Unsure, "St. John's": Unsure, "12.": Unsure,
	} {
		if got := MarkOf(text); got != want {
			t.Errorf("MarkOf(%q) = %d; want %d", text, got, want)
		}
	}
}

func TestAgreesWithStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20000 {
		text := strconv.FormatFloat(random.NormFloat64()*math.Pow10(random.IntN(12)-3), 'f', random.IntN(14), 64)
		want, _ := strconv.ParseFloat(text, 64)
		for mark, text := range map[Decimal]string{Unsure: text, Comma: strings.Replace(text, ".", ",", 1)} {
			if got, err := ParseNumber(text, mark); got != want || err != nil {
				t.Fatalf("ParseNumber(%q) = %v, %v; want %v", text, got, err, want)
			}
		}
	}
}

func TestBareNumbersDoNotAllocate(t *testing.T) {
	for _, text := range []string{"2.35", "−1 000,5", "1e3", " 2.2999999999999998"} {
		for _, header := range []string{"", "ft"} {
			if n := testing.AllocsPerRun(10, func() { _, _ = ParseUnder(text, header, "m", Unsure) }); n != 0 {
				t.Errorf("%q under %q allocates %v times", text, header, n)
			}
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range []string{"2.5", "−1 000,5", "1,200", "1e3 mm", `14'-6 ½"`, "1 in 6", "4:12", "25 %", "68 °F", "$5"} {
		for _, declared := range []string{"", "m", "deg", "degC", "$"} {
			f.Add(text, declared, uint8(0))
		}
	}
	f.Fuzz(func(t *testing.T, text, declared string, m uint8) {
		mark := Decimal(m % 3)
		_ = MarkOf(text)
		got, err := Parse(text, declared, mark)
		if err != nil {
			if strings.Contains(err.Error(), "%!") && !strings.Contains(text+declared, "%") {
				t.Fatalf("garbled message: %v", err)
			}
			return
		}
		if math.IsNaN(got) || math.IsInf(got, 0) || got == 0 && math.Signbit(got) {
			t.Fatalf("Parse(%q, %q) = %v", text, declared, got)
		}
		if want, err := strconv.ParseFloat(text, 64); err == nil && declared == "" && got != want {
			t.Fatalf("Parse(%q) = %v; strconv has %v", text, got, want)
		}
		if bare, err := ParseNumber(text, mark); err == nil && bare != got {
			t.Fatalf("%q is %v bare, and %v in %q", text, bare, got, declared)
		}
		if again, err := Parse(" "+text+"\u00a0", declared, mark); again != got || err != nil {
			t.Fatalf("%q is %v, but with spaces %v, %v", text, got, again, err)
		}
	})
}

func BenchmarkParse(b *testing.B) {
	for _, c := range [][2]string{{"12.35", "m"}, {"14 ft", "m"}, {"4/12", "deg"}, {`14' 6"`, "m"}} {
		b.Run(c[0], func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				_, _ = Parse(c[0], c[1], Unsure)
			}
		})
	}
}
