package api

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gin-gonic/gin"

	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/models"
)

const (
	idempotencyHeader = "X-Idempotency-Key"
	maxKeyLength      = 255
)

// call is an authorized HTTP request, read and ready for a handler.
type call struct {
	once.Call
	ctx context.Context
	// ref is the path's id and contract type, where it has them.
	ref   models.Ref
	query *query
	// upload reads the body of a route that takes a file.
	upload func(limit int64, what string) io.Reader
}

func (a *API) serve(route Route) gin.HandlerFunc {
	return func(c *gin.Context) {
		var held shares
		defer held.release()
		call, err := a.read(c, route, &held)
		var answer reply
		if err == nil {
			answer, err = route.handle(a, call)
		}
		if err != nil {
			a.fail(c, err)
			return
		}
		a.respond(c, answer)
	}
}

func (a *API) read(c *gin.Context, route Route, held *shares) (*call, error) {
	caller, err := a.authorize(c, route)
	if err != nil {
		return nil, err
	}
	read := &call{ctx: c.Request.Context(), ref: models.Ref{Type: sentPathOf(c).contractType}}
	read.Caller = caller
	if text, inPath := c.Params.Get("id"); inPath {
		var valid bool
		if read.ref.ID, valid = models.ParseID(text); !valid {
			return nil, refusal.NotFound("The path has neither a UUID nor a contract type where one belongs")
		}
	}
	if route.Method == http.MethodGet {
		read.query, err = parseQuery(c.Request.URL.RawQuery)
		return read, err
	}
	if read.Key = c.GetHeader(idempotencyHeader); !validKey(read.Key) {
		return nil, refusal.Unprocessable(fmt.Sprintf("%s must be text of at most %d bytes", idempotencyHeader, maxKeyLength))
	}
	// Several header lines are one list.
	if read.IfMatch = strings.Join(c.Request.Header.Values("If-Match"), ","); !validKey(read.IfMatch) {
		return nil, rules.ErrStale
	}
	read.Target = route.Method + " " + c.Request.URL.Path + " " + string(read.ref.Type)
	if route.Path == batchesPath {
		read.upload = func(limit int64, what string) io.Reader { return limitedBody(c, limit, what) }
		read.query, err = parseQuery(c.Request.URL.RawQuery)
		return read, err
	}
	read.Body, err = a.readBody(c, held)
	return read, err
}

func validKey(key string) bool {
	return len(key) <= maxKeyLength && utf8.ValidString(key) && !strings.ContainsFunc(key, unicode.IsControl)
}

// limitedBody reads a request's body, and fails with a refusal that names the limit or the broken transfer.
func limitedBody(c *gin.Context, limit int64, what string) io.Reader {
	return bodyReader{
		source:   http.MaxBytesReader(c.Writer, c.Request.Body, limit),
		declared: c.Request.ContentLength, limit: limit, what: what,
	}
}

type bodyReader struct {
	source          io.Reader
	declared, limit int64
	what            string
}

func (b bodyReader) Read(into []byte) (n int, err error) {
	if b.declared <= b.limit {
		n, err = b.source.Read(into)
	}
	_, overflowed := errors.AsType[*http.MaxBytesError](err)
	switch {
	case overflowed || b.declared > b.limit:
		return n, refusal.New(http.StatusRequestEntityTooLarge, fmt.Sprintf("The %s is larger than the limit of %d bytes", b.what, b.limit))
	case err != nil && !errors.Is(err, io.EOF):
		return n, refusal.BadRequest(fmt.Sprintf("The %s did not arrive whole or in time", b.what))
	}
	return n, err
}
