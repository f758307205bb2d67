package rules

import (
	"time"

	"github.com/dohovir/dohovir/internal/shape"
	"github.com/dohovir/dohovir/models"
)

// Policy is what an operator can tune in the rules.
type Policy struct {
	Limits shape.Limits
	// MaxPeriodMonths is the longest period of a new contract.
	MaxPeriodMonths map[models.ContractType]int
	// SignatureWait is how long a request that the NHS has signed waits for the provider.
	SignatureWait map[models.ContractType]time.Duration
	// Retention is how long operations, drafts and files that nothing refers to are kept.
	Retention time.Duration
}
