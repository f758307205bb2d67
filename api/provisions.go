package api

import (
	"strings"

	"github.com/dohovir/dohovir/internal/store"
)

func (a *API) listProvisions(c *call) (reply, error) {
	q := c.query
	filter := store.ProvisionFilter{
		Number:   strings.ToUpper(q.text("contract_number")),
		Entity:   q.id("legal_entity_id"),
		Division: q.id("division_id"),
		Program:  q.id("medical_program_id"),
		Active:   q.flag("is_active"),
	}
	page := q.page()
	if err := q.err(); err != nil {
		return reply{}, err
	}
	return listReply(a.Service.Provisions(c.ctx, c.Caller, filter, page))
}
