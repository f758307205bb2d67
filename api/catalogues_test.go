package api_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

func importText(s *apitest.System, document string) registry.Report {
	return world.Data[registry.Report](s.Official.Call(http.MethodPut, "/api/admin/registry", []byte(document)))
}

// escaped percent-encodes the values of a query that is written for people.
func escaped(query string) string {
	values, _ := url.ParseQuery(query)
	return "?" + values.Encode()
}

func TestDictionariesInBothForms(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	const tree = `{"name": "eHealth/TREE", "description": "Дерево", "labels": ["SYSTEM"], "is_active": true, "values": [
		{"code": "b", "description": "Гілка", "is_active": true, "child_values": [
			{"code": "b1", "description": "Зелений листок", "is_active": true}, {"code": "b2", "description": "Сухий листок", "is_active": false}]},
		{"code": "a", "description": "Пень", "is_active": false}]}`
	report := importText(s, `{"dictionaries": [`+tree+`, {"name": "OLD", "is_active": false, "values": {"X": "Давнє"}}]}`)
	require.Empty(t, report.Warnings)
	get := func(path string) world.Reply { return s.Official.Call(http.MethodGet, path, nil).OK() }

	assert.JSONEq(t, `[`+tree+`]`, string(get("/api/v2/dictionaries?name=ehealth/tree").Envelope().Data))
	assert.JSONEq(t, `[{"name": "eHealth/TREE", "labels": ["SYSTEM"], "is_active": true, "values": {"b": "Гілка", "b1": "Зелений листок"}}]`,
		string(get("/api/dictionaries?name=eHealth/TREE").Envelope().Data))
	assert.JSONEq(t, `[{"name": "OLD", "labels": [], "is_active": false, "values": {"X": "Давнє"}}]`, string(get("/api/dictionaries?is_active=false").Envelope().Data))

	var outline func([]models.DictionaryValue) string
	outline = func(values []models.DictionaryValue) (text string) {
		for _, value := range values {
			text += "(" + value.Code + outline(value.Children) + ")"
		}
		return text
	}
	for query, want := range map[string]string{
		"is_active=false":                        "OLD(X)",
		"value_code=B":                           "eHealth/TREE(b(b1)(b2))",
		"value_code=b2":                          "eHealth/TREE(b2)",
		"value_code=b2&value_is_active=true":     "",
		"value_description=ЛИСТОК":               "eHealth/TREE(b1)(b2)",
		"value_is_active=false":                  "eHealth/TREE(b2)(a)",
		"value_is_active=true&name=eHealth/TREE": "eHealth/TREE(b(b1))",
	} {
		var got string
		for _, dictionary := range world.Data[[]views.DictionaryTree](get("/api/v2/dictionaries" + escaped(query))) {
			got += dictionary.Name + outline(dictionary.Values)
		}
		assert.Equal(t, want, got, query)
	}

	t.Run("what the second form lists can be imported, and lists the same", func(t *testing.T) {
		listed := get("/api/v2/dictionaries").Envelope().Data
		assert.Empty(t, importText(s, `{"dictionaries": `+string(listed)+`}`).Warnings)
		assert.JSONEq(t, string(listed), string(get("/api/v2/dictionaries").Envelope().Data))
	})

	t.Run("a client that knows no paging gets them all", func(t *testing.T) {
		before, many := len(world.Data[[]jsonObject](get("/api/dictionaries"))), map[string]map[string]string{}
		for i := range models.MaxPageSize {
			many[fmt.Sprint("MANY_", i)] = map[string]string{"A": "Б"}
		}
		s.Load(registry.Document{Dictionaries: many})
		for _, path := range []string{"/api/dictionaries", "/api/v2/dictionaries"} {
			assert.Len(t, world.Data[[]jsonObject](get(path)), before+len(many))
			assert.Equal(t, 1, get(path).Envelope().Paging.TotalPages)
			assert.Len(t, world.Data[[]jsonObject](get(path+"?page=2&page_size=7")), 7)
		}
	})
}

func TestDictionariesBindRequests(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	consent := models.Reimbursement.ConsentDictionary()
	create := func(text string) world.Reply {
		return s.NewPharmacy().NewRequest(func(a *rules.Application) { a.ConsentText = text }).Do(models.ActionCreate)
	}
	offered := func(name string) []models.DictionaryValue {
		found := world.Data[[]views.DictionaryTree](s.Official.Call(http.MethodGet, "/api/v2/dictionaries?name="+name, nil))
		require.Len(t, found, 1, name)
		return found[0].Values
	}

	t.Run("the sandbox offers what a create screen needs, and demands none of it", func(t *testing.T) {
		assert.NotEmpty(t, offered(models.DictionaryReimbursementType))
		assert.NotEmpty(t, offered(models.DictionaryMedicalService))
		assert.Equal(t, "APPROVED", offered("CAPITATION_CONTRACT_CONSENT_TEXT")[0].Code)
		create(offered("REIMBURSEMENT_CONTRACT_CONSENT_TEXT")[0].Description).OK()
		create("Власні слова").OK()
		clinic := s.NewClinic()
		clinic.NewRequest(func(a *rules.Application) {
			a.ExternalContractorFlag, a.ExternalContractors = true, externalContractors(clinic)
			a.ExternalContractors[0].Divisions[0].MedicalService = "Послуга ПМД"
		}).Do(models.ActionCreate).OK()
	})

	t.Run("an imported text is demanded, even the sandbox's own, and a restart leaves it so", func(t *testing.T) {
		text := offered(consent)[0].Description
		s.Load(registry.Document{Dictionaries: map[string]map[string]string{consent: {"APPROVED": text}}})
		require.NoError(t, world.OfferSamples(t.Context(), s.Store))
		apitest.Refused(t, create("Власні слова"), 422, "Consent text does not match the one in the dictionary")
		create(text).OK()
	})

	t.Run("an inactive value is refused, and keeps its words in a contract that has it", func(t *testing.T) {
		contract := s.NewClinic().NewContract()
		importText(s, `{"dictionaries": [{"name": "CONTRACT_TYPE", "values": [
			{"code": "PMD", "description": "Чинна форма"}, {"code": "PMD_1", "description": "Скасована форма", "is_active": false}]}]}`)
		apitest.Refused(t, s.NewClinic().NewRequest().Do(models.ActionCreate), 422, "value is not allowed in enum", "$.id_form")
		current := func(a *rules.Application) { a.IDForm = "PMD" }
		s.NewClinic().NewRequest(current).Do(models.ActionCreate).OK()
		assert.Contains(t, string(s.Official.Call(http.MethodGet, "/api/contracts/"+contract.ID.String()+"/printout_content", nil).Body), "Скасована форма")

		importText(s, `{"dictionaries": [{"name": "CONTRACT_TYPE", "is_active": false, "values": {"PMD": "Чинна форма"}}]}`)
		apitest.Refused(t, s.NewClinic().NewRequest(current).Do(models.ActionCreate), 422, "value is not allowed in enum", "$.id_form")
	})
}

func TestMedicalPrograms(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	full, bare := uuid.NewString(), uuid.NewString()
	program := `{"id": "` + full + `", "name": "Місцева м’ята 100%", "type": "SERVICE", "funding_source": "LOCAL", "is_active": true,
		"mr_blank_type": "F-3", "request_allowed": false, "medical_program_settings_text": "Опис",
		"medical_program_settings": {"care_plan_required": true, "medication_dispense_period_day": 90, "license_types_allowed": ["PHARMACY"]},
		"medication_request_allowed": true, "medication_request_allowed_text": "Так", "medication_dispense_allowed": false, "medication_dispense_allowed_text": "Ні"}`
	require.Empty(t, importText(s, `{"medical_programs": [`+program+`, {"id": "`+bare+`", "name": "Закрита", "is_active": false}]}`).Warnings)
	get := func(path string) world.Reply {
		return s.Official.Call(http.MethodGet, "/api/medical_programs"+path, nil)
	}

	assert.JSONEq(t, program, string(get("/"+strings.ToUpper(full)).OK().Envelope().Data))
	assert.JSONEq(t, `{"id": "`+bare+`", "name": "Закрита", "type": "MEDICATION", "funding_source": "NHS", "is_active": false, "medical_program_settings": {}}`,
		string(get("/"+bare).OK().Envelope().Data))
	assert.Equal(t, http.StatusNotFound, get("/"+uuid.NewString()).Status)
	assert.NotContains(t, string(get("").OK().Body), bare, "only active ones, unless asked")
	for query, want := range map[string]string{
		"id=" + full: full, "name=МІСЦЕВА М'ЯТА": full, "name=%25": full, "type=service": full, "mr_blank_type=f-3": full, "is_active=false": bare,
	} {
		var found []struct{ ID string }
		require.NoError(t, json.Unmarshal(get(escaped(query)).OK().Envelope().Data, &found))
		assert.Equal(t, []struct{ ID string }{{want}}, found, query)
	}
}
