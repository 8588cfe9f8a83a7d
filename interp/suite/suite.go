// Package suite runs conformance suites: worked examples, kept as TOML files.
//
// Load reads each case against its code, so that a misspelt name or a value that could never be
// expected is an error in the file, and not a case that fails.
package suite

import (
	"cmp"
	"slices"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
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
	given        []interp.Given
	expectations []expectation
}

// Load reads the suites at some paths. A path is a file, a folder, or a layer's name. With no paths
// it reads the suites of the libraries, each layer's from the first library that has any for it.
// Finding no case is no error here, but is one to whoever runs them.
func Load(lib *interp.Library, paths ...string) ([]Case, error) {
	var cases []Case
	var ds source.Diagnostics
	for _, file := range findFiles((*model.LibraryHandle)(lib).Model(), paths, &ds) {
		root, err := source.ParseTOML(file)
		if ds.Add(err); err == nil {
			cases = append(cases, readSuite(lib, root, &ds)...)
		}
	}
	return cases, ds.Err()
}

func readSuite(lib *interp.Library, root *source.Node, ds *source.Diagnostics) []Case {
	file := fileSchema.Check(root, ds)
	if len(root.Get("cases").Entries()) == 0 {
		ds.Add(root.Pos.Errorf("missing_key", "this suite has no cases").Hint("start one with [cases.NAME]"))
	}
	shared := model.Givens(file.Get("given"), ds)
	var cases []Case
	for _, entry := range file.Get("cases").Entries() {
		n := caseSchema.Check(entry, ds)
		setting := func(key string) *source.Node { return cmp.Or(n.Get(key), file.Get(key)) }
		c := Case{Name: n.Key, Code: setting("code").Value(), On: setting("on").Value(), About: n.Get("about").Value(),
			Source: setting("source").Value(), Location: n.KeyPos.Location()}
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
		given := append(slices.Clone(shared), model.Givens(n.Get("given"), ds)...)
		_, err = c.model().Bind(given)
		ds.Add(err)
		for _, g := range given {
			c.given = append(c.given, interp.Given(g))
		}
		c.readExpectations("", n.Get("expect"), setting("tolerance"), ds)
		cases = append(cases, c)
	}
	return cases
}

func (c *Case) model() *model.Code { return (*model.CodeHandle)(c.code).Model() }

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
