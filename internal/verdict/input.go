package verdict

import (
	"archive/zip"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dohovir/dohovir/internal/kep"
)

// ReadInput reads a file, or standard input for -.
func ReadInput(path string) ([]byte, error) {
	if path == "-" {
		return io.ReadAll(os.Stdin)
	}
	return os.ReadFile(path)
}

// EnvelopeOrSelf returns the binary envelope in a file, however it was saved,
// or else the file as it is.
func EnvelopeOrSelf(file []byte) []byte {
	armoured := file
	var body struct {
		SignedContent string `json:"signed_content"`
	}
	if json.Unmarshal([]byte(strings.TrimPrefix(string(file), "\uFEFF")), &body) == nil {
		armoured = []byte(body.SignedContent)
	}
	if envelope, ok := kep.DecodeEnvelope(armoured); ok {
		return envelope
	}
	return file
}

// isBundle takes any zip for one but an ASiC container, which has a META-INF folder.
func isBundle(path string) bool {
	return isZip(path) && !slices.ContainsFunc(namesInZip(path), func(name string) bool { return strings.HasPrefix(name, "meta-inf") })
}

// namesInZip are in lower case. It returns none for what is no whole zip.
func namesInZip(path string) (names []string) {
	archive, err := zip.OpenReader(path)
	if err != nil {
		return nil
	}
	defer archive.Close()
	for _, entry := range archive.File {
		names = append(names, strings.ToLower(entry.Name))
	}
	return names
}

// isZip goes by the name or, for a download saved under another, by the first bytes.
func isZip(path string) bool {
	if strings.EqualFold(filepath.Ext(path), ".zip") {
		return true
	}
	// Looking into a pipe would take bytes from it.
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	var magic [4]byte
	_, err = io.ReadFull(file, magic[:])
	return err == nil && string(magic[:]) == "PK\x03\x04"
}
