// Package view writes HTML: the pages of the workbench, and the reports of --format html.
//
// A page and a report are one template over one value. They differ in the frame around it, and in
// that a report has no links or forms. Both carry their style sheet and script inline, so a report is a
// single file, and one content security policy, which admits those two by hash, serves both.
//
// Templates are parsed on first use, so that other commands do not pay for them.
package view

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"html/template"
	"io"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/lintel-rules/lintel/cmd/lintel/internal/mathml"
	"github.com/lintel-rules/lintel/cmd/lintel/internal/text"
	"github.com/lintel-rules/lintel/interp"
)

var (
	//go:embed templates
	files embed.FS
	//go:embed style.css
	style string
	//go:embed script.js
	script string

	pages   = sync.OnceValue(func() *template.Template { return parse(true) })
	reports = sync.OnceValue(func() *template.Template { return parse(false) })
)

// Policy is the content security policy that every page and report keeps to.
func Policy() string {
	hash := func(s string) string {
		sum := sha256.Sum256([]byte(s))
		return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
	}
	return "default-src 'none'; style-src " + hash(style) + "; script-src " + hash(script) + "; img-src data:; form-action 'self'; base-uri 'none'"
}

// A View is what a page or report shows.
type View interface {
	heading() heading
}

// A heading has the name of a view's template, its title, and its tab in the workbench.
type heading struct{ template, title, tab string }

type frame struct {
	Title, Tab string
	// Ref is the code that the tabs keep to.
	Ref  Ref
	Body template.HTML
}

// WritePage writes a view as a page of the workbench, whose tabs lead to the code at.
func WritePage(w io.Writer, v View, at Ref) error { return write(w, pages(), v, at) }

// WriteReport writes a view as a file that stands alone.
func WriteReport(w io.Writer, v View) error { return write(w, reports(), v, Ref{}) }

func write(w io.Writer, t *template.Template, v View, at Ref) error {
	var body bytes.Buffer
	h := v.heading()
	if err := t.ExecuteTemplate(&body, h.template, v); err != nil {
		return err
	}
	return t.ExecuteTemplate(w, "frame", frame{h.title, h.tab, at, template.HTML(body.String())})
}

func parse(live bool) *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{
		"live":   func() bool { return live },
		"policy": Policy,
		"style":  func() template.CSS { return template.CSS(style) },
		"script": func() template.JS { return template.JS(script) },
		// link is plain text in a report.
		"link": func(address, label string) template.HTML {
			if label = template.HTMLEscapeString(label); live {
				label = `<a href="` + template.HTMLEscapeString(address) + `">` + label + "</a>"
			}
			return template.HTML(label)
		},
		"symbol": mathml.Symbol, "unit": interp.PrintUnit, "amount": amount, "outcome": outcome,
		"join": func(all []string) string { return strings.Join(all, ", ") }, "count": text.Count, "words": words, "excerpt": excerptOf, "located": located, "cites": cites,
		"marked": marked, "bar": bar, "brief": brief, "percent": percent, "some": some, "remarks": remarks,
		"signs": signs, "shipped": shipped,
	}).ParseFS(files, "templates/*.html"))
}

// cites splits a list of citations.
func cites(list string) []string {
	all := strings.FieldsFunc(list, func(r rune) bool { return r == ',' })
	for i := range all {
		all[i] = strings.TrimSpace(all[i])
	}
	return all
}

func signs(s string) string {
	return strings.ReplaceAll(strings.ReplaceAll(s, "<=", "≤"), ">=", "≥")
}

// words spells a kind or status, such as no_data, with spaces.
func words(kind string) string { return strings.ReplaceAll(kind, "_", " ") }

// amount is a result in brief: its value and unit, its verdict, or its status.
func amount(r interp.Result) string {
	switch {
	case r.Status == interp.StatusNeeds:
		return "needs input"
	case r.Status != interp.StatusValue:
		return words(string(r.Status))
	case r.Value.Type == interp.Number:
		return minus(text.Amount(r))
	}
	return text.Amount(r)
}

// outcome is a result with its reason in full.
func outcome(r interp.Result) string {
	if r.Status == interp.StatusValue {
		return amount(r)
	}
	return text.Outcome(r)
}

func minus(number string) string {
	if rest, negative := strings.CutPrefix(number, "-"); negative {
		return "−" + rest
	}
	return number
}

func brief(x float64) string { return minus(interp.Value{Type: interp.Number, Number: x}.Brief()) }

// withUnit labels an axis or a column.
func withUnit(label, unit string) string {
	if unit == "" {
		return label
	}
	return label + " (" + interp.PrintUnit(unit) + ")"
}

// A Stamp says which code a view rests on.
type Stamp struct {
	Ref
	// Role is empty if the view has one code.
	Role, Fingerprint string
	Layers            []interp.Layer
	Warnings          interp.Diagnostics
}

func stampOf(role string, code *interp.Code) Stamp {
	return Stamp{RefOf(code), role, code.Fingerprint(), code.Layers(), code.Warnings()}
}

// shipped reports that a view rests on Lintel's own encoding, which a report's reader may not know to be unofficial.
func shipped(stamps []Stamp) bool {
	return slices.ContainsFunc(stamps, func(s Stamp) bool {
		return slices.ContainsFunc(s.Layers, func(l interp.Layer) bool { return l.Library == "" })
	})
}

// Title is that of the layers that the code's name has.
func (s Stamp) Title() string {
	var titles []string
	for id := range strings.SplitSeq(s.Code, "+") {
		for _, l := range s.Layers {
			if l.ID == strings.TrimSpace(id) {
				titles = append(titles, l.Title)
			}
		}
	}
	return strings.Join(titles, "; with ")
}

// An excerpt is the line at fault, split at the word that a diagnostic points to.
type excerpt struct{ Before, At, After string }

func excerptOf(d interp.Diagnostic) *excerpt {
	const reach = 100
	if strings.TrimSpace(d.Excerpt) == "" {
		return nil
	}
	line := []rune(d.Excerpt + " ")
	start := min(max(d.Column-1, 0), len(line)-1)
	end, limit := start+1, min(start+reach, len(line))
	for end < limit && (unicode.IsLetter(line[end]) || unicode.IsDigit(line[end]) || line[end] == '_' || line[end] == '.') {
		end++
	}
	return &excerpt{string(line[max(start-reach, 0):start]), string(line[start:end]), string(line[end:limit])}
}

// located is false of a diagnostic about what was typed, whose place is only a stand-in for a file.
func located(d interp.Diagnostic) bool {
	return !slices.Contains([]string{"", "given", "name", "code", "date"}, d.File)
}

// A Fault is a page that could not be made.
type Fault struct {
	Title       string
	Diagnostics interp.Diagnostics
}

func (f Fault) heading() heading { return heading{"fault", f.Title, ""} }

// Home lists the layers.
type Home struct{ Layers []interp.Layer }

func (Home) heading() heading { return heading{"home", "Codes", "codes"} }

// Picker offers the layers.
func (h Home) Picker(parameter string) Picker { return NewPicker(parameter, "", h.Layers) }

// Ref names a layer's code.
func (Home) Ref(id string) Ref { return Ref{Code: id} }

// A Picker is a list of codes to choose from.
type Picker struct {
	Parameter, Chosen string
	Codes             []string
}

// NewPicker offers each layer, and the chosen code if it joins several.
func NewPicker(parameter, chosen string, layers []interp.Layer) Picker {
	p := Picker{Parameter: parameter, Chosen: chosen}
	for _, l := range layers {
		p.Codes = append(p.Codes, l.ID)
	}
	if chosen != "" {
		p.Codes = appendNew(p.Codes, chosen)
	}
	return p
}
