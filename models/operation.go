package models

import (
	"time"

	"github.com/google/uuid"
)

// Outcome is how an operation ended.
type Outcome string

// The outcomes. Only a pending operation can change.
const (
	OutcomePending Outcome = "pending"
	OutcomeDone    Outcome = "done"
	OutcomeRefused Outcome = "refused"
)

// Operation is one attempt to change something. It holds all that is personal
// about the attempt, so that workflow history needs only its id, and its outcome
// commits with the change, so that a repeat finds the first answer.
type Operation struct {
	ID       uuid.UUID
	ClientID uuid.UUID
	// IdempotencyKey is empty if the client sent none. Fingerprint is what it was first used for.
	IdempotencyKey string
	Fingerprint    []byte

	// These are set for actions on requests, and dropped or ignored once there is an outcome.
	Action    Action
	RequestID uuid.UUID
	// ContractID is the contract that an amendment by the NHS was sent to.
	ContractID   *uuid.UUID
	ContractType ContractType
	Caller       Caller `gorm:"serializer:json"`
	IfMatch      string
	Envelope     []byte
	// Content is the JSON body of an action that is not signed.
	Content []byte
	// Verification is filled only in rows that the first release wrote.
	Verification

	Outcome Outcome
	// Answer is the result or the refusal, as JSON.
	Answer []byte
	// Version is that of the record which the answer shows.
	Version Version
	// InsertedAt is when the call last arrived, by PostgreSQL's clock.
	InsertedAt time.Time
	// Lapsed says that an action has waited too long to be applied, unless its call is repeated.
	Lapsed bool `gorm:"->"`
}

// Ref names the request that the operation is about.
func (o Operation) Ref() Ref { return Ref{ID: o.RequestID, Type: o.ContractType} }

// ContractRef names the contract that the NHS amends.
func (o Operation) ContractRef() Ref { return Ref{ID: *o.ContractID, Type: o.ContractType} }
