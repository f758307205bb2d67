package api_test

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/models"
	"github.com/dohovir/dohovir/workflows"
)

// createWith creates a request from a sound application with some fields changed, and returns its details.
func createWith(t *testing.T, r *world.Request, changes jsonObject) jsonObject {
	t.Helper()
	reply := r.Send(models.ActionCreate, world.Signed(r.Provider.Owner.Sign(withFields(t, r.Application, changes))))
	require.Equal(t, http.StatusCreated, reply.Status, "%s", reply)
	r.Status = models.RequestNew
	return world.Data[jsonObject](reply)
}

func TestWhatCreateAccepts(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t, newYear2040)
	inParallel(t, "superseding", func(t *testing.T) { testSuperseding(t, s) })

	inParallel(t, "periods", func(t *testing.T) {
		clinic := s.NewClinic()
		for _, c := range []struct{ name, start, end, wantStart, wantEnd string }{
			{"one day, today", "2040-01-01", "2040-01-01", "2040-01-01", "2040-01-01"},
			{"exactly a year, over a leap day", "2040-02-01", "2041-02-01", "2040-02-01", "2041-02-01"},
			{"a year from a leap day", "20400229", "2041-059", "2040-02-29", "2041-02-28"},
			{"from the last day of next year in Kyiv", "2041-365", "2042-W01-3", "2041-12-31", "2042-01-01"},
		} {
			details := createWith(t, clinic.NewRequest(), jsonObject{"start_date": c.start, "end_date": c.end})
			assert.Equal(t, []any{c.wantStart, c.wantEnd}, []any{details["start_date"], details["end_date"]}, c.name)
		}
	})

	inParallel(t, "optional and oddly spelt fields", func(t *testing.T) {
		clinic, partner := s.NewClinic(), s.NewClinic()
		admin, previous := clinic.NewPerson("ADMIN").Employee.ID, clinic.NewRequest(throughout2041)
		assertHasFields(t, createWith(t, previous, jsonObject{"contract_number": ""}), jsonObject{
			"status": "NEW", "contractor_legal_entity_id": clinic.ID, "inserted_by": clinic.Owner.User.ID, "contract_number": leftOut{},
			"external_contractor_flag": false, "contractor_rmsp_amount": 0, "contractor_employee_divisions": []any{},
		})

		shortIBAN := jsonObject{"bank_name": "Банк", "payer_account": "UA" + strings.Repeat("1", 22)}
		assertHasFields(t, createWith(t, clinic.NewRequest(throughout2041), jsonObject{
			"previous_request_id": previous.ID, "id_form": "PMD", "contractor_owner_id": strings.ToUpper(admin.String()), "contractor_payment_details": shortIBAN,
		}), jsonObject{"previous_request_id": previous.ID, "contractor_owner_id": admin, "contractor_payment_details": shortIBAN})

		details := createWith(t, clinic.NewRequest(throughout2041), jsonObject{
			"contractor_payment_details": jsonObject{"bank_name": "Банк", "payer_account": "26007", "mfo": "300001"},
			"external_contractor_flag":   true, "external_contractors": externalJSON(partner.ID, clinic.Divisions[0].ID, "2041-01-02"),
		})
		assertHasFields(t, details, jsonObject{"contractor_payment_details": jsonObject{"bank_name": "Банк", "payer_account": "26007", "MFO": "300001"}})
		assert.JSONEq(t, string(s.JSON([]jsonObject{{
			"legal_entity_id": partner.ID, "legal_entity": jsonObject{"id": partner.ID, "name": partner.Name},
			"contract":  jsonObject{"number": "1234567", "issued_at": "2039-01-01", "expires_at": "2041-01-02"},
			"divisions": []jsonObject{{"id": clinic.Divisions[0].ID, "name": clinic.Divisions[0].Name, "medical_service": "PHC_SERVICES"}},
		}})), string(s.JSON(details["external_contractors"])), "the counter-party is not overwritten with the client")
	})

	inParallel(t, "beside contracts that do not overlap", func(t *testing.T) {
		pharmacy := s.NewPharmacy()
		pharmacy.NewContract(untilNovember2040)
		pharmacy.NewContract(untilNovember2040, func(c *registry.Contract) { c.IDForm, c.Status = "GENERAL", "TERMINATED" })
		createWith(t, pharmacy.NewRequest(), jsonObject{"start_date": "2040-12-01", "end_date": "2040-12-31"})
		createWith(t, pharmacy.NewRequest(), jsonObject{
			"start_date": "2040-01-01", "end_date": "2040-12-31", "id_form": "GENERAL", "medical_programs": s.Programs["GENERAL"][1:],
		})
	})

	inParallel(t, "an amendment takes from its parent what it leaves out", func(t *testing.T) {
		pharmacy := s.NewPharmacy()
		parent := pharmacy.NewContract(untilNovember2040)
		for sent, want := range map[any]string{leftOut{}: "2040-11-30", "2040-01-01": "2040-01-01", "2041-02-28": "2041-02-28"} {
			details := createWith(t, pharmacy.NewRequest(world.Amending(parent.Terms)), jsonObject{"end_date": sent, "contractor_divisions": leftOut{}})
			assertHasFields(t, details, jsonObject{
				"parent_contract_id": parent.ID, "contract_number": parent.ContractNumber, "start_date": "2039-12-01", "end_date": want,
				"medical_programs": parent.MedicalPrograms,
			})
			assert.Len(t, details["contractor_divisions"], 2)
		}
	})

	inParallel(t, "an amendment may repeat its parent's start and doctors", func(t *testing.T) {
		clinic := s.NewClinic()
		first, second := clinic.NewDoctorRow(), clinic.NewDoctorRow()
		parent := clinic.NewContract(untilNovember2040, func(c *registry.Contract) { c.ContractorEmployeeDivisions = []models.DoctorRow{first, second} })
		for _, changes := range []jsonObject{nil, {
			"start_date": "2039-12-01", "contractor_employee_divisions": []any{withFields(t, second, jsonObject{"staff_units": json.Number("0.50")}), first},
		}} {
			assert.Len(t, createWith(t, clinic.NewRequest(world.Amending(parent.Terms)), changes)["contractor_employee_divisions"], 2)
		}
	})
}

func testSuperseding(t *testing.T, s *apitest.System) {
	between := func(from, to int) func(*rules.Application) {
		return func(a *rules.Application) {
			a.StartDate, a.EndDate = models.NewDate(2041, 1, from), models.NewDate(2041, 1, to)
		}
	}
	both := s.NewClinic(func(e *models.LegalEntity) { e.Type = "MSP_PHARMACY" })
	var overlapping []*world.Request
	for i, status := range []models.RequestStatus{"NEW", "IN_PROCESS", "APPROVED", "PENDING_NHS_SIGN", "NHS_SIGNED"} {
		overlapping = append(overlapping, both.NewRequest(between(i+2, i+2)).Reach(status))
	}
	asPharmacy := *both
	asPharmacy.ContractType, asPharmacy.Divisions = models.Reimbursement, nil
	kept := map[string]*world.Request{
		"ends the day before":  both.NewRequest(between(1, 1)),
		"starts the day after": both.NewRequest(between(7, 7)),
		"another form":         both.NewRequest(between(2, 6), func(a *rules.Application) { a.IDForm = "PMD" }),
		"another type":         asPharmacy.NewRequest(between(2, 6)),
		"another provider":     s.NewClinic().NewRequest(between(2, 6)),
	}
	for _, r := range kept {
		r.Reach(models.RequestNew)
	}

	next := both.NewRequest(between(2, 6))
	assertRefuses(t, s, next, models.ActionCreate, world.Signed(both.Owner.Sign(withFields(t, next.Application, jsonObject{"statute_md5": "0"}))),
		invalidAs("media/upload_contract_request_statute.pdf md5 doesn't match", "$.statute_md5"))
	next.Reach(models.RequestNew)

	for _, r := range overlapping {
		var final models.RequestStatus
		require.NoError(t, s.Temporal.GetWorkflow(t.Context(), workflows.RequestWorkflowID(r.ID), "").Get(t.Context(), &final))
		details, announced := r.Details(), announcedStatuses(t, s, r.ID)
		assert.Equal(t, []string{"TERMINATED", "TERMINATED", "auto_superseded"}, []string{string(final), string(details.Status), details.StatusReason}, r.Status)
		assert.Equal(t, r.Application.EndDate, details.EndDate)
		require.NotEmpty(t, announced)
		assert.Equal(t, "TERMINATED", announced[len(announced)-1], r.Status)
	}
	for name, r := range kept {
		assert.Equal(t, models.RequestNew, r.Details().Status, name)
	}
}

func TestCreateFollowsTheDictionaries(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t, newYear2040, func(s *apitest.System) { s.Service.Policy.MaxPeriodMonths[models.Capitation] = 36 })
	s.Load(registry.Document{Dictionaries: map[string]map[string]string{
		"CONTRACT_TYPE": {"PMD_2": "Нова форма"}, "CAPITATION_CONTRACT_CONSENT_TEXT": {"APPROVED": "Зобов'язуюся"},
	}})
	r := s.NewClinic().NewRequest(throughout2041, func(a *rules.Application) {
		a.IDForm, a.ConsentText, a.EndDate = "PMD_2", "Зобов’язуюся", models.NewDate(2044, 1, 1)
	})
	assertApplicationsRefused(t, s, r, []brokenApplication{
		{"5", jsonObject{"end_date": "2044-01-02"}, invalidAs("The difference between end_date and start_date is more than 3 years", "$.end_date")},
		{"9", jsonObject{"id_form": "PMD_1"}, invalidAs("value is not allowed in enum", "$.id_form")},
		{"consent", jsonObject{"consent_text": "Не зобов'язуюся"}, invalidAs("Consent text does not match the one in the dictionary", "$.consent_text")},
	})
	assertApplicationsRefused(t, s, s.NewPharmacy().NewRequest(throughout2041), []brokenApplication{
		{"the other type keeps its year", jsonObject{"end_date": "2042-01-02"}, invalidAs("The difference between end_date and start_date is more than one year", "$.end_date")},
	})
	createWith(t, s.NewPharmacy().NewRequest(throughout2041), jsonObject{"consent_text": "Будь-який текст, бо словника немає"})
}
