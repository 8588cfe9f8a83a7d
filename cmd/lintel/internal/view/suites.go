package view

import (
	"cmp"
	"slices"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/change"
	"github.com/lintel-rules/lintel/interp/suite"
)

// Suites shows how the conformance cases fare: by code, each failure, and all the cases of one code.
type Suites struct {
	Chosen string
	// Faults are those of the files that do not load.
	Faults  interp.Diagnostics
	Total   suiteCount
	Codes   []*suiteCount
	Failed  []suiteCase
	Files   []*suiteFile
	Studies []studyOutcome
}

type suiteCount struct {
	Ref
	Passed, Failed int
}

type suiteFile struct {
	Path  string
	Cases []suiteCase
}

type suiteCase struct {
	suite.Outcome
	// Address opens it in the calculator.
	Address string
}

type studyOutcome struct {
	Title, Address string
	Checks         []change.Check
	Failed         int
}

func (*Suites) heading() heading { return heading{"suites", "Suites", "suites"} }

// Add records a case that has been run.
func (s *Suites) Add(o suite.Outcome) {
	request := o.Request()
	link := Case{Ref: Ref{o.Code, o.On}, Names: request.Names}
	for _, g := range request.Given {
		link.give(g.Name, g.Value)
	}
	c := suiteCase{o, link.Address()}
	own := find(&s.Codes, func(c *suiteCount) bool { return c.Code == o.Code }, suiteCount{Ref: Ref{Code: o.Code}})
	if o.Passed {
		own.Passed, s.Total.Passed = own.Passed+1, s.Total.Passed+1
	} else {
		own.Failed, s.Total.Failed, s.Failed = own.Failed+1, s.Total.Failed+1, append(s.Failed, c)
	}
	if o.Code == s.Chosen {
		file := find(&s.Files, func(f *suiteFile) bool { return f.Path == o.Location.File }, suiteFile{Path: o.Location.File})
		file.Cases = append(file.Cases, c)
	}
}

// AddStudy records a saved study that has been run, by its layer and its position among that layer's.
func (s *Suites) AddStudy(layer string, position int, impact *change.Impact) {
	page := ImpactPage{Comparison: Comparison{Pair: Pair{Ref{impact.Old.Code, impact.Old.On}, Ref{Code: layer}}}}
	s.Studies = append(s.Studies, studyOutcome{cmp.Or(impact.Title, "A study of "+layer), page.StudyAddress(position), impact.Checks,
		len(slices.DeleteFunc(slices.Clone(impact.Checks), func(c change.Check) bool { return !c.Failed }))})
}

// Got gives a wrong result with all its digits.
func (suiteCase) Got(r interp.Result) string {
	if r.Status == interp.StatusValue && r.Verdict == "" {
		return r.Value.String() + " " + interp.PrintUnit(r.Unit)
	}
	return outcome(r)
}
