package console

import (
	"archive/zip"
	"bytes"
	"context"
	"fmt"
	"io"
	"io/fs"

	"github.com/dohovir/dohovir/internal/batches"
	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/models"
)

// signedBatch is the page that offers one zip to sign, and takes back the signed files.
type signedBatch struct{ action models.BatchAction }

func (b signedBatch) routes(backend web.Backend) []web.Route {
	path, scope := "/batches/"+string(b.action), b.action.Scope()
	routes := []web.Route{
		web.Get(path, scope, func(v *visit) error { return b.show(v, v.NewForm(nil)) }),
		web.Get(path+"/files.zip", scope, b.offer),
		web.PostFiles(path, scope, batches.MaxUpload, b.take),
	}
	if backend.Sandbox != nil {
		routes = append(routes, web.Post(path+"/test-key", scope, b.signWithTestKey))
	}
	return routes
}

type batchSigningPage struct {
	batchList
	batchStep
	Form       *web.Form
	HasTestKey bool
}

func (b signedBatch) show(v *visit, form *web.Form) (err error) {
	page := batchSigningPage{Form: form, HasTestKey: v.Sandbox != nil}
	if page.batchList, err = v.batchList(); err != nil {
		return err
	}
	if page.batchStep, err = v.batchStep(b.action, page.batchList); err != nil {
		return err
	}
	return v.Render(form.Status, "batch-signing", page)
}

func (b signedBatch) offer(v *visit) error {
	v.attachZip(b.action, "")
	return b.writeFiles(v, v.W)
}

func (v *visit) attachZip(action models.BatchAction, suffix string) {
	v.Attach(fmt.Sprintf("%s-%s%s.zip", action, models.DayOf(v.Service.Now()), suffix), "application/zip")
}

func (b signedBatch) writeFiles(v *visit, w io.Writer) error {
	list, err := v.batchList()
	if err == nil {
		err = rules.HasScope(v.Caller, models.ScopeRequestRead)
	}
	if err != nil {
		return err
	}
	return v.Service.Batches.FilesToSign(v.Ctx, v.Caller, b.action, list.filter, w)
}

func (b signedBatch) take(v *visit, uploads []batches.Upload) error {
	// It goes on if the tab is closed once the files have arrived. It needs no key: the same files repeat nothing.
	id, err := v.Service.Batches.SendSigned(context.WithoutCancel(v.Ctx), once.Call{Caller: v.Caller}, b.action, uploads)
	if err != nil {
		return b.show(v, v.RefusedForm(v.wordedAt(web.UploadField, err), web.UploadField))
	}
	v.Workflows.StartBatch(v.Ctx, id)
	return v.goToBatch(id)
}

func (b signedBatch) signWithTestKey(v *visit) error {
	var packed bytes.Buffer
	if err := b.writeFiles(v, &packed); err != nil {
		return err
	}
	archive, err := zip.NewReader(bytes.NewReader(packed.Bytes()), int64(packed.Len()))
	if err != nil {
		return err
	}
	var uploads []batches.Upload
	for _, file := range archive.File {
		content, err := fs.ReadFile(archive, file.Name)
		if err == nil {
			content, err = v.Sandbox.Sign(v.Caller, content, b.action.Single().Transition().Signers.Stamps > 0)
		}
		if err != nil {
			return err
		}
		uploads = append(uploads, batches.Upload{Name: file.Name + ".p7s", Data: bytes.NewReader(content), Size: int64(len(content))})
	}
	return b.take(v, uploads)
}
