package console_test

import (
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/evidence"
	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/kep/containers"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/models"
)

func detached(t testing.TB, key *testca.Key, content []byte) []byte {
	signature, err := key.SignDetached(content)
	require.NoError(t, err)
	return signature
}

func asic(t testing.TB, key *testca.Key, content []byte) []byte {
	container, err := key.SignASiC("договір.json", content)
	require.NoError(t, err)
	return container
}

func TestSignedFilesAsToolsSaveThem(t *testing.T) {
	t.Parallel()
	s := startSite(t)
	trust, err := kep.LoadTrustList(s.CA.TrustDir())
	require.NoError(t, err)
	verifier, official := kep.NewVerifier(trust, kep.Options{}), s.Official.Key()
	inReview := func() *world.Request { return s.NewClinic().NewRequest().Reach(models.RequestInProcess) }

	t.Run("the provider countersigns the same, and the bundle proves the same", func(t *testing.T) {
		var firstProof []string
		for _, way := range []struct {
			name string
			save func(content []byte) [][]byte
		}{
			{"nested", func(c []byte) [][]byte { return [][]byte{s.Sign(s.Stamp, s.Official.Sign(c))} }},
			{"two attached", func(c []byte) [][]byte { return [][]byte{s.Sign(s.Stamp, c), s.Official.Sign(c)} }},
			{"two detached", func(c []byte) [][]byte { return [][]byte{detached(t, official, c), detached(t, s.Stamp, c)} }},
			{"with the original", func(c []byte) [][]byte { return [][]byte{detached(t, s.Stamp, c), c, detached(t, official, c)} }},
			{"two ASiC-S", func(c []byte) [][]byte { return [][]byte{asic(t, official, c), asic(t, s.Stamp, c)} }},
			{"a stamp over the signed file", func(c []byte) [][]byte {
				signed := s.Official.Sign(c)
				return [][]byte{signed, detached(t, s.Stamp, signed)}
			}},
		} {
			request := s.NewClinic().NewRequest().Reach(models.RequestPendingNHSSign)
			r, path := s.official(t), pathOf(request)+"/sign"
			form := r.Open(path).Form()
			content := []byte(r.Post(path+"/file", form).Body)
			require.Contains(t, r.Upload(path, form, way.save(content)...).Text(), "The contract is signed for the NHS.", way.name)

			offered, err := s.Service.Verifier.Verify(t.Context(), kep.Input{Envelope: request.NHSSignedFile()})
			require.NoError(t, err, way.name)
			assert.NoError(t, offered.Err(), way.name)
			assert.Equal(t, content, offered.Content, way.name)
			assert.Len(t, offered.Signers, 2, way.name)

			request.Status = models.RequestNHSSigned
			request.Reach(models.RequestSigned)
			bundle := strings.NewReader(r.Open("/console/contracts/" + request.Contract.ID.String() + "/evidence").Body)
			report, err := evidence.Verify(t.Context(), bundle, bundle.Size(), verifier)
			require.NoError(t, err, way.name)
			require.NoError(t, report.Err(), way.name)
			if proof := proofOf(report, request); firstProof == nil {
				firstProof = proof
			} else {
				assert.ElementsMatch(t, firstProof, proof, way.name)
			}
		}
	})

	t.Run("a decision, detached or in ASiC-S, and clicked twice", func(t *testing.T) {
		for action, want := range map[string]models.RequestStatus{"/approve": models.RequestApproved, "/decline": models.RequestDeclined} {
			for _, save := range []func(testing.TB, *testca.Key, []byte) []byte{detached, asic} {
				request := inReview()
				r, path := s.official(t), pathOf(request)+action
				form := r.Open(path).Form("status_reason", "Причина")
				file := save(t, official, []byte(r.Post(path+"/file", form).Body))
				for range 2 {
					assert.Equal(t, pathOf(request), r.Upload(path, form, file).At, action)
				}
				assert.Equal(t, want, request.Details().Status)
			}
		}
	})

	t.Run("a detached signature is over the terms that its signer saw", func(t *testing.T) {
		request := inReview()
		r, path := s.official(t), pathOf(request)+"/approve"
		form := r.Open(path).Form()
		content := []byte(r.Post(path+"/file", form).Body)
		signature, terms := detached(t, official, content), request.Terms()
		terms.Price = new(models.MustDecimal("7"))
		request.Send(models.ActionUpdate, terms).OK()
		assert.Equal(t, http.StatusPreconditionFailed, r.Upload(path, form, signature).Status)
		form = r.Open(path).Form()
		assert.Contains(t, r.Upload(path, form, signature).Fault("signed_content"), "over another file")
		assert.Contains(t, r.Upload(path, form, signature, content).Text(), "The signed file approves another value")
		assert.Equal(t, models.RequestInProcess, request.Details().Status)
	})

	t.Run("what is wrong is said in the page's language", func(t *testing.T) {
		request := s.NewClinic().NewRequest().Reach(models.RequestPendingNHSSign)
		r, path := s.official(t), pathOf(request)+"/sign"
		r.Header.Set("Accept-Language", "uk")
		form := r.Open(path).Form()
		content := []byte(r.Post(path+"/file", form).Body)
		stamp, subject := detached(t, s.Stamp, content), s.Official.Subject()
		subject.NotAfter = time.Date(2021, time.March, 1, 10, 0, 0, 0, time.UTC)
		archive, err := testca.Zip(testca.ZipEntry{Name: "a.p7s", Data: stamp})
		require.NoError(t, err)
		for why, files := range map[string][][]byte{
			"Строк дії ключа минув 01.03.2021": {detached(t, s.Issue(subject), content), stamp},
			"виберіть обидва":                  {detached(t, official, content)},
			"signed-2.p7s: Підписано інший":    {stamp, detached(t, official, []byte("{}"))},
			"Підписано файл іншого підпису":    {stamp, detached(t, official, stamp)},
			"звичайний zip":                    {archive},
			"щонайбільше 16 файлів":            slices.Repeat([][]byte{stamp}, containers.MaxFiles+1),
		} {
			assert.Contains(t, r.Upload(path, form, files...).Fault("signed_content"), why)
		}
		assert.Equal(t, models.RequestPendingNHSSign, request.Details().Status)
	})
}

var figures = regexp.MustCompile(`[0-9a-f-]*\d[0-9a-f-]*`)

// proofOf is what a report says, without what differs between any two contracts.
func proofOf(report *evidence.Report, request *world.Request) (lines []string) {
	own := strings.NewReplacer(request.Contract.ContractNumber, "", request.Provider.Name, "")
	for _, line := range slices.Concat(report.Proved, report.NotProved) {
		lines = append(lines, figures.ReplaceAllString(own.Replace(line), ""))
	}
	for _, envelope := range report.Envelopes {
		for _, signer := range envelope.Signers {
			lines = append(lines, fmt.Sprint(figures.ReplaceAllString(envelope.File, ""), signer.Surname, signer.IsStamp, signer.Trusted, signer.Err))
		}
	}
	return lines
}
