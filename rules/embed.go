// Package rules holds the rules/ folder of the library that ships in the binary.
package rules

import "embed"

// Files has one folder per layer.
//
//go:embed */*
var Files embed.FS
