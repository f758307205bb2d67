// Package media keeps documents in a folder or an S3 bucket, each under the
// SHA-256 of its bytes. Storing the same bytes again is harmless, so a write
// can always be retried, and nothing can be replaced by something else.
package media

import (
	"bytes"
	"context"
	"crypto/md5"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"path"
	"regexp"
	"strings"
	"time"
)

var (
	// ErrNotFound means that the storage works and holds no such document.
	ErrNotFound = errors.New("document not found")
	// ErrUnavailable wraps a failure of the storage; the call can be retried.
	ErrUnavailable = errors.New("document storage is unavailable")
	// ErrCorrupt means that the stored bytes no longer match their hash.
	ErrCorrupt = errors.New("stored document is damaged")
)

// Blob describes stored bytes. The hashes are in lower-case hex.
type Blob struct {
	SHA256 string
	MD5    string
	Size   int64
}

// Entry is a stored document and the last time that it was put.
type Entry struct {
	SHA256  string
	ModTime time.Time
}

// backend is a folder or a bucket. It reports a missing key as ErrNotFound.
type backend interface {
	write(ctx context.Context, key string, content io.Reader, size int64) error
	open(ctx context.Context, key string) (io.ReadCloser, error)
	modTime(ctx context.Context, key string) (time.Time, error)
	remove(ctx context.Context, key string) error
	// walk calls visit for each key until it returns false.
	walk(ctx context.Context, visit func(key string, modTime time.Time) bool) error
	ping(ctx context.Context) error
	close() error
}

// Store is safe for use by many goroutines and many processes at once.
type Store struct {
	backend backend
}

// Open takes a folder, which it makes if need be, or a URL such as
// s3://bucket/prefix?region=eu-central-1. S3 credentials come from the usual
// AWS_ variables. Open does not contact S3; Ping does.
func Open(ctx context.Context, location string) (*Store, error) {
	var (
		storage backend
		err     error
	)
	switch {
	case strings.HasPrefix(location, "s3://"):
		storage, err = openBucket(ctx, location)
	case location == "" || strings.Contains(location, "://"):
		err = errors.New("want a folder or an s3:// URL")
	default:
		storage, err = openFolder(location)
	}
	if err != nil {
		return nil, fmt.Errorf("open document storage: %w", err)
	}
	return &Store{backend: storage}, nil
}

// Put stores data whole or not at all, and durably once it returns. It writes
// even what is already there, which renews the document's ModTime.
func (s *Store) Put(ctx context.Context, data []byte) (Blob, error) {
	blob, err := describe(bytes.NewReader(data))
	if err != nil {
		return Blob{}, err
	}
	return s.write(ctx, blob, bytes.NewReader(data))
}

// PutStream is Put in constant memory. An error from r is returned as it is,
// not as ErrUnavailable, and stores nothing.
func (s *Store) PutStream(ctx context.Context, r io.Reader) (Blob, error) {
	// The key is known only after the last byte, so the bytes wait on disk.
	spool, err := os.CreateTemp("", "dohovir-upload-")
	if err != nil {
		return Blob{}, classify(err)
	}
	defer spool.Close()
	// Unlinked while open, it leaves nothing behind even after a crash.
	if err := os.Remove(spool.Name()); err != nil {
		return Blob{}, classify(err)
	}
	blob, err := describe(io.TeeReader(r, storageWriter{spool}))
	if err != nil {
		return Blob{}, err
	}
	return s.write(ctx, blob, io.NewSectionReader(spool, 0, blob.Size))
}

func (s *Store) write(ctx context.Context, blob Blob, content io.Reader) (Blob, error) {
	key, err := keyOf(blob.SHA256)
	if err != nil {
		return Blob{}, err
	}
	if err := s.backend.write(ctx, key, content, blob.Size); err != nil {
		return Blob{}, classify(err)
	}
	return blob, nil
}

// Read returns a document's bytes after checking them against their hash.
func (s *Store) Read(ctx context.Context, sha256 string) ([]byte, error) {
	content, err := s.Open(ctx, sha256)
	if err != nil {
		return nil, err
	}
	defer content.Close()
	data, err := io.ReadAll(content)
	if err != nil {
		return nil, err
	}
	return data, nil
}

// Open streams a document. A damaged one ends in ErrCorrupt instead of io.EOF.
func (s *Store) Open(ctx context.Context, sha256 string) (io.ReadCloser, error) {
	key, err := keyOf(sha256)
	if err != nil {
		return nil, err
	}
	content, err := s.backend.open(ctx, key)
	if err != nil {
		return nil, classify(err)
	}
	return newCheckedReader(content, sha256), nil
}

// Stat returns a document's entry as it is now, which a listing may not be.
func (s *Store) Stat(ctx context.Context, sha256 string) (Entry, error) {
	key, err := keyOf(sha256)
	if err != nil {
		return Entry{}, err
	}
	modTime, err := s.backend.modTime(ctx, key)
	if err != nil {
		return Entry{}, classify(err)
	}
	return Entry{SHA256: sha256, ModTime: modTime}, nil
}

// Delete removes a document. Removing one that is not there succeeds.
func (s *Store) Delete(ctx context.Context, sha256 string) error {
	key, err := keyOf(sha256)
	if err == nil {
		err = s.backend.remove(ctx, key)
	}
	if errors.Is(err, ErrNotFound) {
		return nil
	}
	return classify(err)
}

// List yields every document and passes over anything else in the storage.
// An error is the last thing that it yields. Deleting meanwhile is safe.
func (s *Store) List(ctx context.Context) iter.Seq2[Entry, error] {
	return func(yield func(Entry, error) bool) {
		err := s.backend.walk(ctx, func(key string, modTime time.Time) bool {
			name := path.Base(key)
			if ours, err := keyOf(name); err != nil || ours != key {
				return true
			}
			return yield(Entry{SHA256: name, ModTime: modTime}, nil)
		})
		if err != nil {
			yield(Entry{}, classify(err))
		}
	}
}

// Ping checks that the storage can be reached.
func (s *Store) Ping(ctx context.Context) error {
	return classify(s.backend.ping(ctx))
}

// CheckWritable is Ping that also finds storage which can only be read.
func (s *Store) CheckWritable(ctx context.Context) error {
	const key = ".write-check"
	if err := s.backend.write(ctx, key, strings.NewReader(key), int64(len(key))); err != nil {
		return classify(err)
	}
	_ = s.backend.remove(ctx, key) // another process may be first, and the file does no harm
	return nil
}

// Close releases the storage.
func (s *Store) Close() error {
	return s.backend.close()
}

var sha256Hex = regexp.MustCompile(`^[0-9a-f]{64}$`)

// keyOf spreads documents over 256 folders. It refuses anything but a hash, so
// a caller's text never becomes a path.
func keyOf(sha256 string) (string, error) {
	if !sha256Hex.MatchString(sha256) {
		return "", ErrNotFound
	}
	return sha256[:2] + "/" + sha256, nil
}

func describe(r io.Reader) (Blob, error) {
	name, etag := sha256.New(), md5.New()
	size, err := io.Copy(io.MultiWriter(name, etag), r)
	if err != nil {
		return Blob{}, err
	}
	return Blob{SHA256: hex.EncodeToString(name.Sum(nil)), MD5: hex.EncodeToString(etag.Sum(nil)), Size: size}, nil
}

// classify marks every failure but a missing document as ErrUnavailable.
func classify(err error) error {
	if err == nil || errors.Is(err, ErrNotFound) {
		return err
	}
	return fmt.Errorf("%w: %w", ErrUnavailable, err)
}
