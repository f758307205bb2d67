package batches

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"slices"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/kep/containers"
	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/models"
)

var (
	errNoSignedFiles = refusal.Unprocessable("No signed file was sent. Send a zip of the files that the signing tool saved")
	errNamesNone     = refusal.Unprocessable("The signed content names no contract request")
	errOverUnknown   = refusal.Unprocessable("The signature is over no file that waits to be signed. Download the file again and sign it unchanged")
)

// SendSigned makes a running batch of signed files, each alone or in a zip.
func (s *Service) SendSigned(ctx context.Context, call once.Call, action models.BatchAction, uploads []Upload) (uuid.UUID, error) {
	sum, err := fingerprint(action, uploads...)
	if err != nil {
		return uuid.Nil, err
	}
	return s.receive(ctx, call, intake{action, models.BatchRunning, sum, func(models.Batch) (plan, error) {
		files, err := unpack(uploads)
		if err != nil {
			return plan{}, err
		}
		papers := make([]*paper, len(files))
		for i, file := range files {
			papers[i] = examine(file)
		}
		if !slices.ContainsFunc(papers, (*paper).mayBeSigned) {
			return plan{}, errNoSignedFiles
		}
		if err := s.matchDetached(ctx, call.Caller, action, papers); err != nil {
			return plan{}, err
		}
		groups := byRequest(papers)
		if len(groups) > MaxRows {
			return plan{}, errTooManyRows
		}
		return plan{count: len(groups), row: func(at int) (models.BatchRow, error) { return signedRow(action, groups[at]) }}, nil
	}})
}

// paper is a sent file with what it says of itself. All of that is a claim, until the row's signatures are verified.
type paper struct {
	sentFile
	form    containers.Form
	signers int
	request *uuid.UUID
	// digest is what a detached signature is over, and over reads that once it has been found.
	digest containers.Digest
	over   func() ([]byte, error)
	// fault says why a file has no request.
	fault error
}

func examine(file sentFile) *paper {
	p := &paper{sentFile: file}
	_, opened, err := p.open()
	if err != nil {
		p.fault = rules.InvalidSignature(err)
		if errors.Is(err, containers.ErrNotSigned) {
			p.fault = errNotSigned
		}
		return p
	}
	p.form, p.signers, p.digest, p.request, p.fault = opened.Form, opened.Signers(), opened.Digest, requestNamedIn(opened.Content), errNamesNone
	if p.form == containers.Detached {
		p.fault = errOverUnknown
	}
	return p
}

var errNotSigned = rules.InvalidSignature(containers.ErrNotSigned)

func (p *paper) mayBeSigned() bool {
	return p.form != containers.Original && !errors.Is(p.fault, errNotSigned)
}

func (p *paper) open() (data []byte, opened *containers.Opened, err error) {
	if data, err = p.read(); err == nil {
		opened, err = containers.Open(containers.File{Data: data})
	}
	return data, opened, err
}

func requestNamedIn(content []byte) *uuid.UUID {
	var named struct {
		ID *uuid.UUID `json:"id"`
	}
	// A decoder stops at the value's end, and so passes over what tools add after it.
	if json.NewDecoder(bytes.NewReader(bytes.TrimPrefix(content, []byte("\uFEFF")))).Decode(&named) != nil {
		return nil
	}
	return named.ID
}

// byRequest gathers each request's signed files. A file that has no request stands alone.
func byRequest(papers []*paper) (groups [][]*paper) {
	places := map[uuid.UUID]int{}
	for _, p := range papers {
		if p.form == containers.Original {
			continue
		}
		if p.request != nil {
			if at, seen := places[*p.request]; seen {
				groups[at] = append(groups[at], p)
				continue
			}
			places[*p.request] = len(groups)
		}
		groups = append(groups, []*paper{p})
	}
	return groups
}

func signedRow(action models.BatchAction, papers []*paper) (row models.BatchRow, err error) {
	for _, p := range papers[:min(len(papers), containers.MaxFiles)] {
		row.Files = append(row.Files, p.name)
	}
	if row.RequestID = papers[0].request; row.RequestID == nil {
		return row, papers[0].fault
	}
	if len(papers) > containers.MaxFiles {
		return row, rules.InvalidSignature(containers.ErrTooManyFiles)
	}
	// Someone who signed twice has sent the whole thing twice. The copies are not co-signers.
	wanted := action.Single().Transition().Signers
	whole := slices.IndexFunc(papers, func(p *paper) bool { return p.signers == wanted.Signatures+wanted.Stamps })
	if len(papers) > 1 && whole >= 0 && signSameContent(papers) {
		papers = papers[whole : whole+1]
	}
	row.Envelope, row.Sent, err = assemble(papers)
	return row, err
}

func signSameContent(papers []*paper) bool {
	var first []byte
	for i, p := range papers {
		read := p.read
		if p.over != nil {
			read = p.over
		}
		_, opened, err := (&paper{sentFile: sentFile{read: read}}).open()
		if err != nil || (i > 0 && !bytes.Equal(opened.Content, first)) {
			return false
		}
		first = opened.Content
	}
	return true
}

// assemble makes the one attached envelope that a single call would carry.
func assemble(papers []*paper) (envelope []byte, sent [][]byte, err error) {
	var files []containers.File
	var known containers.Known
	for _, p := range papers {
		data, err := p.read()
		if err == nil && p.over != nil {
			var content []byte
			content, err = p.over()
			known.Contents = append(known.Contents, content)
		}
		if err != nil {
			return nil, nil, err
		}
		files, sent = append(files, containers.File{Data: data}), append(sent, data)
	}
	if envelope, err = containers.Assemble(files, known); err != nil {
		return nil, nil, rules.InvalidSignature(err)
	}
	return envelope, slices.DeleteFunc(sent, func(data []byte) bool { return bytes.Equal(data, envelope) }), nil
}
