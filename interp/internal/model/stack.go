package model

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/source"
)

// MaxLayers bounds the layers of one code.
const MaxLayers = 200

// A Stack is the layers of a code.
type Stack struct {
	// Layers has each layer after all that it stands above, and otherwise in the order of their names.
	Layers []*Layer
	below  map[*Layer]map[*Layer]bool
}

// Above reports whether one layer builds on another, however indirectly.
func (s *Stack) Above(upper, lower *Layer) bool { return s.below[upper][lower] }

func (s *Stack) related(a, b *Layer) bool { return a == b || s.Above(a, b) || s.Above(b, a) }

// Stack finds the layers that a code's name stands for, on a date that may be empty.
func (lib *Library) Stack(name, on string) (*Stack, error) {
	if on != "" && !source.IsDay(on) {
		return nil, (&source.File{Name: "date", Text: on}).At(0).Errorf("bad_value", "%q is not a date such as 2025-06-16", source.Shorten(on))
	}
	s := stacker{lib: lib, on: on, below: map[*Layer]map[*Layer]bool{}}
	text, offset := &source.File{Name: "code", Text: name}, 0
	for part := range strings.SplitSeq(name, "+") {
		if l := s.find(strings.TrimSpace(part), text.At(offset)); l != nil {
			s.include(l, nil)
		}
		offset += len(part) + 1
	}
	for count := 0; count != len(s.below); { // a revision may bring in more layers, which have their own
		count = len(s.below)
		for _, id := range lib.IDs() {
			if l := lib.layers[id]; s.below[lib.layers[l.Revises]] != nil && s.inForce(l) {
				s.include(l, nil)
			}
		}
	}
	if len(s.below) > MaxLayers {
		s.faults.Add(text.At(0).Errorf("limit", "the code has more layers than the limit of %d", MaxLayers))
	}
	if err := s.faults.Err(); err != nil {
		return nil, err
	}
	return s.order(), nil
}

type stacker struct {
	lib    *Library
	on     string
	below  map[*Layer]map[*Layer]bool
	faults source.Diagnostics
}

func (s *stacker) find(id string, at source.Pos) *Layer {
	l := s.lib.layers[id]
	if l == nil {
		ids := s.lib.IDs()
		s.faults.Add(at.Errorf("unknown_layer", "there is no layer %q", source.Shorten(id)).
			Hint("the layers are %s; --lib DIR adds more", source.Join(ids, "and")).Suggest(id, ids))
	}
	return l
}

func (s *stacker) inForce(l *Layer) bool { return l.Revises == "" || s.on == "" || l.InForce <= s.on }

func (s *stacker) include(l *Layer, path []string) {
	if s.below[l] != nil {
		return
	}
	below := map[*Layer]bool{}
	s.below[l], s.faults, path = below, append(s.faults, l.Faults...), append(path, l.ID)
	for _, written := range l.bases {
		if !s.inForce(l) && written.Text != l.Revises {
			continue // what a revision brings in comes into force with it
		}
		if i := slices.Index(path, written.Text); i >= 0 {
			s.faults.Add(written.Pos.Errorf("cycle", "these layers build on one another: %s → %s", strings.Join(path[i:], " → "), written.Text))
		} else if base := s.find(written.Text, written.Pos); base != nil {
			s.include(base, path)
			below[base] = true
			maps.Copy(below, s.below[base])
		}
	}
}

func (s *stacker) order() *Stack {
	upwards := func(a, b *Layer) int {
		return cmp.Or(cmp.Compare(len(s.below[a]), len(s.below[b])), cmp.Compare(a.ID, b.ID))
	}
	layers := slices.SortedFunc(maps.Keys(s.below), func(a, b *Layer) int { return cmp.Or(cmp.Compare(a.InForce, b.InForce), upwards(a, b)) })
	for _, revision := range layers {
		revised := s.lib.layers[revision.Revises]
		for _, l := range layers {
			isSibling := s.original(l) == s.original(revision)
			if revised != nil && l != revision && s.below[l][revised] && !s.below[revision][l] && (!isSibling || l.InForce > revision.InForce) {
				s.raise(l, revision)
			}
		}
	}
	layers = slices.DeleteFunc(layers, func(l *Layer) bool { return !s.inForce(l) })
	slices.SortFunc(layers, upwards)
	return &Stack{layers, s.below}
}

// original is the layer that a revision, or a revision of that, amends.
func (s *stacker) original(l *Layer) *Layer {
	for l.Revises != "" {
		l = s.lib.layers[l.Revises]
	}
	return l
}

// raise puts a layer, and all that stand on it, above another.
func (s *stacker) raise(upper, lower *Layer) {
	for l, below := range s.below {
		if l == upper || below[upper] {
			below[lower] = true
			maps.Copy(below, s.below[lower])
		}
	}
}
