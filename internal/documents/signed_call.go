package documents

import (
	"context"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// Signed is a call's envelope, verified and put in the media store.
type Signed struct {
	Verified
	file models.File
}

// Accept takes in a body that the caller alone must have signed. It is slow, and so runs outside any transaction.
func (s *Service) Accept(ctx context.Context, call once.Call) (signed Signed, err error) {
	envelope, err := rules.Envelope(s.Policy.Limits, call.Body)
	if err != nil {
		return signed, err
	}
	if signed.Verified, err = s.Verify(ctx, kep.Input{Envelope: envelope}, models.SignerCount{Signatures: 1}); err != nil {
		return signed, err
	}
	if err := signed.By(call.Caller); err != nil {
		return signed, err
	}
	var missing []models.Proof
	if err := s.Store.Read(ctx, store.MissingProofs(signed.Evidence, &missing)); err != nil {
		return signed, err
	}
	if err := s.Store.AddProofs(ctx, missing); err != nil {
		return signed, err
	}
	signed.file, err = s.Put(ctx, envelope)
	return signed, err
}

// By demands the caller's own signature. Ask again under the lock, since their name may have changed.
func (c Signed) By(caller models.Caller) error {
	return rules.ApplicantSigned(c.Signers[0], caller.Party, caller.Client)
}

// Document ties the file to a record.
func (c Signed) Document(record uuid.UUID, kind models.DocumentType, change models.Change) models.Document {
	return New(record, kind, c.file, c.Verification, change)
}
