package models

import "slices"

// RequestStatus is where a request stands.
type RequestStatus string

// The statuses of a request.
const (
	RequestNew            RequestStatus = "NEW"
	RequestInProcess      RequestStatus = "IN_PROCESS"
	RequestApproved       RequestStatus = "APPROVED"
	RequestPendingNHSSign RequestStatus = "PENDING_NHS_SIGN"
	RequestNHSSigned      RequestStatus = "NHS_SIGNED"
	RequestSigned         RequestStatus = "SIGNED"
	RequestDeclined       RequestStatus = "DECLINED"
	RequestTerminated     RequestStatus = "TERMINATED"
)

var (
	// OpenStatuses are those in which a request still waits for someone.
	OpenStatuses = []RequestStatus{RequestNew, RequestInProcess, RequestApproved, RequestPendingNHSSign, RequestNHSSigned}
	// RequestStatuses are all of them, in the order of a request's life.
	RequestStatuses = slices.Concat(OpenStatuses, []RequestStatus{RequestSigned, RequestDeclined, RequestTerminated})
)

// Open reports whether a request in this status can still change.
func (s RequestStatus) Open() bool { return slices.Contains(OpenStatuses, s) }

// The reasons with which the system itself ends or suspends a request or contract.
const (
	ReasonExpired           = "auto_expired"
	ReasonSuperseded        = "auto_superseded"
	ReasonAmended           = "auto_amended"
	ReasonEntityDeactivated = "auto_deactivation_legal_entity"
	ReasonEntitySuspended   = "auto_suspend_legal_entity"
	ReasonOwnerDismissed    = "auto_owner_dismissed"
	ReasonOwnerReplaced     = "auto_owner_replaced"
	ReasonOwnerRenamed      = "auto_owner_renamed"
)

// Action is something a person does to a request. It is also the name of the workflow's Update.
type Action string

// The actions, named as in the API's paths.
const (
	ActionCreate     Action = "create"
	ActionAssign     Action = "assign"
	ActionUpdate     Action = "update"
	ActionApprove    Action = "approve"
	ActionDecline    Action = "decline"
	ActionApproveMSP Action = "approve_msp"
	ActionSignNHS    Action = "sign_nhs"
	ActionSignMSP    Action = "sign_msp"
	ActionTerminate  Action = "terminate"
	// ActionAmend is the NHS's. Like create, it makes a request.
	ActionAmend Action = "amend"
)

// SignerCount is how many personal signatures and organisation stamps an envelope holds.
type SignerCount struct {
	Signatures, Stamps int
}

// Transition is what an action needs and what it leads to.
type Transition struct {
	Action Action
	From   []RequestStatus
	To     RequestStatus
	// Signers and Keeps are zero for an action that is not signed.
	Signers SignerCount
	Keeps   DocumentType
}

// Transitions is the whole status machine.
var Transitions = []Transition{
	{ActionCreate, nil, RequestNew, SignerCount{1, 0}, DocumentInitialRequest},
	{ActionAssign, []RequestStatus{RequestNew, RequestInProcess}, RequestInProcess, SignerCount{}, ""},
	{ActionUpdate, []RequestStatus{RequestInProcess}, RequestInProcess, SignerCount{}, ""},
	{ActionApprove, []RequestStatus{RequestInProcess}, RequestApproved, SignerCount{1, 0}, DocumentApproved},
	{ActionDecline, []RequestStatus{RequestInProcess}, RequestDeclined, SignerCount{1, 0}, DocumentDeclined},
	{ActionApproveMSP, []RequestStatus{RequestApproved}, RequestPendingNHSSign, SignerCount{}, ""},
	{ActionSignNHS, []RequestStatus{RequestPendingNHSSign}, RequestNHSSigned, SignerCount{1, 1}, DocumentSignedContent},
	{ActionSignMSP, []RequestStatus{RequestNHSSigned}, RequestSigned, SignerCount{2, 1}, DocumentSignedContent},
	{ActionTerminate, OpenStatuses, RequestTerminated, SignerCount{}, ""},
	{ActionAmend, nil, RequestApproved, SignerCount{1, 0}, DocumentApproved},
}

// Transition is the action's row in Transitions. An unknown action is allowed from no status.
func (a Action) Transition() Transition {
	for _, transition := range Transitions {
		if transition.Action == a {
			return transition
		}
	}
	return Transition{Action: a}
}

// AllowedFrom reports whether the action can be taken in the status.
func (a Action) AllowedFrom(status RequestStatus) bool {
	return slices.Contains(a.Transition().From, status)
}

// Signed reports whether the action's body is a signed envelope.
func (a Action) Signed() bool { return a.Transition().Keeps != "" }
