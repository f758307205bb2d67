package api

import "github.com/dohovir/dohovir/models"

func (a *API) listPrivateContracts(c *call) (reply, error) {
	filter, page := c.contractFilter(), c.query.page()
	if active := c.query.flag("is_active"); active != nil {
		filter.Deleted = !*active
	}
	if err := c.query.err(); err != nil {
		return reply{}, err
	}
	return listReply(a.Service.Contracts.PrivateContracts(c.ctx, c.Caller, filter, page))
}

// getPrivateContract links to no documents: the NHS's own system keeps those of a GB_CBP contract.
func (a *API) getPrivateContract(c *call) (reply, error) {
	contract, err := a.Service.Contracts.PrivateContract(c.ctx, c.Caller, c.ref.ID)
	return reply{data: contract.Record, version: contract.Version, documents: []models.DocumentRef{}}, err
}

func (a *API) createPrivateContract(c *call) (reply, error) {
	return createdReply(a.Service.Contracts.CreatePrivateContract(c.ctx, c.Call))
}

func (a *API) updatePrivateContract(c *call) (reply, error) {
	return recordReply(a.Service.Contracts.UpdatePrivateContract(c.ctx, c.Call, c.ref.ID))
}

func (a *API) deletePrivateContract(c *call) (reply, error) {
	return recordReply(a.Service.Contracts.DeletePrivateContract(c.ctx, c.Call, c.ref.ID))
}

func (a *API) listPrivateDivisions(c *call) (reply, error) {
	filter, page := c.rowFilter(), c.query.page()
	if err := c.query.err(); err != nil {
		return reply{}, err
	}
	return listReply(a.Service.Contracts.PrivateDivisions(c.ctx, c.Caller, filter, page))
}

func (a *API) addPrivateDivision(c *call) (reply, error) {
	return createdReply(a.Service.Contracts.AddPrivateDivision(c.ctx, c.Call))
}

func (a *API) getPrivateDivision(c *call) (reply, error) {
	return recordReply(a.Service.Contracts.PrivateDivision(c.ctx, c.Caller, c.ref.ID))
}

func (a *API) updatePrivateDivision(c *call) (reply, error) {
	return recordReply(a.Service.Contracts.UpdatePrivateDivision(c.ctx, c.Call, c.ref.ID))
}

func (a *API) deletePrivateDivision(c *call) (reply, error) {
	return recordReply(a.Service.Contracts.DeletePrivateDivision(c.ctx, c.Call, c.ref.ID))
}

func (a *API) listPrivateEmployees(c *call) (reply, error) {
	filter, page := c.rowFilter(), c.query.page()
	if err := c.query.err(); err != nil {
		return reply{}, err
	}
	return listReply(a.Service.Contracts.PrivateEmployees(c.ctx, c.Caller, filter, page))
}

func (a *API) getPrivateEmployee(c *call) (reply, error) {
	return recordReply(a.Service.Contracts.PrivateEmployee(c.ctx, c.Caller, c.ref.ID))
}

func (a *API) addPrivateEmployee(c *call) (reply, error) {
	return createdReply(a.Service.Contracts.AddPrivateEmployee(c.ctx, c.Call))
}

func (a *API) updatePrivateEmployee(c *call) (reply, error) {
	return recordReply(a.Service.Contracts.UpdatePrivateEmployee(c.ctx, c.Call, c.ref.ID))
}

func (a *API) deletePrivateEmployee(c *call) (reply, error) {
	return recordReply(a.Service.Contracts.DeletePrivateEmployee(c.ctx, c.Call, c.ref.ID))
}
