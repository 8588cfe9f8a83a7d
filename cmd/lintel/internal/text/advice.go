package text

import (
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/lintel-rules/lintel/interp/change"
)

// Advice tells what a command did to the user's files, and what to do next.
type Advice []adviceStep

// An adviceStep is a paragraph, and the file names or commands that it introduces.
type adviceStep struct {
	prose    string
	verbatim []string
}

var needsNoQuotes = regexp.MustCompile(`^[\pL\pN_./\\:+-]+$`)

// libraryFlags repeats the user's --lib flags, in quotes that every shell takes.
func libraryFlags(dirs []string) string {
	flags := ""
	for _, dir := range dirs {
		if !needsNoQuotes.MatchString(dir) {
			dir = `"` + dir + `"`
		}
		flags += " --lib " + dir
	}
	return flags
}

// NewAdvice follows lintel new. The layer is in the first of dirs.
func NewAdvice(s *change.Started, dirs []string) Advice {
	lib := libraryFlags(dirs)
	return Advice{
		{fmt.Sprintf("Started the layer %s, on top of %s:", s.Layer, s.Base), s.Files},
		{"1. Run its example case:", []string{"lintel test " + s.Layer + lib}},
		{"2. Open the files in a text editor. Their comments show how to add a rule and how to amend one. This lists the names that you can read or amend:",
			[]string{"lintel show " + s.Base + lib}},
		{"3. See what you have changed:", []string{"lintel diff " + s.Base + " " + s.Layer + lib}},
		{"4. Record the text that you amended, to be warned when it changes:", []string{"lintel pin " + s.Layer + lib}},
	}
}

// PinAdvice follows lintel pin.
func PinAdvice(p *change.Pinned, dirs []string) Advice {
	if p.Unchanged {
		return Advice{{fmt.Sprintf("The pins of %s already match %s. Nothing was written to:", p.Layer, p.Base), []string{p.File}}}
	}
	advice := Advice{{fmt.Sprintf("Pinned %s to %s: the text of %s that it amends, and a check on %d more that it reads.",
		p.Layer, p.Base, Count(len(p.Amended), "provision"), p.Reads), []string{p.File}}}
	if len(p.Moved) > 0 {
		advice = append(advice, adviceStep{"The base of these had changed since the last pin. Its present text is now accepted:", p.Moved})
	}
	return append(advice, adviceStep{"Keep that file with the layer, and pin again when you amend something more. If Lintel warns that the base has changed, see how with:",
		[]string{"lintel rebase " + p.Layer + " --onto " + p.Base + libraryFlags(dirs)}})
}

// AdviceText writes advice for a terminal.
func AdviceText(w io.Writer, advice Advice) {
	for i, step := range advice {
		if i > 0 {
			fmt.Fprintln(w)
		}
		wrap(w, "", step.prose)
		for _, line := range step.verbatim {
			fmt.Fprintln(w, indent+plain(line))
		}
	}
}

// AdviceMarkdown writes advice with its commands in blocks.
func AdviceMarkdown(w io.Writer, advice Advice) {
	for _, step := range advice {
		fmt.Fprintf(w, "%s\n\n", strings.Replace(escape(step.prose), ". ", `\. `, 1)) // a numbered list would swallow the block
		for _, line := range step.verbatim {
			fmt.Fprintln(w, indent+plain(line))
		}
		fmt.Fprintln(w)
	}
}
