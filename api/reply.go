package api

import (
	"cmp"
	"encoding/json"
	"io"
	"log/slog"
	"mime"
	"net/http"
	"slices"

	"github.com/gin-gonic/gin"

	"github.com/dohovir/dohovir/internal/core"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/telemetry"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// reply is a handler's successful answer.
type reply struct {
	// status defaults to 200.
	status int
	data   any
	paging *models.Paging
	// documents, unless nil, become the links under "urgent".
	documents []models.DocumentRef
	// version, if set, is the ETag.
	version models.Version
	// file, if set, is sent in place of the JSON envelope.
	file *attachment
}

func recordReply[T any](shown views.Versioned[T], err error) (reply, error) {
	return reply{data: shown.Record, version: shown.Version}, err
}

func createdReply[T any](shown views.Versioned[T], err error) (reply, error) {
	return reply{status: http.StatusCreated, data: shown.Record, version: shown.Version}, err
}

func listReply[T any](list models.List[T], err error) (reply, error) {
	return reply{data: list.Items, paging: &list.Paging}, err
}

func detailsReply[T any](details views.Details[T], err error) (reply, error) {
	return reply{data: details.Data, documents: details.Documents, version: details.Version}, err
}

// attachment is a download. Nothing a user uploaded is ever shown as a page of ours.
type attachment struct {
	name, contentType string
	// write may fail with a refusal until it has written something.
	write func(io.Writer) error
}

type envelope struct {
	Meta   meta           `json:"meta"`
	Data   any            `json:"data,omitempty"`
	Paging *models.Paging `json:"paging,omitempty"`
	Urgent *urgent        `json:"urgent,omitempty"`
	Error  *errorBody     `json:"error,omitempty"`
}

type meta struct {
	Code           int    `json:"code"`
	URL            string `json:"url"`
	Type           string `json:"type"`
	RequestID      string `json:"request_id"`
	IdempotencyKey string `json:"idempotency_key,omitempty"`
}

type urgent struct {
	Documents []documentLink `json:"documents"`
}

type documentLink struct {
	Type models.DocumentType `json:"type"`
	URL  string              `json:"url"`
}

func (a *API) respond(c *gin.Context, answer reply) {
	if answer.file != nil {
		a.sendFile(c, *answer.file)
		return
	}
	if answer.version != "" {
		c.Header("ETag", `"`+string(answer.version)+`"`)
	}
	body := envelope{Data: answer.data, Paging: answer.paging}
	if answer.documents != nil {
		body.Urgent = &urgent{Documents: make([]documentLink, len(answer.documents))}
		for i, document := range answer.documents {
			body.Urgent.Documents[i] = documentLink{document.Type, a.Links.download(document.ID, a.Service.Now())}
		}
	}
	a.send(c, cmp.Or(answer.status, http.StatusOK), body)
}

// fail answers with the error's refusal, or with a bare 500: internal text never reaches a client.
func (a *API) fail(c *gin.Context, err error) {
	refused, known := core.Explain(err)
	if !known && c.Request.Context().Err() == nil {
		refused = refusal.New(http.StatusInternalServerError, "Internal error. The operator can find it by the request_id")
	}
	if refused.Status >= http.StatusInternalServerError {
		_ = c.Error(err)
	}
	if refused.Status == http.StatusServiceUnavailable {
		c.Header("Retry-After", "5")
	}
	a.send(c, refused.Status, envelope{Error: newErrorBody(refused)})
}

func (a *API) send(c *gin.Context, status int, body envelope) {
	ctx := c.Request.Context()
	body.Meta = meta{Code: status, URL: a.Links.BaseURL + sentPathOf(c).text, Type: "object", RequestID: telemetry.RequestID(ctx)}
	if body.Paging != nil {
		body.Meta.Type = "list"
	}
	if key := c.GetHeader(idempotencyHeader); key != "" && validKey(key) {
		body.Meta.IdempotencyKey = key
		c.Header(idempotencyHeader, key)
	}
	// Details that we have encoded already can be megabytes, which Marshal would check again.
	details, isEncoded := body.Data.(json.RawMessage)
	if isEncoded {
		body.Data = nil
	}
	encoded, err := json.Marshal(body)
	if err != nil {
		a.fail(c, err)
		return
	}
	if isEncoded {
		encoded = slices.Concat(encoded[:len(encoded)-1], []byte(`,"data":`), details, []byte("}"))
	}
	c.Data(status, "application/json; charset=utf-8", encoded)
}

func (a *API) sendFile(c *gin.Context, file attachment) {
	c.Header("Content-Type", file.contentType)
	c.Header("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": file.name}))
	c.Header("Content-Security-Policy", "default-src 'none'; sandbox")
	err := file.write(c.Writer)
	switch {
	case err == nil:
	case !c.Writer.Written():
		c.Header("Content-Type", "")
		c.Header("Content-Disposition", "")
		a.fail(c, err)
	default:
		slog.WarnContext(c.Request.Context(), "a download broke off", "error", telemetry.SafeError(err))
		// Dropping the connection keeps half a file from passing for a whole one.
		panic(http.ErrAbortHandler)
	}
}
