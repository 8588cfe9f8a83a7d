package check

import (
	"bytes"
	"cmp"
	"encoding/json"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// The kinds of finding, besides those of loading. docs/check.md describes them.
const (
	kindGap         = "gap"
	kindOverlap     = "overlap"
	kindUndefined   = "undefined"
	kindRange       = "range"
	kindOutside     = "outside"
	kindNoItem      = "no_item"
	kindDeadCase    = "dead_case"
	kindJump        = "jump"
	kindUnused      = "unused_input"
	kindUnits       = "mixed_units"
	kindCitation    = "bad_citation"
	kindHole        = "hole"
	kindMissingCell = "missing_cell"
	kindIncreasing  = "increasing"
	kindNotProven   = "not_proven"
	kindUnknownAck  = "unknown_acknowledgement"
	kindStaleAck    = "stale_acknowledgement"
)

// severities has those of the kinds that are not errors.
var severities = map[string]string{
	kindRange: source.Warning, kindOutside: source.Warning, kindNoItem: source.Warning, kindDeadCase: source.Warning, kindUnused: source.Warning,
	kindCitation: source.Warning, kindMissingCell: source.Warning, kindJump: source.Note, kindNotProven: source.Note,
}

// A Report is all that a check found.
type Report struct {
	Codes []Checked `json:"codes"`
	// Findings has errors first, then warnings, then notes, each in the Code's order.
	Findings []Finding `json:"findings"`
	// Questions counts what was asked of the rules, by the kind of fault that was sought.
	Questions []Tally `json:"questions"`
	// Excerpts are the paths of partial tables. What they lack was not examined.
	Excerpts []string `json:"excerpts,omitempty"`
}

// Checked identifies a code.
type Checked struct {
	Code        string `json:"code"`
	On          string `json:"on,omitempty"`
	Fingerprint string `json:"fingerprint"`
}

// A Tally counts the places where a kind of fault could arise. A place that several codes share
// counts once, by its worst outcome.
type Tally struct {
	Kind string `json:"kind"`
	// Proven places never have the fault, and Found ones do.
	Proven    int `json:"proven"`
	Found     int `json:"found"`
	NotProven int `json:"not_proven"`
}

// A Finding is a fault, or a question that could not be settled.
type Finding struct {
	// Kind is a stable word, and Severity is "error", "warning" or "note".
	Kind     string `json:"kind"`
	Severity string `json:"severity"`
	// Name is a quantity, or "table." and a table's name. It is empty for a whole file.
	Name string `json:"name"`
	interp.Location
	Message    string `json:"message"`
	Suggestion string `json:"suggestion,omitempty"`
	// Acknowledged is the reason that makes it a note.
	Acknowledged string `json:"acknowledged,omitempty"`
	// Code, stacked On a date if there is one, is the first in which it was found.
	Code string `json:"code"`
	On   string `json:"on,omitempty"`
	// Evaluating Result there, with Witness given, shows it. Without a Result there is no witness.
	Result  string  `json:"result,omitempty"`
	Witness Witness `json:"witness,omitzero"`
}

// A Witness is given values, in the order of their names. In JSON it is an object.
type Witness []Given

// A Given is a value as a user would type it, in the quantity's declared unit.
type Given struct {
	Name, Value string
	text        bool
}

// MarshalJSON writes numbers and true/false bare.
func (w Witness) MarshalJSON() ([]byte, error) {
	object := map[string]json.RawMessage{}
	for _, g := range w {
		if object[g.Name] = []byte(g.Value); g.text {
			var quoted bytes.Buffer
			encoder := json.NewEncoder(&quoted)
			encoder.SetEscapeHTML(false)
			if err := encoder.Encode(g.Value); err != nil {
				return nil, err
			}
			object[g.Name] = quoted.Bytes()
		}
	}
	return json.Marshal(object)
}

// Count gives the number of findings of a severity.
func (r *Report) Count(severity string) int {
	n := 0
	for _, f := range r.Findings {
		if f.Severity == severity {
			n++
		}
	}
	return n
}

func compareFindings(a, b Finding) int {
	rank := func(f Finding) int {
		return slices.Index([]string{source.Error, source.Warning, source.Note}, f.Severity)
	}
	split := func(f Finding) (string, string) {
		return path.Split(strings.TrimSuffix(filepath.ToSlash(f.File), ".toml"))
	}
	aFolder, aFile := split(a)
	bFolder, bFile := split(b)
	return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(aFolder, bFolder), model.CompareNumbering(aFile, bFile),
		cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column), cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Message, b.Message))
}
