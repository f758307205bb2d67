// Package api is the eHealth Contracts API over HTTP. It authenticates, reads
// the call and words the reply; what is allowed is decided in the use cases.
package api

import (
	"context"
	"net/http"
	"strings"
	"time"

	"github.com/gin-gonic/gin"

	"github.com/dohovir/dohovir/internal/core"
	"github.com/dohovir/dohovir/internal/identity"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/telemetry"
	"github.com/dohovir/dohovir/models"
	"github.com/dohovir/dohovir/workflows"
)

// API is the routes with what they depend on.
type API struct {
	Service       *core.Service
	Workflows     *workflows.Client
	Authenticator *identity.Authenticator
	// APIKeys, Limiter and Metrics are each off when nil.
	APIKeys identity.APIKeys
	Limiter *identity.Limiter
	Metrics *telemetry.Metrics

	Links Links
	// MaxBody and MaxDocument are in bytes.
	MaxBody, MaxDocument int64
	// Ready says why this process should get no traffic, or nil.
	Ready func(context.Context) error

	bodies largeBodies
}

func init() { gin.SetMode(gin.ReleaseMode) }

func (a *API) router() *gin.Engine {
	engine := gin.New()
	engine.RedirectTrailingSlash = false
	engine.HandleMethodNotAllowed = true
	engine.Use(a.logCall, a.recoverPanic)
	engine.NoRoute(func(c *gin.Context) { a.fail(c, refusal.NotFound("No such route")) })
	engine.NoMethod(func(c *gin.Context) {
		a.fail(c, refusal.New(http.StatusMethodNotAllowed, "The route does not take this method"))
	})

	for _, route := range Routes {
		engine.Handle(route.Method, route.Path, a.serve(route))
	}
	a.serveLinks(engine)
	engine.GET("/healthz", func(c *gin.Context) { c.String(http.StatusOK, "ok\n") })
	engine.GET("/readyz", a.ready)
	a.describeItself(engine)
	return engine
}

// Handler serves every route.
func (a *API) Handler() http.Handler {
	a.bodies = newLargeBodies(a.MaxBody)
	engine := a.router()
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		path, contractType := normalise(r.URL.Path)
		ctx := telemetry.WithRequestID(r.Context(), models.NewID().String())
		ctx = context.WithValue(ctx, sentPathKey{}, sentPath{r.URL.EscapedPath(), contractType})
		r = r.Clone(ctx)
		r.URL.Path, r.URL.RawPath = path, ""
		engine.ServeHTTP(w, r)
	})
}

// sentPath is what normalise took away.
type (
	sentPathKey struct{}
	sentPath    struct {
		text         string
		contractType models.ContractType
	}
)

func sentPathOf(c *gin.Context) sentPath {
	sent, _ := c.Request.Context().Value(sentPathKey{}).(sentPath)
	return sent
}

// normalise lets one route stand for every spelling that clients use: any letter
// case, a trailing slash, and with or without the contract type after the resource.
func normalise(path string) (string, models.ContractType) {
	path = strings.TrimSuffix(strings.ToLower(path), "/")
	for _, resource := range []string{requestsPath, contractsPath} {
		rest, under := strings.CutPrefix(path, resource+"/")
		segment, _, _ := strings.Cut(rest, "/")
		contractType, typed := models.ParseContractType(segment)
		if under && typed && (resource == contractsPath || contractType != models.GBCBP) {
			return resource + rest[len(segment):], contractType
		}
	}
	return path, ""
}

func (a *API) ready(c *gin.Context) {
	ctx, cancel := context.WithTimeout(c.Request.Context(), 3*time.Second)
	defer cancel()
	if err := a.Ready(ctx); err != nil {
		_ = c.Error(err)
		c.String(http.StatusServiceUnavailable, "not ready\n")
		return
	}
	c.String(http.StatusOK, "ready\n")
}
