package cms

import (
	"errors"
	"time"

	"github.com/dohovir/dohovir/internal/kep/ber"
	"github.com/dohovir/dohovir/internal/kep/pki"
)

// Token is a time-stamp: an authority's word that data with the imprint existed
// at the time. It has exactly one signer.
type Token struct {
	*SignedData
	Time    time.Time
	Hash    pki.Hash
	Imprint []byte
}

// ParseToken reads a time-stamp token.
func ParseToken(data []byte, maxAttachments int) (*Token, error) {
	envelope, err := Parse(data, Limits{Signers: 1, Attachments: maxAttachments})
	if err != nil {
		return nil, err
	}
	if envelope.ContentType != OIDTSTInfo || len(envelope.Signers) == 0 {
		return nil, errors.New("it is not a signed time-stamp token")
	}
	info := ber.NewReader(envelope.Content).Sequence()
	info.Next(ber.TagInteger) // version
	info.Next(ber.TagOID)     // policy
	imprint := info.Sequence()
	info.Next(ber.TagInteger) // serialNumber
	token := &Token{SignedData: envelope, Hash: pki.Hash(imprint.Algorithm()), Imprint: imprint.Octets(), Time: info.Time()}
	if err := info.Err(); err != nil {
		return nil, err
	}
	return token, nil
}
