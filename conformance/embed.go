// Package conformance holds the conformance/ folder of the library that ships in the binary.
package conformance

import "embed"

// Files has one folder per layer.
//
//go:embed */*
var Files embed.FS
