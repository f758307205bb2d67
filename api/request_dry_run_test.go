package api_test

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/models"
)

type dryRunVerdict struct {
	Valid  bool
	Errors []dryRunError
}

type dryRunError struct {
	Status  int
	Message string
	Invalid []struct{ Entry string }
}

func (e dryRunError) refusal() wantedRefusal {
	found := refusedAs(e.Status, e.Message)
	for _, invalid := range e.Invalid {
		found.entries = append(found.entries, invalid.Entry)
	}
	return found
}

func dryRun(provider *world.Provider, content any) dryRunVerdict {
	path := "/api/contract_requests/" + strings.ToLower(string(provider.ContractType)) + "/actions/validate"
	return world.Data[dryRunVerdict](provider.Owner.Call(http.MethodPost, path, content))
}

func testDryRun(t *testing.T, s *apitest.System) {
	clinic, pharmacy := s.NewClinic(), s.NewPharmacy()
	capitation, reimbursement := clinic.NewRequest(throughout2041), pharmacy.NewRequest(throughout2041)
	parent := clinic.NewContract(untilNovember2040)
	before := recordsOf(t, s, clinic.ID)

	for _, c := range []struct {
		name    string
		request *world.Request
		changes jsonObject
		want    []string
	}{
		{
			"every broken rule", capitation,
			jsonObject{"contractor_divisions": models.IDs{uuid.New()}, "end_date": "2043-01-01", "contractor_owner_id": uuid.New(), "id_form": "?"},
			[]string{"$.contractor_divisions.[0]", "$.end_date", "$.contractor_owner_id", "$.id_form"},
		},
		{
			"every broken part of rule 7", capitation,
			jsonObject{"contract_number": parent.ContractNumber, "start_date": "2040-01-01", "end_date": "2041-12-31"},
			[]string{"$.start_date", "$.end_date"},
		},
		{
			"a fault of shape does not hide the rules", capitation,
			jsonObject{"statute_md5": leftOut{}, "contractor_owner_id": uuid.New(), "external_contractor_flag": true},
			[]string{"$.statute_md5", "$.contractor_owner_id", "$.external_contractor_flag"},
		},
		{
			"nothing is blamed for a field that could not be read", capitation,
			jsonObject{
				"start_date": "01.01.2041", "contractor_divisions": "all", "contractor_owner_id": 1, "contractor_payment_details": nil,
				"external_contractor_flag": true, "external_contractors": externalJSON(pharmacy.ID, clinic.Divisions[0].ID, "2042-01-01"),
			},
			[]string{"$.contractor_divisions", "$.contractor_owner_id", "$.contractor_payment_details", "$.start_date"},
		},
		{
			"an amendment with a mistyped number", capitation,
			jsonObject{"contract_number": "0000", "start_date": leftOut{}, "end_date": leftOut{}}, []string{"$.contract_number"},
		},
		{"an unknown form is not the programmes' fault", reimbursement, jsonObject{"id_form": "PMD"}, []string{"$.id_form"}},
		{"an unknown programme is named once", reimbursement, jsonObject{"medical_programs": models.IDs{uuid.New()}}, []string{"$.medical_programs.[0]"}},
		{"uploads are not judged", capitation, jsonObject{"statute_md5": "0"}, nil},
	} {
		verdict := dryRun(c.request.Provider, withFields(t, c.request.Application, c.changes))
		var entries []string
		for _, broken := range verdict.Errors {
			entries = append(entries, broken.refusal().entries...)
		}
		assert.Equal(t, c.want, entries, c.name)
		assert.Equal(t, c.want == nil, verdict.Valid, c.name)
	}
	testEachFieldUnreadable(t, s)
	assert.Len(t, dryRun(clinic, "not an object").Errors, 1)
	assert.Len(t, dryRun(clinic, nil).Errors, 1, "an empty body lacks its fields, and breaks no other rule")
	assert.Equal(t, before, recordsOf(t, s, clinic.ID), "a dry run stores nothing")
}

// testEachFieldUnreadable fails when a rule comes to rest on a field that rules.alsoReads does not give it.
func testEachFieldUnreadable(t *testing.T, s *apitest.System) {
	clinic, pharmacy, partner := s.NewClinic(), s.NewPharmacy(), s.NewClinic()
	full := func(a *rules.Application) { a.Doctors = []models.DoctorRow{clinic.NewDoctorRow()} }
	external := jsonObject{"external_contractor_flag": true, "external_contractors": externalJSON(partner.ID, clinic.Divisions[0].ID, "2042-01-01")}
	previous := jsonObject{"previous_request_id": pharmacy.NewRequest(throughout2041).Reach(models.RequestNew).ID}
	for _, sound := range []struct {
		request *world.Request
		with    jsonObject
	}{
		{clinic.NewRequest(throughout2041, full), external},
		{clinic.NewRequest(world.Amending(clinic.NewContract(untilNovember2040).Terms)), external},
		{pharmacy.NewRequest(throughout2041), previous},
		{pharmacy.NewRequest(world.Amending(pharmacy.NewContract(untilNovember2040).Terms)), nil},
	} {
		var fields jsonObject
		require.NoError(t, json.Unmarshal(s.JSON(withFields(t, sound.request.Application, sound.with)), &fields))
		require.Empty(t, dryRun(sound.request.Provider, fields).Errors)
		for field := range fields {
			broken := dryRun(sound.request.Provider, withFields(t, fields, jsonObject{field: 1.5e-9})).Errors
			if assert.Len(t, broken, 1, "%s: %+v", field, broken) {
				assert.Equal(t, []string{"$." + field}, broken[0].refusal().entries)
			}
		}
	}
}
