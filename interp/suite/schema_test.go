package suite

import (
	"testing"

	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/schematest"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/table"
)

func TestPublishedSchemasAreInStep(t *testing.T) {
	for address, loader := range map[string]source.Schema{
		"layer": model.LayerSchema, "rule": model.FileSchema, "rule/input": model.InputSchema, "rule/rule": model.RuleSchema, "rule/case": model.CaseSchema,
		"rule/amendment": model.AmendSchema, "rule/amendedCase": model.AmendCaseSchema,
		"table": table.Schema, "table/column": table.ColumnSchema, "table/mark": table.MarkSchema,
		"suite": fileSchema, "suite/case": caseSchema, "suite/expectation": expectationSchema,
	} {
		t.Run(address, func(t *testing.T) { schematest.Agree(t, address, loader) })
	}
	schematest.Offers(t, "layer", "kind", model.LayerKinds)
	schematest.Offers(t, "suite/expectation", "status", statuses())
	for _, address := range []string{"rule/input", "rule/rule", "rule/amendment"} {
		schematest.Offers(t, address, "type", model.Types)
	}
}
