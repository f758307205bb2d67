package console

import (
	"context"
	"errors"
	"log/slog"
	"net/http"
	"net/url"
	"path"
	"slices"
	"strings"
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

// The console's own refusals carry the id of their wording in place of a message.
var (
	errNoSuchPage = refusal.NotFound("refusal.no_page")
	errInternal   = refusal.New(http.StatusInternalServerError, "refusal.internal")
)

// visit is one HTTP request, with its reader's language and, once admitted, their identity.
type visit struct {
	*Console
	*locale
	w      *response
	r      *http.Request
	ctx    context.Context
	caller models.Caller
	// id is the request or contract in the path.
	id uuid.UUID
	// failure is a fault of ours that the page only hinted at.
	failure error
}

// response remembers the status, which is 0 until something is sent.
type response struct {
	http.ResponseWriter
	status int
}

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

func (c *Console) serve(route route) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		ctx := telemetry.WithRequestID(r.Context(), models.NewID().String())
		v := &visit{Console: c, locale: localeOf(r), w: &response{ResponseWriter: w}, r: r, ctx: ctx}
		defer v.log(Path+route.path, time.Now())
		header := w.Header()
		header.Set("Content-Security-Policy", contentPolicy)
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Referrer-Policy", "same-origin")
		header.Set("Cache-Control", "no-store")
		header.Set("X-Request-Id", telemetry.RequestID(ctx))

		err := v.prepare(route)
		if err == nil {
			err = route.handle(v)
		}
		if err != nil {
			v.fail(err)
		}
	}
}

func (v *visit) prepare(route route) error {
	posted := route.method == http.MethodPost
	if posted {
		if err := v.comesFromOurPage(); err != nil {
			return err
		}
	}
	if route.scope != anyVisitor {
		if err := v.admit(route.scope); err != nil {
			return err
		}
	}
	if text := v.r.PathValue("id"); text != "" {
		var valid bool
		if v.id, valid = models.ParseID(text); !valid {
			return errNoSuchPage
		}
	}
	if posted {
		return v.readForm(route.scope != anyVisitor)
	}
	return nil
}

func (v *visit) notFound() error {
	// The answer is the same for everyone, but staff keep their menu.
	_ = v.admit(anyStaff)
	return errNoSuchPage
}

// explain finds the refusal to show, and keeps a fault of ours for the log.
func (v *visit) explain(err error) *refusal.Error {
	refused, known := core.Explain(err)
	if !known && !errors.Is(err, identity.ErrIssuerUnavailable) {
		refused = errInternal
	}
	if refused.Status >= http.StatusInternalServerError && v.ctx.Err() == nil {
		v.failure = err
	}
	return refused
}

type problem struct {
	Status             int
	Message, Reference string
}

func (v *visit) fail(err error) {
	if errors.Is(err, errSignedOut) {
		v.redirect("/sign-in?" + url.Values{"next": {v.here()}}.Encode())
		return
	}
	if done, found := errors.AsType[alreadyDone](err); found {
		v.announce("already")
		v.returnTo(done.path)
		return
	}
	refused := v.explain(err)
	if v.w.status != 0 {
		// Part of a file has gone out. A broken connection tells the browser that it is not whole.
		panic(http.ErrAbortHandler)
	}
	shown := problem{Status: refused.Status, Message: v.wordRefusal(refused.Message)}
	if v.failure != nil {
		shown.Reference = telemetry.RequestID(v.ctx)
	}
	v.w.Header().Del("Content-Disposition")
	if err := v.render(refused.Status, "problem", shown); err != nil {
		v.failure = err
		http.Error(v.w, shown.Message, refused.Status)
	}
}

// here is the page to come back to: this one or, after a form, the one that held it.
func (v *visit) here() string {
	if v.r.Method != http.MethodPost {
		return v.r.URL.RequestURI()
	}
	if page, last := path.Split(v.r.URL.Path); slices.Contains([]string{"assign", "file", "test-key", "sandbox", "sign-out"}, last) {
		// These take a form and show none.
		return ownPage(strings.TrimSuffix(page, "/"))
	}
	return v.r.URL.Path
}

// redirect sends the browser to a path under Path.
func (v *visit) redirect(path string) { http.Redirect(v.w, v.r, Path+path, http.StatusSeeOther) }

// log names the route and never the path, query or form, which may be personal or secret.
func (v *visit) log(route string, began time.Time) {
	took := time.Since(began)
	level, fields := slog.LevelInfo, []slog.Attr{
		slog.String("method", telemetry.KnownMethod(v.r.Method)), slog.String("route", route),
		slog.Int("status", v.w.status), slog.Int64("ms", took.Milliseconds()),
	}
	if v.failure != nil {
		level, fields = slog.LevelError, append(fields, slog.String("error", telemetry.SafeError(v.failure)))
	}
	slog.LogAttrs(v.ctx, level, "page", fields...)
	v.Metrics.ObserveRequest(v.r.Method, route, v.w.status, took)
}
