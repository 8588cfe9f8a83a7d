// Package suite runs conformance suites, which are worked examples kept as TOML files, and measures them.
//
// Load reads each case against its code, so that a misspelt name or a value that could never be
// expected is an error in the file, and not a case that fails.
//
// A Survey traces the cases that pass, once. It knows a formula by where it is written, so one that
// several codes stack counts once, and a case of any of them covers it. The traces give the coverage,
// and say which cases can kill a mutant: only those are run on it, in a code derived in memory.
package suite

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/study"
)

var (
	fileSchema = source.Schema{
		"code": source.IsText, "source": source.IsText, "about": source.IsText, "on": source.IsDate, "tolerance": source.IsNumber,
		"given": source.IsTable, "cases": source.IsTable,
	}
	caseSchema = source.Schema{
		"code": source.IsText, "source": source.IsText, "about": source.IsText, "on": source.IsDate, "tolerance": source.IsNumber,
		"given": source.IsTable, "expect": source.IsTable,
	}
)

// A Case is one worked example.
type Case struct {
	Name     string          `json:"name"`
	Code     string          `json:"code"`
	On       string          `json:"on,omitempty"`
	About    string          `json:"about,omitempty"`
	Source   string          `json:"source"`
	Location interp.Location `json:"location"`

	code         *interp.Code
	given        []model.Given
	expectations []expectation
	// expect and tolerance are kept for reading the case against another code.
	expect, tolerance *source.Node
	shipped           bool
}

// Load reads the suites at some paths. A path is a file, a folder, or a layer's name. With no paths
// it reads the suites of the libraries, each layer's from the first library that has any for it.
// Finding no case is no error here, but is one to whoever runs them.
func Load(lib *interp.Library, paths ...string) ([]Case, error) {
	var cases []Case
	var ds source.Diagnostics
	for _, file := range findFiles((*model.LibraryHandle)(lib).Model(), paths, &ds) {
		root, err := source.ParseTOML(file.File)
		if ds.Add(err); err == nil && !study.Is(root) {
			cases = append(cases, readSuite(lib, root, file.shipped, &ds)...)
		}
	}
	return cases, ds.Err()
}

// Warnings are those of the cases' codes. A suite that ships does not repeat its layer's own warning.
func Warnings(cases []Case) interp.Diagnostics {
	var ds source.Diagnostics
	for i := range cases {
		for _, d := range cases[i].model().Warnings {
			if (!cases[i].shipped || d.Kind != "layer_warning") && !slices.Contains(ds, d) {
				ds = append(ds, d)
			}
		}
	}
	return ds.Sorted()
}

// Matches reports whether a text is part of the case's name, of its file's, or of a name that it
// expects. The file's folders count only if the text has a slash; letter case and accents never do.
func (c *Case) Matches(text string) bool {
	text = source.Fold(filepath.ToSlash(text))
	file := filepath.Base(c.Location.File)
	if strings.Contains(text, "/") {
		file = filepath.ToSlash(c.Location.File)
	}
	return slices.ContainsFunc(append(c.names(), c.Name, file), func(s string) bool {
		return strings.Contains(source.Fold(s), text)
	})
}

func readSuite(lib *interp.Library, root *source.Node, shipped bool, ds *source.Diagnostics) []Case {
	file := fileSchema.Check(root, ds)
	if len(root.Get("cases").Entries()) == 0 {
		ds.Add(root.Pos.Errorf("missing_key", "this suite has no cases").Hint("start one with [cases.NAME]"))
	}
	checkTolerance(file.Get("tolerance"), ds)
	shared := model.Givens(file.Get("given"), ds)
	var cases []Case
	for _, entry := range file.Get("cases").Entries() {
		n := caseSchema.Check(entry, ds)
		checkTolerance(n.Get("tolerance"), ds)
		setting := func(key string) *source.Node { return cmp.Or(n.Get(key), file.Get(key)) }
		c := Case{Name: n.Key, Code: setting("code").Value(), On: setting("on").Value(), About: n.Get("about").Value(),
			Source: setting("source").Value(), Location: n.KeyPos.Location(), expect: n.Get("expect"), tolerance: setting("tolerance"), shipped: shipped}
		if c.Source == "" {
			ds.Add(n.KeyPos.Errorf("missing_key", "source is missing").Hint("say where the figures come from, in the case or at the top of the file"))
		}
		if c.Code == "" {
			ds.Add(n.KeyPos.Errorf("missing_key", "code is missing").Hint("name it in the case or at the top of the file"))
			continue
		}
		var err error
		if c.code, err = lib.CodeOn(c.Code, c.On); err != nil {
			*ds = append(*ds, relocated(err, setting("code").Pos)...)
			continue
		}
		c.given = append(slices.Clone(shared), model.Givens(n.Get("given"), ds)...)
		_, err = c.model().Bind(c.given)
		ds.Add(err)
		c.readExpectations("", c.expect, ds)
		cases = append(cases, c)
	}
	return cases
}

func (c *Case) model() *model.Code { return modelOf(c.code) }

func modelOf(code *interp.Code) *model.Code { return (*model.CodeHandle)(code).Model() }

func (c *Case) names() []string {
	names := make([]string, len(c.expectations))
	for i, e := range c.expectations {
		names[i] = e.target.String()
	}
	return names
}

// relocated moves the faults of a name, which has no file of its own, to where the suite has it.
func relocated(err error, at source.Pos) source.Diagnostics {
	var ds source.Diagnostics
	ds.Add(err)
	for i, d := range ds {
		if d.File == "code" || d.File == "name" {
			ds[i] = at.Errorf(d.Kind, "%s", d.Message)
			ds[i].Suggestion = d.Suggestion
		}
	}
	return ds
}
