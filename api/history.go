package api

import "io"

func (a *API) getRequestHistory(c *call) (reply, error) {
	page := c.query.page()
	if err := c.query.err(); err != nil {
		return reply{}, err
	}
	return listReply(a.Service.Dossiers.RequestHistory(c.ctx, c.Caller, c.ref, "", page))
}

func (a *API) getContractHistory(c *call) (reply, error) {
	page := c.query.page()
	if err := c.query.err(); err != nil {
		return reply{}, err
	}
	return listReply(a.Service.Dossiers.ContractHistory(c.ctx, c.Caller, c.ref, "", page))
}

func (a *API) getEvidence(c *call) (reply, error) {
	bundle, err := a.Service.Contracts.Evidence(c.ctx, c.Caller, c.ref)
	if err != nil {
		return reply{}, err
	}
	return reply{file: &attachment{name: bundle.Name, contentType: "application/zip", write: func(w io.Writer) error {
		defer bundle.Close()
		_, err := io.Copy(w, bundle)
		return err
	}}}, nil
}
