package console

import "github.com/dohovir/dohovir/models"

// Route lets tests walk the table of routes.
type Route struct {
	Method, Path string
	Scope        models.Scope
	Open         bool
}

func (c *Console) Routes() (routes []Route) {
	for _, r := range c.routes() {
		routes = append(routes, Route{r.method, r.path, r.scope, r.scope == anyVisitor})
	}
	return routes
}
