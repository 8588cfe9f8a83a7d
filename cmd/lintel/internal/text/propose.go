package text

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/suite"
)

// Proposals writes a suite whose expectations are blank.
func Proposals(w io.Writer, proposals []suite.Proposal) {
	fmt.Fprint(w, `# Proposed by lintel test --propose. Each case fails until its expectation is filled in.
# Work each one out from the Code's text, never from Lintel's output, and say so in source.
# A case may give a rule as if it were an input: drop any whose values no building could have.
source = "Proposed, and not yet worked out"
`)
	for _, p := range proposals {
		fmt.Fprintln(w)
		for _, test := range p.Tests {
			fmt.Fprintln(w, "#", plain(test))
		}
		fmt.Fprintf(w, "[cases.%s]\ncode = %s\n", p.Name, quoted(p.Code))
		if p.On != "" {
			fmt.Fprintln(w, "on =", p.On)
		}
		for _, name := range slices.Sorted(maps.Keys(p.Given)) {
			value := p.Given[name].String()
			if p.Given[name].Type == interp.Text {
				value = quoted(value)
			}
			fmt.Fprintf(w, "given.%s = %s\n", quoted(name), value)
		}
		fmt.Fprintf(w, "expect.%s = \"\"  # %s\n", quoted(p.Expect), plain(p.Cite))
	}
}

// quoted writes a TOML string.
func quoted(s string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(plain(s)) + `"`
}
