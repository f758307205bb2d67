package api

func (a *API) importRegistry(c *call) (reply, error) {
	report, err := a.Service.Registry.Import(c.ctx, c.Call)
	if err != nil {
		return reply{}, err
	}
	report.Warnings = append(report.Warnings, a.Workflows.NotifyImported(c.ctx, report.EndedRequests)...)
	return reply{data: report}, nil
}
