package api

import (
	"net/http"

	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

func (a *API) listProvisions(c *call) (reply, error) {
	q := c.query
	filter := store.ProvisionFilter{
		Number:   q.text("contract_number"),
		Entity:   q.id("legal_entity_id"),
		MSP:      q.id("msp_legal_entity_id"),
		Division: q.id("division_id"),
		Program:  q.id("medical_program_id"),
		Active:   q.flag("is_active"),
	}
	page := q.page()
	if err := q.err(); err != nil {
		return reply{}, err
	}
	return listReply(a.Service.Contracts.Provisions(c.ctx, c.Caller, filter, page))
}

func (a *API) createProvisions(c *call) (reply, error) {
	provisions, err := a.Service.Contracts.CreateProvisions(c.ctx, c.Call)
	// All of them, as one page however many there are.
	whole := &models.Paging{PageNumber: 1, PageSize: len(provisions), TotalEntries: len(provisions), TotalPages: 1}
	return reply{status: http.StatusCreated, data: provisions, paging: whole}, err
}

func (a *API) deactivateProvision(c *call) (reply, error) {
	provision, err := a.Service.Contracts.DeactivateProvision(c.ctx, c.Call, c.ref.ID)
	return reply{data: provision}, err
}
