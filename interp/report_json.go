package interp

import (
	"bytes"
	"encoding/json"
)

// Fingerprint is that of the code. It is worked out on demand, since it reads every table.
func (r *Report) Fingerprint() string {
	if r.code == nil {
		return ""
	}
	return r.code.Fingerprint()
}

// MarshalJSON adds the fingerprint.
func (r Report) MarshalJSON() ([]byte, error) {
	type fields Report
	var b bytes.Buffer
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false) // the caller's encoder decides
	err := encoder.Encode(struct {
		Code        string `json:"code"`
		Fingerprint string `json:"fingerprint"`
		fields
	}{r.Code, r.Fingerprint(), fields(r)})
	return b.Bytes(), err
}
