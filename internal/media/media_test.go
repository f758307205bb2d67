package media

import (
	"bytes"
	"errors"
	"io"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"testing/iotest"
	"time"

	"github.com/johannesboyne/gofakes3"
	"github.com/johannesboyne/gofakes3/backend/s3mem"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sync/errgroup"
)

// The hashes of "abc" are the examples in FIPS 180 and RFC 1321.
var abc = Blob{
	SHA256: "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
	MD5:    "900150983cd24fb0d6963f7d28e17f72",
	Size:   3,
}

type fixture struct {
	*Store
	// passHour makes what is stored an hour older than the next write.
	passHour func()
	takeAway func()
}

func openStore(t *testing.T, location string) *Store {
	t.Helper()
	store, err := Open(t.Context(), location)
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, store.Close()) })
	return store
}

func inFolder(t *testing.T) fixture {
	root := filepath.Join(t.TempDir(), "new", "media")
	return fixture{
		Store: openStore(t, root),
		passHour: func() {
			earlier := time.Now().Add(-time.Hour)
			require.NoError(t, os.Chtimes(filepath.Join(root, "ba", abc.SHA256), earlier, earlier))
		},
		takeAway: func() { require.NoError(t, os.RemoveAll(root)) },
	}
}

// fakeS3 serves the bucket "documents", and returns the options that reach it.
func fakeS3(t *testing.T, clock gofakes3.TimeSource) (*httptest.Server, string) {
	t.Setenv("AWS_ACCESS_KEY_ID", "test")
	t.Setenv("AWS_SECRET_ACCESS_KEY", "test")
	t.Setenv("AWS_EC2_METADATA_DISABLED", "true")
	objects := s3mem.New(s3mem.WithTimeSource(clock))
	require.NoError(t, objects.CreateBucket("documents"))
	server := httptest.NewServer(gofakes3.New(objects, gofakes3.WithTimeSource(clock), gofakes3.WithTimeSkewLimit(0)).Server())
	t.Cleanup(server.Close)
	return server, "?region=test&use_path_style=true&endpoint=" + server.URL
}

func inBucket(t *testing.T) fixture {
	clock := gofakes3.FixedTimeSource(time.Now())
	server, options := fakeS3(t, clock)
	return fixture{
		Store:    openStore(t, "s3://documents/dohovir"+options),
		passHour: func() { clock.Advance(time.Hour) },
		takeAway: server.Close,
	}
}

func onEachStorage(t *testing.T, test func(*testing.T, fixture)) {
	t.Run("folder", func(t *testing.T) { test(t, inFolder(t)) })
	t.Run("s3", func(t *testing.T) { test(t, inBucket(t)) })
}

func (f fixture) putABC(t *testing.T) {
	t.Helper()
	blob, err := f.Put(t.Context(), []byte("abc"))
	require.NoError(t, err)
	require.Equal(t, abc, blob)
}

func (f fixture) entries(t *testing.T) []Entry {
	t.Helper()
	var entries []Entry
	for entry, err := range f.List(t.Context()) {
		require.NoError(t, err)
		entries = append(entries, entry)
	}
	return entries
}

func TestDocumentLife(t *testing.T) {
	onEachStorage(t, func(t *testing.T, f fixture) {
		ctx := t.Context()
		require.NoError(t, f.Ping(ctx))
		f.putABC(t)
		data, err := f.Read(ctx, abc.SHA256)
		require.NoError(t, err)
		assert.Equal(t, "abc", string(data))
		_, err = f.Stat(ctx, abc.SHA256)
		require.NoError(t, err)

		require.NoError(t, f.Delete(ctx, abc.SHA256))
		require.NoError(t, f.Delete(ctx, abc.SHA256))
		for _, name := range []string{abc.SHA256, "", "../media", strings.ToUpper(abc.SHA256)} {
			_, err = f.Read(ctx, name)
			require.ErrorIs(t, err, ErrNotFound)
			_, err = f.Stat(ctx, name)
			require.ErrorIs(t, err, ErrNotFound)
		}
	})
}

func TestStreamsOfAnySize(t *testing.T) {
	onEachStorage(t, func(t *testing.T, f fixture) {
		for _, size := range []int{0, 1, 6 << 20} { // the last needs two S3 parts
			data := bytes.Repeat([]byte{'x'}, size)
			blob, err := f.PutStream(t.Context(), bytes.NewBuffer(data))
			require.NoError(t, err)
			assert.EqualValues(t, size, blob.Size)
			stored, err := f.Read(t.Context(), blob.SHA256)
			require.NoError(t, err)
			assert.True(t, bytes.Equal(data, stored))
		}
	})
}

func TestBrokenStreamStoresNothing(t *testing.T) {
	onEachStorage(t, func(t *testing.T, f fixture) {
		hungUp := errors.New("hung up")
		_, err := f.PutStream(t.Context(), io.MultiReader(strings.NewReader("abc"), iotest.ErrReader(hungUp)))
		require.ErrorIs(t, err, hungUp)
		require.NotErrorIs(t, err, ErrUnavailable)
		assert.Empty(t, f.entries(t))
	})
}

func TestPutRenewsModTime(t *testing.T) {
	onEachStorage(t, func(t *testing.T, f fixture) {
		f.putABC(t)
		f.passHour()
		before := f.entries(t)
		f.putABC(t)
		after := f.entries(t)
		require.Len(t, after, 1)
		assert.Equal(t, abc.SHA256, after[0].SHA256)
		assert.Greater(t, after[0].ModTime.Sub(before[0].ModTime), 59*time.Minute)
	})
}

func TestReadersNeverSeeHalfAWrite(t *testing.T) {
	f := inFolder(t)
	data := bytes.Repeat([]byte("contract"), 1<<15)
	var writers errgroup.Group
	for range 16 {
		writers.Go(func() error {
			blob, err := f.Put(t.Context(), data)
			if err == nil {
				_, err = f.Read(t.Context(), blob.SHA256)
			}
			return err
		})
	}
	require.NoError(t, writers.Wait())
	assert.Len(t, f.entries(t), 1)
}

func TestDamageIsNoticedAndMended(t *testing.T) {
	onEachStorage(t, func(t *testing.T, f fixture) {
		require.NoError(t, f.backend.write(t.Context(), "ba/"+abc.SHA256, strings.NewReader("abd"), 0))
		data, err := f.Read(t.Context(), abc.SHA256)
		require.ErrorIs(t, err, ErrCorrupt)
		assert.Nil(t, data)

		f.putABC(t)
		_, err = f.Read(t.Context(), abc.SHA256)
		assert.NoError(t, err)
	})
}

func TestListPassesOverStrangers(t *testing.T) {
	onEachStorage(t, func(t *testing.T, f fixture) {
		for _, key := range []string{"ba/notes.txt", "backup/" + abc.SHA256, "00/" + abc.SHA256} {
			require.NoError(t, f.backend.write(t.Context(), key, strings.NewReader("abc"), 0))
		}
		assert.Empty(t, f.entries(t))
	})
}

func TestOutageIsNotAMissingDocument(t *testing.T) {
	onEachStorage(t, func(t *testing.T, f fixture) {
		f.takeAway()
		requireUnavailable(t, f.Store)
	})
	t.Run("missing bucket", func(t *testing.T) {
		_, options := fakeS3(t, gofakes3.DefaultTimeSource())
		requireUnavailable(t, openStore(t, "s3://misspelt"+options))
	})
}

func requireUnavailable(t *testing.T, store *Store) {
	t.Helper()
	ctx := t.Context()
	// gocloud takes "301" anywhere in an error, this key included, for "not found".
	name := "301" + abc.SHA256[3:]
	calls := map[string]func() error{
		"ping":   func() error { return store.Ping(ctx) },
		"put":    func() error { _, err := store.Put(ctx, nil); return err },
		"read":   func() error { _, err := store.Read(ctx, name); return err },
		"stat":   func() error { _, err := store.Stat(ctx, name); return err },
		"delete": func() error { return store.Delete(ctx, name) },
		"list": func() error {
			for _, err := range store.List(ctx) {
				return err
			}
			return nil
		},
	}
	var group sync.WaitGroup // each call waits out the S3 client's retries
	for what, call := range calls {
		group.Go(func() { assert.ErrorIs(t, call(), ErrUnavailable, what) })
	}
	group.Wait()
}

func TestOpenClearsOnlyAbandonedWrites(t *testing.T) {
	root := t.TempDir()
	abandoned, live := filepath.Join(root, partialPrefix+"1"), filepath.Join(root, partialPrefix+"2")
	require.NoError(t, os.WriteFile(abandoned, nil, 0o600))
	require.NoError(t, os.WriteFile(live, nil, 0o600))
	require.NoError(t, os.Chtimes(abandoned, time.Time{}, time.Now().Add(-2*abandonedAfter)))
	openStore(t, root)
	assert.NoFileExists(t, abandoned)
	assert.FileExists(t, live)
}

func TestOpenRefusesBadLocations(t *testing.T) {
	for _, location := range []string{"", "gs://documents", "s3://key:hunter2@documents", "s3://documents?colour=red"} {
		_, err := Open(t.Context(), location)
		require.Error(t, err, location)
		assert.NotContains(t, err.Error(), "hunter2")
	}
}
