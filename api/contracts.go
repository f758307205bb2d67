package api

import (
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

func (c *call) contractFilter() store.ContractFilter {
	filter := store.ContractFilter{Filter: c.filter(), Suspended: c.query.flag("is_suspended")}
	filter.Status = string(oneOf(c.query, "status", models.ContractVerified, models.ContractTerminated))
	return filter
}

func (a *API) listContracts(c *call) (reply, error) {
	filter, page := c.contractFilter(), c.query.page()
	if err := c.query.err(); err != nil {
		return reply{}, err
	}
	return listReply(a.Service.Contracts(c.ctx, c.Caller, filter, page))
}

func (a *API) getContract(c *call) (reply, error) {
	return detailsReply(a.Service.Contract(c.ctx, c.Caller, c.ref))
}
