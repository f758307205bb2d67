package api_test

import (
	"context"
	"crypto/sha256"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/contracts"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/internal/testkit/pdftest"
	"github.com/dohovir/dohovir/models"
)

func printoutAt(reader *world.Person, path string) string {
	return world.Data[map[string]string](reader.Call(http.MethodGet, path, nil))["content"]
}

// fetchPDF checks that the pages before the sheet hold the printout and nothing else.
func fetchPDF(t *testing.T, reader *world.Person, contract models.Contract, footer string) (text, sheet string) {
	t.Helper()
	path := "/api/contracts/" + contract.ID.String()
	reply := reader.Call(http.MethodGet, path+"/pdf", nil).OK()
	assert.Equal(t, "application/pdf", reply.Header.Get("Content-Type"))
	pages, text := pdftest.Pages(t, reply.Body), printoutAt(reader, path+"/printout_content")
	last := len(pages) - 1
	assert.Equal(t, pdftest.LettersOf(t, text), pdftest.Letters(pages[:last], "Договір № "+contract.ContractNumber+". "+footer))
	return text, pages[last]
}

func TestPrintoutRoutes(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	s.Load(registry.Document{Dictionaries: map[string]map[string]string{models.DictionaryPosition: {"P2": "Головний лікар", "P9": "Голова служби"}}})
	s.Official.Change(func(p *world.Person) { p.Employee.Position = "P9" })
	const aCopy = "Копія; оригіналом є підписаний файл."

	t.Run("a draft until the text is frozen", func(t *testing.T) {
		clinic := s.NewClinic()
		request := clinic.NewRequest()
		path := request.Path + "/printout_content"
		var draft string
		for _, status := range []models.RequestStatus{models.RequestNew, models.RequestInProcess, models.RequestApproved} {
			request.Reach(status)
			for _, query := range []string{"", "?draft=false"} {
				apitest.Refused(t, clinic.Owner.Call(http.MethodGet, path+query, nil), 409, "Incorrect status of contract_request to generate printout form")
			}
			draft = printoutAt(clinic.Owner, path+"?draft=true")
			assert.Contains(t, draft, "<b>ПРОЄКТ</b>")
			assert.Contains(t, draft, clinic.Divisions[0].Name)
			assert.Empty(t, request.Details().PrintoutContent)
		}
		assert.Equal(t, 422, clinic.Owner.Call(http.MethodGet, path+"?draft=maybe", nil).Status)
		assert.Equal(t, 403, s.NewClinic().Owner.Call(http.MethodGet, path+"?draft=true", nil).Status)

		frozen := request.Reach(models.RequestPendingNHSSign).Details().PrintoutContent
		assert.NotContains(t, frozen, "ПРОЄКТ")
		_, text, found := strings.Cut(frozen, "<h1>")
		assert.True(t, found && strings.HasSuffix(draft, text), "the last draft is what gets frozen")
		for _, status := range []models.RequestStatus{models.RequestPendingNHSSign, models.RequestNHSSigned, models.RequestSigned} {
			request.Reach(status)
			assert.Equal(t, frozen, printoutAt(clinic.Owner, path))
			assert.Equal(t, frozen, printoutAt(clinic.Owner, path+"?draft=true"))
		}
	})

	t.Run("the PDF of a contract and of its amendment", func(t *testing.T) {
		clinic := s.NewClinic()
		clinic.Owner.Change(func(p *world.Person) { p.Employee.Position = "P2" })
		doctors := func(a *rules.Application) { a.Doctors = []models.DoctorRow{clinic.NewDoctorRow()} }
		parent := clinic.NewRequest(doctors).Reach(models.RequestSigned).Contract.Contract
		request := clinic.NewRequest(world.Amending(parent.Terms)).Reach(models.RequestNHSSigned)
		original := clinic.Owner.Sign(request.NHSSignedFile())
		amendment := world.Data[models.Contract](request.Send(models.ActionSignMSP, world.Signed(original)))
		signedName := clinic.Name
		clinic.Change(func(e *models.LegalEntity) { e.Name = "Перейменована" })

		_, sheet := fetchPDF(t, s.Official, parent, aCopy)
		assert.Contains(t, sheet, "Замінено новою редакцією")
		text, sheet := fetchPDF(t, clinic.Owner, amendment, aCopy)
		assert.Contains(t, text, "діє головний лікар Прикладенко")
		assert.Contains(t, sheet, fmt.Sprintf("SHA-256 оригіналу %x", sha256.Sum256(original)))
		const when = ` Позначка часу \d\d\.\d\d\.\d{4} \d\d:\d\d:\d\d за київським часом Сертифікат Серійний номер `
		assert.Regexp(t, "Підпис Замовника Підписувач "+s.Official.Party.LastName+" [^.]* Голова служби [^.]*"+when+s.Official.Key().Certificate.SerialText()+
			" .*Печатка Замовника Назва .*Підпис Виконавця Підписувач Прикладенко Тест Тестович Посада за реєстром Головний лікар Організація "+
			signedName+when+clinic.Owner.Key().Certificate.SerialText(), sheet)
		assert.Equal(t, 2, strings.Count(sheet, "Посада"))
		for _, person := range []*world.Person{clinic.Owner, s.Official} {
			assert.NotContains(t, text+sheet, person.Party.TaxID)
		}
	})

	t.Run("a sole trader", func(t *testing.T) {
		const taxID = "8000000001"
		clinic := s.NewClinic(func(e *models.LegalEntity) { e.Name, e.EDRPOU = "ФОП Прикладенко Т. Т.", taxID })
		clinic.Owner.Change(func(p *world.Person) { p.Party.TaxID = taxID })
		text, sheet := fetchPDF(t, clinic.Owner, clinic.NewRequest().Reach(models.RequestSigned).Contract.Contract, aCopy)
		assert.Contains(t, text, "фізична особа — підприємець Прикладенко Тест Тестович")
		assert.Contains(t, sheet, "Посада за реєстром Фізична особа — підприємець")
		assert.NotContains(t, sheet, taxID)
	})

	t.Run("an imported contract is marked, whatever request it names", func(t *testing.T) {
		clinic, foreign := s.NewClinic(), s.NewClinic().NewRequest().Reach(models.RequestNHSSigned)
		doctor := clinic.NewDoctorRow()
		elsewhere := clinic.NewDivisions(1)[0]
		doctor.DivisionID = elsewhere.ID
		contract := clinic.NewContract(func(c *registry.Contract) { c.ContractorEmployeeDivisions = []models.DoctorRow{doctor} })
		_, err := s.SQL.Exec(`UPDATE contracts SET contract_request_id = $1 WHERE id = $2`, foreign.ID, contract.ID)
		require.NoError(t, err)

		text, sheet := fetchPDF(t, clinic.Owner, contract.Contract, "Не є підписаним текстом.")
		assert.Contains(t, text, "<b>НЕ Є ПІДПИСАНИМ ТЕКСТОМ</b>")
		assert.Contains(t, text, "<td>"+elsewhere.Name+"</td>")
		assert.Contains(t, sheet, "Це не копія підписаного тексту")
		assert.NotRegexp(t, "SHA-256|Підписувач", sheet)
	})

	t.Run("only so many PDFs are made at once", func(t *testing.T) {
		service, caller := s.Service.Contracts, models.Caller{User: s.Official.User, Client: s.Official.Employer.LegalEntity}
		ref := models.Ref{ID: s.NewClinic().NewContract().ID}
		require.True(t, service.PDFTurns.TryAcquire(contracts.PDFsAtOnce), "earlier calls gave their turns back")
		impatient, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		_, _, err := service.PDF(impatient, caller, ref)
		assert.ErrorIs(t, err, refusal.ErrUnavailable)
		assert.Equal(t, 404, s.Official.Call(http.MethodGet, "/api/contracts/"+uuid.NewString()+"/pdf", nil).Status, "a refusal needs no turn")

		service.PDFTurns.Release(contracts.PDFsAtOnce)
		_, _, err = service.PDF(t.Context(), caller, ref)
		assert.NoError(t, err)
	})
}
