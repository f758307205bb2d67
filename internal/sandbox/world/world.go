// Package world invents organisations and people, and drives the API as they
// would: over HTTP, with tokens and real signatures. The demo, the end-to-end
// tests and the benchmarks all use it.
package world

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"sync/atomic"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// System is a running Dohovir that trusts the CA.
type System struct {
	BaseURL string
	Store   *store.Store
	CA      *testca.CA
	// Fail hears of each step that could not be done, so that a scenario reads as
	// a list of steps. It should end the test, or cancel the World's context.
	Fail func(error)
	// Now, if set, is the clock of its imports.
	Now func() time.Time
}

// World is an invented NHS with its programmes. Providers are added on demand. It is safe for concurrent use.
type World struct {
	System
	HTTP *http.Client

	NHS *Organisation
	// Official is an NHS signer with every NHS scope.
	Official *Person
	Stamp    *testca.Key
	// Programs are the programmes allowed for each reimbursement form.
	Programs map[string]models.IDs

	ctx    context.Context
	serial atomic.Int64
}

var programNames = map[string][]string{
	"PMD_1":      {"Доступні ліки (приклад)"},
	"INSULIN_1":  {"Інсуліни безоплатно (приклад)", "Інсуліни з доплатою (приклад)"},
	"ND_1":       {"Нецукровий діабет (приклад)"},
	"PSYCHIATRY": {"Розлади психіки (приклад)", "Епілепсія (приклад)"},
	"GENERAL":    {"Серцево-судинні захворювання (приклад)", "Бронхіальна астма (приклад)"},
}

// Join can call and sign, and loads nothing: it is for a system that already has its people.
func Join(ctx context.Context, system System) *World {
	return &World{
		System: system, ctx: ctx, Programs: map[string]models.IDs{},
		HTTP: &http.Client{Timeout: 2 * time.Minute, Transport: &http.Transport{MaxIdleConnsPerHost: 64, IdleConnTimeout: 10 * time.Second}},
	}
}

// New loads the NHS, its official, the programmes and the sample dictionaries into the registry.
func New(ctx context.Context, system System) *World {
	w := Join(ctx, system)
	document := registry.Document{Parameters: map[string]registry.Values{}}
	for form, names := range programNames {
		for _, name := range names {
			program := models.MedicalProgram{
				ID: uuid.New(), Name: name, Type: models.ProgramMedication, FundingSource: models.FundingNHS, IsActive: true,
				BlankType: "F-1", RequestAllowed: new(true), MedicationRequestAllowed: new(true), MedicationDispenseAllowed: new(true),
			}
			document.MedicalPrograms = append(document.MedicalPrograms, program)
			w.Programs[form] = append(w.Programs[form], program.ID)
		}
		document.Parameters[rules.ProgramParameter(form)] = uuid.UUIDs(w.Programs[form]).Strings()
	}
	w.Load(document)
	w.check("offer the sample dictionaries", OfferSamples(ctx, w.Store))

	w.NHS = w.NewOrganisation(models.EntityNHS, func(nhs *models.LegalEntity) { nhs.Name = "Вигадана служба здоров’я" })
	w.Official = w.NHS.NewOfficial("Службовенко")
	w.Stamp = w.Issue(testca.Subject{Stamp: true, Organization: w.NHS.Name, EDRPOU: w.NHS.EDRPOU})
	return w
}

// Load imports records, new or changed, straight into the database.
func (w *World) Load(document registry.Document) registry.Report {
	report, err := registry.Import(w.ctx, w.Store, bytes.NewReader(w.JSON(document)), registry.Options{Now: w.Now})
	w.check("import", err)
	return report
}

// Issue has the test CA certify a new key.
func (w *World) Issue(subject testca.Subject) *testca.Key {
	key, err := w.CA.Issue(subject)
	w.check("issue a certificate", err)
	return key
}

// Sign makes an envelope. Signing an envelope nests it.
func (w *World) Sign(key *testca.Key, content any) []byte {
	if key == nil {
		return nil
	}
	envelope, err := key.Sign(w.JSON(content))
	w.check("sign", err)
	return envelope
}

// JSON encodes a value, but passes bytes through and gives nothing for nil.
func (w *World) JSON(value any) []byte {
	if raw, isRaw := value.([]byte); isRaw || value == nil {
		return raw
	}
	encoded, err := json.Marshal(value)
	w.check("encode", err)
	return encoded
}

// Today is the day in Kyiv.
func Today() models.Date { return models.DayOf(time.Now()) }

func (w *World) check(doing string, err error) {
	if err != nil {
		w.Fail(fmt.Errorf("%s: %w", doing, err))
	}
}
