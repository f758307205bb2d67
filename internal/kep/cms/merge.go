package cms

import (
	"bytes"
	"slices"

	"github.com/dohovir/dohovir/internal/kep/ber"
)

// Same reports whether two signers are one signature, whatever unsigned
// attributes either has gained or lost.
func (s *SignerInfo) Same(other SignerInfo) bool {
	return bytes.Equal(s.Signature, other.Signature) && bytes.Equal(s.SignedAttributes, other.SignedAttributes)
}

// Merge writes one envelope that holds the content and, side by side, the
// envelopes' signers, certificates and revocation answers, each byte for byte.
// Of a signature that is there twice, the first copy is kept.
func Merge(content []byte, envelopes ...*SignedData) []byte {
	version := 1
	var kept []SignerInfo
	var hashes, certificates, crls, signers [][]byte
	for _, envelope := range envelopes {
		// The version only says which kinds of field are present.
		version = max(version, envelope.version)
		certificates, crls = append(certificates, envelope.ownCertificates...), append(crls, envelope.ownCRLs...)
		for _, signer := range envelope.Signers {
			if !slices.ContainsFunc(kept, signer.Same) {
				kept, hashes, signers = append(kept, signer), append(hashes, signer.rawHash), append(signers, signer.Raw)
			}
		}
	}
	return ber.Sequence(signedDataType, ber.Encode(ber.Field(0), ber.Sequence(
		ber.Int(version), setOf(ber.TagSet, hashes),
		ber.Sequence(OIDData.Encode(), ber.Encode(ber.Field(0), ber.Octets(content))),
		setOf(ber.Field(0), certificates), setOf(ber.Field(1), crls), setOf(ber.TagSet, signers),
	)))
}

// setOf leaves out repeats, and a set that is empty.
func setOf(tag ber.Tag, values [][]byte) []byte {
	if len(values) == 0 {
		return nil
	}
	slices.SortFunc(values, bytes.Compare)
	return ber.Encode(tag, slices.CompactFunc(values, bytes.Equal)...)
}
