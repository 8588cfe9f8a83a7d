package main

import (
	"context"
	"io"
	"os"
	"slices"
	"strings"
	"unicode"

	"github.com/spf13/pflag"

	"github.com/lintel-rules/lintel/cmd/lintel/internal/text"
	"github.com/lintel-rules/lintel/cmd/lintel/internal/view"
	"github.com/lintel-rules/lintel/interp/change"
	"github.com/lintel-rules/lintel/interp/sheet"
)

func impactVerb() verb {
	return verb{
		name: "impact", arguments: "OLD NEW [NAME...] [name=value...] | STUDY", summary: "Count what a change of code does, place by place",
		details: `It runs both codes over every place, the rows of --over and the grid of --vary. With no NAME it
reports every quantity that moves. A STUDY is a study file, or a layer that has one.
The exit status is 1 if a study's expectation fails, or no case answers a quantity that you named.`,
		example: `lintel impact nbc-2020 pcf-2048 part9.snow.S roof.width=8 --bands 1,1.5,2,2.5,3
lintel impact nbc-2020 pcf-1980 snow.S -i examples/part4-building.toml --vary roof.slope=0:60:15
lintel impact pcf-2048 --lib my-tables`,
		formats: []string{"csv", "markdown", "html"},
		setup: func(flags *pflag.FlagSet) func(*session, []string) error {
			var o impactOptions
			flags.StringArrayVarP(&o.files, "input", "i", nil, "read values from a TOML or JSON case `FILE` (repeatable)")
			flags.StringVar(&o.over, "over", "", "run over the rows of a CSV, TSV, xlsx or JSON Lines `FILE` (- is standard input)")
			flags.StringArrayVar(&o.vary, "vary", nil, "add an axis to the grid, as `name=FROM:TO:STEP` or name=a,b,c (repeatable)")
			flags.BoolVar(&o.allPlaces, "all-places", false, "run over every place, although a case file gives one")
			flags.IntVar(&o.round, "round", 0, "compare numbers at `N` decimal places")
			flags.StringArrayVar(&o.bands, "bands", nil, "count moves between bands, by their upper edges: `[NAME=]1,1.5,<2` (repeatable)")
			flags.StringVar(&o.oldOn, "old-on", "", "take OLD as it stood on `DATE`, to see what its later revisions do")
			flags.BoolVar(&o.full, "full", false, "show every detail of every quantity; in JSON, a row for each case")
			flags.BoolVar(&o.noAttribution, "no-attribution", false, "do not apply each changed provision alone, which is quicker")
			return o.run
		},
	}
}

type impactOptions struct {
	files, vary, bands  []string
	over, oldOn         string
	round               int
	full, noAttribution bool
	allPlaces           bool
}

func (o *impactOptions) run(s *session, args []string) error {
	study, err := o.study(s, args)
	if err != nil {
		return err
	}
	options := change.RunOptions{NoAttribution: o.noAttribution || s.format == "csv", Rows: o.full && s.format == "json"}
	var rows *text.ImpactRows
	var kept view.Cases
	switch s.format {
	case "csv":
		rows = text.NewImpactRows(s.out, len(study.Measures) == 0)
		options.EachRow = rows.Write
	case "html":
		options.EachRow = kept.Keep
	}
	impact, err := study.Run(context.Background(), options)
	if err != nil {
		return err
	}
	s.warn(impact.Warnings)
	switch s.format {
	case "csv":
		err = rows.Close()
	case "html":
		err = view.WriteReport(s.out, view.NewImpact(study, impact, &kept))
	case "json":
		err = writeJSON(s.out, impact)
	default:
		text.Impact(s.out, impact, text.ImpactStyle{Markdown: s.format == "markdown", Full: o.full})
	}
	unanswered := func(m *change.Movement) bool {
		return m.Undetermined == m.Cases && slices.ContainsFunc(study.Measures, func(named change.Measure) bool {
			return strings.EqualFold(named.Of, m.Name) || named.Name == m.Name
		})
	}
	nothingAnswered := len(impact.Quantities) > 0 && !slices.ContainsFunc(impact.Quantities, func(m *change.Movement) bool { return m.Undetermined < m.Cases })
	if err == nil && (nothingAnswered || slices.ContainsFunc(impact.Quantities, unanswered) || slices.ContainsFunc(impact.Checks, func(c change.Check) bool { return c.Failed })) {
		return errFinding
	}
	return err
}

func (o *impactOptions) study(s *session, args []string) (*change.Study, error) {
	switch {
	case len(args) == 0 || strings.Contains(args[0], "="):
		return nil, usageError("OLD and NEW are missing; lintel show lists the codes")
	case len(args) == 1 || strings.Contains(args[1], "=") || strings.HasSuffix(strings.ToLower(args[0]), ".toml"):
		return savedStudy(s, args)
	case s.flags.Changed("over") && o.over == "":
		return nil, usageError("--over needs a file")
	case o.over == "-" && slices.Contains(o.files, "-"):
		return nil, usageError("only one of --over and --input can be standard input")
	}
	study := &change.Study{AllPlaces: o.allPlaces}
	var err error
	if study.New, err = s.code(args[1]); err != nil {
		return nil, err
	}
	if o.oldOn != "" {
		s.on = o.oldOn
	}
	if study.Old, err = s.code(args[0]); err != nil {
		return nil, err
	}
	c, err := s.readCase(o.files, args[2:])
	if err != nil {
		return nil, err
	}
	grid, err := sheet.ParseArguments(o.vary)
	if err != nil {
		return nil, err
	} else if len(grid.Names) > 0 {
		return nil, usageError("--vary takes name=FROM:TO:STEP, or name=a,b,c")
	}
	study.Given, study.Vary = c.Given, grid.Given
	for _, name := range c.Names {
		study.Measures = append(study.Measures, change.Measure{Of: name})
	}
	if s.flags.Changed("round") {
		study.Round = &o.round
	}
	if o.over != "" {
		study.Over = func() (io.ReadCloser, string, error) { return s.open(o.over) }
	}
	return study, o.addBands(study)
}

func (o *impactOptions) addBands(study *change.Study) error {
	for _, bands := range o.bands {
		name, edges, named := strings.Cut(bands, "=")
		if named = named && strings.IndexFunc(name, unicode.IsLetter) == 0; !named {
			edges = bands
		}
		i := slices.IndexFunc(study.Measures, func(m change.Measure) bool { return m.Of == name })
		switch {
		case edges == "":
			return usageError("--bands needs edges, such as 1,1.5,2")
		case named && i < 0:
			return usageError("--bands is for " + name + ", which is not among the NAMEs")
		case named && study.Measures[i].Bands == "":
			study.Measures[i].Bands = edges
		case !named && study.Bands == "":
			study.Bands = edges
		default:
			return usageError("--bands is given twice for the same quantities: write --bands NAME=EDGES for each")
		}
	}
	return nil
}

// savedStudy reads a study file, or the study of a layer.
func savedStudy(s *session, args []string) (*change.Study, error) {
	lib, err := s.library()
	if err != nil {
		return nil, err
	}
	var studies []*change.Study
	if info, statErr := os.Stat(args[0]); statErr == nil && !info.IsDir() || strings.HasSuffix(strings.ToLower(args[0]), ".toml") {
		f, name, err := s.open(args[0])
		if err != nil {
			return nil, err
		}
		defer f.Close()
		study, err := change.ReadStudy(lib, name, f)
		if studies = append(studies, study); err != nil {
			return nil, err
		}
	} else if studies, err = change.LayerStudies(lib, args[0]); err != nil {
		return nil, err
	}
	switch {
	case len(studies) == 0:
		return nil, usageError("NEW is missing, and " + args[0] + " is neither a study file nor a layer that has one")
	case len(studies) > 1:
		return nil, usageError(args[0] + " has several studies: name the file of one")
	case len(args) > 1 || slices.ContainsFunc([]string{"input", "over", "vary", "round", "bands", "all-places", "on", "old-on"}, s.flags.Changed):
		return nil, usageError("a study states its own codes, cases and quantities: edit a copy of it, or name OLD and NEW")
	}
	s.warn(slices.Concat(studies[0].Old.Warnings(), studies[0].New.Warnings()))
	return studies[0], nil
}
