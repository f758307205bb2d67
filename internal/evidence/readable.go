package evidence

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"text/template"
	"time"
	"unicode"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/models"
)

// file is a bundle's file that is small enough to hold.
type file struct {
	name    string
	content []byte
}

// readableFiles restate the history for people and programs. Write and Verify both build them.
func readableFiles(h *history, parties Parties) ([]file, error) {
	contract, err := json.MarshalIndent(struct {
		ID        uuid.UUID       `json:"id"`
		Contract  models.Fields   `json:"contract"`
		Divisions []models.Fields `json:"contract_divisions"`
		Doctors   []models.Fields `json:"contract_employees"`
	}{h.contract.id, h.contract.now(), rowsNow(h.divisions), rowsNow(h.doctors)}, "", "  ")
	if err != nil {
		return nil, err
	}
	var summary bytes.Buffer
	err = summaryTemplate.Execute(&summary, newSummary(h, parties))
	return []file{{summaryFile, summary.Bytes()}, {contractFile, append(contract, '\n')}}, err
}

func rowsNow(records []*record) []models.Fields {
	rows := make([]models.Fields, len(records))
	for i, r := range records {
		rows[i] = r.now()
	}
	return rows
}

//go:embed summary.txt.tmpl
var summaryText string

var summaryTemplate = template.Must(template.New(summaryFile).Option("missingkey=zero").Funcs(template.FuncMap{
	"line": OneLine,
	"utc":  func(at time.Time) string { return at.UTC().Format(time.DateTime) + " UTC" },
}).Parse(summaryText))

type summary struct {
	Parties
	ID        uuid.UUID
	Contract  map[string]string
	Agreement string
	Documents []summaryDocument
	Steps     []summaryStep
}

type summaryDocument struct {
	Name    string
	Signers []models.Signer
}

type summaryStep struct {
	At        time.Time
	OfRequest bool
	Created   bool
	Status    string
	Fields    string
}

func newSummary(h *history, parties Parties) summary {
	s := summary{Parties: parties, ID: h.contract.id, Contract: map[string]string{}}
	for name, value := range h.contract.now() {
		if string(value) != "null" {
			s.Contract[name] = OneLine(strings.Trim(string(value), `"`))
		}
	}
	if agreement := h.agreement(); agreement != nil {
		s.Agreement = agreement.name
	}
	for _, d := range h.documents {
		s.Documents = append(s.Documents, summaryDocument{d.name, d.Signers})
	}
	for _, entry := range h.entries {
		if entry.RecordType != models.RecordRequest && entry.RecordType != models.RecordContract {
			continue
		}
		_, after, _ := entry.Values() // replay has read them
		step := summaryStep{
			At: entry.ChangedAt, OfRequest: entry.RecordType == models.RecordRequest, Created: entry.IsCreation(), Status: text(after, "status"),
		}
		if delete(after, "status"); !step.Created {
			step.Fields = strings.Join(slices.Sorted(maps.Keys(after)), ", ")
		}
		s.Steps = append(s.Steps, step)
	}
	return s
}

// OneLine keeps someone else's text from faking a line of ours, or steering a terminal.
func OneLine(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control) {
			return ' '
		}
		return r
	}, text)
}
