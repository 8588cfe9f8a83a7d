// Package schemas holds the JSON Schemas of Lintel's TOML files, with which editors complete and check them.
//
// They are draft 7, the latest that TOML editors read, and each stands alone. They judge a file's
// shape; only the loaders can judge its names and formulas.
package schemas

import "embed"

// Files has one schema for each kind of file.
//
//go:embed *.json
var Files embed.FS

// Taplo is the .taplo.toml of a library that has the schemas in schemas/.
//
//go:embed taplo.toml
var Taplo []byte
