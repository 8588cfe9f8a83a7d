package model

import (
	"maps"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/source"
)

// Under loads a code as a base for a layer: without the layer, should it be a revision in that code,
// and without the revisions that stand on it.
func (lib *Library) Under(l *Layer, name, on string) (*Code, error) {
	stack, err := lib.Stack(name, on)
	if err != nil {
		return nil, err
	}
	if stack.below[l] == nil {
		return lib.Code(name, on)
	}
	for part := range strings.SplitSeq(name, "+") {
		if named := lib.layers[strings.TrimSpace(part)]; named == l || lib.buildsOn(named, l) {
			return nil, (&source.File{Name: "code", Text: name}).At(strings.Index(name, part)).
				Errorf("cycle", "%s already has %s in it, and cannot be its base", named.ID, l.ID)
		}
	}
	layers := slices.DeleteFunc(stack.Layers, func(other *Layer) bool { return other == l || stack.Above(other, l) })
	c, ds := lib.assemble(name, on, &Stack{layers, stack.below})
	if err := ds.Err(); err != nil {
		return nil, err
	}
	return c, nil
}

// buildsOn goes by what the layers declare, which Stack has found to have no cycle.
func (lib *Library) buildsOn(upper, lower *Layer) bool {
	return slices.ContainsFunc(upper.BuildsOn, func(id string) bool { return id == lower.ID || lib.buildsOn(lib.layers[id], lower) })
}

// Base names the code that a layer builds on.
func (l *Layer) Base() string { return strings.Join(l.BuildsOn, "+") }

// WithRevisions lists a layer, and then its revisions in force on a date that may be empty.
func (lib *Library) WithRevisions(l *Layer, on string) []*Layer {
	layers := []*Layer{l}
	for i := 0; i < len(layers); i++ {
		for _, id := range lib.IDs() {
			if r := lib.layers[id]; r.Revises == layers[i].ID && (on == "" || r.InForce <= on) && !slices.Contains(layers, r) {
				layers = append(layers, r)
			}
		}
	}
	slices.SortStableFunc(layers[1:], func(a, b *Layer) int { return strings.Compare(a.InForce, b.InForce) })
	return layers
}

// Carrying puts layers that can be read on top of the code, in order, whatever they say they build on.
// It gives a code even if that has errors: what is at fault in it is left out, or reads nothing.
func (c *Code) Carrying(layers []*Layer) (*Code, source.Diagnostics) {
	stack := &Stack{slices.Clone(c.Layers), maps.Clone(c.below)}
	name := c.Name
	for _, l := range layers {
		below := map[*Layer]bool{}
		for _, lower := range stack.Layers {
			below[lower] = true
		}
		stack.Layers, stack.below[l], name = append(stack.Layers, l), below, name+"+"+l.ID
	}
	return c.Library.assemble(name, c.On, stack)
}
