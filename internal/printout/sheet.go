package printout

import (
	_ "embed"
	"html/template"
	"strings"
	"time"

	"github.com/dohovir/dohovir/internal/pdf"
	"github.com/dohovir/dohovir/models"
)

//go:embed sheet.html
var sheetHTML string

// An operator cannot replace the sheet: it reports what the system holds, and is no part of the contract.
var sheetTemplate = template.Must(template.New("").Funcs(functions(nil)).Funcs(template.FuncMap{
	"time": func(at time.Time) string { return at.In(models.Kyiv).Format("02.01.2006 15:04:05") },
}).Parse(sheetHTML))

// Sheet is the last page of a copy: where the contract stands, and who signed it.
type Sheet struct {
	Contract models.Contract
	MadeAt   time.Time
	// Original is nil for a contract that was not signed here.
	Original *Original
}

// Original is the file that both sides signed.
type Original struct {
	SHA256     string
	Signatures []Signature
	// EndDate is the one in the signed text, which a prolongation leaves behind.
	EndDate models.Date
}

// Signature is a signature or a stamp. It has no place for a tax number.
type Signature struct {
	ByNHS, IsStamp           bool
	Name, Post, Organization string
	Issuer, Serial           string
	SignedAt                 time.Time
}

// Status says in words where the contract stands when the copy is made.
func (s Sheet) Status() string {
	contract, today := s.Contract, models.DayOf(s.MadeAt)
	switch {
	case contract.StatusReason == models.ReasonExpired, contract.Status == models.ContractVerified && contract.EndDate.Before(today):
		return "Строк дії закінчився"
	case contract.StatusReason == models.ReasonAmended:
		return "Замінено новою редакцією"
	case contract.Status == models.ContractTerminated:
		return "Припинено"
	case contract.IsSuspended:
		return "Дію зупинено"
	case contract.StartDate.After(today):
		return "Укладено; строк дії ще не почався"
	}
	return "Чинний"
}

// Copy is a contract's text, as it is given, followed by the sheet.
func (s Sheet) Copy(text string) (pdf.Document, error) {
	title := "Договір № " + s.Contract.ContractNumber
	footer := title + ". Копія; оригіналом є підписаний файл."
	if s.Original == nil {
		footer = title + ". Не є підписаним текстом."
	}
	var sheet strings.Builder
	err := sheetTemplate.Execute(&sheet, s)
	return pdf.Document{Title: title, Footer: footer, Parts: []string{text, sheet.String()}}, err
}
