package evidence

import (
	"context"
	"slices"

	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/models"
)

// checkEnvelopes judges every signed file with the certificates and revocation answers kept for it.
func (c *check) checkEnvelopes(ctx context.Context) {
	proofs := map[string]models.Proof{}
	for _, hash := range c.history.proofs() {
		kind, name := c.findProof(hash)
		if der, err := c.archive.read(name); err == nil && !c.faulted[name] {
			proofs[hash] = models.Proof{Kind: kind, DER: der}
		}
	}
	// The NHS's signers were judged when the first SIGNED_CONTENT came, and not again for the final one.
	var ofAgreement []string
	for _, d := range c.history.documents {
		if d.Type == models.DocumentSignedContent {
			ofAgreement = append(ofAgreement, d.Proofs...)
			d.Proofs = ofAgreement
		}
		if d.signed() && !c.faulted[d.name] && ctx.Err() == nil {
			c.checkEnvelope(ctx, d, keptFor(d, proofs))
		}
	}
}

func keptFor(d document, proofs map[string]models.Proof) (kept kep.Evidence) {
	for _, hash := range slices.Compact(slices.Sorted(slices.Values(d.Proofs))) {
		switch proof := proofs[hash]; proof.Kind {
		case models.ProofCertificate:
			kept.Certificates = append(kept.Certificates, proof.DER)
		case models.ProofCRL:
			kept.CRLs = append(kept.CRLs, proof.DER)
		case models.ProofOCSP:
			kept.OCSPResponses = append(kept.OCSPResponses, proof.DER)
		}
	}
	return kept
}

func (c *check) checkEnvelope(ctx context.Context, d document, kept kep.Evidence) {
	envelope, err := c.archive.read(d.name)
	if err != nil {
		c.fault(d.name, "%v", err)
		return
	}
	result, err := c.verifier.Recheck(ctx, kep.Input{Envelope: envelope}, kept)
	if err == nil {
		c.report.Envelopes = append(c.report.Envelopes, Envelope{File: OneLine(d.name), Signers: result.Signers})
		err = result.Err()
	}
	switch {
	case err != nil:
		c.fault(d.name, "is not validly signed: %v", err)
	case !slices.EqualFunc(result.Signers, d.Signers, sameSigner):
		c.fault(d.name, "has other signers than the history says")
	default:
		c.opened[d.name] = result
		if slices.ContainsFunc(result.Signers, func(s kep.Signer) bool { return !s.RevocationProved }) {
			c.notProved("That the certificates in %s were not revoked at the time: no answer of their issuer covers them all.", d.name)
		}
	}
}

// sameSigner compares all that the summary shows of a signer, and who they are.
func sameSigner(found kep.Signer, recorded models.Signer) bool {
	return found.Fingerprint == recorded.Fingerprint && found.IsStamp == recorded.IsStamp && found.SignedAt.Equal(recorded.SignedAt) &&
		found.CommonName == recorded.CommonName && found.EDRPOU == recorded.EDRPOU && found.DRFO == recorded.DRFO
}
