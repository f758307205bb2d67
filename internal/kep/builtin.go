package kep

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/dohovir/dohovir/internal/kep/pki"
)

// RevocationMode says how hard the verifier tries to learn a certificate's status.
type RevocationMode int

const (
	// RevocationRequired asks the sources that certificates name, and refuses a
	// certificate that names none. Being the strictest, it is the zero value.
	RevocationRequired RevocationMode = iota
	// RevocationIfNamed is the same, but accepts a certificate that names none.
	RevocationIfNamed
	// RevocationOffline opens no connection. It heeds the answers kept in the
	// envelope, and accepts a certificate about which there is none.
	RevocationOffline
)

// The values of [Options] left at zero.
const (
	DefaultMaxSigners   = 8
	DefaultFetchTimeout = 5 * time.Second
	DefaultMaxCRLSize   = 64 << 20
)

// Options tune a [Builtin]. None of them turns a check off but revocation.
type Options struct {
	MaxSigners int
	Revocation RevocationMode
	// FetchTimeout is the longest wait for one revocation source. One envelope
	// waits three times as long in all.
	FetchTimeout time.Duration
	// MaxCRLSize is in bytes.
	MaxCRLSize int64
	// RefuseTestAuthorities has Verify refuse, and not only mark, a signer under
	// a test authority, unless the signer is settled.
	RefuseTestAuthorities bool
}

// Builtin is the project's own [Verifier]. It is safe for concurrent use, and
// should be shared, since it caches revocation answers.
type Builtin struct {
	trust   *TrustList
	options Options
	online  *onlineStatus
}

// NewVerifier makes a verifier that trusts the list.
func NewVerifier(trust *TrustList, options Options) *Builtin {
	options.MaxSigners = cmp.Or(options.MaxSigners, DefaultMaxSigners)
	options.FetchTimeout = cmp.Or(options.FetchTimeout, DefaultFetchTimeout)
	options.MaxCRLSize = cmp.Or(options.MaxCRLSize, DefaultMaxCRLSize)
	return &Builtin{trust: trust, options: options, online: newOnlineStatus(options)}
}

// Verify judges every signer at its time-stamps and at in.At. It may wait for
// the network, so it must not be called inside a database transaction.
func (b *Builtin) Verify(ctx context.Context, in Input) (*Result, error) {
	ctx, cancel := context.WithTimeout(ctx, 3*b.options.FetchTimeout)
	defer cancel()
	inquiry := inquiry{trust: b.trust.current(), mode: b.options.Revocation, online: b.online, at: in.At, settled: in.Settled}
	inquiry.refuseTests = b.options.RefuseTestAuthorities
	if in.At.IsZero() {
		inquiry.at = time.Now()
	}
	return inquiry.run(ctx, in, b.options.MaxSigners)
}

// Recheck judges an envelope again, offline, as of each signer's own latest
// time-stamp; in.At and in.Settled play no part. Kept certificates may complete
// a path but are never anchors. Kept answers are checked like fresh ones, and
// [Signer.RevocationProved] says whether they sufficed.
func (b *Builtin) Recheck(ctx context.Context, in Input, kept Evidence) (*Result, error) {
	inquiry := inquiry{trust: b.trust.current(), mode: RevocationOffline, kept: kept}
	return inquiry.run(ctx, in, b.options.MaxSigners)
}

// inquiry is the state of one call.
type inquiry struct {
	trust       *anchors
	mode        RevocationMode
	online      *onlineStatus
	refuseTests bool
	// at is zero when each signer is judged as of its time-stamp.
	at       time.Time
	settled  []string
	kept     Evidence
	evidence Evidence
}

func (q *inquiry) run(ctx context.Context, in Input, maxSigners int) (*Result, error) {
	layers, err := unwrap(in, maxSigners)
	if err != nil {
		return nil, err
	}
	result := &Result{Content: layers[len(layers)-1].Content}
	kept := parseCertificates(q.kept.Certificates)
	for _, envelope := range layers {
		layer := newLayer(envelope, kept)
		for i := range envelope.Signers {
			result.Signers = append(result.Signers, q.judge(ctx, layer, &envelope.Signers[i]))
		}
	}
	result.Evidence = q.evidence
	return result, nil
}

// Add merges other evidence into e, leaving out what e already has.
func (e *Evidence) Add(other Evidence) {
	e.Certificates = appendNew(e.Certificates, other.Certificates)
	e.CRLs = appendNew(e.CRLs, other.CRLs)
	e.OCSPResponses = appendNew(e.OCSPResponses, other.OCSPResponses)
}

func (e *Evidence) addCertificates(certificates ...*pki.Certificate) {
	for _, certificate := range certificates {
		e.Add(Evidence{Certificates: [][]byte{certificate.Raw}})
	}
}

func appendNew(list, items [][]byte) [][]byte {
	for _, item := range items {
		if !slices.ContainsFunc(list, func(have []byte) bool { return string(have) == string(item) }) {
			list = append(list, item)
		}
	}
	return list
}

// inWords formats a moment for messages.
func inWords(moment time.Time) string {
	return moment.UTC().Format(time.DateTime) + " UTC"
}
