package web

import (
	"bytes"
	"io"
	"slices"

	"github.com/dohovir/dohovir/internal/dossiers"
	"github.com/dohovir/dohovir/models"
)

// printoutPolicy lets a printout style itself and nothing more, whatever an operator's template holds.
const printoutPolicy = "sandbox allow-modals; default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'"

func (v *Visit) RequestPrintout() error {
	return v.sendPrintout(v.Service.Requests.Printout(v.Ctx, v.Caller, models.Ref{ID: v.ID}, true))
}

func (v *Visit) ContractPrintout() error {
	return v.sendPrintout(v.Service.Contracts.Printout(v.Ctx, v.Caller, models.Ref{ID: v.ID}))
}

func (v *Visit) ContractPDF() error {
	name, file, err := v.Service.Contracts.PDF(v.Ctx, v.Caller, models.Ref{ID: v.ID})
	if err != nil {
		return err
	}
	return v.SendFile(name, "application/pdf", io.NopCloser(bytes.NewReader(file)))
}

func (v *Visit) sendPrintout(html string, err error) error {
	if err != nil {
		return err
	}
	v.W.Header().Set("Content-Security-Policy", printoutPolicy)
	v.W.Header().Set("Content-Type", "text/html; charset=utf-8")
	_, err = io.WriteString(v.W, html)
	return err
}

func (v *Visit) RequestDocument() error {
	_, dossier, err := v.Service.Dossiers.Request(v.Ctx, v.Caller, v.ID, FewRows)
	if err != nil {
		return err
	}
	return v.sendDocument(dossier.Documents)
}

func (v *Visit) ContractDocument() error {
	_, dossier, err := v.Service.Dossiers.Contract(v.Ctx, v.Caller, v.ID, FewRows)
	if err != nil {
		return err
	}
	return v.sendDocument(dossier.Documents)
}

// sendDocument sends the document in the path, if it is among those of the record that the caller has read.
func (v *Visit) sendDocument(readable []dossiers.FiledDocument) error {
	id, _ := models.ParseID(v.R.PathValue("document"))
	if !slices.ContainsFunc(readable, func(document dossiers.FiledDocument) bool { return document.ID == id }) {
		return ErrNoSuchPage
	}
	document, file, err := v.Service.Documents.Open(v.Ctx, id)
	if err != nil {
		return err
	}
	return v.SendFile(document.FileName(), "application/octet-stream", file)
}

func (v *Visit) Evidence() error {
	bundle, err := v.Service.Contracts.Evidence(v.Ctx, v.Caller, models.Ref{ID: v.ID})
	if err != nil {
		return err
	}
	return v.SendFile(bundle.Name, "application/zip", bundle)
}

func (v *Visit) SendFile(name, contentType string, file io.ReadCloser) error {
	defer file.Close()
	v.Attach(name, contentType)
	_, err := io.Copy(v.W, file)
	return err
}
