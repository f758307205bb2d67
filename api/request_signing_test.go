package api_test

import (
	"bytes"
	"encoding/base64"
	"encoding/pem"
	"net/http"
	"net/http/httptest"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/models"
)

const signedOtherContent = "Signed content does not match the previously created content"

func assertBadSignature(t *testing.T, reply world.Reply, cause string) {
	t.Helper()
	assert.Equal(t, 400, reply.Status, "%s", reply)
	assert.Regexp(t, "^Invalid signature: .*"+cause, reply.Envelope().Error.Message)
}

func TestSigningOfARequest(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	inParallel(t, "envelopes at create", func(t *testing.T) { testEnvelopesAtCreate(t, s) })
	inParallel(t, "both signings", func(t *testing.T) { testBothSignings(t, s) })

	inParallel(t, "a sole trader with a passport and an apostrophe", func(t *testing.T) {
		for taxID, certified := range map[string]string{"СН123456": "CH123456", "3012345678": "3012345678"} {
			trader := s.NewClinic(func(e *models.LegalEntity) { e.EDRPOU = taxID })
			trader.Owner.Change(func(p *world.Person) { p.Party.TaxID, p.Party.LastName = taxID, "Мар'янчук" })
			key := s.Issue(testca.Subject{Surname: "МАР’ЯНЧУК", DRFO: certified})
			trader.Owner.Key = func() *testca.Key { return key }
			assert.Equal(t, models.ContractVerified, trader.NewRequest().Reach(models.RequestSigned).Contract.Status)
		}
	})

	inParallel(t, "two forms for one period make one contract", func(t *testing.T) {
		clinic := s.NewClinic()
		second := clinic.NewRequest(func(a *rules.Application) { a.IDForm = "PMD" }).Reach(models.RequestNHSSigned)
		clinic.NewRequest().Reach(models.RequestSigned)
		assertRefuses(t, s, second, "sign_msp", second.Body("sign_msp"), invalidAs(liveContractFound))
	})
}

func testEnvelopesAtCreate(t *testing.T, s *apitest.System) {
	clinic := s.NewClinic()
	r, owner := clinic.NewRequest(), clinic.Owner
	content, sound := s.JSON(r.Application), owner.Sign(r.Application)
	asText := func(text string) jsonObject {
		return jsonObject{"signed_content": text, "signed_content_encoding": "base64"}
	}
	signedAs := func(edit func(*testca.Subject)) world.SignedBody {
		return world.Signed(s.Sign(keyOf(owner, edit), content))
	}
	counted := func(found string) wantedRefusal {
		return refusedAs(400, "document must contain 1 signature and 0 stamps but contains "+found)
	}
	for _, c := range []struct {
		body any
		want wantedRefusal
	}{
		{asText("не base64"), invalidAs("Not a base64 string", "$.signed_content")},
		{world.Signed(content), counted("0 signatures and 0 stamps")},
		{world.Signed(s.Sign(s.Stamp, owner.Sign(sound))), counted("2 signatures and 1 stamp")},
		{world.Signed(owner.Sign([]byte(`{"a":1,"a":2}`))), invalidAs(`The key "a" is repeated`, "$.a")},
		{signedAs(func(c *testca.Subject) { c.DRFO = "" }), invalidAs("Invalid DRFO in DS")},
		{signedAs(func(c *testca.Subject) { c.DRFO = "1234567890" }), invalidAs("Does not match the signer drfo")},
		{signedAs(func(c *testca.Subject) { c.EDRPOU = "12345678" }), invalidAs("EDRPOU does not match legal_entity edrpou")},
		{signedAs(func(c *testca.Subject) { c.Surname = "Інший" }), invalidAs("Signer surname does not match with current user last_name")},
	} {
		assertRefuses(t, s, r, "create", c.body, c.want)
	}

	unstamped, err := owner.Key().SignWith(content, testca.SignOptions{NoContentStamp: true, NoSignatureStamp: true})
	require.NoError(t, err)
	selfSigned, err := s.CA.IssueUnder(nil, owner.Subject())
	require.NoError(t, err)
	assertBadSignature(t, r.Send("create", world.Signed(unstamped)), "time-stamp")
	assertBadSignature(t, r.Send("create", world.Signed(s.Sign(selfSigned, content))), "trust")
	assertBadSignature(t, r.Send("create", world.Signed(sound[:len(sound)/2])), "")
	assertBadSignature(t, r.Send("create", world.Signed(bytes.Replace(sound, []byte("PMD_1"), []byte("PMD_2"), 1))), "not what was signed")
	assertBadSignature(t, r.Send("create", signedAs(func(c *testca.Subject) { c.NotAfter = time.Now().Add(-time.Hour) })), "")

	detached, err := owner.Key().SignDetached(content)
	require.NoError(t, err)
	asic, err := owner.Key().SignASiC("request.json", content)
	require.NoError(t, err)
	zipped, err := testca.Zip(testca.ZipEntry{Name: "request.p7s", Data: sound})
	require.NoError(t, err)
	for name, file := range map[string][]byte{
		"does not hold the signed content": detached, "ASiC-S": asic, "plain zip": zipped, "PAdES": []byte("%PDF-1.7 /ByteRange"),
	} {
		assertBadSignature(t, r.Send("create", world.Signed(file)), name+".* choose CAdES")
	}

	bare := s.Sign(s.Issue(testca.Subject{DRFO: owner.Party.TaxID}), []byte("\uFEFF"+string(content)+"\r\n\x00"))
	for _, text := range []string{string(pem.EncodeToMemory(&pem.Block{Type: "PKCS7", Bytes: bare})), base64.RawStdEncoding.EncodeToString(bare)} {
		assert.Equal(t, bare, linkedFiles(s, clinic.NewRequest().Send("create", asText(text)))["INITIAL_CONTRACT_REQUEST"])
	}
}

func testBothSignings(t *testing.T, s *apitest.System) {
	r := s.NewClinic().NewRequest().Reach(models.RequestPendingNHSSign)
	owner, details := r.Provider.Owner, world.Data[jsonObject](s.Official.Call(http.MethodGet, r.Path, nil))
	r.Provider.Change(func(e *models.LegalEntity) { e.Addresses = []models.Address{{Settlement: "Інакше"}} })
	owner.Change(func(p *world.Person) { p.Employee.Position = "P2" })
	assert.Equal(t, details, world.Data[jsonObject](owner.Call(http.MethodGet, r.Path, nil)), "the details are frozen")

	byNHS := func(changes jsonObject) []byte {
		return s.Sign(s.Stamp, s.Official.Sign(withFields(t, details, changes)))
	}
	otherBank := jsonObject{"contractor_payment_details": withFields(t, world.Payment, jsonObject{"MFO": "300002"})}
	for _, c := range []struct {
		envelope []byte
		want     wantedRefusal
	}{
		{s.Official.Sign(details), refusedAs(400, "document must contain 1 signature and 1 stamp but contains 1 signature and 0 stamps")},
		{s.Sign(s.Stamp, s.NHS.NewOfficial("Службовенко").Sign(details)), invalidAs("Does not match the signer drfo")},
		{s.Sign(s.Issue(testca.Subject{Stamp: true, EDRPOU: "12345678"}), s.Official.Sign(details)), invalidAs("EDRPOU does not match legal_entity edrpou")},
		{byNHS(otherBank), invalidAs(signedOtherContent, "$.contractor_payment_details.MFO")},
		{byNHS(jsonObject{"printout_content": leftOut{}}), invalidAs(signedOtherContent, "$.printout_content")},
	} {
		assertRefuses(t, s, r, "sign_nhs", world.Signed(c.envelope), c.want)
	}
	apitest.Refused(t, owner.Call(http.MethodGet, r.Path+"/signed_content", nil), 422, "The contract hasn't been signed yet")
	accepted := byNHS(jsonObject{"status": "NHS_SIGNED", "updated_at": leftOut{}, "nhs_signed_date": "2020-01-01", "misc": nil})
	r.Send("sign_nhs", world.Signed(accepted)).OK()
	assertRefuses(t, s, r, "sign_nhs", world.Signed(accepted), invalidAs("The contract was already signed by NHS"))

	assertRefuses(t, s, r, "sign_msp", world.Signed(owner.Sign(details)),
		refusedAs(400, "document must contain 2 signatures and 1 stamp but contains 1 signature and 0 stamps"))
	assertRefuses(t, s, r, "sign_msp", world.Signed(owner.Sign(byNHS(nil))),
		invalidAs(signedOtherContent+": the NHS signature and stamp are not the ones accepted earlier"))
	assertRefuses(t, s, r, "sign_msp", world.Signed(r.Provider.NewPerson("ADMIN").Sign(accepted)), invalidAs("Does not match the signer drfo"))
	beside, err := owner.Key().CoSign(r.NHSSignedFile())
	require.NoError(t, err)
	assert.Equal(t, beside, linkedFiles(s, r.Send("sign_msp", world.Signed(beside)))["SIGNED_CONTENT"])
	assertRefuses(t, s, r, "sign_msp", world.Signed(beside), invalidAs("The contract was already signed by contractor"))
}

func TestRevocationAndExpiryOfSigners(t *testing.T) {
	t.Parallel()
	var ahead atomic.Int64
	s := apitest.Start(t, func(s *apitest.System) {
		s.Service.Now = func() time.Time { return time.Now().Add(time.Duration(ahead.Load())) }
	})
	var away atomic.Bool
	status := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if away.Load() {
			w.WriteHeader(http.StatusBadGateway)
			return
		}
		s.CA.Handler().ServeHTTP(w, r)
	}))
	defer status.Close()
	checked := func(c *testca.Subject) { c.Sources.OCSP = status.URL + "/ocsp" }

	r := s.NewClinic().NewRequest()
	revoked := keyOf(r.Provider.Owner, checked)
	require.NoError(t, s.CA.Revoke(revoked))
	assertBadSignature(t, r.Send("create", world.Signed(s.Sign(revoked, r.Application))), "revoked")

	body := world.Signed(s.Sign(keyOf(r.Provider.Owner, checked), r.Application))
	away.Store(true)
	unknown := r.Send("create", body, "X-Idempotency-Key", "create")
	assert.Equal(t, 503, unknown.Status, "%s", unknown)
	assert.NotEmpty(t, unknown.Header.Get("Retry-After"))
	away.Store(false)
	require.Eventually(t, func() bool { return r.Send("create", body, "X-Idempotency-Key", "create").Status == 201 }, 2*time.Minute, 200*time.Millisecond)

	// The NHS's key is revoked and its stamp expires between the two signings.
	r.Status = models.RequestNew
	key := keyOf(s.Official, checked)
	s.Stamp = s.Issue(testca.Subject{Stamp: true, EDRPOU: s.NHS.EDRPOU, NotAfter: time.Now().Add(time.Hour)})
	s.Official.Key = func() *testca.Key { return key }
	r.Reach(models.RequestNHSSigned)
	require.NoError(t, s.CA.Revoke(key))
	s.Official.Change(dismissEmployee)
	shortLived := keyOf(r.Provider.Owner, func(c *testca.Subject) { c.NotAfter = time.Now().Add(time.Hour) })
	ahead.Store(int64(2 * time.Hour))
	assertBadSignature(t, r.Send("sign_msp", world.Signed(s.Sign(shortLived, r.NHSSignedFile()))), "")
	assert.Equal(t, models.ContractVerified, r.Reach(models.RequestSigned).Contract.Status)
}
