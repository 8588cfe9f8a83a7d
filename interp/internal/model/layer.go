package model

import (
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/table"
)

// Format is the version of the rule format that this program reads and writes.
const Format = 1

// The files of a layer's folder that are not rule files.
const (
	LayerFile = "layer.toml"
	PinsFile  = "pins.toml"
)

// LayerSchema has the keys of layer.toml.
var LayerSchema = source.Schema{
	"format": source.IsNumber, "title": source.IsText, "kind": source.IsText, "builds_on": source.IsTexts,
	"source": source.IsText, "about": source.IsText, "warning": source.IsText, "in_force": source.IsDate, "revises": source.IsText,
}

// LayerKinds are the values of a layer's kind.
var LayerKinds = []string{"edition", "proposal", "amendment", "guide"}

// A Layer is one folder of rule files, with its tables.
type Layer struct {
	ID, Title, Kind, Source, About, Warning, InForce, Revises string
	// BuildsOn includes the layer that it revises.
	BuildsOn []string
	Root     Root
	// Node is layer.toml, and Faults are those found in it.
	Node   *source.Node
	Faults source.Diagnostics
	// Content reads the other files, once.
	Content func() *Content

	bases []*source.Node // where each of BuildsOn is written
}

// Content is what a layer's files say.
type Content struct {
	// Entries are in the order of their files' Articles, and then as written.
	Entries  []*Entry
	Lists    []*List
	Articles []Article
	Tables   []*table.Source
	Faults   source.Diagnostics
	// Pins is nil if the layer has none.
	Pins *Pins
	// Shipped is true when every rule file and table description is in the binary.
	Shipped bool
}

var revisesLine = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?m)^\s*revises\s*=\s*\W?([\w.-]+)`) })

func readLayer(lib *Library, root Root, id string) *Layer {
	l := &Layer{ID: id, Root: root}
	l.Content = sync.OnceValue(func() *Content { return l.read(lib) })
	file, err := root.Read(RulesFolder, path.Join(id, LayerFile))
	if err != nil {
		l.Faults.Add(err)
		return l
	}
	node, err := source.ParseTOML(file)
	if l.Faults.Add(err); err == nil {
		l.describe(node)
	}
	// A broken revision must stop the code that it revises, not drop out of it unseen.
	if l.Faults != nil && l.Revises == "" {
		if found := revisesLine().FindStringSubmatch(file.Text); found != nil {
			l.Revises = found[1]
		}
	}
	if l.Revises != "" && l.Faults == nil && !slices.ContainsFunc(lib.Roots, func(r Root) bool { return slices.Contains(r.subfolders(RulesFolder), l.Revises) }) {
		lib.Warnings.Add(l.Node.Get("revises").Pos.Errorf("unknown_layer", "there is no layer %s, so this revision applies to nothing", l.Revises).AsWarning())
	}
	return l
}

func (l *Layer) describe(node *source.Node) {
	if format := node.Get("format"); format != nil && format.Kind == source.Number && format.Number != Format {
		l.Faults.Add(format.Pos.Errorf("bad_format", "this layer is in format %s, and this Lintel reads format %d", format.Text, Format).Hint("use a newer Lintel"))
		return
	}
	source.Require(node, &l.Faults, "format", "title", "kind")
	n := LayerSchema.Check(node, &l.Faults)
	l.Node, l.Title, l.Kind, l.Source, l.About = n, n.Get("title").Value(), n.Get("kind").Value(), n.Get("source").Value(), n.Get("about").Value()
	l.Warning, l.InForce, l.Revises = n.Get("warning").Value(), n.Get("in_force").Value(), n.Get("revises").Value()
	if kind := n.Get("kind"); kind != nil && !slices.Contains(LayerKinds, l.Kind) {
		l.Faults.Add(kind.Pos.Errorf("bad_value", "a layer's kind is %s", source.Join(LayerKinds, "or")).Suggest(l.Kind, LayerKinds))
	}
	if l.Kind == "guide" && l.Warning == "" {
		l.Warning = "this layer is a third party's guide, not the Code"
	}
	l.bases = slices.Clone(n.Get("builds_on").Entries())
	if revises := n.Get("revises"); revises != nil {
		source.Require(node, &l.Faults, "in_force")
		if !slices.Contains(n.Get("builds_on").Texts(), l.Revises) {
			l.bases = append(l.bases, revises)
		}
	}
	for _, base := range l.bases {
		l.BuildsOn = append(l.BuildsOn, base.Text)
	}
}

func (l *Layer) read(lib *Library) *Content {
	c := &Content{Shipped: l.Root.Dir == ""}
	names := l.Root.Files(RulesFolder, l.ID, &c.Faults)
	slices.SortFunc(names, func(a, b string) int { return CompareNumbering(stem(a), stem(b)) })
	for _, name := range names {
		switch base := path.Base(name); {
		case name == path.Join(l.ID, LayerFile):
		case name == path.Join(l.ID, PinsFile):
			c.Pins = readPins(l, name, &c.Faults)
		case hasExtension(name, ".toml"):
			if node, err := l.Root.ReadTOML(RulesFolder, name); err != nil {
				c.Faults.Add(err)
			} else {
				c.addFile(l, stem(base), node)
			}
		case hasExtension(stem(name), ".toml"), hasExtension(name, ".tml"), isGrid(name):
			c.Faults.Add(source.Location{File: l.Root.Path(RulesFolder, name)}.Errorf("unused_file", "this file is not read").
				Hint("a rule file's name ends in .toml, and tables go in tables/%s/", l.ID).AsWarning())
		}
	}
	c.refuseRepeats()
	c.readTables(lib, l)
	return c
}

func stem(name string) string { return strings.TrimSuffix(name, path.Ext(name)) }

func hasExtension(name, extension string) bool { return strings.EqualFold(path.Ext(name), extension) }
