package requests

import (
	"context"
	"sync"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/documents"
	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// checked is an operation's sound envelope.
type checked struct {
	documents.Verified
	action   models.Action
	envelope []byte
	// accepted are the signers of sign_nhs, for sign_msp.
	accepted []models.Signer
	expiry   *time.Timer
}

// justChecked hands envelopes from one step to the next. Those nearly always run in one
// process, a moment apart. A step that finds nothing here checks the signature again.
type justChecked struct {
	mutex sync.Mutex
	held  map[uuid.UUID]*checked
}

func (j *justChecked) get(operation uuid.UUID) *checked {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	return j.held[operation]
}

// set forgets the operation if c is nil.
func (j *justChecked) set(operation uuid.UUID, c *checked) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	if earlier := j.held[operation]; earlier != nil {
		earlier.expiry.Stop()
		delete(j.held, operation)
	}
	if c == nil {
		return
	}
	if j.held == nil {
		j.held = map[uuid.UUID]*checked{}
	}
	// No verdict is used later than it could have been made.
	j.held[operation], c.expiry = c, time.AfterFunc(store.FreshFor, func() { j.set(operation, nil) })
}

// CheckSignature verifies the operation's envelope. The outcome stays pending if it is sound.
func (s *Service) CheckSignature(ctx context.Context, id uuid.UUID) (models.Outcome, error) {
	_, outcome, err := s.check(ctx, id)
	return outcome, err
}

// check gives no envelope for an operation that has, or now gets, its outcome.
func (s *Service) check(ctx context.Context, id uuid.UUID) (*checked, models.Outcome, error) {
	s.justChecked.set(id, nil)
	operation, accepted, err := s.Store.OperationWithEnvelope(ctx, id)
	if err != nil || operation.Outcome != models.OutcomePending {
		return nil, operation.Outcome, err
	}
	input := kep.Input{Envelope: operation.Envelope}
	for _, signer := range accepted {
		input.Settled = append(input.Settled, signer.Fingerprint)
	}
	verified, err := s.Documents.Verify(ctx, input, operation.Action.Transition().Signers)
	if err != nil {
		refused, err := s.Refuse(ctx, id, err)
		if err != nil {
			return nil, "", err
		}
		return nil, refused.Outcome, nil
	}
	sound := &checked{Verified: verified, action: operation.Action, envelope: operation.Envelope, accepted: accepted}
	s.justChecked.set(id, sound)
	return sound, models.OutcomePending, nil
}

func (s *Service) checkedEnvelope(ctx context.Context, id uuid.UUID) (*checked, error) {
	if sound := s.justChecked.get(id); sound != nil {
		return sound, nil
	}
	sound, _, err := s.check(ctx, id)
	return sound, err
}

// UploadEnvelope puts the signed file in the media store, byte for byte, before any row refers to it.
func (s *Service) UploadEnvelope(ctx context.Context, id uuid.UUID) (models.File, error) {
	sound, err := s.checkedEnvelope(ctx, id)
	if sound == nil {
		return models.File{}, err
	}
	return s.Documents.Put(ctx, sound.envelope)
}
