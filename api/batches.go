package api

import (
	"fmt"
	"io"
	"net/http"
	"os"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/batches"
	"github.com/dohovir/dohovir/models"
)

const batchesPath = "/api/batches"

// batchGate leaves the scope to the use case, since it is that of the batch's action.
var batchGate = gate{badToken: usualGate.badToken, expiredToken: usualGate.expiredToken, scopeFollowsAction: true}

func (c *call) batchAction(allowed ...models.BatchAction) models.BatchAction {
	q := c.query
	if strings.TrimSpace(q.values.Get("action")) == "" {
		q.reject("action", fmt.Sprint("one of ", allowed))
		return ""
	}
	return oneOf(q, "action", allowed...)
}

func (a *API) getFilesToSign(c *call) (reply, error) {
	action, filter := c.batchAction(models.BatchApprove, models.BatchSignNHS), c.requestFilter()
	name := fmt.Sprintf("%s-%s.zip", action, models.DayOf(a.Service.Now()))
	return reply{file: &attachment{name: name, contentType: "application/zip", write: func(w io.Writer) error {
		return a.Service.Batches.FilesToSign(c.ctx, c.Caller, action, filter, w)
	}}}, c.query.err()
}

func (a *API) sendBatch(c *call) (reply, error) {
	action := c.batchAction(models.BatchApprove, models.BatchSignNHS, models.BatchTerms)
	if err := c.query.err(); err != nil {
		return reply{}, err
	}
	// Before the body, which only a signer may make us store.
	if err := batches.MaySend(c.Caller, action); err != nil {
		return reply{}, err
	}
	id, err := a.receiveBatch(c, action)
	if err != nil {
		return reply{}, err
	}
	a.Workflows.StartBatch(c.ctx, id)
	report, err := a.Service.Batches.Report(c.ctx, c.Caller, id)
	return reply{status: http.StatusAccepted, data: newBatchView(report)}, err
}

// receiveBatch goes through a temporary file, because a zip is read from its end.
func (a *API) receiveBatch(c *call, action models.BatchAction) (uuid.UUID, error) {
	file, err := os.CreateTemp("", "dohovir-batch-")
	if err != nil {
		return uuid.Nil, err
	}
	defer file.Close()
	// Unlinked while open, it leaves nothing behind even after a crash.
	if err := os.Remove(file.Name()); err != nil {
		return uuid.Nil, err
	}
	upload := batches.Upload{Data: file}
	if action == models.BatchTerms {
		if upload.Size, err = io.Copy(file, c.upload(batches.MaxSheet, "sheet")); err != nil {
			return uuid.Nil, err
		}
		return a.Service.Batches.SendSheet(c.ctx, c.Call, upload)
	}
	if upload.Size, err = io.Copy(file, c.upload(batches.MaxUpload, "zip")); err != nil {
		return uuid.Nil, err
	}
	return a.Service.Batches.SendSigned(c.ctx, c.Call, action, []batches.Upload{upload})
}

type batchView struct {
	ID     uuid.UUID          `json:"id"`
	Action models.BatchAction `json:"action"`
	Status models.BatchStatus `json:"status"`
	models.BatchCounts
	IgnoredColumns []string  `json:"ignored_columns,omitempty"`
	InsertedAt     time.Time `json:"inserted_at"`
	InsertedBy     uuid.UUID `json:"inserted_by"`
}

func newBatchView(r batches.Report) batchView {
	return batchView{r.ID, r.Action, r.Status, r.BatchCounts, r.IgnoredColumns, r.InsertedAt, r.InsertedBy}
}

func (a *API) getBatch(c *call) (reply, error) {
	report, err := a.Service.Batches.Report(c.ctx, c.Caller, c.ref.ID)
	return reply{data: newBatchView(report)}, err
}

type batchRowView struct {
	File      string         `json:"file,omitempty"`
	Files     []string       `json:"files,omitempty"`
	Line      int            `json:"line,omitempty"`
	RequestID *uuid.UUID     `json:"contract_request_id,omitempty"`
	Outcome   models.Outcome `json:"outcome"`
	Unchanged bool           `json:"unchanged,omitempty"`
	Error     *refusalView   `json:"error,omitempty"`
}

func (a *API) listBatchRows(c *call) (reply, error) {
	outcome, page := oneOf(c.query, "outcome", models.OutcomePending, models.OutcomeDone, models.OutcomeRefused), c.query.page()
	if err := c.query.err(); err != nil {
		return reply{}, err
	}
	rows, err := a.Service.Batches.Rows(c.ctx, c.Caller, c.ref.ID, outcome, page)
	return listReply(models.MapList(rows, func(row batches.Row) batchRowView {
		view := batchRowView{Files: row.Files, Line: row.Line, RequestID: row.RequestID, Outcome: row.Outcome, Unchanged: row.Unchanged}
		if len(row.Files) > 0 {
			view.File = row.Files[0]
		}
		if row.Cause != nil {
			view.Error = &refusalView{row.Cause.Status, newErrorBody(row.Cause)}
		}
		return view
	}), err)
}
