package suite

import (
	"testing"

	"github.com/lintel-rules/lintel/interp/internal/schematest"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/study"
)

func TestPublishedSchemasAreInStep(t *testing.T) {
	for address, loader := range map[string]source.Schema{
		"suite": fileSchema, "suite/case": caseSchema, "suite/expectation": expectationSchema,
		"study": study.FileSchema, "study/archetype": study.ArchetypeSchema, "study/quantity": study.QuantitySchema, "study/counts": study.CountsSchema,
	} {
		t.Run(address, func(t *testing.T) { schematest.Agree(t, address, loader) })
	}
	schematest.Offers(t, "suite/expectation", "status", statuses())
}
