// Package study has the keys of a study file, for whatever reads or describes one. Package change runs it.
package study

import "github.com/lintel-rules/lintel/interp/internal/source"

// The keys of a study file. Its inputs and rules have those of a rule file.
var (
	FileSchema = source.Schema{
		"title": source.IsText, "about": source.IsText, "source": source.IsText,
		"old": source.IsText, "new": source.IsText, "on": source.IsDate, "old_on": source.IsDate, "new_on": source.IsDate,
		"given": source.IsTable, "vary": source.IsTable, "over": source.IsText, "places": source.IsTexts, "sample": source.IsTexts,
		"archetypes": source.IsTable, "quantities": source.IsTable,
		"inputs": source.IsTable, "rules": source.IsTable, "old_rules": source.IsTable, "new_rules": source.IsTable,
	}
	ArchetypeSchema = source.Schema{"about": source.IsText, "given": source.IsTable}
	QuantitySchema  = source.Schema{
		"of": source.IsText, "about": source.IsText, "round": source.IsNumber, "bands": source.IsText, "archetypes": source.IsTexts,
		"expect": source.IsTable, "expect_sample": source.IsTable, "published": source.IsTable, "why": source.IsText,
	}
	// CountsSchema is that of expect, expect_sample and published. They also take keys such as "false -> true".
	CountsSchema = source.Schema{
		"cases": source.IsNumber, "up": source.IsNumber, "same": source.IsNumber, "down": source.IsNumber, "changed": source.IsNumber,
		"undetermined": source.IsNumber, "bands_up": source.IsNumber, "bands_same": source.IsNumber, "bands_down": source.IsNumber,
		"total": source.IsNumber,
	}
)

// Is tells a study from a suite, beside which it is kept.
func Is(root *source.Node) bool { return root.Get("old") != nil || root.Get("new") != nil }
