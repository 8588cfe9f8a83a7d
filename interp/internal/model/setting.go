package model

import (
	"maps"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// A Setting is the value of one key of a quantity, with the entry that wrote it.
type Setting struct {
	*source.Node
	Entry *Entry
}

// Settings are a quantity's keys by address: "unit", "with", "acknowledge.gap", "cases.low.when".
type Settings map[string]Setting

// A Draft is a quantity as some layers leave it, before it is judged. It is not changed once made.
type Draft struct {
	Settings Settings
	// Cases are named in the order that they were written.
	Cases []string
	// History is the entries that made it. The first defined it.
	History  []*Entry
	Repealed bool
}

func caseAddress(name string) string { return "cases." + name + "." }

// KeyOf is the key that an address ends in. Every acknowledgement has the key "acknowledge".
func KeyOf(address string) string {
	if strings.HasPrefix(address, "acknowledge.") {
		return "acknowledge"
	}
	return address[strings.LastIndexByte(address, '.')+1:]
}

// IsDescription reports whether a setting only describes, so that changing it moves no result.
func IsDescription(address string) bool {
	switch KeyOf(address) {
	case "about", "cite", "symbol", "reading", "objectives", "acknowledge":
		return true
	}
	return false
}

// IsFormula reports whether a setting is one formula.
func IsFormula(address string) bool {
	key := KeyOf(address)
	return key == "value" || key == "when" || key == "applies"
}

// Meaning is equal for two spellings of the setting at an address. It is empty if there is none.
func (s Settings) Meaning(address string) string { return s.spell(address, expr.Canonical) }

func (s Settings) spell(address string, formula func(text, scope string) string) string {
	setting, ok := s[address]
	switch {
	case !ok, setting.Kind == source.Bool && !setting.IsTrue() && !IsFormula(address) && address != "default":
		return ""
	case IsFormula(address):
		return formula(setting.Text, setting.Entry.Scope)
	case KeyOf(address) == "with":
		var parts []string
		for _, leaf := range Leaves(setting.Node) {
			parts = append(parts, expr.Absolute(setting.Entry.Scope, leaf.Name)+"="+formula(leaf.Text, setting.Entry.Scope))
		}
		slices.Sort(parts)
		return strings.Join(parts, "\x00")
	case setting.Kind == source.Array:
		return strings.Join(slices.Sorted(slices.Values(setting.Texts())), "\x00")
	}
	return setting.Spelling()
}

// Differences lists, in order, the addresses at which two sets of settings differ in meaning.
func Differences(a, b Settings) []string {
	addresses := slices.AppendSeq(slices.Collect(maps.Keys(a)), maps.Keys(b))
	slices.Sort(addresses)
	return slices.DeleteFunc(slices.Compact(addresses), func(address string) bool { return !differ(a, b, address) })
}

func differ(a, b Settings, address string) bool {
	return a[address] != b[address] && a.Meaning(address) != b.Meaning(address)
}

// A Leaf is a value below a table, with the dotted name that leads to it.
type Leaf struct {
	Name string
	*source.Node
}

// Leaves flattens a table, so that a.b = 1, "a.b" = 1 and a = { b = 1 } are alike.
func Leaves(table *source.Node) []Leaf {
	var leaves []Leaf
	for _, child := range table.Entries() {
		if child.Kind != source.Table {
			leaves = append(leaves, Leaf{child.Key, child})
			continue
		}
		for _, leaf := range Leaves(child) {
			leaf.Name = child.Key + "." + leaf.Name
			leaves = append(leaves, leaf)
		}
	}
	return leaves
}
