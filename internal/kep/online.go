package kep

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"time"

	"github.com/dohovir/dohovir/internal/kep/armour"
	"github.com/dohovir/dohovir/internal/kep/pki"
)

const (
	maxOCSPSize = 256 << 10
	// maxAddresses is how many sources of each kind are tried.
	maxAddresses = 3
	// A large CRL goes on downloading after its caller has given up, so that
	// the next try finds it.
	crlTimeoutFactor = 12
)

// onlineStatus asks the sources that certificates name.
type onlineStatus struct {
	options   Options
	client    *http.Client
	responses *sharedCache[*status]
	crls      *sharedCache[*pki.CRL]
}

func newOnlineStatus(options Options) *onlineStatus {
	return &onlineStatus{
		options:   options,
		client:    &http.Client{CheckRedirect: checkRedirect},
		responses: &sharedCache[*status]{capacity: 10_000, patience: options.FetchTimeout},
		crls:      &sharedCache[*pki.CRL]{capacity: 256, patience: options.FetchTimeout},
	}
}

// status asks OCSP first: its answer is newer than a CRL, and is kept as
// evidence in kilobytes rather than megabytes.
func (o *onlineStatus) status(ctx context.Context, s subject) (*status, error) {
	var faults []string
	for _, source := range []struct {
		kind      string
		addresses []string
		ask       func(context.Context, subject, string) (*status, error)
	}{
		{"OCSP", s.certificate.OCSPAddresses, o.askOCSP},
		{"CRL", s.certificate.CRLAddresses, o.askCRLs},
	} {
		for _, address := range firstAddresses(source.addresses) {
			answer, err := source.ask(ctx, s, address)
			if err == nil {
				return answer, nil
			}
			faults = append(faults, fmt.Sprintf("%s %q: %v", source.kind, address, err))
		}
	}
	if len(faults) > 0 {
		return nil, errors.New(strings.Join(faults, "; "))
	}
	return nil, nil // the certificate names no source
}

func firstAddresses(addresses []string) []string {
	return addresses[:min(len(addresses), maxAddresses)]
}

func (o *onlineStatus) askOCSP(ctx context.Context, s subject, address string) (*status, error) {
	return o.responses.get(ctx, cacheKey(address, s.certificate), nil, func(ctx context.Context) (*status, time.Time, error) {
		question, err := pki.NewOCSPRequest(s.certificate, s.issuer)
		if err != nil {
			return nil, time.Time{}, err
		}
		der, err := download(ctx, o.client, address, question, o.options.FetchTimeout, maxOCSPSize)
		if err != nil {
			return nil, time.Time{}, err
		}
		response, err := pki.ParseOCSPResponse(der)
		if err != nil {
			return nil, time.Time{}, err
		}
		answer, err := s.statusFromOCSP(response, time.Now())
		if err != nil {
			return nil, time.Time{}, err
		}
		return answer, expiry(answer.period), checkFresh(answer.period)
	})
}

func (o *onlineStatus) askCRLs(ctx context.Context, s subject, address string) (*status, error) {
	full, err := o.crl(ctx, s, address, nil)
	switch {
	case err != nil:
		return nil, err
	case full.BaseNumber != nil:
		return nil, errors.New("it is a delta where a full list belongs")
	case s.settledBy(full):
		return s.statusFromCRLs(full, nil), nil
	}
	var delta *pki.CRL
	for _, deltaAddress := range firstAddresses(s.deltaAddresses(full)) {
		if delta, err = o.crl(ctx, s, deltaAddress, nil); err == nil {
			break
		}
	}
	if err != nil {
		return nil, fmt.Errorf("its delta: %w", err)
	}
	// The issuer may have published a new full list ahead of its schedule.
	if !delta.Completes(full) {
		if full, err = o.crl(ctx, s, address, delta.Completes); err != nil {
			return nil, err
		}
	}
	if full.BaseNumber != nil || !delta.Completes(full) {
		return nil, errors.New("its delta belongs to another full list")
	}
	return s.statusFromCRLs(full, delta), nil
}

// crl returns a fresh list, signed by the subject's issuer, that covers the
// subject. A cached list is passed over unless suits, if given, accepts it.
func (o *onlineStatus) crl(ctx context.Context, s subject, address string, suits func(*pki.CRL) bool) (*pki.CRL, error) {
	crl, err := o.crls.get(ctx, cacheKey(address, s.issuer), suits, func(ctx context.Context) (*pki.CRL, time.Time, error) {
		der, err := download(ctx, o.client, address, nil, crlTimeoutFactor*o.options.FetchTimeout, o.options.MaxCRLSize)
		if err != nil {
			return nil, time.Time{}, err
		}
		if blocks := armour.Blocks(der); len(blocks) == 1 {
			der = blocks[0]
		}
		crl, err := pki.ParseCRL(der)
		if err != nil {
			return nil, time.Time{}, err
		}
		if err := s.checkCRLSigner(crl); err != nil {
			return nil, time.Time{}, err
		}
		return crl, expiry(crl.Period), checkFresh(crl.Period)
	})
	if err == nil && !crl.Covers(s.certificate) {
		return nil, errors.New("the list does not cover this certificate")
	}
	return crl, err
}

func cacheKey(address string, c *pki.Certificate) string {
	digest := sha256.Sum256(c.Raw)
	return string(digest[:]) + address
}

func checkFresh(period pki.Period) error {
	now := time.Now()
	switch {
	case period.ThisUpdate.After(now.Add(clockSkew)):
		return fmt.Errorf("it is dated in the future, at %s", inWords(period.ThisUpdate))
	case now.After(expiry(period).Add(clockSkew)):
		return fmt.Errorf("it has been stale since %s", inWords(expiry(period)))
	}
	return nil
}
