package main

import (
	"context"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lintel-rules/lintel/cmd/lintel/internal/text"
	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/check"
)

func checkVerb() verb {
	return verb{
		name: "check", arguments: "[CODE...]", summary: "Find drafting faults in rules and tables",
		details: `It looks for gaps and overlaps between cases, formulas that have no value, look-ups that leave
their table, and more, over all that the inputs may be. A fault comes with an eval command that shows
it. With no CODE, it checks every layer. The exit status is 1 if it finds an error.`,
		example: "lintel check pcf-1980\nlintel check --lib my-library --strict",
		setup: func(flags *pflag.FlagSet) func(*session, []string) error {
			strict := flags.Bool("strict", false, "exit with 1 on a warning too")
			verbose := flags.BoolP("verbose", "v", false, "give every note, with its place and witness")
			return func(s *session, names []string) error { return runCheck(s, names, *strict, *verbose) }
		},
	}
}

func runCheck(s *session, names []string, strict, verbose bool) error {
	report, err := s.check(names)
	if err != nil {
		return err
	}
	if s.format == "json" {
		err = writeJSON(s.out, report)
	} else {
		text.Findings(s.out, report, s.dirs, verbose, s.inherited(names))
	}
	if err == nil && (report.Count("error") > 0 || strict && report.Count("warning") > 0) {
		return errFinding
	}
	return err
}

// inherited names the rules and tables that the named layers leave as their bases have them.
func (s *session) inherited(codes []string) map[string]bool {
	inherited := map[string]bool{}
	note := func(code, name string, history []interp.Change) {
		own := slices.ContainsFunc(history, func(c interp.Change) bool { return isOrRevises(s.lib, c.Layer, code) })
		if earlier, seen := inherited[name]; !seen || earlier {
			inherited[name] = !own
		}
	}
	for _, name := range codes {
		code, _ := s.lib.CodeOn(name, s.on) // it has been checked, so it loads and shows
		contents, _ := code.Show()
		for _, q := range contents.Quantities {
			note(name, q.Name, q.History)
		}
		for _, t := range contents.Tables {
			note(name, "table."+t.Name, t.History)
		}
	}
	return inherited
}

func isOrRevises(lib *interp.Library, layer, code string) bool {
	named := strings.FieldsFunc(code, func(r rune) bool { return r == '+' || r == ' ' })
	return slices.ContainsFunc(lib.Layers(), func(l interp.Layer) bool {
		return l.ID == layer && (slices.Contains(named, l.ID) || slices.Contains(named, l.Revises))
	})
}

// check loads the codes without printing their warnings, which become findings.
func (s *session) check(names []string) (*check.Report, error) {
	lib, err := s.library()
	if err != nil {
		return nil, err
	} else if len(names) == 0 {
		return check.Library(context.Background(), lib, s.on)
	}
	var ds interp.Diagnostics
	codes := make([]*interp.Code, len(names))
	for i, name := range names {
		codes[i], err = lib.CodeOn(name, s.on)
		ds.Add(err)
	}
	if err := ds.Err(); err != nil {
		return nil, err
	}
	return check.Codes(context.Background(), codes...)
}
