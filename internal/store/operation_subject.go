package store

import (
	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"

	"github.com/dohovir/dohovir/models"
)

// Subject is what an operation on a request is about, as it stands under the locks.
type Subject struct {
	// Request is nil until it has been created, and Draft from then on.
	Request   *models.ContractRequest
	Draft     *models.Draft
	Documents []models.DocumentRef
	// Caller is nil if their token has been revoked.
	Caller *models.Caller
}

// ofOperation lets a statement find its arguments by itself, so that it need not wait for the operation to be read.
func ofOperation(expression string) string {
	return `(SELECT ` + expression + ` FROM operations o WHERE o.id = $1 AND o.outcome = 'pending')`
}

// LockSubject takes the locks of a pending operation, the contractor's first, and then reads.
func LockSubject(operation uuid.UUID, creates bool, into *Subject) []Read {
	request := ofOperation("request_id")
	caller := statement(callerNow(ofOperation(`(caller #>> '{user,id}')::uuid`), ofOperation("client_id"), ofOperation(`(caller ->> 'token_id')::uuid`)), operation)
	caller.scan = func(row pgx.Row) (err error) {
		into.Caller, err = scanCaller(row)
		return err
	}
	if creates {
		return []Read{
			statement(lockContractor(ofOperation("client_id")), operation),
			statement(`SELECT (SELECT json_build_object('ID', id, 'LegalEntityID', legal_entity_id) FROM drafts WHERE id = `+request+` FOR NO KEY UPDATE)`, operation).into(decoding(&into.Draft)),
			caller,
		}
	}
	return []Read{
		lockRequest(request, operation, &into.Request),
		caller,
		statement(`SELECT json_agg(d) FROM (`+currentDocuments(`record_id = `+request)+`) d`, operation).into(decoding(&into.Documents)),
	}
}
