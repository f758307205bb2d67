package evidence

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/models"
)

// The sample came from the API, for invented parties and the test CA. It must never be
// remade: it stands for the bundles that people keep.
const (
	samplePath  = "testdata/format1/bundle.zip"
	sampleTrust = "testdata/format1/trust"
)

// unpacked is a bundle in the hands of a forger who knows the format but has no keys.
type unpacked map[string][]byte

func unpackSample(t testing.TB) unpacked { return unpack(t, samplePath) }

func unpack(t testing.TB, path string) unpacked {
	t.Helper()
	reader, err := zip.OpenReader(path)
	require.NoError(t, err)
	defer reader.Close()
	files := unpacked{}
	for _, packed := range reader.File {
		files[packed.Name], err = fs.ReadFile(reader, packed.Name)
		require.NoError(t, err)
	}
	return files
}

func (u unpacked) names() []string { return slices.Sorted(maps.Keys(u)) }

// named is the last file whose name has the part.
func (u unpacked) named(part string) string {
	for _, name := range slices.Backward(u.names()) {
		if strings.Contains(name, part) {
			return name
		}
	}
	panic("the sample has no " + part)
}

// pack lets the caller add what a map cannot hold.
func (u unpacked) pack(t testing.TB, more ...func(*zip.Writer)) []byte {
	t.Helper()
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	for _, name := range u.names() {
		addFile(t, w, &zip.FileHeader{Name: name}, u[name])
	}
	for _, add := range more {
		add(w)
	}
	require.NoError(t, w.Close())
	return packed.Bytes()
}

func addFile(t testing.TB, w *zip.Writer, header *zip.FileHeader, content []byte) {
	t.Helper()
	file, err := w.CreateHeader(header)
	require.NoError(t, err)
	_, err = file.Write(content)
	require.NoError(t, err)
}

func (u unpacked) manifest() (listing manifest) {
	_ = json.Unmarshal(u[manifestFile], &listing)
	return listing
}

func (u unpacked) rewriteManifest(edits ...func(*manifest)) {
	listing := u.manifest()
	listing.Files = map[string]string{}
	for name, content := range u {
		if name != manifestFile {
			listing.Files[name] = hashOf(content)
		}
	}
	for _, edit := range edits {
		edit(&listing)
	}
	u[manifestFile], _ = json.Marshal(listing)
}

func (u unpacked) entries() (entries []models.AuditEntry) {
	for line := range bytes.Lines(u[historyFile]) {
		var entry models.AuditEntry
		if json.Unmarshal(line, &entry) == nil {
			entries = append(entries, entry)
		}
	}
	return entries
}

// rewriteHistory recomputes the chains and all that follows from them.
func (u unpacked) rewriteHistory(entries []models.AuditEntry) {
	var lines bytes.Buffer
	heads := map[string]models.Hash{}
	for i := range entries {
		chain := fmt.Sprint(entries[i].RecordType, entries[i].RecordID)
		entries[i].Hash = entries[i].ComputeHash(heads[chain])
		heads[chain] = entries[i].Hash
		_ = json.NewEncoder(&lines).Encode(entries[i])
	}
	u[historyFile] = lines.Bytes()
	if h, err := replay(u.manifest().ContractID, entries); err == nil {
		readable, _ := readableFiles(h, u.manifest().Parties)
		for _, f := range readable {
			u[f.name] = f.content
		}
	}
	u.rewriteManifest()
}

// restate changes one field in the creation of each record of the type.
func (u unpacked) restate(kind models.RecordType, field, value string) {
	entries := u.entries()
	for i, entry := range entries {
		if entry.RecordType == kind && entry.IsCreation() {
			_, fields, _ := entry.Values()
			fields[field] = json.RawMessage(value)
			values, _ := json.Marshal(fields)
			entries[i].NewValues = string(values)
		}
	}
	u.rewriteHistory(entries)
}

// changeLater adds an entry to the contract's chain.
func (u unpacked) changeLater(newValues string) {
	entries := u.entries()
	for _, entry := range slices.Backward(entries) {
		if entry.RecordType == models.RecordContract {
			entry.Version, entry.OldValues, entry.NewValues = entry.Version+1, "{}", newValues
			u.rewriteHistory(append(entries, entry))
			return
		}
	}
}

// swap replaces a document, and any copy of it, and makes the history agree.
func (u unpacked) swap(name string, content []byte) {
	old := hashOf(u[name])
	for name := range u {
		if hashOf(u[name]) == old {
			u[name] = content
		}
	}
	u[historyFile] = bytes.ReplaceAll(u[historyFile], []byte(old), []byte(hashOf(content)))
	u.rewriteHistory(u.entries())
}

// keepOnly drops the other entries, renumbers the documents and removes the files that are no longer due.
func (u unpacked) keepOnly(keep func(models.AuditEntry) bool) {
	entries := slices.DeleteFunc(u.entries(), func(entry models.AuditEntry) bool { return !keep(entry) })
	u.rewriteHistory(entries)
	h, _ := replay(u.manifest().ContractID, entries)
	byHash := map[string][]byte{}
	for name, content := range u {
		byHash[hashOf(content)] = content
		if strings.HasPrefix(name, "documents/") || (strings.Contains(name, "/") && !slices.Contains(h.proofs(), hashOf(content))) {
			delete(u, name)
		}
	}
	for _, d := range h.documents {
		u[d.name] = byHash[d.SHA256]
	}
	if h.agreement() == nil {
		delete(u, printoutFile)
	}
	u.rewriteManifest()
}

func verifierTrusting(t testing.TB, folders ...string) *kep.Builtin {
	t.Helper()
	trust, err := kep.LoadTrustList(folders...)
	require.NoError(t, err)
	return kep.NewVerifier(trust, kep.Options{})
}

func verifyZip(t *testing.T, packed []byte, verifier *kep.Builtin) (*Report, error) {
	return Verify(t.Context(), bytes.NewReader(packed), int64(len(packed)), verifier)
}

func (u unpacked) verify(t *testing.T) *Report {
	t.Helper()
	report, err := verifyZip(t, u.pack(t), verifierTrusting(t, sampleTrust))
	require.NoError(t, err)
	return report
}
