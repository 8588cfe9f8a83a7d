package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lintel-rules/lintel/cmd/lintel/internal/text"
	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/suite"
)

// measures are the flags of test that judge the suites, and not the rules.
type measures struct {
	cover, mutate bool
	within, min   []string
	propose       string
	// minimums are by the name of a measure. The empty name stands for any other.
	minimums map[string]float64
}

var measureNames = []string{"rules", "cases", "conditions", "rows", "mutants"}

type measured struct {
	Coverage *suite.Coverage `json:"coverage,omitempty"`
	Mutation *suite.Mutation `json:"mutation,omitempty"`
	// Shortfalls word the minimums that are not met.
	Shortfalls []string `json:"shortfalls,omitempty"`
}

func (m *measures) declare(flags *pflag.FlagSet) {
	flags.BoolVar(&m.cover, "cover", false, "count the rules, cases, conditions and table rows that are reached, by Article")
	flags.BoolVar(&m.mutate, "mutate", false, "put small faults into the formulas, and list those that no case notices")
	flags.StringSliceVar(&m.min, "min", nil, "fail below `PERCENT`, or below MEASURE=PERCENT: "+strings.Join(measureNames, ", "))
	flags.StringArrayVar(&m.within, "within", nil, "measure only `NAME`: a layer, a citation, a scope or a rule (repeatable)")
	flags.StringVar(&m.propose, "propose", "", "write to `FILE` cases for what is untested, with blank expectations")
}

func (m *measures) wanted() bool { return m.cover || m.mutate || m.propose != "" }

// check reads the minimums, each of which turns its measure on.
func (m *measures) check() error {
	m.minimums = map[string]float64{}
	for _, written := range m.min {
		name, figure, named := strings.Cut(written, "=")
		if !named {
			name, figure = "", written
		}
		percent, err := strconv.ParseFloat(strings.TrimSuffix(figure, "%"), 64)
		if _, again := m.minimums[name]; err != nil || again || !(0 <= percent && percent <= 100) || named && !slices.Contains(measureNames, name) {
			return usageError(fmt.Sprintf("--min %s is refused: give a percentage such as 97.5, or one each for any of %s, as in rules=100",
				strings.Join(m.min, ","), strings.Join(measureNames, ", ")))
		}
		m.minimums[name] = percent
		m.mutate, m.cover = m.mutate || name == "mutants", m.cover || named && name != "mutants"
	}
	m.cover = m.cover || m.min != nil && !m.mutate
	if m.within != nil && !m.wanted() {
		return usageError("--within narrows --cover, --mutate and --propose; --filter picks cases")
	}
	if _, err := os.Stat(m.propose); err == nil || m.propose == "-" {
		return usageError("--propose takes a new file, so that no case that was filled in is lost")
	}
	return nil
}

// take measures the suites. With everyLayer, a layer that has no suite is under test too.
func (m *measures) take(s *session, lib *interp.Library, outcomes []suite.Outcome, everyLayer bool) (measured, error) {
	var result measured
	within := slices.Clone(m.within)
	if layers := lib.Layers(); everyLayer && !slices.ContainsFunc(layers, func(l interp.Layer) bool { return slices.Contains(within, l.ID) }) {
		for _, l := range layers {
			within = append(within, l.ID)
		}
	}
	survey, err := suite.NewSurvey(lib, outcomes, within...)
	if err != nil {
		return result, err
	}
	scores := map[string]suite.Score{}
	var survivors []suite.Mutant
	if m.cover {
		c := survey.Cover()
		result.Coverage, scores["rules"], scores["cases"], scores["conditions"], scores["rows"] = c, c.Rules, c.Cases, c.Conditions, c.Rows
	}
	if m.mutate {
		result.Mutation = mutate(s, survey)
		scores["mutants"], survivors = result.Mutation.Killed, result.Mutation.Survivors
	}
	for _, name := range measureNames {
		least, named := m.minimums[name]
		if !named {
			least = m.minimums[""]
		}
		if score := scores[name]; score.Percent() < least {
			result.Shortfalls = append(result.Shortfalls, fmt.Sprintf("%s: %s is below the minimum of %g%%", name, text.Percent(score), least))
		}
	}
	if m.propose != "" {
		err = writeProposals(s, m.propose, survey.Propose(survivors))
	}
	return result, err
}

func mutate(s *session, survey *suite.Survey) *suite.Mutation {
	if !isTerminal(s.stderr) {
		return survey.Mutate(nil)
	}
	var share float64
	progress := text.NewProgress(s.stderr, func() float64 { return share })
	progress.Noun = "mutant"
	defer progress.Clear()
	return survey.Mutate(func(done, of int) {
		share = float64(done) / float64(of)
		progress.Show(done)
	})
}

func writeProposals(s *session, path string, proposals []suite.Proposal) error {
	if len(proposals) == 0 {
		fmt.Fprintln(s.stderr, "No case was found to propose, so no file is written.")
		return nil
	}
	err := s.writeOutput(path, func(_ context.Context, w io.Writer) error {
		buffer := bufio.NewWriter(w)
		text.Proposals(buffer, proposals)
		return buffer.Flush()
	})
	if err == nil {
		fmt.Fprintf(s.stderr, "Cases to fill in: %d, in %s\n", len(proposals), path)
	}
	return err
}

func (m *measured) write(w io.Writer) {
	if m.Coverage != nil {
		text.Coverage(w, m.Coverage)
	}
	if m.Mutation != nil {
		text.Mutation(w, m.Mutation)
	}
	for _, shortfall := range m.Shortfalls {
		fmt.Fprintln(w, "FAIL:", shortfall)
	}
}
