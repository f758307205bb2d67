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

func (a *API) getContractPrintout(c *call) (reply, error) {
	text, err := a.Service.ContractPrintout(c.ctx, c.Caller, c.ref)
	return reply{data: printoutView{c.ref.ID, text, text}}, err
}

func (a *API) terminateContract(c *call) (reply, error) {
	return detailsReply(a.Service.TerminateContract(c.ctx, c.Call, c.ref))
}

func (a *API) suspendContract(c *call) (reply, error) {
	return detailsReply(a.Service.SuspendContract(c.ctx, c.Call, c.ref))
}

func (a *API) resumeContract(c *call) (reply, error) {
	return detailsReply(a.Service.ResumeContract(c.ctx, c.Call, c.ref))
}

func (a *API) prolongContract(c *call) (reply, error) {
	return detailsReply(a.Service.ProlongContract(c.ctx, c.Call, c.ref))
}
