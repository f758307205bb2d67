package contracts

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"github.com/dohovir/dohovir/internal/dossiers"
	"github.com/dohovir/dohovir/internal/pdf"
	"github.com/dohovir/dohovir/internal/printout"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

const (
	// PDFsAtOnce is for one process.
	PDFsAtOnce = 2
	// pdfPatience is how long a call waits for its turn.
	pdfPatience = 10 * time.Second
)

// Printout is the text that was signed. A contract that was not signed here is rendered as it stands, and marked so.
func (s *Service) Printout(ctx context.Context, caller models.Caller, ref models.Ref) (string, error) {
	contract, _, err := dossiers.ReadableContract(ctx, s.Store, caller, ref)
	if err != nil {
		return "", err
	}
	text, _, err := s.text(ctx, contract)
	return text, err
}

// PDF is a copy of the printout, with a sheet on the contract's status and signatures.
// Its name is plain ASCII, safe in a header and on any disk.
func (s *Service) PDF(ctx context.Context, caller models.Caller, ref models.Ref) (name string, file []byte, err error) {
	sheet := printout.Sheet{MadeAt: s.Now()}
	contract, _, err := dossiers.ReadableContract(ctx, s.Store, caller, ref)
	if err != nil {
		return "", nil, err
	}
	waiting, cancel := context.WithTimeout(ctx, pdfPatience)
	defer cancel()
	if s.PDFTurns.Acquire(waiting, 1) != nil {
		return "", nil, refusal.ErrUnavailable
	}
	defer s.PDFTurns.Release(1)

	text, request, err := s.text(ctx, contract)
	if err == nil && request != nil {
		sheet.Original, err = s.original(ctx, request)
	}
	if err != nil {
		return "", nil, err
	}
	sheet.Contract = *contract
	document, err := sheet.Copy(text)
	if err != nil {
		return "", nil, err
	}
	file, err = pdf.Render(ctx, document)
	return fmt.Sprintf("contract-%s.pdf", contract.ID), file, err
}

// text also gives the request whose frozen text it is, if there is one.
func (s *Service) text(ctx context.Context, contract *models.Contract) (string, *models.ContractRequest, error) {
	request, err := s.requestBehind(ctx, contract)
	if err != nil {
		return "", nil, err
	}
	if request == nil {
		text, err := s.textFromRegistry(ctx, contract)
		return printout.Imported.On(text), nil, err
	}
	frozen, err := s.Store.FrozenDetails(ctx, request.ID)
	if err != nil {
		return "", nil, err
	}
	var signed struct {
		Text string `json:"printout_content"`
	}
	err = json.Unmarshal(frozen, &signed)
	return signed.Text, request, err
}

func (s *Service) textFromRegistry(ctx context.Context, contract *models.Contract) (string, error) {
	whole, err := s.Store.Whole(ctx, contract, s.Now())
	if err != nil {
		return "", err
	}
	mentions := whole.Mentions()
	for _, doctor := range whole.Doctors {
		// No rule keeps an imported doctor to the contract's own divisions.
		mentions.Divisions = append(mentions.Divisions, doctor.DivisionID)
	}
	directory, err := s.Store.Directory(ctx, mentions)
	if err != nil {
		return "", err
	}
	reference, err := s.Store.Reference(ctx, printout.Dictionaries...)
	if err != nil {
		return "", err
	}
	details := views.NewContract(*whole, directory)
	return s.Printouts.Compose(details.Terms, details.Parties, directory, reference)
}

// original describes the file that both sides signed.
func (s *Service) original(ctx context.Context, request *models.ContractRequest) (*printout.Original, error) {
	documents, err := s.Store.Documents(ctx, request.ID)
	if err != nil {
		return nil, err
	}
	documents = slices.DeleteFunc(documents, func(document models.Document) bool { return document.Type != models.DocumentSignedContent })
	if len(documents) < 2 {
		return nil, fmt.Errorf("request %s lacks a signed file", request.ID)
	}
	bySigners := func(a, b models.Document) int { return len(a.Signers) - len(b.Signers) }
	byNHS, byBoth := slices.MinFunc(documents, bySigners), slices.MaxFunc(documents, bySigners)

	directory, err := s.Store.Directory(ctx, request.Terms.Mentions(nil, nil))
	if err != nil {
		return nil, err
	}
	reference, err := s.Store.Reference(ctx, models.DictionaryPosition)
	if err != nil {
		return nil, err
	}
	nhsPost, contractorPost := printout.Posts(request.Terms, directory, reference.Dictionaries)

	original := &printout.Original{SHA256: byBoth.SHA256, EndDate: request.EndDate}
	added := slices.Clone(byBoth.Signers)
	for _, signer := range slices.Backward(byNHS.Signers) {
		original.Signatures = append(original.Signatures, signature(signer, true, nhsPost))
		if at := slices.IndexFunc(added, func(later models.Signer) bool { return later.Fingerprint == signer.Fingerprint }); at >= 0 {
			added = slices.Delete(added, at, at+1)
		}
	}
	for _, signer := range added {
		original.Signatures = append(original.Signatures, signature(signer, false, contractorPost))
	}
	return original, nil
}

func signature(signer models.Signer, byNHS bool, post string) printout.Signature {
	if signer.IsStamp {
		post = ""
	}
	return printout.Signature{
		ByNHS: byNHS, IsStamp: signer.IsStamp, Name: cmp.Or(signer.CommonName, signer.Surname), Post: post,
		Organization: signer.Organization, Issuer: signer.Issuer, Serial: signer.Serial, SignedAt: signer.SignedAt,
	}
}
