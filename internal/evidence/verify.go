package evidence

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/models"
)

const (
	problemMissing = "is missing"
	problemAdded   = "was added"
)

// Verify checks a bundle offline, each signature as of its time-stamp. Only the verifier's
// trust list is trusted. The error is for a file that cannot be read as a bundle at all.
func Verify(ctx context.Context, file io.ReaderAt, size int64, verifier *kep.Builtin) (*Report, error) {
	files, err := openArchive(ctx, file, size)
	if err != nil {
		return nil, err
	}
	listing, err := files.manifest()
	if err != nil {
		return nil, err
	}
	c := &check{archive: files, listing: listing, verifier: verifier, faulted: map[string]bool{}, opened: map[string]*kep.Result{}}
	c.compareFiles(listing.Files, "the manifest")
	if c.readHistory() {
		c.compareFiles(c.filesDue(), "the history")
		c.checkEnvelopes(ctx)
		c.checkAgreement()
	}
	return &c.report, ctx.Err()
}

// check is the state of one Verify.
type check struct {
	archive  *archive
	listing  manifest
	verifier *kep.Builtin
	history  *history
	// opened holds the envelopes whose signers were all accepted, by file name.
	opened  map[string]*kep.Result
	faulted map[string]bool
	report  Report
}

// fault keeps only a file's first fault, which the rest follow from.
func (c *check) fault(file, format string, arguments ...any) {
	if !c.faulted[file] {
		c.faulted[file] = true
		c.report.Faults = append(c.report.Faults, Fault{OneLine(file), OneLine(fmt.Sprintf(format, arguments...))})
	}
}

func (c *check) notProved(format string, arguments ...any) {
	c.report.NotProved = append(c.report.NotProved, OneLine(fmt.Sprintf(format, arguments...)))
}

func (c *check) compareFiles(due map[string]string, according string) {
	for _, name := range slices.Sorted(maps.Keys(due)) {
		switch found := c.archive.files[name]; {
		case found == nil:
			c.fault(name, problemMissing)
		case found.problem != "":
			c.fault(name, "%s", found.problem)
		case found.sha256 != due[name]:
			c.fault(name, "was changed: it does not match %s", according)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(c.archive.files)) {
		if _, isDue := due[name]; !isDue && name != manifestFile {
			c.fault(name, problemAdded)
		}
	}
}

func (c *check) readHistory() bool {
	data, err := c.archive.read(historyFile)
	if err != nil {
		c.fault(historyFile, "%v", err)
	}
	if c.faulted[historyFile] {
		return false
	}
	var entries []models.AuditEntry
	for line := range bytes.Lines(data) {
		var entry models.AuditEntry
		if json.Unmarshal(line, &entry) != nil || len(entry.Hash) != sha256.Size {
			c.fault(historyFile, "was changed: line %d is not an audit entry", len(entries)+1)
			return false
		}
		entries = append(entries, entry)
	}
	if c.history, err = replay(c.listing.ContractID, entries); err != nil {
		c.fault(historyFile, "was changed: %v", err)
	}
	return err == nil
}

// filesDue is the manifest as it follows from the history.
func (c *check) filesDue() map[string]string {
	due := map[string]string{historyFile: c.archive.files[historyFile].sha256}
	readable, err := readableFiles(c.history, c.listing.Parties)
	if err != nil {
		c.fault(historyFile, "cannot be summed up: %v", err)
	}
	for _, f := range readable {
		due[f.name] = hashOf(f.content)
	}
	if c.history.agreement() != nil {
		// The history does not know its content; checkAgreement does.
		due[printoutFile] = c.listing.Files[printoutFile]
	}
	for _, d := range c.history.documents {
		due[d.name] = d.SHA256
	}
	for _, hash := range c.history.proofs() {
		_, name := c.findProof(hash)
		due[name] = hash
	}
	return due
}

func hashOf(content []byte) string { return fmt.Sprintf("%x", sha256.Sum256(content)) }

// findProof goes by the file's name, since the history has only a proof's hash.
func (c *check) findProof(hash string) (models.ProofKind, string) {
	for _, kind := range proofKinds {
		name := proofName(kind, hash)
		if _, listed := c.listing.Files[name]; listed || c.archive.files[name] != nil {
			return kind, name
		}
	}
	return "", "certificates or revocation/" + hash
}
