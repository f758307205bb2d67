package cabinet_test

import (
	"bytes"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/webtest"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/internal/web/cabinet"
	"github.com/dohovir/dohovir/models"
)

func servedBy(partner, clinic *world.Provider) []models.ExternalContractor {
	return []models.ExternalContractor{{
		LegalEntityID: partner.ID,
		Contract:      models.ExternalContract{Number: "17/2", IssuedAt: world.Today(), ExpiresAt: world.Today().AddMonths(36)},
		Divisions: []models.ExternalDivision{
			{ID: clinic.Divisions[0].ID, MedicalService: "PHC_SERVICES"}, {ID: clinic.Divisions[1].ID, MedicalService: "LAB"},
		},
	}}
}

func TestTheFormStartsFromWhatIsKnown(t *testing.T) {
	t.Parallel()
	s := startSite(t)

	t.Run("the registry, for a first request", func(t *testing.T) {
		pharmacy := s.NewPharmacy()
		pharmacy.NewDivisions(1, func(d *models.Division) { d.Status = "INACTIVE" })
		pharmacy.NewDivisions(1, func(d *models.Division) { d.Type = "CLINIC" })
		r := s.signedIn(t, pharmacy.Owner)
		assert.Len(t, r.Open("/cabinet/apply").Find(`id="(REIMBURSEMENT-\w+)"`), 5)
		assert.NotContains(t, r.Open("/cabinet/apply").Body, "CAPITATION")

		signing := open(t, r, newGeneral).completed().toSigning()
		assert.Contains(t, signing.send("/file").Body, "укласти договір про реімбурсацію", "the dictionary's consent text")
		made := s.stored(t, signing.signedBy(pharmacy.Owner))
		assert.Equal(t, pharmacy.Owner.Employee.ID, made.ContractorOwnerID)
		assert.Equal(t, world.Payment.PayerAccount, made.ContractorPaymentDetails.PayerAccount)
		assert.ElementsMatch(t, s.Programs["GENERAL"], made.MedicalPrograms)
		assert.Len(t, made.Divisions, 2)
		assert.Contains(t, signing.send("").Text(), "That draft has been sent", "a second click")
		assert.NotContains(t, r.Open("/cabinet/").Body, `id="drafts"`)
	})

	t.Run("the last contract, less those who have left", func(t *testing.T) {
		clinic, partner := s.NewClinic(), s.NewClinic()
		stays, leaves := clinic.NewDoctorRow(), clinic.NewPerson(models.EmployeeDoctor)
		left := stays
		left.EmployeeID = leaves.Employee.ID
		last := clinic.NewRequest(func(a *rules.Application) {
			a.StartDate, a.EndDate = world.Today(), world.Today().AddDays(5)
			a.Doctors, a.ExternalContractorFlag, a.ExternalContractors = []models.DoctorRow{stays, left}, true, servedBy(partner, clinic)
		}).Reach(models.RequestSigned)
		leaves.Change(func(p *world.Person) { p.Employee.Status = models.EmployeeDismissed })
		clinic.NewDoctorRow()

		r := s.signedIn(t, clinic.Owner)
		assert.Contains(t, r.Open(newCapitation).Text(), "Doctors who have left will not be in the request. Such rows: 1.")
		page := open(t, r, newCapitation).toSigning().send("/test-key")
		made := s.stored(t, page)
		assert.Equal(t, last.Contract.EndDate.AddDays(1), made.StartDate)
		assert.Equal(t, made.StartDate.AddMonths(12).AddDays(-1), made.EndDate)
		assert.Equal(t, world.Payment, made.ContractorPaymentDetails)
		assert.Equal(t, last.Contract.External, made.External)
		require.Len(t, made.Doctors, 1)
		assert.Equal(t, stays.EmployeeID, made.Doctors[0].Employee.ID)
		assert.Equal(t, string(world.PDF), r.Open(page.Find(`href="([^"]*)" download>Statute`)[0]).Body)
	})

	t.Run("a declined request, whose reason is shown", func(t *testing.T) {
		declined := s.NewClinic().NewRequest().Reach(models.RequestInProcess)
		declined.Do(models.ActionDecline).OK()
		r := s.signedIn(t, declined.Provider.Owner)
		assert.Contains(t, r.Open("/cabinet/").Section("ended").Text(), "Неповний пакет документів")
		page := r.Open(requestPath(declined.ID))
		assert.Contains(t, page.Section("move").Text(), "Неповний пакет документів")

		fuller := append(bytes.Clone(world.PDF), "%fuller"...)
		page = open(t, r, page.Find(`id="again" href="([^"]*)`)[0]).attach("additional_document", fuller).toSigning().send("/test-key")
		assert.Equal(t, &declined.ID, s.stored(t, page).PreviousRequestID)
		assert.Equal(t, string(fuller), r.Open(page.Find(`href="([^"]*)" download>Additional`)[0]).Body)
	})

	t.Run("the contract that is amended", func(t *testing.T) {
		pharmacy := s.NewPharmacy()
		contract := pharmacy.NewContract()
		r := s.signedIn(t, pharmacy.Owner)
		f := open(t, r, r.Open(contractPath(contract.ID)).Find(`id="amend" href="([^"]*)`)[0]).with("bank_name", "Інший банк")
		f.Del("contractor_divisions")
		refused := f.send("")
		assert.Equal(t, "Tick at least one.", refused.Fault("contractor_divisions"), "an empty list would mean the parent's")

		signing := formOn(t, r, refused).with("contractor_divisions", pharmacy.Divisions[0].ID.String()).toSigning()
		changes := r.Open(signing.action).Section("changes").Text()
		assert.Contains(t, changes, "Вигаданий банк → Інший банк")
		assert.Contains(t, changes, pharmacy.Divisions[1].Name)
		made := s.stored(t, signing.send("/test-key"))
		assert.Equal(t, &contract.ID, made.ParentContractID)
		assert.Len(t, made.Divisions, 1)
	})
}

func TestTheDryRunPutsEachFaultBesideItsField(t *testing.T) {
	t.Parallel()
	s := startSite(t)
	clinic := s.NewClinic()
	clinic.NewDoctorRow()
	contract := clinic.NewContract(func(c *registry.Contract) { c.ContractorDivisions = c.ContractorDivisions[:1] })
	r := s.signedIn(t, clinic.Owner)
	unticked, today := clinic.Divisions[1].ID.String(), world.Today()

	f := open(t, r, newCapitation).with("start_date", today.String(), "end_date", today.AddMonths(13).String(), "contractor_base", " ",
		"payer_account", "UA1", "contractor_rmsp_amount", "багато", "external.edrpou", "00000000", "external.number", "7",
		"external.issued_at", "01.01.2020", "external.expires_at", "01.01.2021", "external.division_id", unticked, "external.medical_service", "PHC_SERVICES")
	f.Values["doctor.division_id"][0], f.Values["doctor.staff_units"][0], f.Values["doctor.declaration_limit"][0] = unticked, "0,5", "1 800"
	page := f.send("")
	assert.Equal(t, http.StatusUnprocessableEntity, page.Status)
	for control, want := range map[string]string{
		"start_date": "overlaps contract № " + contract.ContractNumber, "end_date": "most months allowed: 12", "contractor_base": "Fill this in",
		"payer_account": "Give an IBAN", "contractor_rmsp_amount": "positive number", "statute": "Add the file", "additional_document": "Add the file",
		"doctor-0-division_id": "not among those ticked", "external-0-division_id": "not among those ticked",
		"external-0-edrpou": "no working provider", "external-0-expires_at": "must outlast",
	} {
		assert.Contains(t, page.Fault(control), want, control)
		assert.Contains(t, page.Body, `<a href="#`+control+`">`, "the summary leads to it")
	}
	again := formOn(t, r, page)
	for _, name := range []string{"payer_account", "contractor_rmsp_amount", "doctor.staff_units", "external.number", "contractor_divisions"} {
		assert.Equal(t, f.Get(name), again.Get(name), name)
	}
	assert.Contains(t, r.Get(again.action+"/sign").At, "?check", "what fails the dry run cannot be signed")
}

func TestNothingTypedIsLost(t *testing.T) {
	t.Parallel()
	s := startSite(t)
	const typed = "на підставі довіреності <№ 7>"
	begin := func(t *testing.T) (*world.Provider, *webtest.Reader, *form) {
		clinic := s.NewClinic()
		r := s.signedIn(t, clinic.Owner)
		return clinic, r, open(t, r, newCapitation).completed().with("contractor_base", typed)
	}

	t.Run("to a file that is too large or empty", func(t *testing.T) {
		_, r, f := begin(t)
		f.files = nil
		page := f.attach("statute", make([]byte, 7<<20)).attach("additional_document", make([]byte, 5<<20)).send("")
		assert.Contains(t, page.Fault("statute"), "The file is larger than")
		assert.Empty(t, page.Fault("additional_document"), "a document may be larger than any other form")
		page = formOn(t, r, page).attach("statute", nil).send("")
		assert.Contains(t, page.Fault("statute"), "The file is empty")
		signing := formOn(t, r, page).attach("statute", world.PDF).toSigning()
		assert.Equal(t, typed, s.stored(t, signing.send("/test-key")).ContractorBase)
	})

	t.Run("to a transfer that breaks off", func(t *testing.T) {
		_, r, f := begin(t)
		var body strings.Builder
		for name := range f.Values {
			body.WriteString("--b\r\nContent-Disposition: form-data; name=\"" + name + "\"\r\n\r\n" + f.Get(name) + "\r\n")
		}
		body.WriteString("--b\r\nContent-Disposition: form-data; name=\"statute\"; filename=\"s.pdf\"\r\n\r\n%PDF-1.4 and no more")
		page := r.Send(http.MethodPost, f.action, "multipart/form-data; boundary=b", strings.NewReader(body.String()))
		assert.Contains(t, page.Fault("statute"), "could not be stored")
		assert.Equal(t, typed, formOn(t, r, page).Get("contractor_base"))
	})

	t.Run("to a session that has ended", func(t *testing.T) {
		clinic, r, f := begin(t)
		r.WithCookie(cabinet.Path, sessionCookie, clinic.Owner.NewToken(-time.Minute))
		door := f.send("")
		require.Equal(t, http.StatusUnauthorized, door.Status)
		back := formOn(t, r, r.Post("/cabinet/sign-in", door.Form("token", clinic.Owner.Token(), "next", door.Find(`name="next" value="([^"]*)`)[0])))
		assert.Equal(t, typed, back.Get("contractor_base"))
		assert.Len(t, back.Values["contractor_divisions"], 2)
		back.completed().toSigning()
	})

	t.Run("to another window, or to a draft that is gone", func(t *testing.T) {
		_, r, f := begin(t)
		mine := f.then("?stay")
		open(t, r, mine.action).with("bank_name", "Чужий").send("?stay")
		stale := mine.with("bank_name", "Мій").send("?stay")
		assert.Equal(t, http.StatusPreconditionFailed, stale.Status)
		assert.Equal(t, "Чужий", open(t, r, mine.action).Get("bank_name"))
		mine = formOn(t, r, stale).then("?stay")
		assert.Equal(t, "Мій", mine.Get("bank_name"))

		assert.Contains(t, open(t, r, mine.action+"/discard").send("").Text(), "The draft is discarded.")
		assert.Equal(t, http.StatusNotFound, r.Get(mine.action).Status)
		assert.Equal(t, typed, mine.then("?stay").Get("contractor_base"))
	})

	t.Run("to leaving, or to the sweep while it is being worked on", func(t *testing.T) {
		clinic, _, f := begin(t)
		saved := f.then("?stay")
		old := `WITH aged AS (UPDATE drafts SET inserted_at = '2020-01-01' WHERE legal_entity_id = $1 RETURNING 1) SELECT count(*) FROM aged`
		require.Equal(t, 1, s.Count(t, old, clinic.ID))
		saved.with("drop", "statute").send("?stay")
		_, err := s.Service.Documents.Sweep(t.Context(), func() {})
		require.NoError(t, err)
		r := s.signedIn(t, clinic.Owner)
		page := r.Open(r.Open("/cabinet/").Section("drafts").Find(`href="([^"]*)`)[0])
		assert.Equal(t, typed, formOn(t, r, page).Get("contractor_base"))
		assert.Equal(t, []string{"additional_document"}, page.Find(`name="drop" value="(\w+)`))
	})

	t.Run("to odd characters or ids", func(t *testing.T) {
		_, r, f := begin(t)
		page := f.with("contractor_base", "a\x00b\xff", "external.edrpou", "\x00\xff", "contractor_divisions", "?", "contractor_owner_id", uuid.NewString()).send("")
		assert.Equal(t, http.StatusUnprocessableEntity, page.Status, page.Text())
		assert.Contains(t, formOn(t, r, page).Get("payer_account"), "3000")
	})
}

func TestOnlyWhatIsShownIsSent(t *testing.T) {
	t.Parallel()
	s := startSite(t)
	clinic := s.NewClinic()
	r := s.signedIn(t, clinic.Owner)
	before := open(t, r, newCapitation).completed().toSigning()
	outdated := clinic.Owner.Sign([]byte(before.send("/file").Body))
	after := open(t, r, strings.TrimSuffix(before.action, "/sign")).with("bank_name", "Інший банк").toSigning()

	assert.Equal(t, http.StatusPreconditionFailed, before.send("/test-key").Status)
	assert.Contains(t, open(t, r, after.action).attach(web.UploadField, outdated).send("").Fault(web.UploadField), "not this version of the request")
	assert.Contains(t, open(t, r, after.action).signedBy(clinic.NewPerson(models.EmployeeAdmin)).Fault(web.UploadField), "signature")
	assert.Zero(t, s.Count(t, `SELECT count(*) FROM contract_requests`))

	detached, err := clinic.Owner.Key().SignDetached([]byte(after.send("/file").Body))
	require.NoError(t, err)
	assert.Equal(t, "Інший банк", s.stored(t, after.attach(web.UploadField, detached).send("")).ContractorPaymentDetails.BankName)
}

func TestFromTheNHSsTermsToAContract(t *testing.T) {
	t.Parallel()
	s := startSite(t)
	request := s.NewClinic().NewRequest().Reach(models.RequestInProcess)
	owner, path := request.Provider.Owner, requestPath(request.ID)

	// A link in a letter leads to its page through the sign-in.
	r := webtest.NewReader(t, s.URL)
	door := r.Get(path)
	assert.Equal(t, path, r.Post("/cabinet/sign-in", url.Values{"token": {owner.Token()}, "next": door.Find(`name="next" value="([^"]*)`)[:1]}).At)
	waitsIn := func(section string) {
		t.Helper()
		home := r.Open("/cabinet/")
		assert.Contains(t, home.Section(section).Body, path)
		assert.Equal(t, 1, strings.Count(home.Body, path))
	}
	waitsIn("theirs")

	request.Reach(models.RequestApproved)
	waitsIn("yours")
	assert.Contains(t, r.Open(path+"/accept").Text(), "1,250,000.25")
	assert.Contains(t, r.Open(path+"/printout").Body, request.Provider.Name)
	assert.Contains(t, open(t, r, path+"/accept").send("").Text(), "The terms are accepted.")
	waitsIn("theirs")

	request.Do(models.ActionSignNHS).OK()
	waitsIn("yours")
	detached, err := owner.Key().SignDetached([]byte(open(t, r, path+"/sign").send("/file").Body))
	require.NoError(t, err)
	page := open(t, r, path+"/sign").attach(web.UploadField, detached).send("")
	assert.Contains(t, page.Text(), "The contract is made.")
	contract := page.Find(`id="contract" href="([^"]*)`)[0]
	assert.Contains(t, r.Open("/cabinet/").Section("live").Body, contract)
	assert.True(t, strings.HasPrefix(r.Open(contract+"/pdf").Body, "%PDF"))
	assert.True(t, strings.HasPrefix(r.Open(contract+"/evidence").Body, "PK"))

	t.Run("the NHS's own amendment waits with what it changes", func(t *testing.T) {
		clinic := s.NewClinic()
		proposed, reply := clinic.AmendByNHS(clinic.NewContract().Contract, rules.NHSTerms{IssueCity: "Львів", Price: new(models.MustDecimal("10"))})
		reply.OK()
		r, path := s.signedIn(t, clinic.Owner), requestPath(proposed.ID)
		assert.Contains(t, r.Open("/cabinet/").Section("yours").Body, path)
		assert.Contains(t, r.Open(path+"/accept").Section("changes").Text(), "Київ → Львів")
		open(t, r, path+"/accept").send("")
		assert.Equal(t, models.RequestPendingNHSSign, proposed.Details().Status)
	})

	t.Run("a move that cannot succeed says why, and the request can be withdrawn", func(t *testing.T) {
		stuck := s.NewPharmacy().NewRequest().Reach(models.RequestNHSSigned)
		stuck.Provider.Change(named("Нова назва"))
		r := s.signedIn(t, stuck.Provider.Owner)
		page := r.Open(requestPath(stuck.ID))
		assert.Contains(t, page.Section("move").Text(), "Withdraw the request and send it again")
		assert.NotContains(t, page.Body, `id="sign"`)
		assert.Contains(t, open(t, r, requestPath(stuck.ID)+"/terminate").send("").Body, `id="again"`)
		assert.Equal(t, models.RequestTerminated, stuck.Details().Status)
	})
}
