// Package change compares codes, and keeps a layer in step with the code beneath it.
//
// Quantities keep their names from edition to edition, and each is a map of settings, so two codes are
// compared name by name and setting by setting. Whether two settings differ is decided by meaning; only
// then are the authors' own texts aligned, token by token, to show where. Tables are aligned by their
// keys and compared cell by cell.
//
// [Diff] gives that redline, and follows the formulas to the provisions that it can move. Impact
// analysis runs both codes over many cases to say by how much. [Rebase] makes the same comparison three
// ways, between a layer, the base that it was written on and another base. [Pin] records the first of
// those bases in the layer's folder, and [NewLayer] starts a layer. Only these two write files.
package change
