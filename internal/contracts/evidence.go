package contracts

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/dohovir/dohovir/internal/dossiers"
	"github.com/dohovir/dohovir/internal/evidence"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/models"
)

// Bundle is a finished evidence bundle, a zip. The caller closes it.
type Bundle struct {
	io.ReadCloser
	// Name is plain ASCII, safe in a header and on any disk.
	Name string
	Size int64
}

// Evidence packs a contract's evidence for whoever may read the contract. The zip is
// finished on disk first, so that a failure is an error and never a download cut short.
func (s *Service) Evidence(ctx context.Context, caller models.Caller, ref models.Ref) (*Bundle, error) {
	contract, past, err := dossiers.ReadableContract(ctx, s.Store, caller, ref)
	if err := refusal.First(err, rules.MayReadEvidence(past)); err != nil {
		return nil, err
	}
	source, err := s.evidenceSource(ctx, contract)
	if err != nil {
		return nil, err
	}
	spool, err := os.CreateTemp("", "dohovir-evidence-")
	if err != nil {
		return nil, err
	}
	// Unlinked while open, it leaves nothing behind even after a crash.
	if err := errors.Join(os.Remove(spool.Name()), evidence.Write(ctx, spool, source)); err != nil {
		return nil, errors.Join(err, spool.Close())
	}
	size, err := spool.Seek(0, io.SeekCurrent)
	if err == nil {
		_, err = spool.Seek(0, io.SeekStart)
	}
	if err != nil {
		return nil, errors.Join(err, spool.Close())
	}
	return &Bundle{ReadCloser: spool, Name: fmt.Sprintf("evidence-%s.zip", contract.ID), Size: size}, nil
}

func (s *Service) evidenceSource(ctx context.Context, contract *models.Contract) (source evidence.Source, err error) {
	source = evidence.Source{ContractID: contract.ID, Proofs: s.Store.Proofs, Open: s.Documents.Media.Open}
	records := models.IDs{contract.ID}
	request, err := s.requestBehind(ctx, contract)
	if err != nil {
		return source, err
	}
	if request != nil {
		records = append(records, request.ID)
		source.Face, err = s.signedFace(ctx, request)
	} else {
		source.Face, err = s.registryFace(ctx, contract)
	}
	if err != nil {
		return source, err
	}
	source.History, err = s.Store.AuditChains(ctx, records)
	return source, err
}

// requestBehind is nil for an imported contract, whatever request it claims to come from.
func (s *Service) requestBehind(ctx context.Context, contract *models.Contract) (*models.ContractRequest, error) {
	if contract.ContractRequestID == nil {
		return nil, nil
	}
	request, err := s.Store.Request(ctx, models.Ref{ID: *contract.ContractRequestID})
	if request == nil || request.ContractID == nil || *request.ContractID != contract.ID {
		return nil, err
	}
	return request, err
}

func (s *Service) signedFace(ctx context.Context, request *models.ContractRequest) (face evidence.Face, err error) {
	frozen, err := s.Store.FrozenDetails(ctx, request.ID)
	if err == nil {
		err = json.Unmarshal(frozen, &face)
	}
	return face, err
}

func (s *Service) registryFace(ctx context.Context, contract *models.Contract) (face evidence.Face, err error) {
	directory, err := s.Store.Directory(ctx, contract.Mentions(nil, nil))
	contractor, nhs := directory.Entities[contract.ContractorLegalEntityID], directory.Entities[*contract.NHSLegalEntityID]
	face.Contractor = evidence.Party{Name: contractor.Name, EDRPOU: contractor.EDRPOU}
	face.NHS = evidence.Party{Name: nhs.Name, EDRPOU: nhs.EDRPOU}
	return face, err
}
