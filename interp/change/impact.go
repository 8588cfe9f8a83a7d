package change

import (
	"bytes"
	"encoding/json"

	"github.com/lintel-rules/lintel/interp"
)

// An Impact is what a [Study] found.
type Impact struct {
	// Title, About and Source are those of the study.
	Title  string `json:"title,omitempty"`
	About  string `json:"about,omitempty"`
	Source string `json:"source,omitempty"`

	Old Compared `json:"old"`
	New Compared `json:"new"`
	// Cases is the most that any quantity was compared over.
	Cases int `json:"cases"`
	// Excerpt is set if the places came from a partial table. It is where a library would have the complete one.
	Excerpt string `json:"excerpt,omitempty"`
	// Given has name=value for what holds in all cases.
	Given      []string  `json:"given,omitempty"`
	Quantities Movements `json:"quantities"`

	// A study that names nothing keeps only the quantities that move. Unmoved are those that a change
	// reaches but that stay the same, and Unanswered those that may yet move: they lack inputs, or no case answers them.
	Unmoved    []string     `json:"unmoved,omitempty"`
	Unanswered []Unanswered `json:"unanswered,omitempty"`
	// OnlyOld and OnlyNew are the selected rules that the other code lacks.
	OnlyOld []string `json:"only_old,omitempty"`
	OnlyNew []string `json:"only_new,omitempty"`

	// Checks are the expectations of a study file.
	Checks   []Check            `json:"checks,omitempty"`
	Warnings interp.Diagnostics `json:"-"`
}

// Compared identifies one of the two codes.
type Compared struct {
	Code        string `json:"code"`
	On          string `json:"on,omitempty"`
	Fingerprint string `json:"fingerprint"`
}

// An Unanswered quantity may move. Needs are the inputs that it lacks, if that is the reason.
type Unanswered struct {
	Name  string   `json:"name"`
	Needs []string `json:"needs,omitempty"`
}

// Counts put each case under one head. Changed is for a choice, a verdict or a status that differs.
// Undetermined is for a case that either code cannot answer.
type Counts struct {
	Up           int `json:"up"`
	Down         int `json:"down"`
	Same         int `json:"same"`
	Changed      int `json:"changed"`
	Undetermined int `json:"undetermined"`
}

// Moved counts the cases whose answer differs.
func (c Counts) Moved() int { return c.Up + c.Down + c.Changed }

// A Movement is what becomes of one quantity over the cases.
type Movement struct {
	// Name is the quantity's, unless a study gave it another.
	Name        string      `json:"-"`
	Quantity    string      `json:"quantity"`
	About       string      `json:"about"`
	Cite        string      `json:"cite,omitempty"`
	Type        interp.Type `json:"type"`
	Unit        string      `json:"unit,omitempty"`
	Requirement bool        `json:"requirement,omitempty"`
	// Round is the decimal places at which numbers were compared, if not in full.
	Round *int `json:"round,omitempty"`

	Cases int `json:"cases"`
	// Over are the factors of Cases, if it is a product.
	Over []Extent `json:"over,omitempty"`
	Counts
	Spread *Spread `json:"spread,omitempty"`
	// Rises and Falls are the largest, at most five each. Over many places, no place is there twice.
	Rises     []CaseRow        `json:"rises,omitempty"`
	Falls     []CaseRow        `json:"falls,omitempty"`
	Provinces []ProvinceCounts `json:"provinces,omitempty"`
	Bands     *BandCounts      `json:"bands,omitempty"`
	// Transitions are between choices, verdicts, bands and statuses. Stays are the cases that keep theirs.
	Transitions []Transition `json:"transitions"`
	Stays       []Transition `json:"stays,omitempty"`
	Reasons     []Reason     `json:"reasons,omitempty"`
	Attribution *Attribution `json:"attribution,omitempty"`
	// Rows has every case, if RunOptions asked for them.
	Rows []CaseRow `json:"rows,omitempty"`
}

// An Extent counts one factor of the cases. Name is "places", "rows", "archetypes", or a quantity that varies.
type Extent struct {
	Name  string `json:"name"`
	Count int    `json:"count"`
}

// A Spread describes new minus old, over the Cases in which both are finite numbers.
type Spread struct {
	Cases   int     `json:"cases"`
	OldMean float64 `json:"old_mean"`
	NewMean float64 `json:"new_mean"`
	Total   float64 `json:"total"`
	Change  Summary `json:"change"`
	// Percent leaves out the cases whose old value is zero.
	Percent *Summary `json:"percent,omitempty"`
}

// A Summary describes some numbers. It has no Median for more than 20,000.
type Summary struct {
	Cases  int      `json:"cases"`
	Min    float64  `json:"min"`
	Median *float64 `json:"median,omitempty"`
	Mean   float64  `json:"mean"`
	Max    float64  `json:"max"`
}

// A CaseRow is one quantity in one case.
type CaseRow struct {
	Case     string `json:"case"`
	Province string `json:"province,omitempty"`
	// Movement names the field of Counts that has the case: "up", "down", "same", "changed" or "undetermined".
	Movement  string        `json:"movement"`
	Old       interp.Value  `json:"old"`
	New       interp.Value  `json:"new"`
	OldStatus interp.Status `json:"old_status"`
	NewStatus interp.Status `json:"new_status"`
	Change    *float64      `json:"change,omitempty"`
	Percent   *float64      `json:"percent,omitempty"`
	// Reason words why the case is undetermined.
	Reason string `json:"reason,omitempty"`
}

// ProvinceCounts are the Counts of one province's places. Mean is that of the change in a number.
type ProvinceCounts struct {
	Province string `json:"province"`
	Counts
	Mean *float64 `json:"mean,omitempty"`
}

// BandCounts count the numbers that go to a higher band, go to a lower one, and stay in theirs.
type BandCounts struct {
	Labels []string `json:"labels"`
	Up     int      `json:"up"`
	Down   int      `json:"down"`
	Same   int      `json:"same"`
}

// A Transition is the cases that go from one answer to another. For a number, From and To are the
// text of a band, or "value" without bands. For no value they are "refer" or "not_applicable".
type Transition struct {
	From  interp.Value `json:"from"`
	To    interp.Value `json:"to"`
	Count int          `json:"count"`
	// Cases names the first 1,000.
	Cases []string `json:"cases"`
}

// The statuses of an undetermined case that are not those of a result.
const (
	// StatusBadRow is for a row that cannot be read.
	StatusBadRow interp.Status = "bad_row"
	// StatusIncomparable is for a quantity that one code lacks, or has in another type or kind of unit.
	StatusIncomparable interp.Status = "incomparable"
)

// A Reason is why some cases are undetermined.
type Reason struct {
	// Side is "old", "new" or "both".
	Side   string        `json:"side"`
	Status interp.Status `json:"status"`
	Needs  []string      `json:"needs,omitempty"`
	// At is the quantity in which it arose, and Message words it for the first of the cases.
	At      string `json:"at,omitempty"`
	Message string `json:"message,omitempty"`
	Count   int    `json:"count"`
	// Places are where the cases are, if places are one factor of them.
	Places []string `json:"places,omitempty"`
	// Cases names the first 1,000.
	Cases []string `json:"cases"`
}

// An Attribution shares a movement among the changed provisions, each applied alone to the old code.
type Attribution struct {
	// Shares leaves out the provisions that move nothing.
	Shares []Share `json:"provisions"`
	// Idle are those that the quantity reaches, but that move nothing alone.
	Idle []string `json:"idle,omitempty"`
	// Interaction is what is left: the mean change less the Shares' means.
	Interaction float64 `json:"interaction"`
	// InteractionCases counts the cases that the Shares do not account for.
	InteractionCases int `json:"interaction_cases"`
}

// A Share is the effect of one provision alone. Its Counts are over the cases that both codes answer.
type Share struct {
	// Provision is the name of a rule or an input, or is "table.NAME" or "list.NAME".
	Provision string `json:"provision"`
	About     string `json:"about,omitempty"`
	Cite      string `json:"cite,omitempty"`
	Counts
	// Mean is over the cases of the Spread. One that the provision alone cannot answer adds nothing.
	Mean float64 `json:"mean"`
	// Fault says why the provision cannot be applied alone.
	Fault string `json:"fault,omitempty"`
}

// Movements are in the order that they were asked for.
type Movements []*Movement

// Get finds a movement by name, or gives nil.
func (ms Movements) Get(name string) *Movement {
	for _, m := range ms {
		if m.Name == name {
			return m
		}
	}
	return nil
}

// MarshalJSON writes an object keyed by name, in order.
func (ms Movements) MarshalJSON() ([]byte, error) {
	b := bytes.NewBufferString("{")
	encoder := json.NewEncoder(b)
	encoder.SetEscapeHTML(false) // the caller's encoder decides
	for i, m := range ms {
		if i > 0 {
			b.WriteByte(',')
		}
		_ = encoder.Encode(m.Name) // any text can be written
		b.WriteByte(':')
		if err := encoder.Encode(m); err != nil {
			return nil, err
		}
	}
	return append(b.Bytes(), '}'), nil
}
