package models

import "strings"

// Standing is a contract's state as people tell it. The protocol has one status for every way to end.
type Standing string

// The standings.
const (
	StandingLive       Standing = "VERIFIED"
	StandingSuspended  Standing = "SUSPENDED"
	StandingExpired    Standing = "EXPIRED"
	StandingReplaced   Standing = "REPLACED"
	StandingTerminated Standing = "TERMINATED"
)

// Standing goes by the reason in any letter case, since an imported contract has another system's.
func (c Contract) Standing() Standing {
	switch {
	case c.Status == ContractVerified && c.IsSuspended:
		return StandingSuspended
	case c.Status == ContractVerified:
		return StandingLive
	case strings.EqualFold(c.StatusReason, ReasonExpired):
		return StandingExpired
	case strings.EqualFold(c.StatusReason, ReasonAmended):
		return StandingReplaced
	}
	return StandingTerminated
}
