package contracting

import (
	"context"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/models"
)

// signedCall is a call's envelope, verified and put in the media store.
type signedCall struct {
	content []byte
	file    models.File
	found   models.Verification
}

// acceptSigned takes in a body that the caller alone must have signed. It is slow, and so runs outside any transaction.
func (s *Service) acceptSigned(ctx context.Context, call Call) (signed signedCall, err error) {
	envelope, err := rules.Envelope(s.Policy.Limits, call.Body)
	if err != nil {
		return signed, err
	}
	if signed.content, signed.found, err = s.verify(ctx, kep.Input{Envelope: envelope}, models.SignerCount{Signatures: 1}); err != nil {
		return signed, err
	}
	if err := rules.SignerIs(signed.found.Signers[0], call.Caller.Party, call.Caller.Client); err != nil {
		return signed, err
	}
	signed.file, err = s.putFile(ctx, envelope)
	return signed, err
}

func (c signedCall) document(record uuid.UUID, kind models.DocumentType, change models.Change) models.Document {
	return newDocument(record, kind, c.file, c.found, change)
}
