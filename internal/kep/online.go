package kep

import (
	"context"
	"crypto/sha256"
	"fmt"
	"net/http"
	"time"

	"github.com/dohovir/dohovir/internal/kep/pki"
)

const (
	maxOCSPSize = 256 << 10
	// maxAddresses is how many sources of each kind are tried.
	maxAddresses = 3
	// A large CRL goes on downloading after its caller has given up, so that
	// the next try finds it.
	crlTimeoutFactor = 12
	// These two apply to a responder for which a CRL can stand in.
	briefWaitDivisor = 5
	responderRest    = 30 * time.Second
)

// onlineStatus asks the sources that certificates name.
type onlineStatus struct {
	options   Options
	client    *http.Client
	responses *sharedCache[*status]
	crls      *sharedCache[heldCRL]
	resting   *sharedCache[struct{}]
}

func newOnlineStatus(options Options) *onlineStatus {
	return &onlineStatus{
		options:   options,
		client:    &http.Client{CheckRedirect: checkRedirect},
		responses: &sharedCache[*status]{capacity: 10_000, patience: options.FetchTimeout},
		crls:      &sharedCache[heldCRL]{capacity: 256, patience: options.FetchTimeout},
		resting:   &sharedCache[struct{}]{capacity: 256},
	}
}

// status asks OCSP first: its answer is newer than a CRL, and is kept as
// evidence in kilobytes rather than megabytes.
func (o *onlineStatus) status(ctx context.Context, s subject) (*status, []SourceFailure) {
	if s.trust.isAnchor(s.certificate) {
		if held, _ := o.fromCRLs(s, o.heldCRL); held != nil {
			return o.preferOCSP(ctx, s, held), nil
		}
	}
	answer, ocspFailures := askEach("OCSP", s.certificate.OCSPAddresses, func(address string) (*status, error) { return o.askOCSP(ctx, s, address) })
	if answer != nil {
		return answer, nil
	}
	answer, crlFailures := o.fromCRLs(s, o.fetchingCRL(ctx, false))
	if answer != nil {
		return answer, nil
	}
	return nil, append(ocspFailures, crlFailures...)
}

// preferOCSP falls back on a CRL that is held already. Every envelope asks about
// several authorities, so waiting in full for a responder that hangs would use
// up its time: the wait is short, and a failed responder is left alone a while.
func (o *onlineStatus) preferOCSP(ctx context.Context, s subject, held *status) *status {
	ctx, cancel := context.WithTimeout(ctx, o.options.FetchTimeout/briefWaitDivisor)
	defer cancel()
	for _, address := range firstAddresses(s.certificate.OCSPAddresses) {
		if answer, ok := o.responses.lookup(cacheKey(address, s.certificate), nil); ok {
			return answer
		}
		if _, resting := o.resting.lookup(cacheKey(address, s.issuer), nil); resting {
			continue
		}
		if answer, err := o.askOCSP(ctx, s, address); err == nil {
			return answer
		}
		o.resting.store(cacheKey(address, s.issuer), cached[struct{}]{expires: time.Now().Add(responderRest)})
	}
	return held
}

// askEach returns the first answer, or else why each address gave none.
func askEach(kind string, addresses []string, ask func(address string) (*status, error)) (answer *status, failures []SourceFailure) {
	for _, address := range firstAddresses(addresses) {
		answer, err := ask(address)
		if err == nil {
			return answer, nil
		}
		failures = append(failures, SourceFailure{Kind: kind, Address: plainAddress(address), Reason: err.Error()})
	}
	return nil, failures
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
