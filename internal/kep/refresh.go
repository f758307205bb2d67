package kep

import (
	"context"
	"fmt"
	"log/slog"
	"time"

	"github.com/dohovir/dohovir/internal/kep/pki"
)

// refreshInterval is how often the CRLs are looked over. Few are due each time.
const refreshInterval = time.Minute

// KeepCRLsFresh fetches, ahead of need and until ctx ends, the CRLs that speak
// of the listed CAs and time-stamp authorities. Every signature depends on
// them, so without this a short outage at the root would stop all signing.
func (b *Builtin) KeepCRLsFresh(ctx context.Context) {
	for failing := map[string]bool{}; ; {
		failing = b.refreshCRLs(ctx, failing)
		select {
		case <-ctx.Done():
			return
		case <-time.After(refreshInterval):
		}
	}
}

// refreshCRLs returns the sources that failed, and logs those that were not failing before.
func (b *Builtin) refreshCRLs(ctx context.Context, before map[string]bool) (failing map[string]bool) {
	failing, asked := map[string]bool{}, map[string]bool{}
	for _, s := range b.trust.current().watched(b.options.RefuseTestAuthorities) {
		source := cacheKey(fmt.Sprint(s.certificate.CRLAddresses, s.certificate.DeltaCRLAddresses), s.issuer)
		if asked[source] || ctx.Err() != nil {
			continue
		}
		answer, failures := b.online.fromCRLs(s, b.online.fetchingCRL(ctx, true))
		// For a revoked certificate the delta was not needed, and the next one may need it.
		asked[source] = answer == nil || answer.revocation == nil
		if failing[source] = len(failures) > 0; failing[source] && !before[source] && ctx.Err() == nil {
			cause := &UnavailableError{Certificate: string(roleListed), Issuer: displayName(s.certificate.Issuer), Failures: failures}
			slog.WarnContext(ctx, "a revocation list cannot be fetched ahead of need; trying again every minute", "cause", cause)
		}
	}
	return failing
}

// watched are the current authorities whose status a signature may need. Only
// an address that a listed issuer really signed is ever contacted.
func (a *anchors) watched(withoutTests bool) (subjects []subject) {
	now := []time.Time{time.Now()}
	for _, c := range a.certificates {
		onPaths := c.IsCA || c.HasPurpose(pki.PurposeTimeStamping)
		if !onPaths || len(c.CRLAddresses) == 0 || withoutTests && a.isForTests(c) {
			continue
		}
		if p, err := a.buildPath(c, nil, now, roleListed); err == nil && len(p) > 1 {
			subjects = append(subjects, subject{certificate: c, issuer: p[1], trust: a})
		}
	}
	return subjects
}
