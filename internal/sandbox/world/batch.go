package world

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"net/http"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/models"
)

// Batch is a batch as the API shows it.
type Batch struct {
	ID     uuid.UUID
	Status models.BatchStatus
	models.BatchCounts
	IgnoredColumns []string `json:"ignored_columns"`
}

// BatchRow is one of its rows.
type BatchRow struct {
	Files     []string
	Line      int
	RequestID uuid.UUID `json:"contract_request_id"`
	Outcome   models.Outcome
	Unchanged bool
	Error     struct {
		Status  int
		Message string
		Invalid []struct{ Entry string }
	}
}

// FilesToSign downloads and unpacks the files for an action. The filters are a query string.
func (p *Person) FilesToSign(action models.BatchAction, filters string) []testca.ZipEntry {
	path := fmt.Sprintf("/api/contract_requests/actions/files_to_sign?action=%s&%s", action, filters)
	return p.Employer.World.Unzip(p.Call(http.MethodGet, path, nil).OK().Body)
}

// SendBatch sends a zip or a sheet.
func (p *Person) SendBatch(action models.BatchAction, file []byte, headers ...string) Reply {
	return p.Call(http.MethodPost, "/api/batches?action="+string(action), file, headers...)
}

// Batch reads a batch's progress.
func (p *Person) Batch(id uuid.UUID) Batch {
	return Data[Batch](p.Call(http.MethodGet, "/api/batches/"+id.String(), nil))
}

// AwaitBatch returns once the batch is no longer running, or the World's context has ended.
func (p *Person) AwaitBatch(id uuid.UUID) Batch {
	for {
		if batch := p.Batch(id); batch.Status != models.BatchRunning {
			return batch
		}
		time.Sleep(100 * time.Millisecond)
	}
}

// BatchRows reads the first 500 rows.
func (p *Person) BatchRows(id uuid.UUID) []BatchRow {
	return Data[[]BatchRow](p.Call(http.MethodGet, "/api/batches/"+id.String()+"/rows?page_size=500", nil))
}

// Zip packs files.
func (w *World) Zip(entries ...testca.ZipEntry) []byte {
	packed, err := testca.Zip(entries...)
	w.check("pack", err)
	return packed
}

// Unzip unpacks them.
func (w *World) Unzip(packed []byte) (entries []testca.ZipEntry) {
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if w.check("unpack", err); err != nil {
		return nil
	}
	for _, file := range archive.File {
		var data []byte
		content, err := file.Open()
		if err == nil {
			data, err = io.ReadAll(content)
		}
		w.check("unpack", err)
		entries = append(entries, testca.ZipEntry{Name: file.Name, Data: data})
	}
	return entries
}

// SignEach signs each file with the keys in turn, and names the result as signing tools do.
func (w *World) SignEach(files []testca.ZipEntry, keys ...*testca.Key) (signed []testca.ZipEntry) {
	for _, file := range files {
		for _, key := range keys {
			file = testca.ZipEntry{Name: file.Name + ".p7s", Data: w.Sign(key, file.Data)}
		}
		signed = append(signed, file)
	}
	return signed
}
