package api

func (a *API) importRegistry(c *call) (reply, error) {
	report, err := a.Service.Registry.Import(c.ctx, c.Call)
	if err != nil {
		return reply{}, err
	}
	report.Warnings = append(report.Warnings, a.Workflows.NotifyImported(c.ctx, report.EndedRequests)...)
	return reply{data: report}, nil
}

func (a *API) listDictionaries(c *call) (reply, error) {
	name, page := c.query.text("name"), c.query.page()
	if err := c.query.err(); err != nil {
		return reply{}, err
	}
	return listReply(a.Service.Registry.Dictionaries(c.ctx, name, page))
}
