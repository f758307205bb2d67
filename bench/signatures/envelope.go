package main

import (
	"context"
	"fmt"

	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
)

const (
	envelopesPerContest = 8
	contentSize         = 2 << 10
)

// envelopeContest has both sides check whole envelopes, each from another
// signer: the signature, the certificate and two time-stamps, all on m=257 with
// GOST 34.311. Both keep the authorities' keys, and neither asks about revocation.
func envelopeContest(folder string) (contest, error) {
	c := contest{name: "envelope, 2 KiB of content", unitsPerJob: 1}
	ca, err := testca.Open(folder)
	if err != nil {
		return c, err
	}
	trust, err := kep.LoadTrustList(ca.TrustDir())
	if err != nil {
		return c, err
	}
	verifier := kep.NewVerifier(trust, kep.Options{Revocation: kep.RevocationOffline})

	for range envelopesPerContest {
		key, err := ca.Issue(testca.Subject{Surname: "Тестенко", Organization: "ТЕСТ Клініка", DRFO: "1111111118", EDRPOU: "11111111"})
		if err != nil {
			return c, err
		}
		envelope, err := key.Sign(fmt.Appendf(nil, "%x", random(contentSize/2)))
		if err != nil {
			return c, err
		}
		c.jobs = append(c.jobs, job{
			ours: func() bool {
				result, err := verifier.Verify(context.Background(), kep.Input{Envelope: envelope})
				return err == nil && len(result.Signers) == 1 && result.Err() == nil
			},
			request: fmt.Sprintf("envelope %x %x %x", ca.Issuer.Certificate.Raw, ca.TimeStamper.Certificate.Raw, envelope),
			answer:  "true",
		})
	}
	return c, nil
}
