package web

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"net/http"
	"path"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/core"
	"github.com/dohovir/dohovir/internal/identity"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/telemetry"
	"github.com/dohovir/dohovir/models"
)

const contentPolicy = "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; " +
	"form-action 'self'; frame-ancestors 'none'; base-uri 'none'"

// A site's own refusals carry the id of their wording in place of a message.
var (
	ErrNoSuchPage = refusal.NotFound("refusal.no_page")
	errInternal   = refusal.New(http.StatusInternalServerError, "refusal.internal")
)

// Visit is one HTTP request, with its reader's language and, once admitted, their identity.
type Visit struct {
	*Site
	*Locale
	W      *response
	R      *http.Request
	Ctx    context.Context
	Caller models.Caller
	// ID is the {id} in the path.
	ID    uuid.UUID
	route Route
	// failure is a fault of ours that the page only hinted at.
	failure   error
	documents documentParts
}

// response remembers the status, which is 0 until something is sent.
type response struct {
	http.ResponseWriter
	status int
}

// Unwrap lets http.ResponseController reach the connection.
func (r *response) Unwrap() http.ResponseWriter { return r.ResponseWriter }

func (r *response) WriteHeader(status int) {
	r.status = status
	r.ResponseWriter.WriteHeader(status)
}

func (r *response) Write(data []byte) (int, error) {
	if r.status == 0 {
		r.status = http.StatusOK
	}
	return r.ResponseWriter.Write(data)
}

func (s *Site) serve(route Route, locales func() []*Locale) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		ctx := telemetry.WithRequestID(r.Context(), models.NewID().String())
		v := &Visit{Site: s, Locale: localeOf(r, locales()), W: &response{ResponseWriter: w}, R: r, Ctx: ctx, route: route}
		defer v.log(v.Root+route.Path, time.Now())
		header := w.Header()
		header.Set("Content-Security-Policy", contentPolicy)
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Referrer-Policy", "same-origin")
		header.Set("Cache-Control", "no-store")
		header.Set("X-Request-Id", telemetry.RequestID(ctx))

		err := v.prepare(route)
		switch {
		case err == nil:
			err = route.handle(v)
		case errors.Is(err, errSignedOut):
			err = v.askToSignIn()
		case errors.Is(err, errOtherSession):
			err = v.resume(v.cookie(v.SessionCookie), v.here(), keptForm{r.PostForm, http.StatusForbidden})
		}
		if err != nil {
			v.fail(err)
		}
	}
}

func (v *Visit) prepare(route Route) error {
	posted := route.Method == http.MethodPost
	if posted {
		if err := v.comesFromOurPage(); err != nil {
			return err
		}
	}
	if route.Scope != AnyVisitor {
		if err := v.admit(route.Scope); err != nil {
			return err
		}
	}
	if text := v.R.PathValue("id"); text != "" {
		var valid bool
		if v.ID, valid = models.ParseID(text); !valid {
			return ErrNoSuchPage
		}
	}
	if route.streamsDocuments {
		return v.readFormUpToDocuments()
	}
	if posted && !route.readsOwnForm {
		return v.readForm(route.Scope != AnyVisitor)
	}
	return nil
}

func (v *Visit) notFound() error {
	// The answer is the same for everyone, but those signed in keep their menu.
	_ = v.admit(AnyCaller)
	return ErrNoSuchPage
}

// Explain finds the refusal to show, and keeps a fault of ours for the log.
func (v *Visit) Explain(err error) *refusal.Error {
	refused, known := core.Explain(err)
	if !known && !errors.Is(err, identity.ErrIssuerUnavailable) {
		refused = errInternal
	}
	if refused.Status >= http.StatusInternalServerError && v.Ctx.Err() == nil {
		v.failure = err
	}
	return refused
}

type problem struct {
	Status             int
	Message, Reference string
}

func (v *Visit) fail(err error) {
	if done, found := errors.AsType[alreadyDone](err); found {
		v.Announce("already")
		v.ReturnTo(done.path)
		return
	}
	refused := v.Explain(err)
	if v.W.status != 0 {
		// Part of a file has gone out. A broken connection tells the browser that it is not whole.
		panic(http.ErrAbortHandler)
	}
	shown := problem{Status: refused.Status, Message: v.WordObstacle(refused)}
	if v.failure != nil {
		shown.Reference = telemetry.RequestID(v.Ctx)
	}
	v.W.Header().Del("Content-Disposition")
	if err := v.Render(refused.Status, "problem", shown); err != nil {
		v.failure = err
		http.Error(v.W, shown.Message, refused.Status)
	}
}

// here is the page to come back to: this one or, after a form, the one that held it.
func (v *Visit) here() string {
	if v.R.Method != http.MethodPost {
		return v.R.URL.RequestURI()
	}
	if v.route.showsNoForm {
		return v.OwnPage(cmp.Or(v.R.PostForm.Get("next"), path.Dir(v.R.URL.Path)))
	}
	return v.R.URL.Path
}

// Redirect sends the browser to a path under Root.
func (v *Visit) Redirect(path string) { http.Redirect(v.W, v.R, v.Root+path, http.StatusSeeOther) }

// log names the route and never the path, query or form, which may be personal or secret.
func (v *Visit) log(route string, began time.Time) {
	took := time.Since(began)
	level, fields := slog.LevelInfo, []slog.Attr{
		slog.String("method", telemetry.KnownMethod(v.R.Method)), slog.String("route", route),
		slog.Int("status", v.W.status), slog.Int64("ms", took.Milliseconds()),
	}
	if v.failure != nil {
		level, fields = slog.LevelError, append(fields, slog.String("error", telemetry.SafeError(v.failure)))
	}
	slog.LogAttrs(v.Ctx, level, "page", fields...)
	v.Metrics.ObserveRequest(v.R.Method, route, v.W.status, took)
}
