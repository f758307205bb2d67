package api

import (
	"net/http"
	"regexp"
	"sync"

	"github.com/gin-gonic/gin"

	"github.com/dohovir/dohovir/api/openapi"
)

var pathParameter = regexp.MustCompile(`:(\w+)`)

// routeName writes a route as OpenAPI does: GET /api/contracts/{id}.
func routeName(method, path string) string {
	return method + " " + pathParameter.ReplaceAllString(path, "{$1}")
}

// describeItself serves the OpenAPI document and the reference page, which are made when first asked for.
func (a *API) describeItself(engine *gin.Engine) {
	render := sync.OnceValues(func() (openapi.Files, error) {
		scopes := map[string]string{}
		for _, route := range Routes {
			scopes[routeName(route.Method, route.Path)] = string(route.Scope)
		}
		return openapi.Render(a.Links.BaseURL, scopes)
	})
	serve := func(path, contentType string, pick func(openapi.Files) []byte) {
		engine.GET(path, func(c *gin.Context) {
			files, err := render()
			if err != nil {
				a.fail(c, err)
				return
			}
			c.Header("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'")
			c.Data(http.StatusOK, contentType+"; charset=utf-8", pick(files))
		})
	}
	serve("/openapi.json", "application/json", func(files openapi.Files) []byte { return files.JSON })
	serve("/openapi.yaml", "application/yaml", func(files openapi.Files) []byte { return files.YAML })
	serve("/docs", "text/html", func(files openapi.Files) []byte { return files.Page })
}
