package api_test

import (
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/models"
)

func TestWhatExistingClientsExpect(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	clinic, pharmacy := s.NewClinic(), s.NewPharmacy()
	capitation := clinic.NewRequest().Reach(models.RequestSigned)

	// One client sends no divisions or files, creates with PUT, and leaves the type out of every action's path.
	r := pharmacy.NewRequest()
	content := withFields(t, r.Application, jsonObject{"contractor_divisions": leftOut{}, "statute_md5": nil, "additional_document_md5": nil})
	require.Equal(t, 201, pharmacy.Owner.Call(http.MethodPut, r.Path, world.Signed(pharmacy.Owner.Sign(content))).Status)
	r.Status, r.Path = models.RequestNew, "/api/contract_requests/"+strings.ToUpper(r.ID.String())
	r.Reach(models.RequestApproved).Send("approve_msp", world.Signed([]byte("ignored"))).OK()
	printout := r.Details().PrintoutContent
	assert.Contains(t, printout, pharmacy.Name)
	assert.Equal(t, jsonObject{"id": r.ID.String(), "content": printout, "printout_content": printout, "encoding": "utf-8"},
		world.Data[jsonObject](s.Official.Call(http.MethodGet, r.Path+"/printout_content/", nil)))
	r.Status = models.RequestPendingNHSSign
	link := world.Data[struct{ URL string }](pharmacy.Owner.Call(http.MethodGet, r.Reach(models.RequestNHSSigned).Path+"/signed_content", nil)).URL
	assert.Equal(t, r.NHSSignedFile(), s.Call("", http.MethodGet, link, nil).Body)
	r.Reach(models.RequestSigned)

	const everyRecord = "id type contract_type status contractor_base start_date end_date inserted_at updated_at id_form contractor_legal_entity_id "
	const details = "contractor_owner contractor_legal_entity contractor_payment_details contractor_divisions "
	for path, fields := range map[string]string{
		"/api/contract_requests/REIMBURSEMENT/":             "contractor_owner_id medical_programs",
		"/api/contracts?type=reimbursement":                 "contractor_owner contractor_divisions contract_number is_suspended medical_programs",
		r.Path + "/":                                        details + "medical_programs",
		capitation.Path:                                     details + "contractor_rmsp_amount contractor_employee_divisions",
		"/api/contracts/" + r.Contract.ID.String():          details + "contract_request_id is_suspended medical_programs",
		"/api/contracts/" + capitation.Contract.ID.String(): details + "contract_request_id contractor_rmsp_amount contractor_employee_divisions",
	} {
		reply := s.Official.Call(http.MethodGet, path, nil).OK()
		assert.NotContains(t, string(reply.Body), ":null", path)
		if strings.Contains(fields, details) {
			assert.NotEmpty(t, reply.Envelope().Urgent.Documents, path)
		}
		for field := range strings.FieldsSeq(everyRecord + fields) {
			assert.Contains(t, string(reply.Envelope().Data), `"`+field+`":`, path)
		}
	}
	assert.Equal(t, 404, s.Official.Call(http.MethodGet, "/api/contract_requests/capitation/"+r.ID.String(), nil).Status)
	assert.Equal(t, 404, s.Official.Call(http.MethodGet, "/api/contracts/capitation/"+r.Contract.ID.String(), nil).Status)

	newest := clinic.NewRequest(func(a *rules.Application) { a.StartDate, a.EndDate = a.StartDate.AddDays(-1), a.StartDate.AddDays(-1) }).Reach(models.RequestNew)
	listed := func(reader *world.Person, query string) (ids models.IDs) {
		for _, item := range world.Data[[]struct{ ID uuid.UUID }](reader.Call(http.MethodGet, "/api/contract_requests?"+query, nil)) {
			ids = append(ids, item.ID)
		}
		return ids
	}
	for query, want := range map[string]models.IDs{
		"unknown=1":               {newest.ID, r.ID, capitation.ID},
		"page=2&page_size=2":      {capitation.ID},
		"type=capitation":         {newest.ID, capitation.ID},
		"status=new":              {newest.ID},
		"issue_city=%25":          nil,
		"issue_city=%D0%98%D0%87": {r.ID, capitation.ID},
		"id=" + r.ID.String():     {r.ID},
		"contract_number=" + r.Contract.ContractNumber:               {r.ID},
		"contractor_legal_entity_id=" + pharmacy.ID.String():         {r.ID},
		"contractor_owner_id=" + pharmacy.Owner.Employee.ID.String(): {r.ID},
		"nhs_signer_id=" + s.Official.Employee.ID.String():           {r.ID, capitation.ID},
		"medical_program_id=" + s.Programs["PMD_1"][0].String():      {r.ID},
		"date_to_end_date=" + newest.Application.EndDate.String():    {newest.ID},
	} {
		assert.Equal(t, want, listed(s.Official, query), query)
	}
	assert.Equal(t, models.IDs{r.ID}, listed(pharmacy.Owner, ""))
	assert.Empty(t, listed(pharmacy.Owner, "contractor_legal_entity_id="+clinic.ID.String()))
	assert.Equal(t, models.Paging{PageNumber: 2, PageSize: 500, TotalEntries: 3, TotalPages: 1},
		s.Official.Call(http.MethodGet, "/api/contract_requests?page=2&page_size=501", nil).Envelope().Paging)
}

func TestDocumentsOfARequest(t *testing.T) {
	t.Parallel()
	var ahead atomic.Int64
	s := apitest.Start(t, func(s *apitest.System) {
		s.API.MaxDocument = 1000
		s.Service.Now = func() time.Time { return time.Now().Add(time.Duration(ahead.Load())) }
	})
	clinic := s.NewClinic()
	r, unused := clinic.NewRequest(), clinic.NewRequest()
	put := func(link string, file []byte) world.Reply { return s.Call("", http.MethodPut, link, file) }
	apitest.Refused(t, put(strings.Replace(r.StatuteURL, r.ID.String(), unused.ID.String(), 1), world.PDF), 403, "The link is not valid")
	apitest.Refused(t, put(r.StatuteURL, make([]byte, 1001)), 413, "The document is larger than the limit of 1000 bytes")
	put(r.OtherURL, make([]byte, 1000)).OK()
	assertRefuses(t, s, r, "create", r.Body("create"),
		invalidAs("media/upload_contract_request_additional_document.pdf md5 doesn't match", "$.additional_document_md5"))
	put(r.OtherURL, world.PDF).OK()

	body := r.Body("create")
	apitest.Refused(t, s.NewClinic().Owner.Call(http.MethodPost, r.Path, body), 409, "Invalid contract_request id")
	created := r.Send("create", body, "X-Idempotency-Key", "k")
	apitest.Refused(t, r.Send("create", body), 409, "Invalid contract_request id")
	assert.Equal(t, 409, unused.Send("create", body, "X-Idempotency-Key", "k").Status, "the key belongs to another path")
	assert.Equal(t, 409, put(r.StatuteURL, []byte("other")).Status)
	assert.Equal(t, world.PDF, linkedFiles(s, created)["CONTRACT_REQUEST_STATUTE"])

	ahead.Store(int64(s.API.Links.TTL + time.Minute))
	apitest.Refused(t, put(unused.StatuteURL, world.PDF), 403, "The link has expired")
	apitest.Refused(t, s.Call("", http.MethodGet, created.Envelope().Urgent.Documents[0].URL, nil), 403, "The link has expired")
}
