package api_test

import (
	"encoding/json"
	"net/http"
	"strings"
	"sync"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

var newPrice = rules.NHSTerms{Price: new(models.MustDecimal("1300000.5"))}

func amendedByNHS(t *testing.T, p *world.Provider, contract models.Contract, terms rules.NHSTerms) *world.Request {
	t.Helper()
	request, reply := p.AmendByNHS(contract, terms)
	require.Equal(t, http.StatusCreated, reply.Status, "%s", reply)
	return request
}

func TestAmendmentByTheNHS(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	content := func(contract models.Contract, changes jsonObject) jsonObject {
		return withFields(t, rules.Amendment{ContractID: contract.ID, ContractNumber: contract.ContractNumber, NHSTerms: newPrice}, changes)
	}
	suspend := func(contract uuid.UUID) {
		s.Official.Call(http.MethodPatch, "/api/contracts/"+contract.String()+"/actions/suspend", jsonObject{"reason": "Наказ"}).OK()
	}

	inParallel(t, "a new price becomes a contract whose bundle verifies, twice over", func(t *testing.T) {
		clinic := s.NewClinic()
		parent := fullRequest(clinic).Reach(models.RequestSigned).Contract
		overtaken := clinic.NewRequest(world.Amending(parent.Terms)).Reach(models.RequestInProcess)

		request, reply := clinic.AmendByNHS(parent.Contract, newPrice)
		require.Equal(t, http.StatusCreated, reply.Status, "%s", reply)
		made, want := world.Data[views.Request](reply), parent.Terms
		want.NHSContractPrice, want.ParentContractID, want.NHSSignedDate = newPrice.Price, &parent.ID, models.Date{}
		assert.Equal(t, models.RequestApproved, made.Status)
		assert.JSONEq(t, string(s.JSON(want)), string(s.JSON(made.Terms)))
		assert.JSONEq(t, string(s.JSON(parent.Parties)), string(s.JSON(made.Parties)))
		files := linkedFiles(s, clinic.Owner.Call(http.MethodGet, request.Path, nil))
		assert.Len(t, files, 3)
		assert.Equal(t, world.PDF, files[models.DocumentStatute])
		assert.Equal(t, world.PDF, files[models.DocumentAdditional])
		assert.Contains(t, string(files[models.DocumentApproved]), "1300000.5")
		assert.Equal(t, models.ReasonSuperseded, overtaken.Details().StatusReason)

		second := request.Reach(models.RequestSigned).Contract
		assert.Equal(t, parent.ContractNumber, second.ContractNumber)
		assert.Equal(t, models.ReasonAmended, world.Data[views.Contract](s.Official.Call(http.MethodGet, "/api/contracts/"+parent.ID.String(), nil)).StatusReason)

		again := s.Official.Amend(second.ID, content(second.Contract, jsonObject{"nhs_contract_price": leftOut{}, "miscellaneous": "Примітка"}))
		id := world.Data[views.Request](again).ID
		third := (&world.Request{ID: id, Path: "/api/contract_requests/" + id.String(), Provider: clinic, Status: models.RequestApproved}).Reach(models.RequestSigned).Contract
		assert.Equal(t, "1300000.5 Примітка", third.NHSContractPrice.String()+" "+third.Misc)
		for _, contract := range []uuid.UUID{second.ID, third.ID} {
			report, _ := fetchEvidence(t, s, clinic.Owner, contract)
			require.NoError(t, report.Err())
			assert.Len(t, report.Envelopes, 3)
			assert.Equal(t, 2, strings.Count(strings.Join(report.NotProved, " "), "carried over"))
		}
	})

	inParallel(t, "an imported contract keeps its number's spelling, its price and its provisions", func(t *testing.T) {
		pharmacy := s.NewPharmacy()
		parent := pharmacy.NewContract(func(c *registry.Contract) {
			c.ContractNumber, c.NHSContractPrice = "old-7/abc", new(models.MustDecimal("5"))
		})
		provision := pharmacy.NewProvision(parent.ContractNumber, parent.MedicalPrograms[0], pharmacy.Divisions[0].ID)
		// Documents must not come from a request that the contract merely names.
		_, err := s.SQL.Exec(`UPDATE contracts SET contract_request_id = $1 WHERE id = $2`, s.NewClinic().NewRequest().Reach(models.RequestNew).ID, parent.ID)
		require.NoError(t, err)
		_, refused := pharmacy.AmendByNHS(parent.Contract, newPrice)
		apitest.Refused(t, refused, 409, "nhs_contract_price is unavailable for reimbursement contract requests")

		request := amendedByNHS(t, pharmacy, parent.Contract, rules.NHSTerms{PaymentMethod: "FORWARD"})
		assert.Len(t, linkedFiles(s, pharmacy.Owner.Call(http.MethodGet, request.Path, nil)), 1)
		contract := request.Reach(models.RequestSigned).Contract
		assert.Equal(t, "old-7/abc 5 FORWARD", contract.ContractNumber+" "+contract.NHSContractPrice.String()+" "+contract.NHSPaymentMethod)
		assert.Equal(t, 1, s.Count(t, `SELECT count(*) FROM medical_program_provisions WHERE id = $1 AND is_active`, provision.ID))
		report, _ := fetchEvidence(t, s, s.Official, contract.ID)
		assert.NoError(t, report.Err())
	})

	inParallel(t, "a bundle whose price is not the one that the NHS proposed does not verify", func(t *testing.T) {
		clinic := s.NewClinic()
		request := amendedByNHS(t, clinic, clinic.NewContract().Contract, newPrice)
		_, err := s.SQL.Exec(`UPDATE contract_requests SET nhs_contract_price = 9900000 WHERE id = $1`, request.ID)
		require.NoError(t, err)
		report, _ := fetchEvidence(t, s, s.Official, request.Reach(models.RequestSigned).Contract.ID)
		assert.ErrorContains(t, report.Err(), "proposes another nhs_contract_price than the contract's")
	})

	inParallel(t, "a repeat under its key makes one request", func(t *testing.T) {
		clinic := s.NewClinic()
		parent := clinic.NewContract()
		body, replies := world.Signed(s.Official.Sign(content(parent.Contract, nil))), make([]json.RawMessage, 2)
		var senders sync.WaitGroup
		for i := range replies {
			senders.Go(func() {
				replies[i] = s.Official.Call(http.MethodPost, "/api/contracts/"+parent.ID.String()+"/actions/amend", body, "X-Idempotency-Key", "again").OK().Envelope().Data
			})
		}
		senders.Wait()
		assert.Equal(t, replies[0], replies[1])
		assert.Equal(t, 1, s.Count(t, `SELECT count(*) FROM contract_requests WHERE parent_contract_id = $1`, parent.ID))
	})

	inParallel(t, "refusals change nothing", func(t *testing.T) {
		clinic := s.NewClinic()
		contract := clinic.NewContract().Contract
		path := "/api/contracts/" + contract.ID.String()
		seen := s.Official.Call(http.MethodGet, path, nil).Header.Get("ETag")
		sound, before := content(contract, nil), recordsOf(t, s, clinic.ID)
		const mismatch, notAllowed = "Signed content doesn't match with contract", "User is not allowed to perform this action"

		apitest.Refused(t, s.Official.Amend(contract.ID, content(contract, jsonObject{"contract_id": uuid.New()})), 422, mismatch, "$.contract_id")
		apitest.Refused(t, s.Official.Amend(contract.ID, content(contract, jsonObject{"contract_number": "0000-AAAA-AAAA"})), 422, mismatch, "$.contract_number")
		apitest.Refused(t, s.Official.Amend(contract.ID, content(contract, jsonObject{"end_date": "2099-01-01"})), 422, "schema does not allow additional properties", "$.end_date")
		apitest.Refused(t, s.NHS.NewPerson("NHS").Amend(contract.ID, sound), 403, notAllowed)
		apitest.Refused(t, s.NewOrganisation(models.EntityNHS).NewOfficial("Сусідній").Amend(contract.ID, sound), 403, notAllowed)
		nameless := keyOf(s.Official, func(subject *testca.Subject) { subject.EDRPOU = "" })
		apitest.Refused(t, s.Official.Call(http.MethodPost, path+"/actions/amend", world.Signed(s.Sign(nameless, sound))), 422, "Invalid EDRPOU in DS")
		assert.Equal(t, 404, s.Official.Call(http.MethodPost, "/api/contracts/reimbursement/"+contract.ID.String()+"/actions/amend", nil).Status)
		assert.Equal(t, before, recordsOf(t, s, clinic.ID))

		suspend(contract.ID)
		assert.Equal(t, http.StatusPreconditionFailed, s.Official.Amend(contract.ID, sound, "If-Match", seen).Status)
		apitest.Refused(t, s.Official.Amend(contract.ID, sound), 409, "suspended contract should be updated by contractor_owner")
	})

	inParallel(t, "a suspension afterwards stops it", func(t *testing.T) {
		clinic := s.NewClinic()
		parent := clinic.NewContract().Contract
		request := amendedByNHS(t, clinic, parent, newPrice).Reach(models.RequestNHSSigned)
		suspend(parent.ID)
		apitest.Refused(t, request.Do(models.ActionSignMSP), 409, "Parent contract has changed since this request was made")
	})

	inParallel(t, "its scope does not let the NHS create a provider's request", func(t *testing.T) {
		clinic := s.NewClinic()
		theirs := clinic.NewRequest(world.Amending(clinic.NewContract().Terms))
		body := world.Signed(s.Official.Sign(theirs.Application))
		apitest.Refused(t, s.Official.Call(http.MethodPost, theirs.Path, body), 409, "Invalid contract_request id")
		own := world.Data[world.Request](s.Official.Call(http.MethodPost, "/api/contract_requests", nil))
		for _, kind := range []string{"CAPITATION", "REIMBURSEMENT"} {
			apitest.Refused(t, s.Official.Call(http.MethodPost, "/api/contract_requests/"+kind+"/"+own.ID.String(), body),
				409, `Contract type "`+kind+`" is not allowed for legal_entity with type "NHS"`)
		}
	})
}

func TestAmendmentByTheNHSIsJudgedWhenItIsWritten(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	clinic := s.NewClinic()
	parent := clinic.NewContract().Contract
	s.Collide(t, apitest.ProviderLock(clinic.ID), func() {
		s.Official.Call(http.MethodPatch, "/api/contracts/"+parent.ID.String()+"/actions/suspend", jsonObject{"reason": "Наказ"}).OK()
	}, func() {
		_, reply := clinic.AmendByNHS(parent, newPrice)
		assert.Contains(t, reply.String(), "suspended contract should be updated by contractor_owner")
	})
}
