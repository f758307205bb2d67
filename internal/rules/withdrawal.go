package rules

import (
	"slices"

	"github.com/dohovir/dohovir/internal/shape"
	"github.com/dohovir/dohovir/models"
)

// Withdrawal is the body with which either side terminates a request.
type Withdrawal struct {
	StatusReason string `json:"status_reason,omitempty"`
}

// WithdrawalSchema has the NHS give a reason, which a provider may leave out.
func WithdrawalSchema(caller models.Caller) shape.Schema {
	if caller.IsNHS() {
		return "NHSTermination"
	}
	return "Withdrawal"
}

// MayWithdraw follows MayAct. For the provider it admits the named owner while they
// hold that post, and after that anyone there who could be named as owner.
func MayWithdraw(caller models.Caller, terms models.Terms, owner models.Employee) error {
	may := owner.PartyID == caller.Party.ID
	if !canOwn(owner, terms) {
		may = slices.ContainsFunc(caller.Posts, func(post models.Employee) bool { return canOwn(post, terms) })
	}
	if !may && !caller.IsNHS() {
		return ErrNotAllowed
	}
	return nil
}
