package table

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestSteppedKeys(t *testing.T) {
	wantLooks(t, build(t, base(t, "keys = ['x']", "x,v\n0.3 < x ≤ 0.4,2\n0 <= x <= 0.3,1\n0.4 < x < 0.6,3\n0.7,4\n")), map[string]string{
		"-0.000001": "outside: x = -0.000001 is outside Table 1, which has 0 <= x <= 0.3, 0.3 < x ≤ 0.4, 0.4 < x < 0.6 and 0.7",
		"0":         "1", "-1e-15": "1", "0.2999999": "1", "0.3": "1", "0.30000000000000004": "1", "0.3000001": "2",
		"0.4": "2", "0.4000001": "3", "0.5999999": "3", "0.6": "outside", "0.5999999999999999": "outside",
		"0.6999999": "outside", "0.7": "4", "0.7000001": "outside", "+Inf": "outside", "NaN": "outside",
	})
	wantLooks(t, build(t, base(t, "keys = ['x']", "x,v\n< 5,1\nx >= 5,2\n")), map[string]string{
		"-1e300": "1", "4.9999999": "1", "5": "2", "1e300": "2", "+Inf": "2", "NaN": "outside",
	})
}

func TestInterpolation(t *testing.T) {
	const linear = "keys = ['x']\nlinear = ['x']"
	wantLooks(t, build(t, base(t, linear, "x,v\n3,30\n1,10\n2,14\n")), map[string]string{
		"0.9999999": "outside: x = 0.9999999 is outside Table 1, which has keys from 1 to 3",
		"1":         "10", "1.001": "10.004", "1.999": "13.996", "2": "14", "2.001": "14.016", "3": "30", "3.0000000000000004": "30", "3.0000001": "outside",
	})
	wantLooks(t, build(t, base(t, linear, "x,v\nx <= 2,1\n4 <= x < 6,2\n6 < x <= 8,5\n")), map[string]string{
		"-9": "1", "2": "1", "3": "1.5", "4": "2", "5.9": "2", "6": "outside", "6.1": "5", "9": "outside: x = 9 is outside Table 1, which has keys up to",
	})
	wantLooks(t, build(t, base(t, "keys = ['k']\nacross = 'x'\nlinear = ['x']", "k,20,10\na,3,1\n")), map[string]string{
		"a|10": "1", "a|15": "2", "a|20": "3", "a|21": "outside", "a|9": "outside",
	})
}

func TestInterpolationBridgesNoMissingRow(t *testing.T) {
	wantLooks(t, build(t, base(t, "keys = ['x', 'k']\nlinear = ['x']", "x,k,v\n1,a,1\n2,a,2\n3,a,3\n1,b,1\n3,b,3\n1,c,1\n2,c,\n3,c,3\n1,d,1\n")), map[string]string{
		"1.5|b": "no_data: Table 1 lacks the row for x 2, so x = 1.5 cannot be interpolated. Add it to base.csv, or give q=VALUE",
		"2|b":   "no_data", "3|b": "3", "1.5|c": "no_data: Table 1 has no v for 2, c", "2.5|c": "no_data", "1|c": "1",
		"1.5|d": "no_data", "2|d": "no_data", "3.5|d": "outside",
	})
}

func TestMarks(t *testing.T) {
	table := build(t, base(t, `keys = ['x']
linear = ['x']
marks.DR = { refer = "Design required" }
marks."n/a" = { not_applicable = "Not made" }
marks."?" = { no_data = "Illegible" }
marks."No limit" = { unlimited = true }
marks.nil = { value = 0 }`, "x,v\n1,nil\n2,4\n3,dr (1.89)\n4,N/A\n5,\n6,DR\n7,?\n8,1\n9,no  limit\n10,No limit\n"))
	wantLooks(t, table, map[string]string{
		"1": "0", "1.5": "2", "2": "4", "2.001": "refer", "3": "refer: Design required (Table 1 has dr (1.89) under v for 3)",
		"3.5": "refer", "4": "not_applicable: Not made", "4.5": "not_applicable", "5": "no_data", "5.5": "refer", "6.5": "refer",
		"7": "no_data: Illegible", "7.5": "no_data: Illegible", "8.5": "no_data: Table 1 cannot be interpolated", "9": "unlimited", "9.5": "unlimited",
	})
}

func TestPartialTables(t *testing.T) {
	excerpt := base(t, "keys = ['k', 'x']\npartial = true", "k,x,v\na,1,5\n")
	wantLooks(t, build(t, excerpt), map[string]string{
		"a|1": "5", "b|1": "no_data",
		"a|2": "no_data: the excerpt of Table 1 of base has no row for x = 2. Plug in the complete table with --lib DIR, as DIR/tables/base/T.csv, or give q=VALUE",
	})
	excerpt.Plugged = true
	wantLooks(t, build(t, excerpt), map[string]string{"a|1": "5", "a|2": "outside", "b|1": "outside", "|1": `outside: k "" is outside`})
	for _, description := range []string{"keys = ['x']", "keys = ['x']\nlinear = ['x']", "keys = ['x']\ntext_keys = ['x']"} {
		wantLooks(t, build(t, base(t, description+"\npartial = true", "x,v\n")), map[string]string{"1": "no_data"})
		wantFault(t, "table T has no rows", base(t, description, "x,v\n"))
	}
}

func TestTextKeys(t *testing.T) {
	wantLooks(t, build(t, base(t, "keys = ['k']\ntext_keys = ['k']", "k,v\n1,1\n1E,2\n1.0,3\nPost-disaster,4\n")), map[string]string{
		"1": "1", "1e": "2", "1.0": "3", "POST–DISASTER": "4", "2": `outside: k "2" is outside Table 1, which has 1, 1E, 1.0 and Post-disaster`,
	})
	for _, rows := range []string{"true,1\nfalse,2", "TRUE,1\nFALSE,2", "VRAI,1\nFAUX,2", "Yes,1\nNo,2"} {
		wantLooks(t, build(t, base(t, "keys = ['k']", "k,v\n"+rows)), map[string]string{"true": "1", "false": "2", "YES": "1"})
	}
	wantLooks(t, build(t, base(t, "keys = ['k']", "k,v\nN,1\nS,2\n")), map[string]string{"n": "1", "false": "outside"})
}

const places = "Province,Location,v\nBC,Richmond,1\nQC,Richmond,2\nQC,Montréal,3\nNL,St. John's,4\nON,Ottawa (City Hall),5\nBC,100 Mile House,6\n"

func TestPlaces(t *testing.T) {
	wantLooks(t, build(t, base(t, "keys = ['place']", places)), map[string]string{
		"Richmond":     `ambiguous: "Richmond" is in more than one province: write "Richmond, BC" or "Richmond, QC"`,
		"RICHMOND":     "ambiguous",
		"Richmond, BC": "1", "richmond,qc": "2", "Richmond QC": "2", "Richmond , BC": "1", "Richmond, ON": "no_data",
		"Montreal": "3", "MONTRÉAL, qc": "3", "Montre\u0301al": "3", "Montreal, ON": "no_data", "St. John’s": "4", "100\u00a0Mile House": "6",
		"Montrael": `no_data: Table 1 of base has no row for place "Montrael". Did you mean "Montréal, QC"?`,
		"Montr":    `no_data: Table 1 of base has no row for place "Montr". Did you mean "Montréal, QC"?`,
		"Oshawa":   `no_data: Table 1 of base has no row for place "Oshawa". Add it`,
		"Ottawa":   `no_data: Table 1 of base has no row for place "Ottawa". Did you mean "Ottawa (City Hall), ON"?`,
	})
}

// The oracle sums each corner of the enclosing box by its weight, in exact fractions.
func TestInterpolationAgainstExactArithmetic(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 60 {
		names := []string{"a", "b", "c", "d"}[:2+random.IntN(3)]
		last := len(names) - 1
		keys := make([][]int64, len(names)) // in tenths
		for k := range keys {
			for key := random.Int64N(40) - 20; len(keys[k]) < 3; key += 1 + random.Int64N(50) {
				keys[k] = append(keys[k], key)
			}
		}
		cells := make([]int64, int(math.Pow(3, float64(len(names))))) // in hundredths, with the last axis varying fastest
		indexOn := func(cell, k int) int { return cell / int(math.Pow(3, float64(last-k))) % 3 }
		rows := make([]string, len(cells)/3)
		for i := range cells {
			for k := 0; k < last && i%3 == 0; k++ {
				rows[i/3] += fmt.Sprintf("%de-1,", keys[k][indexOn(i, k)])
			}
			cells[i] = random.Int64N(4000) - 1000
			rows[i/3] += fmt.Sprintf("%de-2,", cells[i])
		}
		random.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
		table := build(t, base(t,
			fmt.Sprintf("keys = ['%s']\nacross = '%s'\nlinear = ['%s']", strings.Join(names[:last], "','"), names[last], strings.Join(names, "','")),
			fmt.Sprintf("%s,%de-1,%de-1,%de-1\n%s", strings.Join(names[:last], ","), keys[last][0], keys[last][1], keys[last][2], strings.Join(rows, "\n"))))
		for range 30 {
			args, weights := make([]Arg, len(names)), make([][3]big.Rat, len(names))
			for k := range args {
				low := random.IntN(2)
				from, span := 100*keys[k][low], 100*(keys[k][low+1]-keys[k][low])
				step := [...]int64{0, span, random.Int64N(span), random.Int64N(span)}[random.IntN(4)]
				args[k].Number = float64(from+step) / 1000
				weights[k][low].SetFrac64(span-step, span)
				weights[k][low+1].SetFrac64(step, span)
			}
			exact := new(big.Rat)
			for i, cell := range cells {
				term := big.NewRat(cell, 100)
				for k := range weights {
					term.Mul(term, &weights[k][indexOn(i, k)])
				}
				exact.Add(exact, term)
			}
			want, _ := exact.Float64()
			r := Reader{KeepReads: true}
			got, ok := r.Lookup(table, 0, args)
			fromReads := 0.0
			for _, read := range r.Reads {
				fromReads += read.Weight * read.Row.Cells[read.Column].Number
			}
			if !ok || math.Abs(got-want) > 1e-11 || math.Abs(fromReads-want) > 1e-11 || len(r.Reads) == 1 && got != want {
				t.Fatalf("%s\nat %v gives %v (%v), and its reads %v; want %v", table.Base.Grid, args, got, ok, fromReads, want)
			}
		}
	}
}

func TestLookupAllocatesNothing(t *testing.T) {
	lengths := build(t, base(t, "keys = ['s', 'k', 'x']\nacross = 'f'\nlinear = ['x']\nmarks.DR = { refer = 'Design' }",
		"s,k,x,GWB-A,WSP-A\nx <= 1,R,1,DR,1\nx <= 1,R,2,3,2\n"))
	sites := build(t, base(t, "keys = ['place']", places))
	for text, table := range map[string]*Table{
		"0.5|R|1.5|WSP-A": lengths, "0.5|r|1.5|GWB-A": lengths, "0.5|R|9|WSP-A": lengths, "0.1234567890125|R|1|WSP-A": lengths,
		"Montréal": sites, "Richmond, BC": sites, "Richmond": sites,
	} {
		var r Reader
		args := parseArgs(text)
		if n := testing.AllocsPerRun(20, func() { r.Lookup(table, 0, args) }); n > 0 {
			t.Errorf("%s allocates %v times", text, n)
		}
	}
}
