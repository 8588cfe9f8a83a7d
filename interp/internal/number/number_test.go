package number

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"
)

// exactRound rounds a rational half away from zero.
func exactRound(x *big.Rat, places int) *big.Rat {
	scale, _ := new(big.Rat).SetString("1e" + strconv.Itoa(places))
	scaled := new(big.Rat).Mul(new(big.Rat).Abs(x), scale)
	scaled.Add(scaled, big.NewRat(1, 2))
	whole := new(big.Rat).SetInt(new(big.Int).Quo(scaled.Num(), scaled.Denom()))
	if x.Sign() < 0 {
		whole.Neg(whole)
	}
	return whole.Quo(whole, scale)
}

func exactSnap(x float64) *big.Rat {
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'e', -1, 64))
	places := 12
	if whole := new(big.Int).Quo(exact.Num(), exact.Denom()); whole.Sign() != 0 {
		places -= len(whole.Abs(whole).String())
	}
	return exactRound(exact, places)
}

func TestAgainstExactArithmetic(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20000 {
		// Few digits make ties common; the nudge straddles the twelfth digit.
		a := float64(random.Int64N(2*int64(math.Pow10(1+random.IntN(14))))) * math.Pow10(random.IntN(30)-22)
		if random.IntN(2) == 0 {
			a = -a
		}
		b := a * (1 + float64(random.IntN(41)-20)*math.Pow10(-10-random.IntN(5)))
		if want, _ := exactSnap(a).Float64(); Snap(a) != want {
			t.Fatalf("Snap(%v) = %v, want %v", a, Snap(a), want)
		}
		if want := exactSnap(a).Cmp(exactSnap(b)); Compare(a, b) != want {
			t.Fatalf("Compare(%v, %v) = %d, want %d", a, b, Compare(a, b), want)
		}
		places := random.IntN(10) - 3
		if want, _ := exactRound(exactSnap(a), places).Float64(); Round(a, places) != want {
			t.Fatalf("Round(%v, %d) = %v, want %v", a, places, Round(a, places), want)
		}
	}
}

// A load formula over printed figures must meet a threshold as it does on paper.
func TestFormulasCompareAsOnPaper(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 20000 {
		factor, snow, rain := random.Int64N(200), random.Int64N(100), random.Int64N(20)
		exact := new(big.Rat).Add(big.NewRat(factor*snow, 1000), big.NewRat(rain, 10))
		limit := new(big.Rat).Add(exact, big.NewRat(random.Int64N(3)-1, 1e9))
		threshold, _ := limit.Float64()
		load := float64(factor)/100*(float64(snow)/10) + float64(rain)/10
		if got := Compare(load, threshold); got != exact.Cmp(limit) {
			t.Fatalf("Compare(%v, %v) = %d", load, threshold, got)
		}
	}
}

func TestPrinting(t *testing.T) {
	for _, c := range [][2]string{
		{Fixed(-0.45, 2), "-0.45"},
		{Fixed(-0.004, 2), "0.00"},
		{Fixed(1.005, 2), "1.01"},
		{Format(math.Copysign(0, -1)), "0"},
		{Format(Ceil(-0.5)), "0"},
		{Format(1.5550000000000002), "1.555"},
		{Format(math.Inf(1)), "unlimited"},
		{Format(1e300), "1e+300"},
		{Brief(2.3239864), "2.324"},
		{Brief(0.79999991), "0.8000"},
		{Brief(1.54321), "1.54321"},
		{Brief(1234.56789), "1234.568"},
		{Brief(1e-14), "0"},
		{Significant(1234567.8, 6), "1234568"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

func TestComparingAllocatesNothing(t *testing.T) {
	if n := testing.AllocsPerRun(10, func() { Compare(1.000000000005, 1.00000000001) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestFormatGivesTheShortestDecimal(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for i := range 100_000 {
		x := (random.Float64() - 0.5) * math.Pow10(random.IntN(28)-14)
		switch i % 3 {
		case 1:
			x = Round(x, random.IntN(8))
		case 2:
			x = math.Pow10(random.IntN(26)-13) * (1 - math.Pow10(-random.IntN(17)))
		}
		if want := strconv.FormatFloat(Snap(x), 'f', -1, 64); Format(x) != want {
			t.Fatalf("Format(%v) = %s, want %s", x, Format(x), want)
		}
	}
}
