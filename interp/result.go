package interp

import (
	"bytes"
	"encoding/json"
	"math"
	"strconv"

	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/number"
)

// A Status says whether a result has a value, and if not, why.
type Status string

// The statuses. The first three are answers.
const (
	StatusValue         Status = "value"
	StatusNotApplicable Status = "not_applicable"
	StatusRefer         Status = "refer"
	StatusNeeds         Status = "needs"
	StatusNoData        Status = "no_data"
	StatusOutside       Status = "outside"
	StatusGap           Status = "gap"
	StatusConflict      Status = "conflict"
	StatusError         Status = "error"
)

// IsAnswer reports whether the Code has spoken: with a value, by not applying, or by referring on.
func (s Status) IsAnswer() bool {
	return s == StatusValue || s == StatusNotApplicable || s == StatusRefer
}

// A Type is the type of a value.
type Type string

// The types.
const (
	Number Type = "number"
	Bool   Type = "bool"
	Text   Type = "text"
)

func typeOf(t expr.Type) Type {
	return [...]Type{expr.Unknown: Number, expr.Number: Number, expr.Bool: Bool, expr.Text: Text}[t]
}

// A Value is a number, true or false, or text. The zero Value is none. Values compare with ==.
type Value struct {
	Type Type
	// Number is rounded to the 12 digits that comparisons see. It is +Inf for a table's "no limit".
	Number float64
	Bool   bool
	Text   string
}

func valueOf(v eval.Value) Value {
	switch {
	case v.Status != eval.HasValue:
		return Value{}
	case v.Type == expr.Bool:
		return Value{Type: Bool, Bool: v.Number == 1}
	}
	return Value{Type: typeOf(v.Type), Number: v.Number, Text: v.Text}
}

// String gives the value in full, in a form that can be given back.
func (v Value) String() string { return v.format(number.Format) }

// Brief gives the value for a reader: a long number is rounded, to at least four digits.
func (v Value) Brief() string { return v.format(number.Brief) }

func (v Value) format(ofNumber func(float64) string) string {
	switch v.Type {
	case Number:
		return ofNumber(v.Number)
	case Bool:
		return strconv.FormatBool(v.Bool)
	}
	return v.Text
}

// MarshalJSON writes a JSON number, boolean or string. "No limit" is the string "unlimited".
func (v Value) MarshalJSON() ([]byte, error) {
	switch {
	case v.Type == "":
		return []byte("null"), nil
	case v.Type == Text, math.IsInf(v.Number, 1):
		return json.Marshal(v.String())
	}
	return []byte(v.String()), nil
}

// A Result is the value of a quantity, or the reason that it has none.
type Result struct {
	// Name is as a user would give it. For an item of a list it joins List, Item and the rest of Quantity.
	Name     string `json:"-"`
	Quantity string `json:"-"`
	List     string `json:"-"`
	Item     string `json:"-"`

	Status Status `json:"status"`
	Value  Value  `json:"value,omitzero"`
	Unit   string `json:"unit,omitempty"`
	// Verdict is "pass" or "fail" for a requirement that has a value.
	Verdict string `json:"verdict,omitempty"`
	// Cite is that of the case that held, or else of the rule.
	Cite string `json:"cite,omitempty"`
	// Needs lists the missing inputs that matter now.
	Needs []string `json:"needs,omitempty"`
	// Message words any other reason. It arose in the quantity At, under AtCite, at Location.
	Message  string   `json:"message,omitempty"`
	At       string   `json:"at,omitempty"`
	AtCite   string   `json:"at_cite,omitempty"`
	Location Location `json:"location,omitzero"`
}

// The verdicts of a requirement.
const (
	Pass = "pass"
	Fail = "fail"
)

func resultOf(t model.Target, o eval.Outcome) Result {
	r := Result{Name: t.String(), Quantity: t.Name, List: t.List, Item: t.Item,
		Status: Status(o.Status.String()), Value: valueOf(o.Value), Cite: o.Cite, Needs: o.Needs, Message: o.Message}
	switch {
	case o.Origin.Quantity != nil:
		r.At, r.AtCite, r.Location = o.Origin.String(), o.OriginCite, o.Pos.Location()
	case o.Status != eval.HasValue:
	case !t.Requirement:
		r.Unit = t.Unit
	case r.Value.Bool:
		r.Verdict = Pass
	default:
		r.Verdict = Fail
	}
	return r
}

// Results are in the order that they were asked for.
type Results []Result

// Get finds a result by name. It gives the zero Result if there is none.
func (rs Results) Get(name string) Result {
	for _, r := range rs {
		if r.Name == name {
			return r
		}
	}
	return Result{}
}

// MarshalJSON writes an object keyed by name, in order.
func (rs Results) MarshalJSON() ([]byte, error) {
	var b bytes.Buffer
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false) // the caller's encoder decides
	b.WriteByte('{')
	for i, r := range rs {
		if i > 0 {
			b.WriteByte(',')
		}
		if err := encoder.Encode(r.Name); err != nil {
			return nil, err
		}
		b.WriteByte(':')
		if err := encoder.Encode(r); err != nil {
			return nil, err
		}
	}
	return append(b.Bytes(), '}'), nil
}
