package requests

import (
	"context"
	"encoding/json"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// An amendment by the NHS is sent to a contract, and makes a request that is already approved.

// RequestOf is the request that a staged action is about. An amendment by the NHS
// gives its request the id of its operation, so that a repeat of the call comes to the same one.
func RequestOf(action models.Action, ref models.Ref, operation uuid.UUID) uuid.UUID {
	if action == models.ActionAmend {
		return operation
	}
	return ref.ID
}

// mayAmend asks whether the caller may amend the contract, in this version and at this time. The contract is nil if not found.
func mayAmend(ctx context.Context, db *store.Store, caller models.Caller, id uuid.UUID, contract *models.Contract, ifMatch string, now time.Time) error {
	if err := rules.MayAmend(caller, id, contract); err != nil {
		return err
	}
	return refusal.First(once.Unchanged(ctx, db, ifMatch, id), rules.ContractCanBeAmendedByNHS(*contract, models.DayOf(now)))
}

// amendable reads a contract that the caller could amend now.
func (s *Service) amendable(ctx context.Context, caller models.Caller, ref models.Ref, ifMatch string) (*models.Contract, error) {
	contract, err := s.Store.Contract(ctx, ref)
	if err != nil {
		return nil, err
	}
	return contract, mayAmend(ctx, s.Store, caller, ref.ID, contract, ifMatch, s.Now())
}

func (s step) amend(ctx context.Context) (Answer, error) {
	contract := s.parent
	if err := mayAmend(ctx, s.Tx, s.Caller, *s.operation.ContractID, contract, s.operation.IfMatch, s.Change.At); err != nil {
		return Answer{}, err
	}
	if err := rules.SignerIs(s.Signers[0], s.Caller.Party, s.Caller.Client); err != nil {
		return Answer{}, err
	}
	p, err := s.judgeAmendment(ctx, s.Tx, contract, s.Content, s.Change.At)
	if err != nil {
		return Answer{}, err
	}
	n := next{request: p.Request, directory: p.Directory}
	if n.uploads, err = uploadsOf(ctx, s.Tx, *contract); err != nil {
		return Answer{}, err
	}
	if err := s.Tx.Read(ctx, store.OpenRequestsLike(n.request.Terms, &n.superseded)); err != nil {
		return Answer{}, err
	}
	return s.add(ctx, n)
}

func (s *Service) judgeAmendment(ctx context.Context, db *store.Store, contract *models.Contract, content []byte, now time.Time) (p rules.Progress, err error) {
	amendment := rules.Unamended(*contract)
	if err := s.Policy.Limits.DecodeContent(content, "Amendment", &amendment); err != nil {
		return p, err
	}
	if p, err = progressOfAmendment(ctx, db, contract, amendment, now); err != nil {
		return p, err
	}
	reference, err := db.Reference(ctx, models.DictionaryPaymentMethod)
	return p, refusal.First(err, amendment.Check(p, reference))
}

func progressOfAmendment(ctx context.Context, db *store.Store, contract *models.Contract, amendment rules.Amendment, now time.Time) (p rules.Progress, err error) {
	if p.Parent, err = db.Whole(ctx, contract, now); err != nil {
		return p, err
	}
	p.Request, p.Today = amendment.Request(*p.Parent), models.DayOf(now)
	p.Directory, err = db.Directory(ctx, p.Request.Mentions())
	return p, err
}

// uploadsOf are the provider's documents behind a contract. An imported one has none, whatever request it claims to come from.
func uploadsOf(ctx context.Context, db *store.Store, contract models.Contract) (uploads []models.Upload, err error) {
	if contract.ContractRequestID == nil {
		return nil, nil
	}
	request, err := db.Request(ctx, models.Ref{ID: *contract.ContractRequestID})
	if request == nil || request.ContractID == nil || *request.ContractID != contract.ID {
		return nil, err
	}
	documents, err := db.Documents(ctx, request.ID)
	for _, document := range documents {
		if slices.Contains([]models.DocumentType{models.DocumentStatute, models.DocumentAdditional}, document.Type) {
			uploads = append(uploads, models.Upload{Type: document.Type, File: document.File})
		}
	}
	return uploads, err
}

// AmendmentObstacle is the refusal that the caller's amendment of the contract would meet now whatever its terms, or nil.
func (s *Service) AmendmentObstacle(ctx context.Context, caller models.Caller, id uuid.UUID) error {
	contract, err := s.amendable(ctx, caller, models.Ref{ID: id}, "")
	if err != nil {
		return err
	}
	p, err := progressOfAmendment(ctx, s.Store, contract, rules.Unamended(*contract), s.Now())
	if err != nil {
		return err
	}
	return p.AmendmentObstacle()
}

// AmendmentToSign is the content for an amendment with exactly these terms. It refuses early what the action would refuse.
func (s *Service) AmendmentToSign(ctx context.Context, caller models.Caller, id uuid.UUID, seen models.Version, terms rules.NHSTerms) ([]byte, error) {
	contract, err := s.amendable(ctx, caller, models.Ref{ID: id}, string(seen))
	if err != nil {
		return nil, err
	}
	// Indented, because the signer should be able to read it. Notes that were left out would stay the contract's.
	content, err := json.MarshalIndent(struct {
		rules.Amendment
		Misc string `json:"misc"`
	}{rules.Amendment{ContractID: id, ContractNumber: contract.ContractNumber, NHSTerms: terms}, terms.Misc}, "", "  ")
	if err != nil {
		return nil, err
	}
	_, err = s.judgeAmendment(ctx, s.Store, contract, content, s.Now())
	return content, err
}
