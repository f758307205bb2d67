// Package contracts holds every change to a contract, its doctors and its provisions, and their reads.
package contracts

import (
	"golang.org/x/sync/semaphore"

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
	// PDFTurns bounds how many PDFs are made at once, since a large one takes a core and much memory.
	PDFTurns *semaphore.Weighted
}
