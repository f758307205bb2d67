package views

import "github.com/dohovir/dohovir/models"

// RequestSummary is a request in a list.
type RequestSummary struct {
	models.ContractRequest
	ContractType models.ContractType `json:"contract_type"`
}

// Request is a request's details. From PENDING_NHS_SIGN on they are frozen and hold the printout.
type Request struct {
	RequestSummary
	Parties
	PrintoutContent string `json:"printout_content,omitempty"`
}

// NewRequestSummary shows a request without looking anything up.
func NewRequestSummary(request models.ContractRequest) RequestSummary {
	request.Terms = withDefaults(request.Terms)
	return RequestSummary{ContractRequest: request, ContractType: request.Type}
}

// NewRequest shows a request with the registry as it is now.
func NewRequest(request models.ContractRequest, directory models.Directory) Request {
	return Request{
		RequestSummary: NewRequestSummary(request),
		Parties:        newParties(request.Terms, request.ContractorDivisions, request.ContractorEmployeeDivisions, directory),
	}
}
