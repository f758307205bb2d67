package evidence

import (
	"archive/zip"
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/models"
)

// Source is what a bundle is made from.
type Source struct {
	ContractID uuid.UUID
	Face       Face
	// History is the whole chains of the contract, its request, rows and documents, oldest first.
	History []models.AuditEntry
	// Proofs loads certificates and revocation answers by their SHA-256.
	Proofs func(ctx context.Context, sha256 []string) ([]models.Proof, error)
	// Open streams a stored document.
	Open func(ctx context.Context, sha256 string) (io.ReadCloser, error)
}

// Write streams the bundle. The same source gives the same files.
func Write(ctx context.Context, out io.Writer, source Source) error {
	h, err := replay(source.ContractID, source.History)
	if err != nil {
		return fmt.Errorf("the contract's audit trail is damaged, run `dohovir audit verify`: %w", err)
	}
	files, err := heldFiles(ctx, h, source)
	if err != nil {
		return err
	}
	w := writer{zip: zip.NewWriter(out), modified: h.entries[len(h.entries)-1].ChangedAt, hashes: map[string]string{}}
	for _, f := range files {
		if err := w.add(f.name, zip.Deflate, bytes.NewReader(f.content)); err != nil {
			return err
		}
	}
	for _, d := range h.documents {
		if err := w.addDocument(ctx, source, d); err != nil {
			return err
		}
	}
	listing, err := json.MarshalIndent(manifest{Format: h.format(), ContractID: source.ContractID, Parties: source.Face.Parties, Files: w.hashes}, "", "  ")
	if err != nil {
		return err
	}
	if err := w.add(manifestFile, zip.Deflate, bytes.NewReader(append(listing, '\n'))); err != nil {
		return err
	}
	return w.zip.Close()
}

// heldFiles are all but the documents and the manifest.
func heldFiles(ctx context.Context, h *history, source Source) ([]file, error) {
	files, err := readableFiles(h, source.Face.Parties)
	if err != nil {
		return nil, err
	}
	if h.agreement() != nil {
		files = append(files, file{printoutFile, []byte(source.Face.Printout)})
	}

	var lines bytes.Buffer
	for _, entry := range h.entries {
		if err := json.NewEncoder(&lines).Encode(entry); err != nil {
			return nil, err
		}
	}
	files = append(files, file{historyFile, lines.Bytes()})

	proofs, err := source.Proofs(ctx, h.proofs())
	for _, proof := range proofs {
		files = append(files, file{proofName(proof.Kind, proof.SHA256), proof.DER})
	}
	return files, err
}

type writer struct {
	zip      *zip.Writer
	modified time.Time
	hashes   map[string]string
}

// addDocument does not compress, so that no upload can make the bundle look like a zip bomb.
func (w writer) addDocument(ctx context.Context, source Source, d document) error {
	content, err := source.Open(ctx, d.SHA256)
	if err != nil {
		return fmt.Errorf("open %s: %w", d.name, err)
	}
	defer content.Close()
	return w.add(d.name, zip.Store, content)
}

func (w writer) add(name string, method uint16, content io.Reader) error {
	packed, err := w.zip.CreateHeader(&zip.FileHeader{Name: name, Method: method, Modified: w.modified})
	if err != nil {
		return err
	}
	sum := sha256.New()
	if _, err := io.Copy(io.MultiWriter(packed, sum), content); err != nil {
		return fmt.Errorf("pack %s: %w", name, err)
	}
	w.hashes[name] = hex.EncodeToString(sum.Sum(nil))
	return nil
}
