package media

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
)

// checkedReader compares what passed through it with the hash it should have.
type checkedReader struct {
	io.ReadCloser
	seen hash.Hash
	want string
}

func newCheckedReader(content io.ReadCloser, want string) *checkedReader {
	return &checkedReader{ReadCloser: content, seen: sha256.New(), want: want}
}

func (r *checkedReader) Read(p []byte) (int, error) {
	n, err := r.ReadCloser.Read(p)
	r.seen.Write(p[:n])
	if !errors.Is(err, io.EOF) {
		return n, classify(err)
	}
	if hex.EncodeToString(r.seen.Sum(nil)) != r.want {
		return n, fmt.Errorf("%w: %s", ErrCorrupt, r.want)
	}
	return n, io.EOF
}

// storageWriter tells a full disk apart from a failure of the sender.
type storageWriter struct {
	io.Writer
}

func (w storageWriter) Write(p []byte) (int, error) {
	n, err := w.Writer.Write(p)
	return n, classify(err)
}
