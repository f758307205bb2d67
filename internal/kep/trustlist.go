package kep

import (
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/dohovir/dohovir/internal/kep/armour"
	"github.com/dohovir/dohovir/internal/kep/cms"
	"github.com/dohovir/dohovir/internal/kep/pki"
)

const (
	// rescanInterval is how often a list in use looks at its folders.
	rescanInterval = 2 * time.Second
	maxBundleSize  = 10_000
)

var certificateExtensions = []string{".cer", ".crt", ".der", ".pem", ".p7b", ".p7c"}

// TrustList is the certificates in some folders. It follows changes to them,
// and keeps the last good list while they cannot be read.
type TrustList struct {
	folders []string
	anchors atomic.Pointer[anchors]

	mu      sync.Mutex // held while scanning
	files   []trustFile
	scanned time.Time
	fault   string
}

// trustFile is enough of a file to notice that it has changed.
type trustFile struct {
	path           string
	size, modified int64
	// skipped marks a folder, or a file of another kind.
	skipped bool
}

// LoadTrustList reads the certificate files that lie directly in the folders.
func LoadTrustList(folders ...string) (*TrustList, error) {
	list := &TrustList{folders: folders, scanned: time.Now()}
	list.anchors.Store(newAnchors())
	if err := list.scan(); err != nil {
		return nil, err
	}
	return list, nil
}

// Len is the number of distinct certificates.
func (t *TrustList) Len() int { return len(t.current().certificates) }

// current never waits for another caller's scan.
func (t *TrustList) current() *anchors {
	if t.mu.TryLock() {
		defer t.mu.Unlock()
		if time.Since(t.scanned) >= rescanInterval {
			t.rescan()
		}
	}
	return t.anchors.Load()
}

func (t *TrustList) rescan() {
	t.scanned = time.Now()
	fault := ""
	if err := t.scan(); err != nil {
		fault = err.Error()
	}
	if fault != "" && fault != t.fault {
		slog.Error("the trust list cannot be reloaded; the last good one stays in force", "error", fault)
	}
	t.fault = fault
}

func (t *TrustList) scan() error {
	files, err := listTrustFiles(t.folders)
	if err != nil {
		return fmt.Errorf("trust list: %w", err)
	}
	if slices.Equal(files, t.files) {
		return nil
	}
	loaded, err := readTrustFiles(files)
	if err != nil {
		return fmt.Errorf("trust list: %w", err)
	}
	t.files = files
	t.anchors.Store(loaded)
	return nil
}

func readTrustFiles(files []trustFile) (*anchors, error) {
	loaded := newAnchors()
	for _, file := range files {
		if file.skipped {
			loaded.skipped = append(loaded.skipped, file.path)
			continue
		}
		data, err := os.ReadFile(file.path)
		if err != nil {
			return nil, err
		}
		certificates, err := readCertificateFile(data)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", file.path, err)
		}
		for _, certificate := range certificates {
			loaded.add(certificate, file.path)
		}
	}
	return loaded, nil
}

func listTrustFiles(folders []string) (files []trustFile, err error) {
	for _, folder := range folders {
		entries, err := os.ReadDir(folder)
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			name := entry.Name()
			// Hidden files include the "._" twins that macOS leaves in archives.
			if strings.HasPrefix(name, ".") {
				continue
			}
			path := filepath.Join(folder, name)
			if !slices.Contains(certificateExtensions, strings.ToLower(filepath.Ext(name))) {
				files = append(files, trustFile{path: path, skipped: true})
				continue
			}
			info, err := os.Stat(path) // follows links, which mounted secrets are
			if err != nil {
				return nil, err
			}
			files = append(files, trustFile{path, info.Size(), info.ModTime().UnixNano(), !info.Mode().IsRegular()})
		}
	}
	return files, nil
}

func readCertificateFile(data []byte) ([]*pki.Certificate, error) {
	return readCertificates(data, nil)
}

// readCertificates goes by the content, since extensions say little of it. A bad
// certificate is an error, unless it is in a sound bundle and unreadable is given.
func readCertificates(data []byte, unreadable func(position int, err error)) (certificates []*pki.Certificate, err error) {
	for _, block := range armour.Blocks(data) {
		encoded, bundled := [][]byte{block}, cms.Sniff(block)
		if bundled {
			bundle, err := cms.Parse(block, cms.Limits{Signers: DefaultMaxSigners, Attachments: maxBundleSize})
			if err != nil {
				return nil, fmt.Errorf("the bundle is damaged: %w", err)
			}
			encoded = bundle.Certificates
		}
		for i, der := range encoded {
			certificate, err := pki.ParseCertificate(der)
			switch {
			case err == nil:
				certificates = append(certificates, certificate)
			case bundled && unreadable != nil:
				unreadable(i+1, err)
			default:
				return nil, err
			}
		}
	}
	if len(certificates) == 0 {
		return nil, errors.New("the file holds no certificate")
	}
	return certificates, nil
}
