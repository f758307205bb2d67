package notices

import (
	"context"
	"crypto/rand"
	"encoding/base64"
	"errors"
	"fmt"
	"net/netip"
	"net/url"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// Registration describes a new endpoint.
type Registration struct {
	URL string
	// ContractorID is the provider whose events it gets, or nil for everyone's.
	ContractorID *uuid.UUID
	// AllowHTTP admits an unencrypted address other than loopback.
	AllowHTTP bool
}

// Add registers an endpoint for the events from now on, and makes its secret.
func (s *Service) Add(ctx context.Context, registration Registration) (models.WebhookEndpoint, error) {
	if err := registration.check(); err != nil {
		return models.WebhookEndpoint{}, err
	}
	secrets, err := s.CheckSecrets(ctx)
	if err != nil {
		return models.WebhookEndpoint{}, err
	}
	if secrets.Unreadable > 0 {
		return models.WebhookEndpoint{}, errors.New(
			"set DOHOVIR_WEBHOOK_KEY as the workers have it or, if the key is lost, first remove the endpoints whose secrets it encrypted")
	}
	cursor, err := s.db.EventCursorNow(ctx)
	if err != nil {
		return models.WebhookEndpoint{}, err
	}
	key := make([]byte, 32)
	rand.Read(key)
	endpoint := models.WebhookEndpoint{
		ID: uuid.New(), URL: registration.URL, Secret: "whsec_" + base64.StdEncoding.EncodeToString(key),
		ContractorID: registration.ContractorID, StartsAfter: cursor, InsertedAt: s.now(),
	}
	stored := endpoint
	stored.Secret = s.Keys.seal(endpoint)
	err = s.db.InsertWebhookEndpoint(ctx, stored)
	if store.Violates(err, store.ConstraintWebhookContractor) {
		err = fmt.Errorf("the registry has no legal entity %s", registration.ContractorID)
	}
	return endpoint, err
}

func (r Registration) check() error {
	address, err := url.Parse(r.URL)
	if err != nil || address.Hostname() == "" || address.Scheme != "https" && address.Scheme != "http" {
		return errors.New("the endpoint's URL is not of the form https://host/path")
	}
	ip, _ := netip.ParseAddr(address.Hostname())
	switch {
	case address.User != nil:
		return errors.New("the endpoint's URL holds a user or password: have the receiver check the signature instead")
	case address.Scheme == "http" && !r.AllowHTTP && !ip.IsLoopback() && address.Hostname() != "localhost":
		return errors.New("the endpoint's URL is not https: on a private network, add --allow-http")
	}
	return nil
}

// Remove deletes an endpoint with its queue and its log.
func (s *Service) Remove(ctx context.Context, id uuid.UUID) error {
	found, err := s.db.DeleteWebhookEndpoint(ctx, id)
	if err == nil && !found {
		return noEndpoint(id)
	}
	return err
}

// Log lists deliveries, latest event first.
func (s *Service) Log(ctx context.Context, filter models.DeliveryFilter, limit int) ([]models.WebhookDelivery, error) {
	if filter.EndpointID != uuid.Nil {
		if err := s.mustExist(ctx, filter.EndpointID); err != nil {
			return nil, err
		}
	}
	return s.db.Deliveries(ctx, filter, limit)
}

// Resend queues one event afresh or, with uuid.Nil, all that the endpoint has
// not taken. It enables the endpoint, ends its pause, and says how many it queued.
func (s *Service) Resend(ctx context.Context, endpoint, event uuid.UUID) (queued int64, err error) {
	if err := s.mustExist(ctx, endpoint); err != nil {
		return 0, err
	}
	if event == uuid.Nil {
		queued, err = s.db.RequeueUndelivered(ctx, endpoint, s.now())
	} else if queued, err = s.db.RequeueEvent(ctx, endpoint, event, s.now()); err == nil && queued == 0 {
		err = fmt.Errorf("there is no event %s that this endpoint may see", event)
	}
	if err != nil {
		return 0, err
	}
	return queued, s.db.ResumeWebhookEndpoint(ctx, endpoint)
}

func (s *Service) mustExist(ctx context.Context, id uuid.UUID) error {
	endpoint, err := s.db.WebhookEndpoint(ctx, id)
	if err == nil && endpoint == nil {
		return noEndpoint(id)
	}
	return err
}

func noEndpoint(id uuid.UUID) error { return fmt.Errorf("there is no webhook endpoint %s", id) }
