package dossiers

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// Dossier is a request or a contract as a person reads it: with the registry as it is
// now, and with one page each of its divisions and doctors, however many it has.
type Dossier struct {
	Version models.Version
	Terms   models.Terms
	Parties views.Parties
	// DivisionIDs are all of the divisions, where Parties has one page.
	DivisionIDs              models.IDs
	DivisionPage, DoctorPage models.Paging
	Documents                []FiledDocument
	Dictionaries             map[string]map[string]string
	// Inherited marks a contract whose past is another provider's, and closed to this reader.
	Inherited bool
}

// DossierPages says which divisions and doctors to look up.
type DossierPages struct {
	Divisions, Doctors models.Page
}

// FiledDocument is a stored file with its signatures, in the order in which they were made.
type FiledDocument struct {
	models.DocumentRef
	Size       int64
	FiledAt    time.Time
	Signatures []Signature
}

// Signature is who signed and when. It leaves out the signer's tax number.
type Signature struct {
	Name, Organization, Issuer string
	IsStamp                    bool
	SignedAt                   time.Time
}

// Request is open to whoever may read the request.
func (s *Service) Request(ctx context.Context, caller models.Caller, id uuid.UUID, pages DossierPages) (*models.ContractRequest, Dossier, error) {
	version, err := s.Store.Version(ctx, id)
	if err != nil {
		return nil, Dossier{}, err
	}
	request, err := s.Store.Request(ctx, models.Ref{ID: id})
	if err := refusal.First(err, rules.MayReadRequest(caller, id, request)); err != nil {
		return nil, Dossier{}, err
	}
	dossier, err := s.dossier(ctx, asContract(*request), version, time.Time{}, pages)
	return request, dossier, err
}

func asContract(request models.ContractRequest) models.WholeContract {
	return models.WholeContract{
		Contract: models.Contract{ID: request.ID, Terms: request.Terms}, Divisions: request.ContractorDivisions, Doctors: request.ContractorEmployeeDivisions,
	}
}

// Contract includes the documents of the request that made the contract.
func (s *Service) Contract(ctx context.Context, caller models.Caller, id uuid.UUID, pages DossierPages) (*models.Contract, Dossier, error) {
	version, err := s.Store.Version(ctx, id)
	if err != nil {
		return nil, Dossier{}, err
	}
	contract, past, err := ReadableContract(ctx, s.Store, caller, models.Ref{ID: id})
	if err != nil {
		return nil, Dossier{}, err
	}
	whole, err := s.Store.Whole(ctx, contract, s.Now())
	if err != nil {
		return nil, Dossier{}, err
	}
	dossier, err := s.dossier(ctx, *whole, version, past.ChangedAt, pages)
	dossier.Inherited = rules.MayReadEvidence(past) != nil
	return contract, dossier, err
}

func (s *Service) dossier(ctx context.Context, whole models.WholeContract, version models.Version, filedSince time.Time, pages DossierPages) (Dossier, error) {
	sorted, err := s.sortedByName(ctx, whole.Divisions)
	if err != nil {
		return Dossier{}, err
	}
	divisions, doctors := models.PageOf(sorted, pages.Divisions), models.PageOf(whole.Doctors, pages.Doctors)
	dossier := Dossier{Version: version, Terms: whole.Terms, DivisionIDs: whole.Divisions, DivisionPage: divisions.Paging, DoctorPage: doctors.Paging}
	whole.Divisions, whole.Doctors = divisions.Items, doctors.Items
	directory, err := s.Store.Directory(ctx, whole.Mentions())
	if err != nil {
		return dossier, err
	}
	dossier.Parties = views.NewContract(whole, directory).Parties

	if dossier.Dictionaries, err = s.Dictionaries(ctx); err != nil {
		return dossier, err
	}
	documents, err := s.Store.Documents(ctx, whole.Records()...)
	for _, document := range documents {
		if !document.InsertedAt.Before(filedSince) {
			dossier.Documents = append(dossier.Documents, filed(document))
		}
	}
	return dossier, err
}

func (s *Service) sortedByName(ctx context.Context, ids models.IDs) (sorted models.IDs, err error) {
	names, err := s.Store.Names(ctx, ids)
	choices := make([]Choice, len(ids))
	for i, id := range ids {
		choices[i] = Choice{ID: id, Name: names[id]}
	}
	for _, choice := range byName(choices) {
		sorted = append(sorted, choice.ID)
	}
	return sorted, err
}

func filed(document models.Document) FiledDocument {
	shown := FiledDocument{DocumentRef: models.DocumentRef{ID: document.ID, Type: document.Type}, Size: document.Size, FiledAt: document.InsertedAt}
	for _, signer := range slices.Backward(document.Signers) {
		shown.Signatures = append(shown.Signatures, Signature{
			Name: cmp.Or(signer.CommonName, signer.Surname), Organization: signer.Organization, Issuer: signer.Issuer,
			IsStamp: signer.IsStamp, SignedAt: signer.SignedAt,
		})
	}
	return shown
}
