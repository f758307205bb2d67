package kep

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/dohovir/dohovir/internal/kep/cms"
	"github.com/dohovir/dohovir/internal/kep/gost34311"
	"github.com/dohovir/dohovir/internal/kep/pki"
)

// clockSkew is how far an authority's clock may differ from ours.
const clockSkew = 5 * time.Minute

// timeStamp is a verified time-stamp and the path of its authority.
type timeStamp struct {
	time time.Time
	path path
}

// checkStamps demands one time-stamp at least, and that all present are sound.
// Those over the content come first: they are signed, so nobody can change the
// first time by dropping or adding a token.
func (q *inquiry) checkStamps(l *layer, info *cms.SignerInfo, signer *pki.Certificate) ([]timeStamp, error) {
	key, err := signer.Key()
	if err != nil {
		return nil, err
	}
	var stamps []timeStamp
	for _, kind := range []struct {
		tokens [][]byte
		over   *hashed
	}{
		{info.ContentStamps, l.content},
		{info.SignatureStamps, &hashed{data: info.Signature}},
	} {
		for _, token := range kind.tokens {
			stamp, err := q.checkStamp(token, kind.over, key.SBox, l.pool)
			if err != nil {
				return stamps, err
			}
			stamps = append(stamps, stamp)
			q.evidence.addCertificates(stamp.path...)
		}
	}
	if len(stamps) == 0 {
		return nil, errors.New("the signature has no time-stamp")
	}
	return stamps, nil
}

func (q *inquiry) checkStamp(encoded []byte, over *hashed, sbox gost34311.SBox, pool []*pki.Certificate) (timeStamp, error) {
	token, err := cms.ParseToken(encoded, cms.MaxAttachments)
	if err != nil {
		return timeStamp{}, fmt.Errorf("the time-stamp is damaged: %w", err)
	}
	if err := checkImprint(token, over, sbox); err != nil {
		return timeStamp{}, err
	}
	l, info := newLayer(token.SignedData, pool), &token.Signers[0]
	authority, pinned := q.findCertificate(l, info)
	if authority == nil {
		return timeStamp{}, errors.New("the time-stamp authority is not in the trust list")
	}
	if err := cmp.Or(checkMaths(l, info, authority), checkBinding(l, info, pinned)); err != nil {
		return timeStamp{}, fmt.Errorf("the time-stamp is not genuine: %w", err)
	}
	if !authority.HasPurpose(pki.PurposeTimeStamping) || !authority.Allows(pki.UsageDigitalSignature|pki.UsageNonRepudiation) {
		return timeStamp{}, errors.New("the time-stamp was made with a certificate that is not meant for time-stamping")
	}
	if token.Time.After(time.Now().Add(clockSkew)) {
		return timeStamp{}, fmt.Errorf("the time-stamp is in the future, at %s", inWords(token.Time))
	}
	path, err := q.trust.buildPath(authority, l.pool, []time.Time{token.Time}, roleTimeStamper)
	return timeStamp{time: token.Time, path: path}, err
}

func checkImprint(token *cms.Token, over *hashed, signerSBox gost34311.SBox) error {
	if token.Hash == pki.SHA1 {
		return errors.New("the time-stamp rests on SHA-1, which is too weak")
	}
	// A token does not say which S-box made its imprint.
	for _, sbox := range []gost34311.SBox{gost34311.DefaultSBox, signerSBox} {
		if same, err := over.matches(token.Hash, sbox, token.Imprint); same || err != nil {
			return err
		}
	}
	return errors.New("the time-stamp was issued for other data")
}

// checkSignedBefore refuses to judge a signature as of a time at which it did not exist.
func (q *inquiry) checkSignedBefore(stamps []timeStamp) error {
	if signed := latest(stamps); !q.at.IsZero() && signed.After(q.at.Add(clockSkew)) {
		return fmt.Errorf("the signature did not exist at %s, which is before its time-stamp of %s", inWords(q.at), inWords(signed))
	}
	return nil
}

func latest(stamps []timeStamp) (moment time.Time) {
	for _, stamp := range stamps {
		if stamp.time.After(moment) {
			moment = stamp.time
		}
	}
	return moment
}
