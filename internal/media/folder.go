package media

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"
)

const (
	partialPrefix = ".partial-"
	// abandonedAfter is far longer than any live write takes.
	abandonedAfter = 24 * time.Hour
)

// folder keeps documents as files. It stands in for gocloud's file driver,
// which never calls fsync and so can lose an acknowledged write.
type folder struct {
	root string
}

func openFolder(location string) (backend, error) {
	root, err := filepath.Abs(location)
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(root, 0o700); err != nil {
		return nil, err
	}
	f := folder{root: root}
	return f, f.removeAbandoned()
}

// removeAbandoned clears the files of writers that were killed halfway.
func (f folder) removeAbandoned() error {
	entries, err := os.ReadDir(f.root)
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), partialPrefix) {
			continue
		}
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > abandonedAfter {
			_ = os.Remove(f.path(entry.Name())) // another process may be first
		}
	}
	return err
}

func (f folder) path(key string) string {
	return filepath.Join(f.root, key)
}

func (f folder) write(ctx context.Context, key string, content io.Reader, _ int64) error {
	partial, err := os.CreateTemp(f.root, partialPrefix)
	if err != nil {
		return err
	}
	defer os.Remove(partial.Name())
	_, err = io.Copy(partial, content)
	if err := errors.Join(err, partial.Sync(), partial.Close(), ctx.Err()); err != nil {
		return err
	}

	shelf := filepath.Dir(f.path(key))
	if err := os.Mkdir(shelf, 0o700); err != nil && !errors.Is(err, fs.ErrExist) {
		return err
	}
	if err := os.Rename(partial.Name(), f.path(key)); err != nil {
		return err
	}
	// The root too: whoever made the shelf may not have synced it yet.
	return errors.Join(syncFolder(shelf), syncFolder(f.root))
}

func syncFolder(path string) error {
	dir, err := os.Open(path)
	if err != nil {
		return err
	}
	return errors.Join(dir.Sync(), dir.Close())
}

func (f folder) open(_ context.Context, key string) (io.ReadCloser, error) {
	file, err := os.Open(f.path(key))
	if err != nil {
		return nil, f.explain(err)
	}
	return file, nil
}

func (f folder) modTime(_ context.Context, key string) (time.Time, error) {
	info, err := os.Stat(f.path(key))
	if err != nil {
		return time.Time{}, f.explain(err)
	}
	return info.ModTime(), nil
}

func (f folder) remove(_ context.Context, key string) error {
	return f.explain(os.Remove(f.path(key)))
}

// explain calls a file missing only if the folder itself is still there.
func (f folder) explain(err error) error {
	if !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if _, err := os.Stat(f.root); err != nil {
		return err
	}
	return ErrNotFound
}

func (f folder) walk(ctx context.Context, visit func(string, time.Time) bool) error {
	return fs.WalkDir(os.DirFS(f.root), ".", func(key string, entry fs.DirEntry, err error) error {
		if err := errors.Join(err, ctx.Err()); err != nil {
			return err
		}
		if entry.IsDir() {
			if key != "." && len(key) != 2 {
				return fs.SkipDir // not a shelf: a volume's lost+found, say
			}
			return nil
		}
		info, err := entry.Info()
		if errors.Is(err, fs.ErrNotExist) {
			return nil
		}
		if err == nil && !visit(key, info.ModTime()) {
			return fs.SkipAll
		}
		return err
	})
}

// ping writes, so that a read-only mount does not pass for working storage.
func (f folder) ping(context.Context) error {
	probe, err := os.CreateTemp(f.root, partialPrefix)
	if err != nil {
		return err
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}

func (folder) close() error { return nil }
