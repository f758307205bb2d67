package web

import (
	"cmp"
	"encoding/json"
	"maps"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/dossiers"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// HistoryEntry is an audit entry in the reader's words.
type HistoryEntry struct {
	At        time.Time
	Who, What string
	Changes   []Change
}

// Change is one field's step. Its label is the message field.FIELD.
type Change struct{ Field, From, To string }

// ReadHistory adds the page of the record's history that the address asks for.
func (v *Visit) ReadHistory(r *Record, read historyReader) error {
	history, err := read(v.Ctx, v.Caller, models.Ref{ID: v.ID}, "", r.Query.Page("history", SectionRows))
	if err != nil {
		return err
	}
	return v.AddHistory(r, history)
}

// AddHistory words a page of history, with names in place of ids.
func (v *Visit) AddHistory(r *Record, history dossiers.History) error {
	var ids models.IDs
	for i, entry := range history.Items {
		if isOwnCreation(entry) {
			history.Items[i].Changes = nil
		}
		for _, change := range history.Items[i].Changes {
			ids = append(append(ids, idsIn(change.From)...), idsIn(change.To)...)
		}
	}
	names, err := v.Service.Dossiers.Names(v.Ctx, v.Caller, ids)
	if err != nil {
		return err
	}
	maps.Copy(r.Names, names)
	r.History = models.MapList(history, r.wordEntry)
	return nil
}

// isOwnCreation spots the entry that would only repeat the whole page.
func isOwnCreation(entry views.HistoryEntry) bool {
	return entry.Action == views.HistoryCreate && (entry.RecordType == models.RecordRequest || entry.RecordType == models.RecordContract)
}

func (r Record) wordEntry(entry views.HistoryEntry) HistoryEntry {
	l := r.locale
	worded := HistoryEntry{
		At: entry.ChangedAt, Who: cmp.Or(entry.ChangedByName, entry.ChangedBy.String()),
		What: l.T("history." + string(entry.RecordType) + "." + string(entry.Action)),
	}
	if entry.ChangedBy == models.SystemUser {
		worded.Who = l.T("history.system")
	}
	for _, step := range entry.Changes {
		from, to := r.wordValue(step.Field, step.From), r.wordValue(step.Field, step.To)
		switch {
		case step.Field == "status" && entry.RecordType == models.RecordContract:
			worded.What = l.Term("contract_status", string(standingAfter(entry)))
		case step.Field == "status":
			worded.What = to
		case step.Field == "contract_id" || (step.Field == "is_active" && entry.Action == views.HistoryCreate):
			// These say nothing to a reader.
		default:
			worded.Changes = append(worded.Changes, Change{step.Field, from, to})
		}
	}
	return worded
}

func standingAfter(entry views.HistoryEntry) models.Standing {
	var contract models.Contract
	for _, step := range entry.Changes {
		switch step.Field {
		case "status":
			_ = json.Unmarshal(step.To, &contract.Status)
		case "status_reason":
			_ = json.Unmarshal(step.To, &contract.StatusReason)
		}
	}
	return contract.Standing()
}

// idsIn reads an id or a list of them, and nothing from any other value.
func idsIn(value json.RawMessage) (ids []uuid.UUID) {
	if !strings.HasPrefix(string(value), "[") {
		value = json.RawMessage("[" + string(value) + "]")
	}
	if json.Unmarshal(value, &ids) != nil {
		return nil
	}
	return ids
}

func (r Record) wordValue(field string, value json.RawMessage) string {
	l, text := r.locale, string(value)
	// A value that is not a string stays as its JSON.
	_ = json.Unmarshal(value, &text)
	var (
		amount models.Decimal
		bank   models.PaymentDetails
	)
	switch {
	case value == nil || text == "[]":
		return ""
	case field == "status":
		return l.Term("status", text)
	case field == "status_reason":
		return l.Reason(text)
	case field == "nhs_payment_method":
		return r.Word(models.DictionaryPaymentMethod, text)
	case field == "nhs_contract_price" && json.Unmarshal(value, &amount) == nil:
		return l.Money(&amount)
	case field == "contractor_payment_details" && json.Unmarshal(value, &bank) == nil:
		return strings.Join(strings.Fields(bank.BankName+" "+bank.MFO+" "+bank.PayerAccount), " ")
	case strings.HasSuffix(field, "_date") && len(text) == len(time.DateOnly):
		date, _ := models.ParseDate(text)
		return l.Date(date)
	case strings.HasSuffix(field, "_date"):
		instant, _ := time.Parse(time.RFC3339, text)
		return l.Moment(instant)
	case string(value) == "true" || string(value) == "false":
		return l.T("value." + text)
	}
	var names []string
	for _, id := range idsIn(value) {
		names = append(names, r.Name(id))
	}
	return cmp.Or(strings.Join(names, "; "), text)
}
