package dossiers

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/printout"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// These are the reads behind the console's lists. They span all providers, so they are for the NHS alone.

// Row is a request or a contract in a list that people read.
type Row struct {
	ID uuid.UUID
	models.Terms
	models.Authorship
	Status, StatusReason string
	Suspended            bool
	Provider, EDRPOU     string
	Assignee             string
	// Only an export fills in these two. TerminatedOn is zero if that is not known.
	NHSSigner    string
	TerminatedOn models.Date

	assigneeID *uuid.UUID
}

// Standing is for a contract's row.
func (r Row) Standing() models.Standing {
	return models.Contract{Status: models.ContractStatus(r.Status), StatusReason: r.StatusReason, IsSuspended: r.Suspended}.Standing()
}

// BrowseRequests reads one page of requests, counted up to store.BrowseLimit.
func (s *Service) BrowseRequests(
	ctx context.Context, caller models.Caller, filter store.RequestFilter, order store.Order, page models.Page,
) (rows models.List[Row], err error) {
	if err := rules.IsNHS(caller); err != nil {
		return rows, err
	}
	list, err := s.Store.BrowseRequests(ctx, filter, order, page)
	if err != nil {
		return rows, err
	}
	return s.named(ctx, models.MapList(list, requestRow))
}

// BrowseContracts reads one page of contracts, counted up to store.BrowseLimit.
func (s *Service) BrowseContracts(
	ctx context.Context, caller models.Caller, filter store.ContractFilter, order store.Order, page models.Page,
) (rows models.List[Row], err error) {
	if err := rules.IsNHS(caller); err != nil {
		return rows, err
	}
	list, err := s.Store.BrowseContracts(ctx, filter, order, page)
	if err != nil {
		return rows, err
	}
	return s.named(ctx, models.MapList(list, contractRow))
}

// NextRequest finds the matching request after the given one, going round at the end. It is nil if there is no other.
func (s *Service) NextRequest(ctx context.Context, caller models.Caller, filter store.RequestFilter, order store.Order, after uuid.UUID) (*uuid.UUID, error) {
	if err := rules.IsNHS(caller); err != nil {
		return nil, err
	}
	return s.Store.NextRequest(ctx, filter, order, after)
}

// CountRequests counts up to just over store.BrowseLimit.
func (s *Service) CountRequests(ctx context.Context, caller models.Caller, filter store.RequestFilter) (int, error) {
	if err := rules.IsNHS(caller); err != nil {
		return 0, err
	}
	return s.Store.CountRequests(ctx, filter)
}

// ExportRequests hands over every matching request, newest first, in batches.
func (s *Service) ExportRequests(ctx context.Context, caller models.Caller, filter store.RequestFilter, visit func([]Row) error) error {
	if err := rules.IsNHS(caller); err != nil {
		return err
	}
	return s.Store.RequestBatches(ctx, filter, visitRows(ctx, s, requestRow, visit))
}

// ExportContracts hands over every matching contract, newest first, in batches.
func (s *Service) ExportContracts(ctx context.Context, caller models.Caller, filter store.ContractFilter, visit func([]Row) error) error {
	if err := rules.IsNHS(caller); err != nil {
		return err
	}
	return s.Store.ContractBatches(ctx, filter, visitRows(ctx, s, contractRow, visit))
}

func visitRows[T any](ctx context.Context, s *Service, rowOf func(T) Row, visit func([]Row) error) func([]T) error {
	return func(batch []T) error {
		rows, err := s.named(ctx, models.MapList(models.List[T]{Items: batch}, rowOf))
		if err == nil {
			err = s.addExported(ctx, rows.Items)
		}
		if err != nil {
			return err
		}
		return visit(rows.Items)
	}
}

func (s *Service) addExported(ctx context.Context, rows []Row) error {
	var signers, terminated models.IDs
	for _, row := range rows {
		if row.NHSSignerID != nil && !slices.Contains(signers, *row.NHSSignerID) {
			signers = append(signers, *row.NHSSignerID)
		}
		if row.Status == string(models.ContractTerminated) {
			terminated = append(terminated, row.ID)
		}
	}
	names, err := s.Store.Names(ctx, signers)
	if err != nil {
		return err
	}
	moments, err := s.Store.TerminatedAt(ctx, terminated)
	for i, row := range rows {
		if row.NHSSignerID != nil {
			rows[i].NHSSigner = names[*row.NHSSignerID]
		}
		if moment, known := moments[row.ID]; known {
			rows[i].TerminatedOn = models.DayOf(moment)
		}
	}
	return err
}

// Dictionaries are the registry's words for the codes in a record.
func (s *Service) Dictionaries(ctx context.Context) (map[string]map[string]string, error) {
	reference, err := s.Store.Reference(ctx, printout.Dictionaries...)
	return reference.Dictionaries, err
}

func requestRow(r models.ContractRequest) Row {
	return Row{ID: r.ID, Terms: r.Terms, Authorship: r.Authorship, Status: string(r.Status), StatusReason: r.StatusReason, assigneeID: r.AssigneeID}
}

func contractRow(c models.Contract) Row {
	return Row{
		ID: c.ID, Terms: c.Terms, Authorship: c.Authorship,
		Status: string(c.Status), StatusReason: c.StatusReason, Suspended: c.IsSuspended && c.Live(),
	}
}

// named fills in the rows' providers and assignees.
func (s *Service) named(ctx context.Context, rows models.List[Row]) (models.List[Row], error) {
	var mentions models.Mentions
	for _, row := range rows.Items {
		mentions.Entities = append(mentions.Entities, row.ContractorLegalEntityID)
		if row.assigneeID != nil {
			mentions.Employees = append(mentions.Employees, *row.assigneeID)
		}
	}
	directory, err := s.Store.Directory(ctx, mentions)
	for i := range rows.Items {
		row := &rows.Items[i]
		provider := directory.Entities[row.ContractorLegalEntityID]
		row.Provider, row.EDRPOU = provider.Name, provider.EDRPOU
		if row.assigneeID != nil {
			row.Assignee = views.NewPerson(directory.Employees[*row.assigneeID]).Party.String()
		}
	}
	return rows, err
}

// Colleagues lists the employees of the caller's NHS entity.
func (s *Service) Colleagues(ctx context.Context, caller models.Caller) ([]store.Official, error) {
	if err := rules.IsNHS(caller); err != nil {
		return nil, err
	}
	return s.Store.Officials(ctx, caller.Client.ID)
}

// Programs lists the medical programmes.
func (s *Service) Programs(ctx context.Context, caller models.Caller) ([]models.MedicalProgram, error) {
	if err := rules.IsNHS(caller); err != nil {
		return nil, err
	}
	return s.Store.Programs(ctx)
}

// Names finds what the registry calls each id. A provider learns nothing of another's.
func (s *Service) Names(ctx context.Context, caller models.Caller, ids models.IDs) (_ map[uuid.UUID]string, err error) {
	if err = rules.ClientIsActive(caller); err == nil && !caller.IsNHS() && len(ids) > 0 {
		ids, err = s.Store.KnownTo(ctx, caller.Client.ID, ids)
	}
	if err != nil {
		return nil, err
	}
	return s.Store.Names(ctx, ids)
}

// Versions reads the version of each row, for a form that acts on many. A row that has changed since it was read gets one that matches nothing.
func (s *Service) Versions(ctx context.Context, caller models.Caller, rows []Row) (map[uuid.UUID]models.Version, error) {
	if err := rules.IsNHS(caller); err != nil {
		return nil, err
	}
	ids := make(models.IDs, len(rows))
	for i, row := range rows {
		ids[i] = row.ID
	}
	heads, err := s.Store.LastEntries(ctx, ids)
	versions := make(map[uuid.UUID]models.Version, len(rows))
	for _, row := range rows {
		head := heads[row.ID]
		if head.ChangedAt.After(row.UpdatedAt) {
			head.Hash = nil
		}
		versions[row.ID] = head.Tag()
	}
	return versions, err
}
