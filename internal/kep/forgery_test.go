package kep_test

import (
	"bytes"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/kep/ber"
	"github.com/dohovir/dohovir/internal/kep/cms"
	"github.com/dohovir/dohovir/internal/kep/pki"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
)

func TestPaths(t *testing.T) {
	f := newFixture(t)
	// via signs with a certificate under the last key, and attaches them all.
	via := func(chain ...*testca.Key) []byte {
		return f.signWith(f.under(chain[len(chain)-1], director), testca.SignOptions{Attach: chain})
	}
	subCA := func(subject testca.Subject) *testca.Key {
		subject.CommonName, subject.CA = "Unlisted CA", true
		return f.under(f.Root, subject)
	}
	namesake := newFixture(t)
	require.Equal(t, f.Issuer.Certificate.Subject.Raw, namesake.Issuer.Certificate.Subject.Raw)
	// The namesake's key, claiming the trusted CA's key identifier as well.
	impostor := *namesake.Issuer
	impostor.Certificate = f.Issuer.Certificate

	require.NoError(t, f.signerOf(via(subCA(testca.Subject{}))).Err, "an attached CA completes a path")

	for name, c := range map[string]struct {
		envelope []byte
		fault    string
	}{
		"an untrusted CA with a trusted CA's name": {via(namesake.Root, namesake.Issuer), "was not issued by a trusted authority"},
		"and with its key identifier":              {via(&impostor), "was not signed by the authority it names"},
		"self-signed":                              {f.sign(f.under(nil, director), document), "was not issued by a trusted authority"},
		"a user as a CA":                           {via(f.issue(director)), "someone who may not issue certificates"},
		"a user with a CA's key usage":             {via(f.under(f.Root, testca.Subject{Usage: pki.UsageCertSign})), "someone who may not issue certificates"},
		"a listed time-stamp authority as a CA":    {via(f.TimeStamper), "someone who may not issue certificates"},
		"a CA without the key usage":               {via(subCA(testca.Subject{Usage: pki.UsageCRLSign})), "someone who may not issue certificates"},
		"a CA where the path length forbids one":   {via(f.issue(testca.Subject{CA: true})), "under more CAs than their issuer allows"},
		"an expired CA":                            {via(subCA(testca.Subject{NotAfter: daysAgo(1)})), "a CA certificate above the signer's certificate expired"},
		"a CA with an unknown critical extension":  {via(subCA(testca.Subject{CriticalExtension: "1.2.3"})), "unknown critical extension 1.2.3"},
		"a CA with name constraints":               {via(subCA(testca.Subject{CriticalExtension: pki.OIDNameConstraints})), "unknown critical extension 2.5.29.30"},
		"an unknown critical extension":            {f.sign(f.issue(testca.Subject{CriticalExtension: "1.2.3"}), document), "unknown critical extension 1.2.3"},
		"a key for encryption":                     {f.sign(f.issue(testca.Subject{Usage: 0x08}), document), "not meant for signing documents"},
		"an authority as a signer":                 {f.sign(f.TimeStamper, document), "not meant for signing documents"},
	} {
		t.Run(name, func(t *testing.T) {
			signer := f.signerOf(c.envelope)
			assert.True(t, signer.SignatureValid)
			assert.False(t, signer.Trusted)
			require.ErrorContains(t, signer.Err, c.fault)
			assert.NotContains(t, signer.Err.Error(), director.Surname)
		})
	}
}

func TestListedIssuersPathLengthBinds(t *testing.T) {
	f := newFixture(t)
	ca := f.issue(testca.Subject{CA: true})
	writeFile(t, f.TrustDir(), "sub.cer", ca.Certificate.Raw)
	require.ErrorContains(t, f.signerOf(f.sign(f.under(ca, director), document)).Err, "under more CAs than their issuer allows")
}

func TestLongPathStillClimbsToTheListedRoot(t *testing.T) {
	f := newFixture(t)
	chain := []*testca.Key{f.under(f.Root, testca.Subject{CommonName: "Listed", CA: true})}
	writeFile(t, f.TrustDir(), "listed.cer", chain[0].Certificate.Raw)
	for range 6 {
		chain = append(chain, f.under(chain[len(chain)-1], testca.Subject{CA: true}))
	}
	envelope := f.signWith(f.under(chain[6], director), testca.SignOptions{Attach: chain})
	revoked := f.crl(f.Root, testca.CRL{Period: days(0, 1), Entries: listing(chain[0], 0)})
	result, err := f.verifier(offline).Recheck(t.Context(), kep.Input{Envelope: envelope}, kep.Evidence{CRLs: [][]byte{revoked}})
	require.NoError(t, err)
	require.ErrorIs(t, result.Err(), kep.ErrRevoked)
}

func TestListingAPersonDoesNotMakeThemTrusted(t *testing.T) {
	f := newFixture(t)
	person := f.under(nil, director)
	writeFile(t, f.TrustDir(), "person.cer", person.Certificate.Raw)
	require.ErrorContains(t, f.signerOf(f.sign(person, document)).Err, "was not issued by a trusted authority")
	require.ErrorContains(t, f.signerOf(f.sign(f.under(person, testca.Subject{}), document)).Err, "may not issue certificates")
}

func TestMazeOfCertificatesEnds(t *testing.T) {
	f := newFixture(t)
	chain := []*testca.Key{f.Root}
	for range 60 {
		chain = append(chain, f.under(chain[len(chain)-1], testca.Subject{CommonName: "Maze", CA: true}))
	}
	signer := f.signerOf(f.signWith(f.under(chain[60], director), testca.SignOptions{Attach: chain}))
	require.ErrorContains(t, signer.Err, "was not issued by a trusted authority")
}

func TestTimeStamps(t *testing.T) {
	f := newFixture(t)
	key, user := f.issue(director), f.issue(testca.Subject{})
	stamper := testca.Subject{Purposes: []ber.OID{pki.PurposeTimeStamping}}
	by := func(authority *testca.Key) testca.SignOptions {
		return testca.SignOptions{TimeStamper: authority, Attach: []*testca.Key{authority}}
	}
	require.NoError(t, f.signerOf(f.signWith(key, by(f.under(f.Root, stamper)))).Err, "an unlisted authority under a listed root")

	expired, stranger := stamper, newFixture(t).TimeStamper
	expired.NotAfter = daysAgo(1)
	impostor := *stranger
	impostor.Certificate = f.TimeStamper.Certificate
	for name, c := range map[string]struct {
		options testca.SignOptions
		fault   string
	}{
		"none":                      {testca.SignOptions{NoContentStamp: true, NoSignatureStamp: true}, "has no time-stamp"},
		"for other content":         {testca.SignOptions{StampOver: []byte("other"), NoSignatureStamp: true}, "issued for other data"},
		"for another signature":     {testca.SignOptions{StampOver: document, NoContentStamp: true}, "issued for other data"},
		"in the future":             {testca.SignOptions{At: time.Now().Add(time.Hour)}, "is in the future"},
		"by a user":                 {by(user), "not meant for time-stamping"},
		"by an unknown authority":   {testca.SignOptions{TimeStamper: stranger}, "authority is not in the trust list"},
		"by an untrusted authority": {by(stranger), "authority's certificate was not issued by a trusted authority"},
		"by an expired authority":   {by(f.under(f.Root, expired)), "authority's certificate expired"},
		"in a trusted one's name":   {by(&impostor), "the time-stamp is not genuine"},
	} {
		t.Run(name, func(t *testing.T) {
			signer := f.signerOf(f.signWith(key, c.options))
			require.ErrorContains(t, signer.Err, c.fault)
			assert.Zero(t, signer.SignedAt)
		})
	}
}

func TestSignatureIsBoundToItsCertificate(t *testing.T) {
	f := newFixture(t)
	key := f.issue(director)
	// Same issuer, serial number and key, but not the certificate that was signed with.
	altered := bytes.Replace(f.sign(key, document), []byte(director.DRFO), []byte("2222222225"), 1)
	signer := f.signerOf(altered)
	assert.True(t, signer.SignatureValid)
	assert.False(t, signer.Trusted)
	require.EqualError(t, signer.Err, "the signature was made for another certificate")
}

func TestFlippingAnyByteFailsOrChangesNothing(t *testing.T) {
	f := newFixture(t)
	for name, c := range map[string]struct {
		envelope []byte
		trust    string
	}{
		"both time-stamps":       {f.sign(f.issue(director), document), f.TrustDir()},
		"an unsigned one only":   {f.signWith(f.issue(director), testca.SignOptions{NoContentStamp: true}), f.TrustDir()},
		"BER from another tool":  {readFile(t, samples, "ber-indefinite.p7s"), samplesTrust},
		"parallel, another tool": {readFile(t, samples, "parallel.p7s"), samplesTrust},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			verifier := trusting(t, c.trust, offline)
			original := verify(t, verifier, c.envelope)
			require.NoError(t, original.Err())
			for i := range c.envelope {
				for _, mask := range []byte{1 << (i % 8), 0xff} {
					flipped := bytes.Clone(c.envelope)
					flipped[i] ^= mask
					if result, err := verifier.Verify(t.Context(), kep.Input{Envelope: flipped}); err == nil && result.Err() == nil {
						require.Equal(t, original.Content, result.Content, "byte %d ^ %#x", i, mask)
						require.Equal(t, original.Signers, result.Signers, "byte %d ^ %#x", i, mask)
					}
				}
			}
		})
	}
}

func TestHostileStructureIsRefusedInBoundedMemory(t *testing.T) {
	const size = 4 << 20
	repeat := func(unit string) []byte { return bytes.Repeat([]byte(unit), size/len(unit)) }
	header := slices.Concat([]byte{0x30, 0x80}, cms.OIDSignedData.Encode())
	signedData := func(content, certificates, signers []byte) []byte {
		return ber.Sequence(cms.OIDSignedData.Encode(), ber.Encode(ber.Field(0), ber.Sequence(
			ber.Int(1), ber.Set(), ber.Sequence(cms.OIDData.Encode(), ber.Encode(ber.Field(0), content)),
			ber.Encode(ber.Field(0), certificates), ber.Encode(ber.TagSet, signers),
		)))
	}
	content := ber.Octets(document)
	deepChunks := content
	for range 1000 {
		deepChunks = ber.Encode(ber.TagOctetString|0x20, deepChunks)
	}
	genuine, err := cms.Parse(readFile(t, samples, "1-signature.p7s"), cms.Limits{Signers: 1, Attachments: 1})
	require.NoError(t, err)
	signer := genuine.Signers[0].Raw
	verifier := trusting(t, samplesTrust, offline)

	for name, c := range map[string]struct {
		envelope []byte
		fault    string
	}{
		"deep nesting":       {slices.Concat(header, repeat("\xa0\x80")), "nested more than 64 deep"},
		"deep chunks":        {signedData(deepChunks, nil, signer), "found tag 0x24"},
		"a length of 4 GB":   {slices.Concat([]byte("\x30\x84\xff\xff\xff\xff"), header[2:]), "longer than the data"},
		"a length of 8 EB":   {slices.Concat(header, []byte("\xa0\x88\x7f\xff\xff\xff\xff\xff\xff\xff")), "malformed tag or length"},
		"a false inner one":  {signedData([]byte("\x04\x84\x7f\xff\xff\xff"), nil, signer), "longer than the data"},
		"never closed":       {slices.Concat(header, repeat("\x04\x00")), "longer than the data"},
		"many certificates":  {signedData(content, repeat("\x30\x00"), signer), "more than 64 certificates"},
		"many signers":       {signedData(content, nil, repeat(string(signer))), "the limit is 8"},
		"many empty signers": {signedData(content, nil, repeat("\x30\x00")), "a required value is missing"},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := verifier.Verify(t.Context(), kep.Input{Envelope: c.envelope})
		runtime.ReadMemStats(&after)
		require.ErrorContains(t, err, c.fault, name)
		assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(size/4), name)
	}
}
