// Package requests holds a request's life: its draft, the actions on it, the files to sign, and its reads.
package requests

import (
	"github.com/dohovir/dohovir/internal/documents"
	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/printout"
	"github.com/dohovir/dohovir/internal/rules"
)

// Service is the use cases of requests.
type Service struct {
	once.Runner
	Documents *documents.Service
	Printouts *printout.Templates
	Policy    rules.Policy

	justChecked justChecked
}
