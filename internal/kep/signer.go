package kep

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"slices"
	"time"

	"github.com/dohovir/dohovir/internal/kep/cms"
	"github.com/dohovir/dohovir/internal/kep/pki"
)

// judge runs every check on one signer. The first fault, in the order written
// here, is the one reported.
func (q *inquiry) judge(ctx context.Context, l *layer, info *cms.SignerInfo) Signer {
	certificate, pinned := q.findCertificate(l, info)
	if certificate == nil {
		return Signer{Err: errors.New("the signer's certificate is missing from the envelope or cannot be read")}
	}
	signer := describe(certificate, info)

	mathsErr := checkMaths(l, info, certificate)
	signer.SignatureValid = mathsErr == nil
	signer.Err = cmp.Or(mathsErr, checkBinding(l, info, pinned))

	stamps, stampErr := q.checkStamps(l, info, certificate)
	var moments []time.Time
	for _, stamp := range stamps {
		moments = append(moments, stamp.time)
	}
	if len(stamps) > 0 {
		signer.SignedAt = stamps[0].time
	}

	settled := slices.Contains(q.settled, signer.Fingerprint)
	if !q.at.IsZero() && !settled {
		moments = append(moments, q.at)
	}
	path, pathErr := q.signerPath(certificate, l.pool, moments)
	q.evidence.addCertificates(path...)
	testErr := q.trust.checkNotForTests(certificate, path, stamps)
	signer.TestAuthority = testErr != nil
	if settled {
		signer.Trusted = true
		return signer
	}
	if q.refuseTests {
		pathErr = cmp.Or(pathErr, testErr)
	}
	signer.Trusted = pathErr == nil

	// Only a signer who has passed all else can make us open a connection.
	if signer.Err = cmp.Or(signer.Err, pathErr, stampErr, q.checkSignedBefore(stamps)); signer.Err != nil {
		return signer
	}
	signer.RevocationProved, signer.Err = q.checkRevocation(ctx, l, path, stamps, slices.MaxFunc(moments, time.Time.Compare))
	if q.mode == RevocationOffline && !q.at.IsZero() && signer.Err == nil && !signer.RevocationProved {
		signer.RevocationProved, signer.Err = q.checkRevocation(ctx, l, path, stamps, latest(stamps))
		signer.ProvedOnlyWhenSigned = signer.RevocationProved
	}
	signer.Trusted = signer.Err == nil
	return signer
}

// findCertificate looks in the trust list and then in the envelope. pinned is
// false if the signature names, by hash, another certificate than the one found.
func (q *inquiry) findCertificate(l *layer, info *cms.SignerInfo) (found *pki.Certificate, pinned bool) {
	for _, candidates := range [][]*pki.Certificate{q.trust.certificates, l.pool} {
		for _, candidate := range candidates {
			if !info.Names(candidate) {
				continue
			}
			// Plain CMS pins no certificate.
			if info.CertificateHash == "" || candidate.HasDigest(info.CertificateHash, info.CertificateDigest) {
				return candidate, true
			}
			found = cmp.Or(found, candidate)
		}
	}
	return found, false
}

func describe(c *pki.Certificate, info *cms.SignerInfo) Signer {
	fingerprint := sha256.New()
	for _, part := range [][]byte{c.Raw, info.SignedAttributes, info.Signature} {
		fingerprint.Write(binary.BigEndian.AppendUint64(nil, uint64(len(part))))
		fingerprint.Write(part)
	}
	return Signer{
		Fingerprint:  hex.EncodeToString(fingerprint.Sum(nil)),
		DRFO:         c.DRFO,
		EDRPOU:       c.EDRPOU,
		Surname:      c.Subject.Surname,
		CommonName:   c.Subject.CommonName,
		Organization: c.Subject.Organization,
		Issuer:       c.Issuer.CommonName,
		Serial:       c.SerialText(),
		IsStamp:      c.HasPurpose(pki.PurposeStamp),
	}
}

// checkMaths checks the signature over the attributes, and their digest of the content.
func checkMaths(l *layer, info *cms.SignerInfo, certificate *pki.Certificate) error {
	if info.MessageDigest == nil {
		return errors.New("the signature has no signed digest of the content")
	}
	key, err := certificate.Key()
	if err != nil {
		return err
	}
	if err := key.Verify(info.Algorithm, info.Hash, info.SignedAttributes, info.Signature); err != nil {
		return err
	}
	same, err := l.content.matches(info.Hash, key.SBox, info.MessageDigest)
	if err == nil && !same {
		return errors.New("the content is not what was signed")
	}
	return err
}

// checkBinding checks that what lies outside the signature is what the signer meant.
func checkBinding(l *layer, info *cms.SignerInfo, pinned bool) error {
	switch {
	case info.ContentType != l.ContentType:
		return errors.New("the signature was made for another type of content")
	case !pinned:
		return errors.New("the signature was made for another certificate")
	}
	return nil
}

func (q *inquiry) signerPath(c *pki.Certificate, pool []*pki.Certificate, moments []time.Time) (path, error) {
	path, err := q.trust.buildPath(c, pool, moments, roleSigner)
	if err != nil {
		return nil, err
	}
	if c.IsAuthority() || !c.Allows(pki.UsageDigitalSignature|pki.UsageNonRepudiation) {
		return nil, errors.New("the signer's certificate is not meant for signing documents")
	}
	return path, nil
}
