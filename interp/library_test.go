package interp

import "testing"

// Loading takes the codes that ship on trust, to start quickly. This is what earns it.
func TestShippedCodesVerify(t *testing.T) {
	lib, err := Open()
	if err != nil {
		t.Fatal(err)
	}
	for _, layer := range lib.Layers() {
		for _, date := range []string{"", "1900-01-01"} {
			code, err := lib.CodeOn(layer.ID, date)
			if err != nil {
				t.Errorf("%s:\n%v", layer.ID, err)
			} else if ds := code.model().Verify(); len(ds) > 0 {
				t.Errorf("%s:\n%v", layer.ID, ds)
			}
		}
	}
}
