package main

import (
	"time"

	"github.com/dohovir/dohovir/internal/contracting"
	"github.com/dohovir/dohovir/internal/shape"
	"github.com/dohovir/dohovir/models"
)

// ruleSettings tune the rules. The API and the workers must be given the same ones.
type ruleSettings struct {
	Templates             string        `placeholder:"DIR" help:"A folder of printout templates that replace the built-in ones of the same name."`
	MaxPeriodMonths       int           `default:"12" help:"The longest period of a new contract."`
	CapitationWaitDays    int           `default:"10" help:"How long a capitation request that the NHS has signed waits for the provider."`
	ReimbursementWaitDays int           `default:"10" help:"The same for reimbursement."`
	MaxItems              int           `default:"10000" help:"The most items in one JSON array."`
	MaxDepth              int           `default:"64" help:"The deepest nesting of JSON."`
	MaxSigners            int           `default:"8" help:"The most signers in one envelope."`
	Retention             time.Duration `default:"168h" help:"How long idempotency keys, unused request ids and unreferenced uploads are kept."`
}

func (s ruleSettings) policy() contracting.Policy {
	const day = 24 * time.Hour
	return contracting.Policy{
		Limits:          shape.Limits{Depth: s.MaxDepth, Items: s.MaxItems},
		MaxPeriodMonths: s.MaxPeriodMonths,
		Retention:       s.Retention,
		SignatureWait: map[models.ContractType]time.Duration{
			models.Capitation:    time.Duration(s.CapitationWaitDays) * day,
			models.Reimbursement: time.Duration(s.ReimbursementWaitDays) * day,
		},
	}
}

// httpSettings tune the API.
type httpSettings struct {
	Listen        string        `default:"127.0.0.1:4000" placeholder:"ADDR" help:"Where the API and the console listen (default: ${default})."`
	PublicURL     string        `placeholder:"URL" help:"The address at which clients reach us, for links."`
	LinkTTL       time.Duration `default:"1h" help:"How long an upload or download link works."`
	MaxBodyMB     int64         `default:"16" help:"The largest JSON body, in MiB."`
	MaxDocumentMB int64         `default:"50" help:"The largest uploaded document, in MiB."`
	ActionTimeout time.Duration `default:"20s" help:"How long an action may take before its caller gets a 503."`

	Access accessSettings `embed:"" group:"Access"`
}

// productionSettings are what `serve` and `worker` share.
type productionSettings struct {
	Servers servers       `embed:""`
	Rules   ruleSettings  `embed:"" group:"Rules"`
	Watch   watchSettings `embed:"" group:"Monitoring"`

	Media                   string   `placeholder:"DIR|URL" help:"Where documents are kept: a folder that every process shares, or s3://bucket."`
	Trust                   []string `placeholder:"DIR" help:"Folders of trusted CA and time-stamp certificates."`
	AllowNoRevocationSource bool     `help:"Accept a certificate that names neither a CRL nor an OCSP address."`
}
