package documents

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"log/slog"

	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/models"
)

// Verified is a sound envelope. Whoever files it must store its evidence too.
type Verified struct {
	Content []byte
	models.Verification
	Evidence []models.Proof
}

// Verify checks an envelope and keeps the proofs that the verdict relied on.
// It may fetch revocation answers, so it never runs inside a transaction.
func (s *Service) Verify(ctx context.Context, input kep.Input, want models.SignerCount) (found Verified, err error) {
	input.At = s.Now()
	result, err := s.Verifier.Verify(ctx, input)
	switch {
	case ctx.Err() != nil:
		return found, ctx.Err()
	case errors.Is(err, kep.ErrNotSigned):
		return found, rules.SignersAreCounted(want, nil)
	case errors.Is(err, kep.ErrTooManySigners):
		return found, refusal.Invalid("$.signed_content", err.Error())
	case err != nil:
		return found, rules.InvalidSignature(err)
	}
	for _, signer := range result.Signers {
		found.Signers = append(found.Signers, models.Signer{
			Fingerprint: signer.Fingerprint, IsStamp: signer.IsStamp, DRFO: signer.DRFO, EDRPOU: signer.EDRPOU,
			Surname: signer.Surname, CommonName: signer.CommonName, Organization: signer.Organization,
			Issuer: signer.Issuer, Serial: signer.Serial, SignedAt: signer.SignedAt.UTC(),
		})
	}
	if err := rules.SignersAreCounted(want, found.Signers); err != nil {
		return found, err
	}
	if err := result.Err(); errors.Is(err, kep.ErrRevocationUnavailable) {
		slog.ErrorContext(ctx, "a certificate's revocation status cannot be obtained", "cause", causeOf(err))
		return found, rules.ErrRevocationUnavailable
	} else if err != nil {
		return found, rules.InvalidSignature(err)
	}

	found.Content = result.Content
	keep := func(kind models.ProofKind, items [][]byte) {
		for _, der := range items {
			hash := fmt.Sprintf("%x", sha256.Sum256(der))
			found.Evidence, found.Proofs = append(found.Evidence, models.Proof{SHA256: hash, Kind: kind, DER: der}), append(found.Proofs, hash)
		}
	}
	keep(models.ProofCertificate, result.Evidence.Certificates)
	keep(models.ProofCRL, result.Evidence.CRLs)
	keep(models.ProofOCSP, result.Evidence.OCSPResponses)
	return found, nil
}

// causeOf gives the address, issuer and reason as fields, if the verifier has them.
func causeOf(err error) slog.Value {
	if unavailable, ok := errors.AsType[*kep.UnavailableError](err); ok {
		return unavailable.LogValue()
	}
	return slog.AnyValue(err)
}
