package cases

import (
	"fmt"
	"strings"
	"testing"

	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/model"
)

// Package sheet tests the rest, through batches.
func TestInputThatOneCodeKnows(t *testing.T) {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	lib, err := model.Open([]string{"../../sheet/testdata"})
	must(err)
	var codes []*model.Code
	for _, name := range []string{"toy", "more"} {
		code, err := lib.Code(name, "")
		must(err)
		codes = append(codes, code)
	}
	r, err := Open("f", strings.NewReader("b.z,province,location,a.x\n3,Colombie-Britannique,Richmond,4\n"), Options{Codes: codes})
	must(err)
	row, err := r.Next()
	must(err)
	if len(r.Warnings) > 0 || r.Label(&row) != "Richmond, BC" {
		t.Errorf("the label is %q, and the warnings %v", r.Label(&row), r.Warnings)
	}
	for i, want := range []string{"[a.x a.location] 8", "[b.z a.x a.location] 8"} {
		b := r.Bindings[i]
		program, err := eval.Compile(codes[i], eval.Request{Names: []string{"a.twice"}, Varying: b.Varying})
		must(err)
		m := program.NewMachine()
		must(b.NewSetter(m, 0).Set(&row))
		if got := fmt.Sprint(b.Varying, m.Value(0).Number); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
