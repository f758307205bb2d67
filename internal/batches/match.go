package batches

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/kep/containers"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// unmatched are the detached signatures whose content has not been found, by its digest.
type unmatched map[containers.Algorithm]map[string][]*paper

var errAllMatched = errors.New("every signature has its content")

// matchDetached looks for what each detached signature is over: among the files that were sent with it,
// then those that were offered, which may have gone stale since, and last those that could be offered now.
func (s *Service) matchDetached(ctx context.Context, caller models.Caller, action models.BatchAction, papers []*paper) error {
	wanted := unmatched{}
	for _, p := range papers {
		if algorithm := p.digest.Algorithm; p.form == containers.Detached {
			if wanted[algorithm] == nil {
				wanted[algorithm] = map[string][]*paper{}
			}
			wanted[algorithm][p.digest.Hex] = append(wanted[algorithm][p.digest.Hex], p)
		}
	}
	for _, p := range papers {
		if len(wanted) > 0 && p.request != nil && p.form != containers.Detached {
			wanted.trySent(p)
		}
	}
	if len(wanted) == 0 {
		return nil
	}
	err := s.tryOffered(ctx, caller, action, wanted)
	if errors.Is(err, errAllMatched) {
		return nil
	}
	return err
}

// trySent tries the file itself, since a stamp may be over a signed file, and then what it holds.
func (u unmatched) trySent(p *paper) {
	data, opened, err := p.open()
	if err != nil {
		return
	}
	u.try(data, *p.request, p.read)
	if p.form != containers.Original {
		u.try(opened.Content, *p.request, func() ([]byte, error) {
			_, opened, err := p.open()
			if err != nil {
				return nil, err
			}
			return opened.Content, nil
		})
	}
}

func (s *Service) tryOffered(ctx context.Context, caller models.Caller, action models.BatchAction, wanted unmatched) error {
	hashes, err := s.Store.OfferedHashes(ctx, action)
	if err != nil {
		return err
	}
	tried := map[string]bool{}
	try := func(file *models.OfferedFile) (matched bool) {
		hash := file.SHA256
		tried[hash] = true
		return wanted.try(file.Content, file.RequestID, func() ([]byte, error) {
			again, err := s.Store.OfferedFile(ctx, action, hash)
			if err != nil {
				return nil, err
			}
			return again.Content, nil
		})
	}
	for _, hash := range hashes {
		file, err := s.Store.OfferedFile(ctx, action, hash)
		if err != nil {
			return err
		}
		if try(file); len(wanted) == 0 {
			return nil
		}
	}
	// A file can also be had from its request's own page.
	return s.Store.RequestBatches(ctx, store.RequestFilter{Allowing: action.Single()}, func(requests []models.ContractRequest) error {
		for _, request := range requests {
			file, err := s.fileToSign(ctx, caller, action, request)
			if file != nil && !tried[file.SHA256] && try(file) {
				err = s.Store.NoteOffered(ctx, *file)
			}
			if err == nil && len(wanted) == 0 {
				err = errAllMatched
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// try gives the request to each signature that is over the content. It hashes only as those that are left do.
func (u unmatched) try(content []byte, request uuid.UUID, readAgain func() ([]byte, error)) (matched bool) {
	for algorithm, byDigest := range u {
		digest := algorithm.Sum(content).Hex
		for _, p := range byDigest[digest] {
			p.request, p.over, matched = &request, readAgain, true
		}
		if delete(byDigest, digest); len(byDigest) == 0 {
			delete(u, algorithm)
		}
	}
	return matched
}
