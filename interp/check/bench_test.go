package check_test

import (
	"testing"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/check"
)

func BenchmarkLibrary(b *testing.B) {
	for b.Loop() {
		lib, err := interp.Open()
		if err == nil {
			_, err = check.Library(b.Context(), lib, "")
		}
		if err != nil {
			b.Fatal(err)
		}
	}
}
