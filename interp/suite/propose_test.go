package suite

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/lintel-rules/lintel/interp"
)

// worked is the toy's text, worked out in Go.
func worked(p Proposal) string {
	x := p.Given["a.x"].Number
	switch {
	case p.Expect == "a.load":
		return fmt.Sprint(p.Given["a.factor"].Number * map[string]float64{"light": 2, "heavy": 4.691}[p.Given["a.kind"].Text])
	case p.Expect == "b.ok" && x <= 1:
		return "{ status = 'not_applicable' }"
	case p.Expect == "b.ok":
		return fmt.Sprint(x >= 6)
	case x <= 4.3:
		return "0.45"
	case x < 20:
		return "0.55"
	}
	return "{ status = 'refer' }"
}

func TestProposalsOnceFilledInLeaveNothing(t *testing.T) {
	s := survey(t, toySuite(oneCase))
	survivors := s.Mutate(nil).Survivors
	proposals := s.Propose(survivors)
	if !reflect.DeepEqual(proposals, s.Propose(survivors)) {
		t.Error("the same survey proposes other cases")
	}
	text, tried := oneCase, map[float64]bool{}
	for _, p := range proposals {
		text += fmt.Sprintf("\n[cases.%s]\nexpect.%s = %s", p.Name, p.Expect, worked(p))
		for name, value := range p.Given {
			text += fmt.Sprintf("\ngiven.%s = '%s'", name, value)
		}
		tried[p.Given["a.x"].Number] = true
	}
	for _, x := range []float64{4.3, 20, 1, 6} {
		if !tried[x] {
			t.Errorf("no case has x = %v:\n%s", x, text)
		}
	}
	s = survey(t, toySuite(text))
	mutation := s.Mutate(nil)
	equalLines(t, append(gapLines(s.Cover()), survivorLines(mutation)...), "{16 16}")
	if again := s.Propose(mutation.Survivors); again != nil {
		t.Errorf("it still proposes %+v", again)
	}
}

// With no cases to start from, the search meets every kind of formula that ships.
func TestProposalsForTheLibraryAreSoundCases(t *testing.T) {
	lib, err := interp.Open()
	must(t, err)
	s, err := NewSurvey(lib, nil, "bcbc-2024", "nbc-2020", "9.23.13.5", "4.1.3.4", "9.4.2.2", "9.4.3.1")
	must(t, err)
	proposals := s.Propose(nil)
	var text strings.Builder
	for _, p := range proposals {
		fmt.Fprintf(&text, "[cases.%s]\ncode = %q\nexpect.%q = ''\n", p.Name, p.Code, p.Expect)
		var given []interp.Given
		for name, value := range p.Given {
			given = append(given, interp.Given{Name: name, Value: value.String()})
		}
		code, err := lib.CodeOn(p.Code, p.On)
		must(t, err)
		report, err := code.Eval([]string{p.Expect}, given...)
		if must(t, err); len(report.Results) != 1 || report.Results[0].Status == interp.StatusNeeds || len(p.Tests) == 0 {
			t.Errorf("%+v gives %+v", p, report.Results)
		}
	}
	if len(proposals) < s.Cover().Rules.Of {
		t.Errorf("%d proposals for %d rules", len(proposals), s.Cover().Rules.Of)
	}
	for _, o := range run(t, library(t, toySuite(text.String())), "toy") {
		if o.Passed || o.Steps != nil {
			t.Errorf("%s passes, or shows its result, while it is blank", o.Name)
		}
	}
}

func TestProposalsForALayerThatOnlyChangesATable(t *testing.T) {
	proposals := survey(t, toySuite(oneCase)+patch, "top").Propose(nil)
	if len(proposals) != 1 || proposals[0].Code != "top" || proposals[0].Expect != "a.load" || proposals[0].Given["a.kind"].Text != "heavy" {
		t.Errorf("%+v", proposals)
	}
}
