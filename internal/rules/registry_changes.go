package rules

import (
	"slices"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/models"
)

// RegistryChanges gathers, one changed record at a time, what an import sets off. Only a change from the stored state counts.
type RegistryChanges struct {
	ClosedEntities, SuspendedEntities    models.IDs
	DepartedEmployees, RenamedParties    models.IDs
	ClosedDivisions, UnlicensedDivisions models.IDs
	ClosedPrograms                       models.IDs
	// NewHeads are the posts that have just come to lead their entities.
	NewHeads []models.Employee
	// Each of LeavingUsers has lost their last role at the client in the same place of LeftClients.
	LeavingUsers, LeftClients models.IDs
}

// Entity notes a changed legal entity.
func (c *RegistryChanges) Entity(old *models.LegalEntity, now models.LegalEntity) {
	became := func(status models.EntityStatus) bool { return now.Status == status && old.Status != status }
	if became(models.EntityClosed) || (old.IsActive && !now.IsActive) {
		c.ClosedEntities = append(c.ClosedEntities, now.ID)
	}
	if became(models.EntitySuspended) {
		c.SuspendedEntities = append(c.SuspendedEntities, now.ID)
	}
}

func heads(post models.Employee) bool {
	return post.EmployeeType == models.EmployeeOwner || post.EmployeeType == models.EmployeePharmacyOwner
}

// Employee notes a changed post or, with old nil, a new one.
func (c *RegistryChanges) Employee(old *models.Employee, now models.Employee) {
	headedAlready := old != nil && heads(*old) && old.ActiveIn(now.LegalEntityID)
	if heads(now) && now.Active() && !headedAlready {
		c.NewHeads = append(c.NewHeads, now)
	}
	if old == nil {
		return
	}
	left := (now.Status != old.Status && now.Status != models.EmployeeApproved) || (old.IsActive && !now.IsActive)
	moved := now.PartyID != old.PartyID || now.LegalEntityID != old.LegalEntityID
	if left || moved || (now.EmployeeType != old.EmployeeType && !heads(now)) {
		c.DepartedEmployees = append(c.DepartedEmployees, now.ID)
	}
}

// Party notes a changed person.
func (c *RegistryChanges) Party(old *models.Party, now models.Party) {
	if now.LastName != old.LastName || now.FirstName != old.FirstName || now.SecondName != old.SecondName {
		c.RenamedParties = append(c.RenamedParties, now.ID)
	}
}

// User notes a changed account.
func (c *RegistryChanges) User(old *models.User, now models.User) {
	for _, role := range old.Roles {
		if !hasRoleAt(now, role.ClientID) {
			c.LeavingUsers, c.LeftClients = append(c.LeavingUsers, now.ID), append(c.LeftClients, role.ClientID)
		}
	}
}

// Division notes a changed division.
func (c *RegistryChanges) Division(old *models.Division, now models.Division) {
	if (old.Status == models.DivisionActive && now.Status != models.DivisionActive) || now.LegalEntityID != old.LegalEntityID {
		c.ClosedDivisions = append(c.ClosedDivisions, now.ID)
	}
	if old.DLSVerified && !now.DLSVerified {
		c.UnlicensedDivisions = append(c.UnlicensedDivisions, now.ID)
	}
}

// Program notes a changed medical programme.
func (c *RegistryChanges) Program(old *models.MedicalProgram, now models.MedicalProgram) {
	if old.IsActive && !now.IsActive {
		c.ClosedPrograms = append(c.ClosedPrograms, now.ID)
	}
}

// Contractors are the entities all of whose contracts the changes may concern.
func (c *RegistryChanges) Contractors() models.IDs {
	entities := slices.Concat(c.ClosedEntities, c.SuspendedEntities)
	for _, head := range c.NewHeads {
		entities = append(entities, head.LegalEntityID)
	}
	return entities
}

// ContractFate returns the rule for a live contract, given its owner's post as it was. The rule
// answers ReasonEntityDeactivated for one that ends, the reason for one that is suspended, or nothing.
func (c *RegistryChanges) ContractFate() func(contractor uuid.UUID, owner models.Employee) string {
	closed, suspended, departed, renamed := c.ClosedEntities.Set(), c.SuspendedEntities.Set(), c.DepartedEmployees.Set(), c.RenamedParties.Set()
	newHeads := map[uuid.UUID]models.IDs{}
	for _, head := range c.NewHeads {
		newHeads[head.LegalEntityID] = append(newHeads[head.LegalEntityID], head.PartyID)
	}
	return func(contractor uuid.UUID, owner models.Employee) string {
		switch {
		case closed[contractor]:
			return models.ReasonEntityDeactivated
		case suspended[contractor]:
			return models.ReasonEntitySuspended
		case departed[owner.ID]:
			return models.ReasonOwnerDismissed
		case heads(owner) && len(newHeads[contractor].Without(models.IDs{owner.PartyID})) > 0:
			return models.ReasonOwnerReplaced
		case renamed[owner.PartyID]:
			return models.ReasonOwnerRenamed
		}
		return ""
	}
}
