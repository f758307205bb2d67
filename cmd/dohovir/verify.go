package main

import (
	"context"
	"fmt"
	"time"

	"github.com/dohovir/dohovir/internal/verdict"
)

type verifyCommand struct {
	File    string   `arg:"" help:"The .p7s file, in binary, base64 or PEM, an ASiC-S container, a JSON body with signed_content, or a contract's evidence bundle (.zip). - reads standard input."`
	Content string   `placeholder:"FILE" help:"The signed content, when the envelope does not hold it."`
	Trust   []string `placeholder:"DIR" help:"A folder of trusted CA and time-stamp certificates. May be repeated."`
	At      timeFlag `placeholder:"TIME" help:"Judge as of this time, such as 2027-01-31 or 2027-01-31T12:00:00+02:00, instead of now."`
	JSON    bool     `help:"Print the verdict as JSON."`
	Online  bool     `help:"Ask the issuers whether the certificates are revoked."`
}

func (c *verifyCommand) Run(ctx context.Context) error {
	return verdict.Check{File: c.File, Content: c.Content, Trust: c.Trust, At: c.At.at, JSON: c.JSON, Online: c.Online}.Run(ctx)
}

// timeFlag is a flag that holds a time. Without a zone it is in UTC.
type timeFlag struct{ at time.Time }

func (m *timeFlag) UnmarshalText(text []byte) (err error) {
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05", time.DateTime, time.DateOnly, "02.01.2006"} {
		if m.at, err = time.Parse(layout, string(text)); err == nil {
			return nil
		}
	}
	return fmt.Errorf("%q is not a time like 2027-01-31 or 2027-01-31T12:00:00+02:00", text)
}
