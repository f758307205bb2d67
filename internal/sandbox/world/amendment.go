package world

import (
	"net/http"
	"strings"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// Amend has the person sign any content and send it as the NHS's amendment of the contract.
func (p *Person) Amend(contract uuid.UUID, content any, headers ...string) Reply {
	return p.Call(http.MethodPost, "/api/contracts/"+contract.String()+"/actions/amend", Signed(p.Sign(content)), headers...)
}

// AmendByNHS has the official propose the terms that are set, for one of the provider's contracts.
// The request is APPROVED, ready for Reach, or nil if the reply is a refusal.
func (p *Provider) AmendByNHS(contract models.Contract, terms rules.NHSTerms, headers ...string) (*Request, Reply) {
	content := rules.Amendment{ContractID: contract.ID, ContractNumber: contract.ContractNumber, NHSTerms: terms}
	reply := p.World.Official.Amend(contract.ID, content, headers...)
	if !reply.Succeeded() {
		return nil, reply
	}
	made := Data[views.Request](reply)
	path := "/api/contract_requests/" + strings.ToLower(string(made.Type)) + "/" + made.ID.String()
	return &Request{ID: made.ID, Path: path, Provider: p, Status: made.Status}, reply
}
