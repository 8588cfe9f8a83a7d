package view

import (
	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/check"
)

// Findings shows what a check found, in one code or in every layer.
type Findings struct {
	Picker Picker
	On     string
	Faults interp.Diagnostics
	Report *check.Report
}

func (Findings) heading() heading { return heading{"findings", "Findings", "findings"} }

// Groups are the findings by severity.
func (f Findings) Groups() []*findingGroup {
	var groups []*findingGroup
	for _, found := range f.Report.Findings {
		g := find(&groups, func(g *findingGroup) bool { return g.Severity == found.Severity }, findingGroup{Severity: found.Severity})
		g.Findings = append(g.Findings, finding{found, Ref{found.Code, found.On}})
	}
	return groups
}

type findingGroup struct {
	Severity string
	Findings []finding
}

type finding struct {
	check.Finding
	Ref Ref
}

// Address opens the witness in the calculator.
func (f finding) Address() string {
	c := Case{Ref: f.Ref, Names: []string{f.Result}}
	for _, g := range f.Witness {
		c.give(g.Name, g.Value)
	}
	return c.Address()
}
