package model

import (
	"testing"

	"github.com/lintel-rules/lintel/interp/internal/schematest"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/table"
)

func TestPublishedSchemasAreInStep(t *testing.T) {
	for address, loader := range map[string]source.Schema{
		"layer": LayerSchema, "rule": FileSchema, "rule/input": InputSchema, "rule/rule": RuleSchema, "rule/case": CaseSchema,
		"rule/amendment": AmendSchema, "rule/amendedCase": AmendCaseSchema,
		"study/input": InputSchema, "study/rule": RuleSchema, "study/case": CaseSchema,
		"table": table.Schema, "table/column": table.ColumnSchema, "table/mark": table.MarkSchema,
		"pins": pinsSchema, "pins/quantity": joined(InputSchema, RuleSchema, quantityPinSchema), "pins/table": tablePinSchema,
	} {
		t.Run(address, func(t *testing.T) { schematest.Agree(t, address, loader) })
	}
	schematest.Offers(t, "layer", "kind", LayerKinds)
	for _, address := range []string{"rule/input", "rule/rule", "rule/amendment", "study/input", "study/rule"} {
		schematest.Offers(t, address, "type", Types)
	}
}
