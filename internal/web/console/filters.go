package console

import (
	"strconv"

	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/models"
)

// The filters' values beside statuses and ids.
const (
	statusOpen     = "open"
	statusNHSMove  = "nhs"
	assigneeMe     = "me"
	assigneeNobody = "nobody"
)

var (
	requestTypes  = []models.ContractType{models.Capitation, models.Reimbursement}
	contractTypes = []models.ContractType{models.Capitation, models.Reimbursement, models.GBCBP}

	// endings split the status TERMINATED.
	endings = map[string]models.Standing{"expired": models.StandingExpired, "early": models.StandingTerminated, "replaced": models.StandingReplaced}
)

func commonFilter(q *web.Query) store.Filter {
	return store.Filter{
		Search: web.Filter(q, "q", web.SearchText), Type: web.Filter(q, "type", models.ParseContractType), Program: web.Filter(q, "program", web.OptionalID),
		StartsFrom: web.Filter(q, "starts_from", web.ParseDay), StartsBy: web.Filter(q, "starts_by", web.ParseDay),
		EndsFrom: web.Filter(q, "ends_from", web.ParseDay), EndsBy: web.Filter(q, "ends_by", web.ParseDay),
		CreatedFrom: web.Filter(q, "created_from", web.ParseDay), CreatedBy: web.Filter(q, "created_by", web.ParseDay),
	}
}

func requestFilter(q *web.Query, caller models.Caller) store.RequestFilter {
	found := store.RequestFilter{Filter: commonFilter(q)}
	switch q.Get("status") {
	case statusOpen:
		found.Statuses = models.OpenStatuses
	case statusNHSMove:
		found.Statuses = web.NHSMoves
	default:
		found.Status = string(web.Filter(q, "status", web.OneOf(models.RequestStatuses...)))
	}
	switch q.Get("assignee") {
	case assigneeMe:
		found.Awaiting = &caller.Party.ID
	case assigneeNobody:
		found.Unassigned = true
	default:
		found.Assignee = web.Filter(q, "assignee", web.OptionalID)
	}
	return found
}

func contractFilter(q *web.Query) store.ContractFilter {
	found := store.ContractFilter{Filter: commonFilter(q), Merged: web.Filter(q, "merged", web.OneOf(store.MergedFrom, store.MergedTo))}
	if found.Ending = endings[q.Get("status")]; found.Ending == "" {
		found.Status = string(web.Filter(q, "status", web.OneOf(models.ContractVerified, models.ContractTerminated)))
	}
	found.Suspended = web.Filter(q, "suspended", func(text string) (*bool, bool) {
		suspended, err := strconv.ParseBool(text)
		return &suspended, err == nil
	})
	return found
}

// staff is the caller's colleagues as options.
type staff struct {
	Everyone, Reviewers []web.Option
	// Me is the caller among the reviewers, if they are one.
	Me string
}

func (v *visit) staff() (found staff, err error) {
	colleagues, err := v.Service.Dossiers.Colleagues(v.Ctx, v.Caller)
	for _, colleague := range colleagues {
		choice := web.Option{Value: colleague.EmployeeID.String(), Label: colleague.Name}
		found.Everyone = append(found.Everyone, choice)
		if colleague.SignerAccount == nil {
			continue
		}
		found.Reviewers = append(found.Reviewers, choice)
		if colleague.PartyID == v.Caller.Party.ID {
			found.Me = choice.Value
		}
	}
	return found, err
}
