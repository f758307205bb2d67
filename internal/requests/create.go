package requests

import (
	"context"
	"slices"
	"time"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// create makes a request of a draft.
func (s step) create(ctx context.Context) (Answer, error) {
	if err := rules.MayCreate(s.Caller, s.subject.Draft); err != nil {
		return Answer{}, err
	}
	next, err := s.apply(ctx)
	if err != nil {
		return Answer{}, err
	}
	s.Tx.DeferWrites()
	if err := s.Tx.DeleteDraft(ctx, s.operation.RequestID); err != nil {
		return Answer{}, err
	}
	return s.add(ctx, next)
}

// apply judges the signed application.
func (s step) apply(ctx context.Context) (n next, err error) {
	var application rules.Application
	contractType := s.operation.ContractType
	err = refusal.First(
		rules.ApplicantSigned(s.Signers[0], s.Caller.Party, s.Caller.Client),
		rules.TypeSuitsEntity(contractType, s.Caller.Client),
		s.Policy.Limits.DecodeContent(s.Content, rules.ApplicationSchema(contractType), &application),
	)
	if err != nil {
		return n, err
	}
	creation, reads, err := s.creation(ctx, s.Tx, s.Caller, contractType, application, s.Change.At)
	if err != nil {
		return n, err
	}
	reads = append(reads, store.Uploads(s.operation.RequestID, &n.uploads), store.OpenRequestsLike(creation.Request.Terms, &n.superseded))
	if err := s.Tx.Read(ctx, reads...); err != nil {
		return n, err
	}
	uploads, mismatch := rules.SignedUploads(application, n.uploads)
	n.request, n.directory, n.uploads = creation.Request, creation.Directory, uploads
	return n, refusal.First(refusal.First(creation.Checks()...), mismatch)
}

// add stores a new request in place of those that it supersedes.
func (s step) add(ctx context.Context, next next) (Answer, error) {
	next.request.ID, next.request.Authorship = s.operation.RequestID, s.Change.Inserted()
	if err := s.Tx.TerminateRequests(ctx, next.superseded, models.ReasonSuperseded, s.Change); err != nil {
		return Answer{}, err
	}
	if err := s.Tx.AddRequest(ctx, &next.request); err != nil {
		return Answer{}, err
	}
	return s.answer(ctx, next)
}

// creation gathers what the rules of create need to know. It is whole once the reads have been sent.
func (s *Service) creation(
	ctx context.Context, db *store.Store, caller models.Caller, contractType models.ContractType, application rules.Application, now time.Time,
) (creation *rules.Creation, _ []store.Read, err error) {
	creation = &rules.Creation{Application: application, Today: models.DayOf(now), MaxPeriodMonths: s.Policy.MaxPeriodMonths[contractType]}
	if application.ContractNumber != "" {
		parent, err := db.ContractByNumber(ctx, application.ContractNumber, caller.Client.ID)
		if err != nil {
			return nil, nil, err
		}
		if creation.Parent, err = db.Whole(ctx, parent, now); err != nil {
			return nil, nil, err
		}
	}
	if application.PreviousRequestID != nil {
		if creation.Previous, err = db.Request(ctx, models.Ref{ID: *application.PreviousRequestID}); err != nil {
			return nil, nil, err
		}
	}
	creation.Request = application.Request(contractType, caller.Client.ID, creation.Parent)
	return creation, []store.Read{
		store.DirectoryOf(creation.Request.Mentions(), &creation.Directory),
		store.ReferenceOf(&creation.Reference, rules.ReferenceFor(creation.Request)...),
		store.OverlappingNumber(creation.Request.Terms, &creation.Overlapping),
	}, nil
}

// Validate is a dry run of create on unsigned content: it lists every rule
// that the content breaks, and stores nothing. Signatures and uploads are not judged.
func (s *Service) Validate(ctx context.Context, caller models.Caller, contractType models.ContractType, content []byte) ([]*refusal.Error, error) {
	if err := rules.ContractorMayApply(caller.Client); err != nil {
		return nil, err
	}
	document, err := s.Policy.Limits.Body(content)
	if err != nil {
		return nil, err
	}
	var application rules.Application
	unread, misshapen := document.DecodeAround(rules.ApplicationSchema(contractType), &application)
	verdicts := []error{rules.TypeSuitsEntity(contractType, caller.Client), misshapen}
	if misshapen == nil || len(unread) > 0 {
		creation, reads, err := s.creation(ctx, s.Store, caller, contractType, application, s.Now())
		if err == nil {
			err = s.Store.Read(ctx, reads...)
		}
		if err != nil {
			return nil, err
		}
		verdicts = append(verdicts, creation.ChecksAround(unread)...)
	}
	broken := []*refusal.Error{}
	for _, verdict := range slices.DeleteFunc(verdicts, func(verdict error) bool { return verdict == nil }) {
		refused, ok := refusal.From(verdict)
		if !ok {
			return nil, verdict
		}
		broken = append(broken, refused)
	}
	return broken, nil
}
