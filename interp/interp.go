// Package interp evaluates building-code provisions that are written as data.
//
// [Open] finds the libraries, [Library.Code] stacks a code, and [Code.Eval] or [Code.Explain] answers
// one case. For many cases, [Code.Prepare] compiles a request once, and each goroutine runs it on an
// [Evaluator] of its own. A [Result] is a value or the reason that there is none; it is never a guess.
//
// Every error from this package is [Diagnostics], or wraps a single [Diagnostic].
package interp

import (
	"slices"

	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

type (
	// A Diagnostic says what is wrong with a file or a request. Its fields are Kind (a stable word),
	// Severity ("error", "warning" or "note"), File, Line, Column, Message, Excerpt and Suggestion.
	Diagnostic = source.Diagnostic
	// Diagnostics are all that one load or request found, in a stable order.
	Diagnostics = source.Diagnostics
	// A Location is a File, with a Line and a Column that count from 1.
	Location = source.Location
)

// A Library is a search path of libraries. It is safe to share between goroutines.
type Library model.LibraryHandle

// Open puts the libraries in dirs, in order, in front of the one that ships. A layer's files are
// read when a code first stacks it; open the library again to see later edits.
func Open(dirs ...string) (*Library, error) {
	lib, err := model.Open(dirs)
	if err != nil {
		return nil, err
	}
	return (*Library)(lib.Handle()), nil
}

func (lib *Library) model() *model.Library { return (*model.LibraryHandle)(lib).Model() }

// Code stacks a layer over all that it builds on, with every revision. "a+b" joins two stacks.
func (lib *Library) Code(name string) (*Code, error) { return lib.CodeOn(name, "") }

// CodeOn is Code without the revisions that come into force after a date such as "2025-06-16".
func (lib *Library) CodeOn(name, date string) (*Code, error) {
	code, err := lib.model().Code(name, date)
	if err != nil {
		return nil, err
	}
	return (*Code)(code.Handle()), nil
}

// Layers lists the library's layers by name.
func (lib *Library) Layers() []Layer {
	var layers []Layer
	for _, id := range lib.model().IDs() {
		layers = append(layers, layerOf(lib.model().Layer(id)))
	}
	return layers
}

// A Layer describes an edition, a proposed change, an amendment or a guide.
type Layer struct {
	ID       string   `json:"id"`
	Title    string   `json:"title"`
	Kind     string   `json:"kind"`
	BuildsOn []string `json:"builds_on,omitempty"`
	Revises  string   `json:"revises,omitempty"`
	InForce  string   `json:"in_force,omitempty"`
	Source   string   `json:"source,omitempty"`
	About    string   `json:"about,omitempty"`
	Warning  string   `json:"warning,omitempty"`
	// Library is the folder that it comes from. It is empty for a layer that ships.
	Library string `json:"library,omitempty"`
	// Faults are those of its layer.toml.
	Faults Diagnostics `json:"faults,omitempty"`
}

func layerOf(l *model.Layer) Layer {
	return Layer{l.ID, l.Title, l.Kind, slices.Clone(l.BuildsOn), l.Revises, l.InForce, l.Source, l.About, l.Warning, l.Root.Dir, l.Faults.Sorted()}
}

// A Code is a stack of layers. It is immutable, and safe to share between goroutines.
type Code model.CodeHandle

func (c *Code) model() *model.Code { return (*model.CodeHandle)(c).Model() }

// Name is the name that the code was asked for by.
func (c *Code) Name() string { return c.model().Name }

// Date is the date that the code was asked for on, if any.
func (c *Code) Date() string { return c.model().On }

// Fingerprint is a hash of the stacked rules and tables.
func (c *Code) Fingerprint() string { return c.model().Fingerprint() }

// Warnings are what loading found that does not stop the code from being used.
func (c *Code) Warnings() Diagnostics { return slices.Clone(c.model().Warnings) }

// Layers lists the stack from the bottom up.
func (c *Code) Layers() []Layer {
	var layers []Layer
	for _, l := range c.model().Layers {
		layers = append(layers, layerOf(l))
	}
	return layers
}
