package notices

import (
	"context"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// providerPosts are those that a request may name as its owner.
var providerPosts = []models.EmployeeType{models.EmployeeOwner, models.EmployeePharmacyOwner, models.EmployeeAdmin}

// reader is someone who may be told of a record. The address is empty if the registry has none that is valid.
type reader struct {
	address            string
	post, user, entity uuid.UUID
	heads, forNHS      bool
}

// directory is the people who hold their posts now.
type directory struct {
	officials []reader
	staff     map[uuid.UUID][]reader
	// mailboxes are the providers' own addresses.
	mailboxes map[uuid.UUID]string
}

func (m *Mailer) directoryFor(ctx context.Context, all []store.News) (directory, error) {
	providers := make(models.IDs, len(all))
	for i, news := range all {
		providers[i] = news.ProviderID
	}
	entities, contacts, err := m.db.Contacts(ctx, providers, providerPosts)
	d := directory{staff: map[uuid.UUID][]reader{}, mailboxes: map[uuid.UUID]string{}}
	open := map[uuid.UUID]models.LegalEntity{}
	for _, entity := range entities {
		if !entity.IsBlocked && rules.ClientIsActive(models.Caller{Client: entity}) == nil {
			open[entity.ID], d.mailboxes[entity.ID] = entity, firstAddress(entity.Email)
		}
	}
	for _, contact := range contacts {
		entity, isOpen := open[contact.LegalEntityID]
		if !isOpen || !stillThere(contact, entity) {
			continue
		}
		person := reader{
			address: firstAddress(contact.Email, contact.UserEmail, contact.PartyEmail), post: contact.ID, user: contact.UserID, entity: entity.ID,
			heads: contact.EmployeeType != models.EmployeeAdmin, forNHS: entity.Type == models.EntityNHS,
		}
		if person.forNHS {
			d.officials = append(d.officials, person)
		} else {
			d.staff[entity.ID] = append(d.staff[entity.ID], person)
		}
	}
	return d, err
}

// stillThere asks a provider's people for an account and a role only if the registry has given them any.
func stillThere(contact store.Contact, entity models.LegalEntity) bool {
	switch {
	case !contact.Active() || contact.UserID != uuid.Nil && !contact.UserIsActive:
		return false
	case entity.Type == models.EntityNHS:
		return rules.IsNHSSigner(models.Caller{User: models.User{Roles: contact.Roles}, Client: entity}) == nil
	}
	return contact.Roles == nil || slices.ContainsFunc(contact.Roles, func(role models.Role) bool { return role.ClientID == entity.ID })
}

// firstAddress is in lower case, so that one mailbox gets one message however its address was written.
func firstAddress(candidates ...string) string {
	for _, candidate := range candidates {
		if address, valid := models.ParseEmail(candidate); valid {
			return strings.ToLower(address)
		}
	}
	return ""
}

// owed lists who has yet to be told.
func (d directory) owed(news store.News, about *topic) []reader {
	readers := d.atNHS(news, about.nhs)
	if about.provider {
		readers = append(readers, d.atProvider(news)...)
	}
	return where(readers, func(r reader) bool {
		return r.address != "" && !slices.Contains(news.Served, r.address) && (!about.move || r.user != news.ChangedBy)
	})
}

// atProvider is the named owner and the provider's heads or, if none of them can be written to, its administrators, or else its own mailbox.
func (d directory) atProvider(news store.News) []reader {
	staff := where(d.staff[news.ProviderID], func(r reader) bool { return r.address != "" })
	if owners := where(staff, func(r reader) bool { return r.heads || r.post == news.OwnerID }); len(owners) > 0 {
		return owners
	}
	if len(staff) > 0 {
		return staff
	}
	return []reader{{address: d.mailboxes[news.ProviderID]}}
}

func (d directory) atNHS(news store.News, turns []official) []reader {
	for _, turn := range turns {
		found := where(d.officials, func(r reader) bool {
			switch turn {
			case theAssignee:
				return r.post == news.AssigneeID
			case theSigner:
				return r.post == news.SignerID
			default:
				return news.NHSID == uuid.Nil || r.entity == news.NHSID
			}
		})
		if len(found) > 0 {
			return found
		}
	}
	return nil
}

func where(readers []reader, wanted func(reader) bool) (found []reader) {
	for _, r := range readers {
		if wanted(r) {
			found = append(found, r)
		}
	}
	return found
}
