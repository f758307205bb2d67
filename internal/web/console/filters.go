package console

import (
	"slices"
	"strconv"

	"github.com/dohovir/dohovir/internal/store"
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

	// nhsMoves are the statuses in which a request waits for the NHS and not for its provider.
	nhsMoves = slices.DeleteFunc(slices.Clone(models.OpenStatuses), func(status models.RequestStatus) bool {
		return models.ActionApproveMSP.AllowedFrom(status) || models.ActionSignMSP.AllowedFrom(status)
	})
)

func (q *query) commonFilter() store.Filter {
	return store.Filter{
		Search: filter(q, "q", searchText), Type: filter(q, "type", models.ParseContractType), Program: filter(q, "program", optionalID),
		StartsFrom: filter(q, "starts_from", parseDay), StartsBy: filter(q, "starts_by", parseDay),
		EndsFrom: filter(q, "ends_from", parseDay), EndsBy: filter(q, "ends_by", parseDay),
		CreatedFrom: filter(q, "created_from", parseDay), CreatedBy: filter(q, "created_by", parseDay),
	}
}

func (q *query) requestFilter(caller models.Caller) store.RequestFilter {
	found := store.RequestFilter{Filter: q.commonFilter()}
	switch q.Get("status") {
	case statusOpen:
		found.Statuses = models.OpenStatuses
	case statusNHSMove:
		found.Statuses = nhsMoves
	default:
		found.Status = string(filter(q, "status", oneOf(models.RequestStatuses...)))
	}
	switch q.Get("assignee") {
	case assigneeMe:
		found.Awaiting = &caller.Party.ID
	case assigneeNobody:
		found.Unassigned = true
	default:
		found.Assignee = filter(q, "assignee", optionalID)
	}
	return found
}

func (q *query) contractFilter() store.ContractFilter {
	found := store.ContractFilter{Filter: q.commonFilter(), Merged: filter(q, "merged", oneOf(store.MergedFrom, store.MergedTo))}
	found.Status = string(filter(q, "status", oneOf(models.ContractVerified, models.ContractTerminated)))
	found.Suspended = filter(q, "suspended", func(text string) (*bool, bool) {
		suspended, err := strconv.ParseBool(text)
		return &suspended, err == nil
	})
	return found
}

// options labels each code with the message GROUP.CODE.
func options[T ~string](l *locale, group string, codes ...T) (labelled []option) {
	for _, code := range codes {
		labelled = append(labelled, option{string(code), l.t(group + "." + string(code))})
	}
	return labelled
}

// staff is the caller's colleagues as options.
type staff struct {
	Everyone, Reviewers []option
	// Me is the caller among the reviewers, if they are one.
	Me string
}

func (v *visit) staff() (found staff, err error) {
	colleagues, err := v.Service.Dossiers.Colleagues(v.ctx, v.caller)
	for _, colleague := range colleagues {
		choice := option{colleague.EmployeeID.String(), colleague.Name}
		found.Everyone = append(found.Everyone, choice)
		if colleague.SignerAccount == nil {
			continue
		}
		found.Reviewers = append(found.Reviewers, choice)
		if colleague.PartyID == v.caller.Party.ID {
			found.Me = choice.Value
		}
	}
	return found, err
}
