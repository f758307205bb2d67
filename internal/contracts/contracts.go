// Package contracts holds every change to a contract, its doctors and its provisions, and their reads.
package contracts

import (
	"github.com/dohovir/dohovir/internal/documents"
	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/printout"
	"github.com/dohovir/dohovir/internal/shape"
)

// Service is the use cases of contracts.
type Service struct {
	once.Runner
	Documents *documents.Service
	Printouts *printout.Templates
	Limits    shape.Limits
}
