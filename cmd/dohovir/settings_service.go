package main

import (
	"cmp"
	"time"

	"github.com/dohovir/dohovir/internal/notices"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/shape"
	"github.com/dohovir/dohovir/models"
)

// ruleSettings tune the rules. The API and the workers must be given the same ones.
type ruleSettings struct {
	Templates                    string        `placeholder:"DIR" help:"A folder of printout templates that replace the built-in ones of the same name."`
	MaxPeriodMonths              int           `default:"12" within:"1,1200" help:"The longest period of a new contract."`
	CapitationMaxPeriodMonths    *int          `within:"1,1200" placeholder:"N" help:"The same for capitation alone. It defaults to the setting above."`
	ReimbursementMaxPeriodMonths *int          `within:"1,1200" placeholder:"N" help:"The same for reimbursement alone."`
	CapitationWaitDays           int           `default:"10" within:"0,3650" help:"How long a capitation request that the NHS has signed waits for the provider."`
	ReimbursementWaitDays        int           `default:"10" within:"0,3650" help:"The same for reimbursement."`
	MaxItems                     int           `default:"10000" within:"1,1000000" help:"The most items in one JSON array."`
	MaxDepth                     int           `default:"64" within:"8,1000" help:"The deepest nesting of JSON."`
	MaxSigners                   int           `default:"8" within:"3,100" help:"The most signers in one envelope."`
	Retention                    time.Duration `default:"168h" within:"1h,87600h" help:"How long idempotency keys, unused request ids and unreferenced uploads are kept."`
}

func (s ruleSettings) policy() rules.Policy {
	const day = 24 * time.Hour
	return rules.Policy{
		Limits: shape.Limits{Depth: s.MaxDepth, Items: s.MaxItems},
		MaxPeriodMonths: map[models.ContractType]int{
			models.Capitation:    *cmp.Or(s.CapitationMaxPeriodMonths, &s.MaxPeriodMonths),
			models.Reimbursement: *cmp.Or(s.ReimbursementMaxPeriodMonths, &s.MaxPeriodMonths),
		},
		Retention: s.Retention,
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
	LinkTTL       time.Duration `default:"1h" within:"1s,168h" help:"How long an upload or download link works."`
	MaxBodyMB     int64         `default:"16" within:"1,512" help:"The largest JSON body, in MiB."`
	MaxDocumentMB int64         `default:"50" within:"1,4096" help:"The largest uploaded document, in MiB."`
	ActionTimeout time.Duration `default:"20s" within:"1s,5m" help:"How long an action may take before its caller gets a 503."`

	Clients clientTimeouts `embed:""`
	Access  accessSettings `embed:"" group:"Access"`
}

// clientTimeouts keep a slow client from holding a connection for long.
type clientTimeouts struct {
	HeaderTimeout time.Duration `default:"10s" within:"100ms,1h" help:"How long a client may take to send a call's headers."`
	ReadTimeout   time.Duration `default:"5m" within:"100ms,24h" help:"How long a client may take to send a whole call."`
	WriteTimeout  time.Duration `default:"10m" within:"1s,24h" help:"How long a call may take from its headers until the client has read the reply."`
}

// productionSettings are what `serve` and `worker` share.
type productionSettings struct {
	Servers  servers         `embed:""`
	Rules    ruleSettings    `embed:"" group:"Rules"`
	Watch    watchSettings   `embed:"" group:"Monitoring"`
	Webhooks webhookSettings `embed:"" group:"Notices"`

	Media                   string   `placeholder:"DIR|URL" help:"Where documents are kept: a folder that every process shares, or s3://bucket."`
	Trust                   []string `placeholder:"DIR" help:"Folders of trusted CA and time-stamp certificates."`
	AllowNoRevocationSource bool     `help:"Accept a certificate that names neither a CRL nor an OCSP address."`
	AllowSandboxCA          bool     `help:"Accept a sandbox's CA and other test authorities, with which anyone can sign as anyone. For staging only."`

	// mail is set by the commands that run a worker.
	mail *notices.MailOptions
}
