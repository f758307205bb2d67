package web

import (
	"cmp"
	"strings"

	"github.com/dohovir/dohovir/internal/refusal"
)

// wordings put the protocol's messages, which are English and written for programmers, into
// the reader's words. The first whose text is in the message counts; any other message is shown as it is.
var wordings = []struct{ text, id string }{
	{"User is not allowed to perform this action", "not_allowed"},
	{"Invalid client id", "not_allowed"},
	{"user is not active", "user_inactive"},
	{"Client is blocked", "client_inactive"},
	{"Client is not active", "client_inactive"},
	{"doesn't exist", "no_record"},
	{"Contract is not found", "no_record"},
	{"The service is temporarily unavailable", "unavailable"},

	{"The record has changed since it was read", "stale"},
	{"Incorrect status", "status"},
	{"Incorrect contract status", "status"},
	{"The contract can't be signed by status", "status"},
	{"The contract was already signed by NHS", "already_signed"},
	{"Contract is suspended", "suspended"},
	{"Contract is not suspended", "not_suspended"},
	{"must be resign with standard procedure", "not_merged"},
	{"Invalid end_date", "end_date"},
	{"would overlap another active contract", "overlap"},

	{"could not be empty", "required"},
	{"Contract price could not be negative", "negative_price"},
	{"Employee not found", "employee"},
	{"Invalid legal entity id", "employee"},
	{"Invalid employee status", "employee"},
	{"Invalid nhs_signer_id", "employee"},
	{"Employee doesn't belong to legal_entity", "employee"},
	{"Employee must be active", "employee"},
	{"Employee doesn't have required role", "employee_role"},
	{"Legal entity in contract request should be active", "entity_inactive"},
	{"Legal entity is not active", "entity_inactive"},
	{"Legal entity is not verified", "entity_inactive"},
	{"Reimbursement program is not active", "program_inactive"},
	{"Parent contract has changed", "parent_changed"},
	{"has changed since the contract's text was frozen", "renamed"},
	{"Contractor owner must be active", "owner_inactive"},
	{"Division must be active", "division_inactive"},
	{"Parent contract can’t be updated", "parent_ended"},

	{"but contains 0 signatures and 0 stamps", "unsigned"},
	{"must contain 1 signature and 0 stamps", "needs_signature"},
	{"must contain 1 signature and 1 stamp", "needs_stamp"},
	{"Not a base64 string", "unsigned"},
	{"Invalid DRFO in DS", "other_signer"},
	{"Does not match the signer drfo", "other_signer"},
	{"Signer surname does not match", "other_signer"},
	{"Invalid EDRPOU in DS", "other_entity"},
	{"EDRPOU does not match", "other_entity"},
	{"Signed content does not match", "other_content"},
	{"Signed content doesn't match", "other_content"},
	{"doesn't match with id in signed content", "other_content"},
	{"Malformed encoded content", "other_content"},
	{"revocation status cannot be obtained", "revocation"},
	{"does not hold the signed content", "detached"},
	{"the signature has no time-stamp", "no_time_stamp"},
	{"was not issued by a trusted authority", "untrusted"},
	{"authority is not in the trust list", "untrusted"},
}

// detailed are the messages whose ending is worth keeping.
var detailed = map[string]string{
	"Invalid signature: ": "refusal.signature",
	"Your scope does not allow to access this resource. Missing allowances: ": "refusal.scope",
}

func (l *Locale) WordRefusal(message string) string {
	for _, wording := range wordings {
		if strings.Contains(message, wording.text) {
			return l.T("refusal." + wording.id)
		}
	}
	for start, id := range detailed {
		if detail, found := strings.CutPrefix(message, start); found {
			return l.T(id, detail)
		}
	}
	return cmp.Or(l.Lookup(message), message)
}

// worded is the rule of a fault that a page has put in the reader's words already.
const worded = "worded"

// wordFault words a fault of shape by its rule, and any other by its message.
func (l *Locale) wordFault(fault refusal.Fault) string {
	switch {
	case fault.Rule == worded:
		return fault.Description
	case fault.Template == "":
		return l.WordRefusal(fault.Description)
	case fault.Rule == "length":
		return l.T("refusal.too_long", fault.Params["max"])
	case fault.Rule == "decimals":
		return l.T("refusal.kopecks")
	case fault.Rule == "required":
		return l.T("refusal.required")
	default:
		return l.T("refusal.invalid")
	}
}
