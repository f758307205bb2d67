package api

import "net/http"

// RouteName writes a route as OpenAPI does.
var RouteName = routeName

// Served names every route that the router has, with or without a token.
func (a *API) Served() (names []string) {
	for _, route := range a.router().Routes() {
		// A browser's preflight is not an operation.
		if route.Method != http.MethodOptions {
			names = append(names, routeName(route.Method, route.Path))
		}
	}
	return names
}
