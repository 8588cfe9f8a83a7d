package web

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/cmd/lintel/internal/answer"
	"github.com/lintel-rules/lintel/cmd/lintel/internal/view"
	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/sheet"
)

//go:embed openapi.json
var openAPI []byte

func apiDescription(context.Context, *request) (reply, error) {
	return reply{status: http.StatusOK, contentType: "application/json", body: openAPI}, nil
}

// takes refuses a misspelt parameter, which would otherwise change the answer unnoticed.
func (r *request) takes(parameters ...string) error {
	for _, pair := range r.query {
		if !slices.Contains(parameters, pair[0]) {
			return usage("there is no parameter %q: this route takes %s", pair[0], strings.Join(parameters, ", "))
		}
	}
	return nil
}

func apiShow(_ context.Context, r *request) (reply, error) {
	ref, names := r.query.Ref("code"), r.query.All("name")
	if err := r.takes("code", "on", "name"); err != nil {
		return reply{}, err
	} else if ref.Code == "" && names == nil {
		return asJSON(map[string][]interp.Layer{"layers": r.lib.Layers()})
	}
	code, err := r.required("code", ref)
	if err != nil {
		return reply{}, err
	}
	contents, err := code.Show(names...)
	if err != nil {
		return reply{}, err
	}
	return asJSON(contents, code.Warnings())
}

// required loads the code that a request must name.
func (r *request) required(key string, ref view.Ref) (*interp.Code, error) {
	if ref.Code == "" {
		return nil, usage("%s is missing; /api/show lists the layers", key)
	}
	return r.code(ref)
}

// A caseBody is the part of a body that says what to compute.
type caseBody struct {
	On    string          `json:"on"`
	Names []string        `json:"names"`
	Given json.RawMessage `json:"given"`
}

func (b caseBody) read() (sheet.Case, error) {
	c, err := readValues("given", b.Given)
	if len(b.Names) > mostNames {
		return c, overLimit("names", mostNames)
	} else if len(b.Names) > 0 {
		c.Names = b.Names
	}
	return c, err
}

// readValues takes an object as a JSON case file is taken.
func readValues(key string, object json.RawMessage) (sheet.Case, error) {
	if len(object) == 0 || string(object) == "null" {
		return sheet.Case{}, nil
	} else if object[0] != '{' {
		return sheet.Case{}, usage(`%s must be an object, such as {"name": value}`, key)
	}
	c, err := sheet.ReadCase(key, bytes.NewReader(object))
	if len(c.Given) > mostValues || len(c.Names) > mostNames {
		err = overLimit("values in "+key, mostValues)
	} else if err == nil {
		err = limitItems(c.Given)
	}
	return c, err
}

// decode reads a body that is one JSON object, with no key that the route lacks.
func decode[T any](r *request) (body T, err error) {
	if len(r.query) > 0 {
		return body, usage("this route takes no parameters: put %s in the body", r.query[0][0])
	}
	text := bytes.TrimPrefix(r.body, []byte("\ufeff"))
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	err = decoder.Decode(&body)
	var wrongType *json.UnmarshalTypeError
	switch {
	case errors.Is(err, io.EOF), errors.As(err, &wrongType) && wrongType.Field == "":
		return body, usage("the body must be a JSON object")
	case wrongType != nil:
		return body, usage("%s cannot be a JSON %s; see /api/openapi.json", strings.TrimPrefix(wrongType.Field, "caseBody."), wrongType.Value)
	case err != nil:
		return body, usage("the body cannot be read: %s", strings.TrimPrefix(err.Error(), "json: "))
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return body, usage("the body cannot be read: more follows the first value")
	}
	return body, repeatedKey(text)
}

// repeatedKey looks in an object that has been decoded, which kept only the last of each.
func repeatedKey(object []byte) error {
	decoder, seen := json.NewDecoder(bytes.NewReader(object)), map[string]bool{}
	for _, err := decoder.Token(); err == nil && decoder.More(); err = decoder.Decode(new(json.RawMessage)) {
		token, _ := decoder.Token()
		key := strings.ToLower(fmt.Sprint(token))
		if seen[key] {
			return interp.Location{}.Errorf("repeated_key", "%s comes twice in the body", key)
		}
		seen[key] = true
	}
	return nil
}

func apiEval(_ context.Context, r *request) (reply, error) {
	body, err := decode[struct {
		caseBody
		Code    string `json:"code"`
		Explain bool   `json:"explain"`
	}](r)
	if err != nil {
		return reply{}, err
	}
	code, err := r.required("code", view.Ref{Code: body.Code, On: body.On})
	if err != nil {
		return reply{}, err
	}
	c, err := body.read()
	if err != nil {
		return reply{}, err
	}
	report, err := answer.Case(code, c, body.Explain)
	if err != nil {
		return reply{}, err
	}
	return asJSON(report, code.Warnings(), report.Warnings)
}
