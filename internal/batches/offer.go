package batches

import (
	"archive/zip"
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"regexp"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// FilesToSign writes a zip with a file for each matching request on which the caller can take the action now.
// A contract is for its named signer, so sign_nhs gives the caller's own unless the filter names another's.
func (s *Service) FilesToSign(ctx context.Context, caller models.Caller, action models.BatchAction, filter store.RequestFilter, w io.Writer) error {
	if err := MaySend(caller, action); err != nil {
		return err
	}
	return s.zipOffers(ctx, caller, action, w, func(add func([]models.ContractRequest) error) error {
		return s.Store.RequestBatches(ctx, waiting(caller, action, filter), add)
	})
}

// Waiting sums up the requests of a list that wait for the caller to take the action. Some may meet an obstacle.
func (s *Service) Waiting(ctx context.Context, caller models.Caller, action models.BatchAction, filter store.RequestFilter) (store.RequestTotals, error) {
	if err := MaySend(caller, action); err != nil {
		return store.RequestTotals{}, err
	}
	return s.Store.RequestTotals(ctx, waiting(caller, action, filter))
}

func waiting(caller models.Caller, action models.BatchAction, filter store.RequestFilter) store.RequestFilter {
	if action == models.BatchSignNHS && filter.NHSSigner == nil {
		filter.Awaiting = &caller.Party.ID
	}
	filter.Allowing = action.Single()
	return filter
}

var unfitForAName = regexp.MustCompile(`[^\pL\pN]`)

func (s *Service) zipOffers(
	ctx context.Context, caller models.Caller, action models.BatchAction, w io.Writer, list func(add func([]models.ContractRequest) error) error,
) error {
	archive := zip.NewWriter(w)
	err := list(func(requests []models.ContractRequest) error {
		var ids models.IDs
		for _, request := range requests {
			ids = append(ids, request.ID)
		}
		providers, err := s.Store.Providers(ctx, ids)
		if err != nil {
			return err
		}
		for _, request := range requests {
			file, err := s.fileToSign(ctx, caller, action, request)
			if file != nil {
				code := unfitForAName.ReplaceAllString(providers[request.ID].EDRPOU, "")
				err = s.offer(ctx, archive, fmt.Sprintf("%s-%s-%s.json", code, action, request.ID), *file)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	return archive.Close()
}

// fileToSign is nil if the action cannot be taken.
func (s *Service) fileToSign(ctx context.Context, caller models.Caller, action models.BatchAction, request models.ContractRequest) (*models.OfferedFile, error) {
	content, err := s.Requests.FileToSign(ctx, caller, action.Single(), request.ID, "", "")
	switch {
	case refusal.Final(err):
		return nil, nil
	case err != nil:
		return nil, err
	}
	return &models.OfferedFile{
		Action: action, SHA256: fmt.Sprintf("%x", sha256.Sum256(content)), RequestID: request.ID, Content: content, InsertedAt: s.Now(),
	}, nil
}

func (s *Service) offer(ctx context.Context, archive *zip.Writer, name string, file models.OfferedFile) error {
	if err := s.Store.NoteOffered(ctx, file); err != nil {
		return err
	}
	entry, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: file.InsertedAt})
	if err == nil {
		_, err = entry.Write(file.Content)
	}
	return err
}
