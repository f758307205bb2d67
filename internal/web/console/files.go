package console

import (
	"bytes"
	"io"
	"slices"

	"github.com/dohovir/dohovir/internal/dossiers"
	"github.com/dohovir/dohovir/models"
)

// printoutPolicy lets a printout style itself and nothing more, whatever an operator's template holds.
const printoutPolicy = "sandbox allow-modals; default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'"

func (v *visit) requestPrintout() error {
	return v.sendPrintout(v.Service.Requests.Printout(v.ctx, v.caller, models.Ref{ID: v.id}, true))
}

func (v *visit) contractPrintout() error {
	return v.sendPrintout(v.Service.Contracts.Printout(v.ctx, v.caller, models.Ref{ID: v.id}))
}

func (v *visit) contractPDF() error {
	name, file, err := v.Service.Contracts.PDF(v.ctx, v.caller, models.Ref{ID: v.id})
	if err != nil {
		return err
	}
	return v.sendFile(name, "application/pdf", io.NopCloser(bytes.NewReader(file)))
}

func (v *visit) sendPrintout(html string, err error) error {
	if err != nil {
		return err
	}
	v.w.Header().Set("Content-Security-Policy", printoutPolicy)
	v.w.Header().Set("Content-Type", "text/html; charset=utf-8")
	_, err = io.WriteString(v.w, html)
	return err
}

func (v *visit) requestDocument() error {
	_, dossier, err := v.Service.Dossiers.Request(v.ctx, v.caller, v.id, fewRows)
	if err != nil {
		return err
	}
	return v.sendDocument(dossier.Documents)
}

func (v *visit) contractDocument() error {
	_, dossier, err := v.Service.Dossiers.Contract(v.ctx, v.caller, v.id, fewRows)
	if err != nil {
		return err
	}
	return v.sendDocument(dossier.Documents)
}

// sendDocument sends the document in the path, if it is among those of the record that the caller has read.
func (v *visit) sendDocument(readable []dossiers.FiledDocument) error {
	id, _ := models.ParseID(v.r.PathValue("document"))
	if !slices.ContainsFunc(readable, func(document dossiers.FiledDocument) bool { return document.ID == id }) {
		return errNoSuchPage
	}
	document, file, err := v.Service.Documents.Open(v.ctx, id)
	if err != nil {
		return err
	}
	return v.sendFile(document.FileName(), "application/octet-stream", file)
}

func (v *visit) evidence() error {
	bundle, err := v.Service.Contracts.Evidence(v.ctx, v.caller, models.Ref{ID: v.id})
	if err != nil {
		return err
	}
	return v.sendFile(bundle.Name, "application/zip", bundle)
}

func (v *visit) sendFile(name, contentType string, file io.ReadCloser) error {
	defer file.Close()
	v.attach(name, contentType)
	_, err := io.Copy(v.w, file)
	return err
}
