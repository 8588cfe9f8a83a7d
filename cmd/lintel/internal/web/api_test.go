package web

import (
	"bytes"
	"encoding/json"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
)

func TestEval(t *testing.T) {
	s := serverOver(t)
	const snow = `"code": "nbc-2020", "names": ["part9.snow.S"]`
	for _, c := range []struct {
		body   string
		status int
		says   string
	}{
		{`{` + snow + `, "given": {"site.location": "Nanaimo", "roof.width": 8}}`, 200, `"value": 1.555,`}, // 0.55 × 2.1 + 0.4
		{`{` + snow + `, "given": {"site": {"location": "Nanaimo"}, "roof.width": "13 ft"}}`, 200, `"value": 1.345,`},
		{`{` + snow + `, "given": {"site.location": "Nanaimo", "roof.width": null}}`, 200, `"status": "needs"`},
		{`{` + snow + `, "explain": true}`, 200, `"steps": [`},
		{`{"code": "nbc-2020", "given": {"site.location": "Nanaimo"}}`, 200, `"site.Ss": {`},
		{`{` + snow + `, "given": {"roof.width": "2 kPa"}}`, 400, `"kind": "bad_value"`},
		{`{` + snow + `, "given": {"roof.widht": 8}}`, 400, `roof.width`},
		{`{` + snow + `, "given": {"roof.width": 8, "roof.width": 4}}`, 400, `"kind": "repeated_key"`},
		{`{` + snow + `, "given": {"roof.width": 8}, "given": {}}`, 400, `given comes twice`},
		{`{` + snow + `, "given": ["roof.width"]}`, 400, "must be an object"},
		{`{` + snow + `, "givn": {}}`, 400, `givn`},
		{`{` + snow + `} {}`, 400, "more follows"},
		{`{"code": "nbc-2020", "names": "part9.snow.S"}`, 400, `"names cannot be a JSON string`},
		{`{"code": "nbc-2021"}`, 400, `"kind": "unknown_layer"`},
		{`{"code": "nbc-2020"}`, 400, "no result follows"},
		{`{}`, 400, "code is missing"},
		{`[]`, 400, "must be a JSON object"},
		{``, 400, "must be a JSON object"},
		{`{"code": `, 400, "cannot be read"},
	} {
		w := ask(s, http.MethodPost, "/api/eval", c.body)
		if w.Code != c.status || !json.Valid(w.Body.Bytes()) || w.Header().Get("Content-Type") != "application/json" {
			t.Errorf("%s gives %d, not %d: %s", c.body, w.Code, c.status, w.Body)
		}
		holds(t, w.Body.String(), c.says)
	}
}

func TestWarningsComeAsHeaders(t *testing.T) {
	s := serverOver(t)
	for body, want := range map[string]string{
		`{"code": "wind-guide", "names": ["wind.Ce"]}`: `layer_warning "`,
		`{"code": "pcf-2048", "names": ["part9.snow.S"], "given": {"site.location": "Nanaimo", "site.Ss": 3, "roof.width": 8}}`: `unused_value "site.Ss is not used`,
	} {
		holds(t, ask(s, http.MethodPost, "/api/eval", body).Header().Get("Lintel-Warning"), want)
	}
}

func TestAMisspeltParameterIsRefused(t *testing.T) {
	s := serverOver(t)
	holds(t, get(t, s, "/api/show?code=bcbc-2024&date=2024-06-01", 400), "there is no parameter")
	holds(t, get(t, s, "/api/diff?old=nbc-2020", 400), "new is missing")
}

type operation struct {
	Parameters []struct {
		Name    string
		Example json.RawMessage
	}
	RequestBody struct{ Content map[string]content }
	Responses   map[string]struct{ Content map[string]content }
}

type content struct {
	Example json.RawMessage
	Schema  struct {
		Ref string `json:"$ref"`
	}
}

// conforms holds JSON to a schema of the description, in which no object may have a field that is not described.
func conforms(t *testing.T, ref string, text []byte) {
	t.Helper()
	closed := bytes.ReplaceAll(openAPI, []byte(`"properties":`), []byte(`"unevaluatedProperties": false, "properties":`))
	document, err := jsonschema.UnmarshalJSON(bytes.NewReader(closed))
	if err != nil {
		t.Fatal(err)
	}
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource("openapi.json", document); err != nil {
		t.Fatal(err)
	}
	instance, err := jsonschema.UnmarshalJSON(bytes.NewReader(text))
	if err == nil {
		err = compiler.MustCompile("openapi.json" + ref).Validate(instance)
	}
	if err != nil {
		t.Errorf("%s: %.1500v", ref, err)
	}
}

func TestTheDescriptionFitsTheRoutesAndTheirAnswers(t *testing.T) {
	s := serverOver(t)
	var description struct {
		Paths map[string]map[string]operation
	}
	if err := json.Unmarshal([]byte(get(t, s, "/api/openapi.json", 200)), &description); err != nil {
		t.Fatal(err)
	}
	for pattern := range routes() {
		method, path, _ := strings.Cut(pattern, " ")
		if !strings.HasPrefix(path, "/api/") || path == "/api/openapi.json" {
			continue
		}
		op, described := description.Paths[path][strings.ToLower(method)]
		if !described {
			t.Fatalf("%s is not described", pattern)
		}
		query := url.Values{}
		for _, p := range op.Parameters {
			query.Set(p.Name, strings.Trim(string(p.Example), `["]`))
		}
		body := op.RequestBody.Content["application/json"]
		if body.Example != nil {
			conforms(t, body.Schema.Ref, body.Example)
		}
		conforms(t, op.Responses["200"].Content["application/json"].Schema.Ref, ask(s, method, path+"?"+query.Encode(), string(body.Example)).Body.Bytes())
	}
	const schemas = "#/components/schemas/"
	conforms(t, schemas+"Contents", []byte(get(t, s, "/api/show", 200)))
	conforms(t, schemas+"Contents", []byte(get(t, s, "/api/show?code=bcbc-2024&on=2025-01-01", 200)))
	conforms(t, schemas+"Redline", []byte(get(t, s, "/api/diff?old=pcf-1980&new=bcbc-2024", 200)))
	conforms(t, schemas+"Diagnostics", []byte(get(t, s, "/api/show?code=nbc2020", 400)))
	conforms(t, schemas+"Report", ask(s, http.MethodPost, "/api/eval", `{"code": "bcbc-2024", "names": ["9"], "given": {"site.location": "Nanaimo"}, "explain": true}`).Body.Bytes())
	conforms(t, schemas+"Impact", ask(s, http.MethodPost, "/api/impact", `{"old": "nbc-2020", "new": "pcf-2048"}`).Body.Bytes())
}
