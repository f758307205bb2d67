package kep

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/dohovir/dohovir/internal/kep/armour"
	"github.com/dohovir/dohovir/internal/kep/pki"
)

// maxRenewalWait is the longest that a CRL which is kept fresh goes without being fetched.
const maxRenewalWait = time.Hour

// heldCRL is a checked list, and when to look for a newer one.
type heldCRL struct {
	*pki.CRL
	renewAt time.Time
}

// crlSource returns a current list that the subject's issuer signed. It passes
// over one that it holds unless suits accepts it.
type crlSource func(s subject, address string, suits func(*pki.CRL) bool) (*pki.CRL, error)

func anyCRL(*pki.CRL) bool { return true }

func (o *onlineStatus) fromCRLs(s subject, source crlSource) (*status, []SourceFailure) {
	return askEach("CRL", s.certificate.CRLAddresses, func(address string) (*status, error) { return source.ask(s, address) })
}

func (source crlSource) ask(s subject, address string) (*status, error) {
	full, err := source.covering(s, address, anyCRL)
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
		if delta, err = source.covering(s, deltaAddress, anyCRL); err == nil {
			break
		}
		err = fmt.Errorf("its delta: %w (%s)", err, plainAddress(deltaAddress))
	}
	if err != nil {
		return nil, err
	}
	// The issuer may have published a new full list ahead of its schedule.
	if !delta.Completes(full) {
		if full, err = source.covering(s, address, delta.Completes); err != nil {
			return nil, err
		}
	}
	if full.BaseNumber != nil || !delta.Completes(full) {
		return nil, errors.New("its delta belongs to another full list")
	}
	return s.statusFromCRLs(full, delta), nil
}

func (source crlSource) covering(s subject, address string, suits func(*pki.CRL) bool) (*pki.CRL, error) {
	crl, err := source(s, address, suits)
	if err == nil && !crl.Covers(s.certificate) {
		return nil, errors.New("the list does not cover this certificate")
	}
	return crl, err
}

// heldCRL is the source that opens no connection.
func (o *onlineStatus) heldCRL(s subject, address string, suits func(*pki.CRL) bool) (*pki.CRL, error) {
	if held, ok := o.crls.lookup(cacheKey(address, s.issuer), nil); ok && suits(held.CRL) {
		return held.CRL, nil
	}
	return nil, errors.New("no current list is held")
}

// fetchingCRL is the source that fetches what is not held and, if renew is set,
// what is due for renewal. A fetch that fails leaves the held list in force.
func (o *onlineStatus) fetchingCRL(ctx context.Context, renew bool) crlSource {
	return func(s subject, address string, suits func(*pki.CRL) bool) (*pki.CRL, error) {
		usable := func(held heldCRL) bool { return suits(held.CRL) && (!renew || time.Now().Before(held.renewAt)) }
		held, err := o.crls.get(ctx, cacheKey(address, s.issuer), usable, func(ctx context.Context) (heldCRL, time.Time, error) {
			crl, err := o.downloadCRL(ctx, s, address)
			if err != nil {
				return heldCRL{}, time.Time{}, err
			}
			// A mirror that lags, or anyone on the wire, must not undo a revocation.
			if held, err := o.heldCRL(s, address, anyCRL); err == nil && held.ThisUpdate.After(crl.ThisUpdate) {
				crl = held
			}
			expires := expiry(crl.Period)
			return heldCRL{crl, time.Now().Add(min(time.Until(expires)/2, maxRenewalWait))}, expires, nil
		})
		return held.CRL, err
	}
}

func (o *onlineStatus) downloadCRL(ctx context.Context, s subject, address string) (*pki.CRL, error) {
	der, err := download(ctx, o.client, address, nil, crlTimeoutFactor*o.options.FetchTimeout, o.options.MaxCRLSize)
	if err != nil {
		return nil, err
	}
	if blocks := armour.Blocks(der); len(blocks) == 1 {
		der = blocks[0]
	}
	crl, err := pki.ParseCRL(der)
	if err != nil {
		return nil, err
	}
	if err := s.checkCRLSigner(crl); err != nil {
		return nil, err
	}
	return crl, checkFresh(crl.Period)
}
