package api_test

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/evidence"
	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/models"
)

// fetchEvidence downloads a bundle and checks it as an outsider who trusts the test CA would.
func fetchEvidence(t *testing.T, s *apitest.System, reader *world.Person, contract uuid.UUID) (report *evidence.Report, summary string) {
	t.Helper()
	reply := reader.Call(http.MethodGet, "/api/contracts/"+contract.String()+"/evidence", nil)
	require.Equal(t, "application/zip", reply.Header.Get("Content-Type"), "%s", reply)
	packed := bytes.NewReader(reply.Body)
	trust, err := kep.LoadTrustList(s.CA.TrustDir())
	require.NoError(t, err)
	report, err = evidence.Verify(t.Context(), packed, packed.Size(), kep.NewVerifier(trust, kep.Options{}))
	require.NoError(t, err)

	files, err := zip.NewReader(packed, packed.Size())
	require.NoError(t, err)
	text, err := fs.ReadFile(files, "summary.txt")
	require.NoError(t, err)
	return report, string(text)
}

func TestEvidenceRoute(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	status := httptest.NewServer(s.CA.Handler())
	t.Cleanup(status.Close)
	require.NoError(t, s.CA.SetStatusURL(status.URL))
	s.Stamp = s.Issue(testca.Subject{Stamp: true, Organization: s.NHS.Name, EDRPOU: s.NHS.EDRPOU})

	t.Run("it outlasts a renaming and a revocation", func(t *testing.T) {
		clinic, partner := s.NewClinic(), s.NewClinic()
		signedName := clinic.Name
		contract := clinic.NewRequest(func(a *rules.Application) {
			a.Doctors = []models.DoctorRow{clinic.NewDoctorRow(), clinic.NewDoctorRow()}
			a.ExternalContractorFlag, a.ExternalContractors = true, []models.ExternalContractor{{
				LegalEntityID: partner.ID,
				Contract:      models.ExternalContract{Number: "7", IssuedAt: world.Today(), ExpiresAt: a.EndDate},
				Divisions:     []models.ExternalDivision{{ID: clinic.Divisions[0].ID, MedicalService: "PHC_SERVICES"}},
			}}
		}).Reach(models.RequestSigned).Contract
		clinic.Change(func(entity *models.LegalEntity) { entity.Name = "Перейменована" })
		require.NoError(t, s.CA.Revoke(clinic.Owner.Key()))

		report, summary := fetchEvidence(t, s, clinic.Owner, contract.ID)
		require.NoError(t, report.Err())
		assert.Len(t, report.Envelopes, 4)
		assert.NotContains(t, strings.Join(report.NotProved, " "), "revoked")
		assert.Contains(t, summary, signedName)
		assert.Contains(t, summary, contract.ContractNumber)
	})

	t.Run("later changes are shown, and not called proved", func(t *testing.T) {
		clinic := s.NewClinic()
		doctor := clinic.NewDoctorRow()
		contract := clinic.NewRequest(func(a *rules.Application) { a.Doctors = []models.DoctorRow{doctor} }).Reach(models.RequestSigned).Contract
		path := "/api/contracts/" + contract.ID.String()
		doctor.StaffUnits = models.MustDecimal("0.25")
		clinic.Owner.Call(http.MethodPatch, path+"/employees/actions/update", world.Signed(clinic.Owner.Sign(doctor))).OK()
		s.Official.Call(http.MethodPatch, path+"/actions/suspend", []byte(`{"reason": "Перевірка"}`)).OK()

		report, summary := fetchEvidence(t, s, clinic.Owner, contract.ID)
		require.NoError(t, report.Err())
		assert.Len(t, report.Envelopes, 5)
		assert.Contains(t, strings.Join(report.NotProved, " "), "doctor rows as they are now")
		assert.Contains(t, summary, "suspended")
	})

	t.Run("it holds the contract to the terms that were approved", func(t *testing.T) {
		const unbound = "Which terms the NHS approved"
		approved := func(r *world.Request, decision func(*world.Request) rules.Decision) *world.Request {
			r.Reach(models.RequestInProcess).Send(models.ActionApprove, world.Signed(s.Official.Sign(decision(r)))).OK()
			r.Status = models.RequestApproved
			return r
		}
		faithful := approved(s.NewClinic().NewRequest(), (*world.Request).Approval)
		report, _ := fetchEvidence(t, s, s.Official, faithful.Reach(models.RequestSigned).Contract.ID)
		require.NoError(t, report.Err())
		assert.NotContains(t, strings.Join(report.NotProved, " "), unbound)

		silent := approved(s.NewClinic().NewRequest(), func(r *world.Request) rules.Decision { return r.Decision(models.ActionApprove) })
		report, _ = fetchEvidence(t, s, s.Official, silent.Reach(models.RequestSigned).Contract.ID)
		require.NoError(t, report.Err())
		assert.Contains(t, strings.Join(report.NotProved, " "), unbound)

		repriced := approved(s.NewClinic().NewRequest(), (*world.Request).Approval)
		_, err := s.SQL.Exec(`UPDATE contract_requests SET nhs_contract_price = 9900000 WHERE id = $1`, repriced.ID)
		require.NoError(t, err)
		report, _ = fetchEvidence(t, s, s.Official, repriced.Reach(models.RequestSigned).Contract.ID)
		assert.ErrorContains(t, report.Err(), "approves another nhs_contract_price than the contract's")
	})

	t.Run("an amendment and the contract that it ended", func(t *testing.T) {
		pharmacy := s.NewPharmacy()
		parent := pharmacy.NewRequest().Reach(models.RequestSigned).Contract
		amendment := pharmacy.NewRequest(world.Amending(parent.Terms)).Reach(models.RequestSigned).Contract

		report, summary := fetchEvidence(t, s, s.Official, amendment.ID)
		assert.NoError(t, report.Err())
		assert.Contains(t, summary, "Amends a contract that has a bundle of its own: "+parent.ID.String())
		report, summary = fetchEvidence(t, s, s.Official, parent.ID)
		assert.NoError(t, report.Err())
		assert.Contains(t, summary, "TERMINATED ("+models.ReasonAmended+")")
	})

	t.Run("an imported contract proves nothing, and shows no request that it names", func(t *testing.T) {
		clinic, foreign := s.NewClinic(), s.NewClinic().NewRequest().Reach(models.RequestNew)
		contract := clinic.NewContract()
		_, err := s.SQL.Exec(`UPDATE contracts SET contract_request_id = $1 WHERE id = $2`, foreign.ID, contract.ID)
		require.NoError(t, err)
		report, summary := fetchEvidence(t, s, clinic.Owner, contract.ID)
		assert.ErrorIs(t, report.Err(), evidence.ErrUnsigned)
		assert.Contains(t, summary, clinic.EDRPOU)
		assert.NotContains(t, summary, "documents/")
	})

	t.Run("a lost document is an error, not half a zip", func(t *testing.T) {
		request := s.NewClinic().NewRequest().Reach(models.RequestSigned)
		signed, err := s.Service.Store.NHSSignedFile(t.Context(), request.ID)
		require.NoError(t, err)
		require.NoError(t, s.Service.Media.Delete(t.Context(), signed.SHA256))
		reply := s.Official.Call(http.MethodGet, "/api/contracts/"+request.Contract.ID.String()+"/evidence", nil)
		assert.Equal(t, http.StatusInternalServerError, reply.Status)
	})
}
