// Package tables holds the tables/ folder of the library that ships in the binary.
package tables

import "embed"

// Files has one folder per layer.
//
//go:embed */*
var Files embed.FS
