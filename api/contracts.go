package api

import (
	"cmp"
	"io"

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
	return listReply(a.Service.Contracts.List(c.ctx, c.Caller, filter, page))
}

func (a *API) getContract(c *call) (reply, error) {
	return detailsReply(a.Service.Contracts.Details(c.ctx, c.Caller, c.ref))
}

func (a *API) getContractPrintout(c *call) (reply, error) {
	text, err := a.Service.Contracts.Printout(c.ctx, c.Caller, c.ref)
	return reply{data: newPrintoutView(c.ref.ID, text)}, err
}

func (a *API) getContractPDF(c *call) (reply, error) {
	name, file, err := a.Service.Contracts.PDF(c.ctx, c.Caller, c.ref)
	return reply{file: &attachment{name: name, contentType: "application/pdf", write: func(w io.Writer) error {
		_, err := w.Write(file)
		return err
	}}}, err
}

func (a *API) terminateContract(c *call) (reply, error) {
	return detailsReply(a.Service.Contracts.Terminate(c.ctx, c.Call, c.ref))
}

func (a *API) suspendContract(c *call) (reply, error) {
	return detailsReply(a.Service.Contracts.Suspend(c.ctx, c.Call, c.ref))
}

func (a *API) resumeContract(c *call) (reply, error) {
	return detailsReply(a.Service.Contracts.Resume(c.ctx, c.Call, c.ref))
}

func (a *API) prolongContract(c *call) (reply, error) {
	return detailsReply(a.Service.Contracts.Prolong(c.ctx, c.Call, c.ref))
}

func (c *call) rowFilter() store.RowFilter {
	q := c.query
	return store.RowFilter{Contract: q.id("contract_id"), Division: q.id("division_id"), Employee: q.id("employee_id")}
}

func (a *API) listContractDoctors(c *call) (reply, error) {
	filter, page := c.rowFilter(), c.query.page()
	filter.Open = cmp.Or(c.query.flag("is_active"), new(true))
	if err := c.query.err(); err != nil {
		return reply{}, err
	}
	return listReply(a.Service.Contracts.Doctors(c.ctx, c.Caller, c.ref, filter, page))
}

func (a *API) updateContractDoctor(c *call) (reply, error) {
	return detailsReply(a.Service.Contracts.UpdateDoctor(c.ctx, c.Call, c.ref))
}
