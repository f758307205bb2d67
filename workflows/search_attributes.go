package workflows

import (
	"go.temporal.io/sdk/temporal"

	"github.com/dohovir/dohovir/internal/requests"
)

// The search attributes by which operators find a request's run.
var (
	AttributeStatus     = temporal.NewSearchAttributeKeyKeyword("RequestStatus")
	AttributeType       = temporal.NewSearchAttributeKeyKeyword("ContractType")
	AttributeContractor = temporal.NewSearchAttributeKeyKeyword("ContractorId")
	AttributeNumber     = temporal.NewSearchAttributeKeyKeyword("ContractNumber")

	SearchAttributes = []temporal.SearchAttributeKeyKeyword{AttributeStatus, AttributeType, AttributeContractor, AttributeNumber}
)

// searchAttributeChanges lists only what differs, since each upsert costs Temporal a write.
func searchAttributeChanges(old, now requests.RequestState) (changes []temporal.SearchAttributeUpdate) {
	if now.Status != old.Status {
		changes = append(changes, AttributeStatus.ValueSet(string(now.Status)))
	}
	if now.Contractor != old.Contractor {
		changes = append(changes, AttributeType.ValueSet(string(now.Type)), AttributeContractor.ValueSet(now.Contractor.String()))
	}
	if now.Number != old.Number {
		changes = append(changes, AttributeNumber.ValueSet(now.Number))
	}
	return changes
}
