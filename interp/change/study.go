package change

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// The limits of a study.
const (
	// maxVaryValues bounds one quantity's values in a grid.
	maxVaryValues = 100_000
	// maxGridCases bounds places × archetypes × grid. Rows are streamed, and have no limit.
	maxGridCases = 100_000_000
	// maxKeptRows bounds the rows that RunOptions.Rows keeps, over all quantities.
	maxKeptRows = 1_000_000
)

// A Study asks what a change of code does to some quantities. Its cases are every combination of a
// row, an archetype, a point of the grid and a place. Places are left out where the quantities do
// not depend on one, or where something else supplies it.
type Study struct {
	Title, About, Source string
	Old, New             *interp.Code
	// Measures are what to compare. With none, it is every rule that a change reaches.
	Measures []Measure
	// Round and Bands hold for the measures that have none of their own.
	Round *int
	Bands string
	// Given holds for all cases. A name that only one code knows is given to that one.
	Given []interp.Given
	// Vary has a grid's axes. Each value is FROM:TO:STEP, or a list such as "open,rough".
	Vary []interp.Given
	// Places takes the place of all those in the codes' tables.
	Places []string
	// AllPlaces runs over the places even if Given has one, as a case file usually does.
	AllPlaces bool
	// Over opens a sheet of cases, and gives the name that diagnostics should use.
	Over func() (file io.ReadCloser, name string, err error)

	// These are set by ReadStudy.
	archetypes   []archetype
	extended     [2]*model.Code
	sample       []string
	expectations []countExpectation
	placesAt     map[string]source.Pos
}

// A Measure is one thing to compare.
type Measure struct {
	// Of is a quantity, a scope or a citation.
	Of string
	// Name and About take the place of the quantity's own. Of must then be one quantity.
	Name, About string
	// Round is the decimal places at which numbers are compared.
	Round *int
	// Bands has the upper edge of each band, such as "1, 1.5, 2". An edge written "<0.8" is not in its band.
	Bands string
	// archetypes names those that it is compared over. Nil stands for all.
	archetypes []string

	at source.Pos
}

// An archetype is a typical building.
type archetype struct {
	Name  string
	Given []interp.Given
}

// RunOptions choose how much a run gives.
type RunOptions struct {
	// NoAttribution saves one evaluation of each case for each changed provision.
	NoAttribution bool
	// Rows keeps every case in Movement.Rows.
	Rows bool
	// EachRow is given every case of every quantity, in order, from one goroutine. Nothing is kept for it.
	EachRow func(name string, row CaseRow) error
}

// Run compares the codes, on all cores. The result does not depend on how many there are.
func (s *Study) Run(ctx context.Context, o RunOptions) (*Impact, error) {
	impact, err := s.run(ctx, o)
	if err != nil {
		return nil, err
	}
	var sampled *Impact
	if slices.ContainsFunc(s.expectations, func(e countExpectation) bool { return e.OfSample }) {
		sample := *s
		sample.Places = s.sample
		if sampled, err = sample.run(ctx, RunOptions{NoAttribution: true}); err != nil {
			return nil, err
		}
	}
	for _, e := range s.expectations {
		if e.OfSample {
			impact.Checks = append(impact.Checks, e.judge(sampled))
		} else {
			impact.Checks = append(impact.Checks, e.judge(impact))
		}
	}
	return impact, nil
}

func (s *Study) run(ctx context.Context, o RunOptions) (*Impact, error) {
	if s.Old == nil || s.New == nil {
		return nil, errors.New("a study needs two codes")
	}
	p := &studyPlan{Study: s, options: o, codes: s.codes(), impact: &Impact{Title: s.Title, About: s.About, Source: s.Source,
		Old: Compared{s.Old.Name(), s.Old.Date(), s.Old.Fingerprint()}, New: Compared{s.New.Name(), s.New.Date(), s.New.Fingerprint()}}}
	defer p.close()
	if err := p.prepare(); err != nil {
		return nil, err
	}
	if err := p.execute(ctx); err != nil {
		return nil, err
	}
	p.summarise()
	return p.impact, nil
}

// codes are the old and the new, with the study's own rules.
func (s *Study) codes() [2]*model.Code {
	if s.extended[0] != nil {
		return s.extended
	}
	return [2]*model.Code{(*model.CodeHandle)(s.Old).Model(), (*model.CodeHandle)(s.New).Model()}
}
