package text

import (
	"encoding/xml"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/suite"
)

type junitReport struct {
	XMLName xml.Name `xml:"testsuites"`
	junitCounts
	Suites []junitSuite `xml:"testsuite"`
}

type junitCounts struct {
	Name     string `xml:"name,attr"`
	Tests    int    `xml:"tests,attr"`
	Failures int    `xml:"failures,attr"`
}

type junitSuite struct {
	junitCounts
	Cases []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	File    string        `xml:"file,attr,omitempty"`
	Line    int           `xml:"line,attr,omitempty"`
	Failure *junitFailure `xml:"failure"`
}

type junitFailure struct {
	Message string `xml:"message,attr"`
	Detail  string `xml:",chardata"`
}

// JUnit writes a test suite for each file. What fails the run as a whole is a failed test too, so
// that the report never looks better than the exit status.
func JUnit(w io.Writer, outcomes []suite.Outcome, shortfalls []string) error {
	report := junitReport{junitCounts: junitCounts{Name: "lintel"}}
	for _, o := range outcomes {
		file := filepath.ToSlash(o.Location.File)
		c := junitCase{Name: o.Name, Class: strings.TrimSuffix(file, filepath.Ext(file)), File: file, Line: o.Location.Line}
		if !o.Passed {
			var detail strings.Builder
			writeFailure(&detail, o, true)
			c.Failure = &junitFailure{failureWords(o, o.Failures[0]), detail.String()}
		}
		report.add(c)
	}
	if len(outcomes) == 0 {
		shortfalls = append(slices.Clone(shortfalls), "no cases were found")
	}
	for _, shortfall := range shortfalls {
		report.add(junitCase{Name: shortfall, Class: report.Name, Failure: &junitFailure{Message: shortfall}})
	}
	text, err := xml.MarshalIndent(report, "", "  ")
	if err == nil {
		_, err = io.WriteString(w, xml.Header+string(text)+"\n")
	}
	return err
}

func (r *junitReport) add(c junitCase) {
	if len(r.Suites) == 0 || r.Suites[len(r.Suites)-1].Name != c.Class {
		r.Suites = append(r.Suites, junitSuite{junitCounts: junitCounts{Name: c.Class}})
	}
	last := &r.Suites[len(r.Suites)-1]
	last.Cases = append(last.Cases, c)
	for _, counts := range []*junitCounts{&r.junitCounts, &last.junitCounts} {
		if counts.Tests++; c.Failure != nil {
			counts.Failures++
		}
	}
}
