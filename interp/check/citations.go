package check

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

func (e *examination) unusedInputs() {
	read := map[string]bool{}
	for _, q := range e.code.Quantities() {
		names, _ := q.Reads()
		for _, name := range names {
			read[name] = true
		}
	}
	for _, q := range e.code.Quantities() {
		if q.Input && !read[q.Name] {
			e.add(Finding{Kind: kindUnused, Name: q.Name, Location: q.At().Location(), Message: "no rule reads this input, so giving it changes nothing"}, "")
		}
	}
}

// citation matches 9.4.2., 9.4.2.2.(4)(a)(ii), Table 9.23.13.7.-C, Note A-9.23.13.7.(3) and Table C-2.
var citation = func() *regexp.Regexp {
	const (
		numbered = `(\d+[A-Z]?\.){1,4}`
		sentence = `(\(\d+(\.\d+)?\)(\([a-z]{1,2}(\.\d+)?\)(\([ivx]+\)(\([A-Z]\))?)?)?)?`
	)
	return regexp.MustCompile(`^(((Section|Subsection|Article|Sentence|Clause|Subclause) )?` + numbered + sentence +
		`|(Table|Figure|Note) (A-)?(Table )?` + numbered + sentence + `(-[A-Z]{1,2})?|(Table|Figure) [A-Z]+-\d+[A-Z]?|Part \d+|Appendix [A-Z])$`)
}()

func (e *examination) citations() {
	for _, q := range e.code.Quantities() {
		for address, setting := range q.Settings {
			if model.KeyOf(address) == "cite" {
				e.cites(q.Name, setting.Text, setting.Pos)
			}
		}
	}
	for _, t := range e.allTables() {
		written := t.Base.Node.Get("cite")
		for _, patch := range t.Patches {
			if n := patch.Node.Get("cite"); n != nil {
				written = n
			}
		}
		e.cites(tablePrefix+t.Name, written.Text, written.Pos)
	}
	for _, layer := range e.code.Layers {
		for _, article := range layer.Content().Articles {
			for _, omitted := range article.Omitted {
				e.cites("", omitted.Key, omitted.KeyPos)
			}
		}
	}
}

func (e *examination) cites(name, list string, at source.Pos) {
	for cite := range strings.SplitSeq(list, ",") {
		if cite = strings.TrimSpace(cite); citation.MatchString(cite) {
			continue
		}
		f := Finding{Kind: kindCitation, Name: name, Location: at.Location(), Message: fmt.Sprintf("%q is not a citation", source.Shorten(cite)),
			Suggestion: "write it as 9.4.2.2., 9.4.2.2.(4)(a), Table 4.1.6.2.-A or Note A-9.23.13.7.(3)"}
		for _, mended := range []string{cite + ".", strings.Replace(cite, "(", ".(", 1), strings.Replace(cite, "-", ".-", 1), cite + ")"} {
			if citation.MatchString(mended) {
				f.Suggestion = "did you mean " + mended + "?"
			}
		}
		e.add(f, cite)
	}
}
