package batches

import (
	"context"
	"maps"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/requests"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

var (
	errSentBefore = refusal.Conflict("This sheet was already applied to the request, whose terms have changed since. " +
		"To apply it again, send it with a new X-Idempotency-Key")
	errNoTerms    = refusal.Unprocessable("No term was given")
	errNoRequests = refusal.Unprocessable("No request in the list can be given terms")
)

// SendSheet makes a running batch of a sheet of terms.
func (s *Service) SendSheet(ctx context.Context, call once.Call, sheet Upload) (uuid.UUID, error) {
	sum, err := fingerprint(models.BatchTerms, sheet)
	if err != nil {
		return uuid.Nil, err
	}
	return s.receive(ctx, call, intake{models.BatchTerms, models.BatchRunning, sum, func(batch models.Batch) (plan, error) {
		lines, ignored, err := s.readSheet(ctx, call.Caller, sheet)
		var earlier models.IDs
		if err == nil && call.Key == "" {
			earlier, err = s.Store.RequestsDoneEarlier(ctx, batch)
		}
		applied := earlier.Set()
		return plan{len(lines), func(at int) (models.BatchRow, error) {
			row, err := lines[at].row()
			if err != nil || !applied[*row.RequestID] {
				return row, err
			}
			// Sending a sheet again must not undo what a colleague has done since.
			if row.Preview, err = s.preview(ctx, call.Caller, row); err == nil && len(row.Preview.Changes) > 0 {
				err = errSentBefore
			}
			return row, err
		}, ignored}, err
	}})
}

// PreviewSheet makes a batch that shows what a sheet would change, and waits for [Service.Confirm].
func (s *Service) PreviewSheet(ctx context.Context, call once.Call, sheet Upload) (uuid.UUID, error) {
	return s.previewLines(ctx, call, func() ([]termsLine, []string, error) { return s.readSheet(ctx, call.Caller, sheet) })
}

// PreviewTerms does so for the same terms on every request of a list. A term that is left out stays as it is.
func (s *Service) PreviewTerms(ctx context.Context, call once.Call, filter store.RequestFilter, terms rules.NHSTerms) (uuid.UUID, error) {
	return s.previewLines(ctx, call, func() (lines []termsLine, _ []string, err error) {
		if terms == (rules.NHSTerms{}) {
			return nil, nil, errNoTerms
		}
		err = s.Store.RequestBatches(ctx, waiting(call.Caller, models.BatchTerms, filter), func(requests []models.ContractRequest) error {
			for _, request := range requests {
				lines = append(lines, termsLine{request: new(request.ID), terms: terms})
			}
			if len(lines) > MaxRows {
				return errTooManyRows
			}
			return nil
		})
		if len(lines) == 0 {
			err = refusal.First(err, errNoRequests)
		}
		return lines, nil, err
	})
}

// previewLines takes no key: a preview changes nothing, and each one is of its own moment.
func (s *Service) previewLines(ctx context.Context, call once.Call, read func() ([]termsLine, []string, error)) (uuid.UUID, error) {
	call.Key = ""
	return s.receive(ctx, call, intake{models.BatchTerms, models.BatchPreview, models.NewID().String(), func(models.Batch) (plan, error) {
		lines, ignored, err := read()
		return plan{len(lines), func(at int) (models.BatchRow, error) {
			row, err := lines[at].row()
			if err == nil {
				row.Preview, err = s.preview(ctx, call.Caller, row)
			}
			return row, err
		}, ignored}, err
	}})
}

func (s *Service) preview(ctx context.Context, caller models.Caller, row models.BatchRow) (*models.TermsPreview, error) {
	seen, err := s.Requests.ForeseeTerms(ctx, caller, *row.RequestID, row.Terms)
	if err != nil {
		return nil, err
	}
	return &models.TermsPreview{Version: seen.Version, Changes: changesOf(seen), PriceBefore: seen.Before.Price, PriceAfter: seen.After.Price}, nil
}

func changesOf(seen requests.TermsForeseen) (changes []models.TermChange) {
	before, after := TermsAsText(seen.Before), TermsAsText(seen.After)
	for _, field := range seen.Before.Differing(seen.After) {
		changes = append(changes, models.TermChange{Field: field, From: before[field], To: after[field]})
	}
	return changes
}

// PaymentMethods are the words for each code.
func (s *Service) PaymentMethods(ctx context.Context) (map[string]string, error) {
	reference, err := s.Store.Reference(ctx, models.DictionaryPaymentMethod)
	methods := map[string]string{}
	maps.Copy(methods, reference.Dictionaries[models.DictionaryPaymentMethod])
	return methods, err
}

// TermsAsText gives each term as a sheet would, under the API's name.
func TermsAsText(terms rules.NHSTerms) map[string]string {
	text := map[string]string{fieldBase: terms.SignerBase, fieldMethod: terms.PaymentMethod, fieldCity: terms.IssueCity, fieldMisc: terms.Misc}
	if terms.SignerID != nil {
		text[fieldSigner] = terms.SignerID.String()
	}
	if terms.Price != nil {
		text[fieldPrice] = terms.Price.String()
	}
	return text
}

// Confirm starts previewed terms. Each is applied only to the version that was shown. Confirming again does nothing.
func (s *Service) Confirm(ctx context.Context, caller models.Caller, id uuid.UUID) error {
	batch, err := s.readable(ctx, caller, id)
	if err != nil || batch.Status != models.BatchPreview {
		return err
	}
	_, err = once.Do(ctx, s.Runner, once.Call{Caller: caller}, once.Steps[uuid.UUID]{
		Write: func(w once.Write) (uuid.UUID, error) { return id, move(ctx, w, *batch, models.BatchRunning) },
	})
	return err
}

// Discard deletes a preview. It leaves a batch that has started alone.
func (s *Service) Discard(ctx context.Context, caller models.Caller, id uuid.UUID) error {
	if _, err := s.readable(ctx, caller, id); err != nil {
		return err
	}
	return s.Store.DeleteBatch(ctx, id, models.BatchPreview)
}
