package media

import (
	"bytes"
	"encoding/pem"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/johannesboyne/gofakes3"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/testkit/testenv"
)

// strictS3 is a store on HTTPS that, like several S3-compatible ones, knows nothing of Amazon's newer checksums.
func strictS3(t *testing.T) (location string) {
	plain, _ := fakeS3(t, gofakes3.DefaultTimeSource())
	server := httptest.NewTLSServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("X-Amz-Trailer")+r.Header.Get("X-Amz-Checksum-Algorithm") != "" {
			http.Error(w, "<Error><Code>InvalidArgument</Code></Error>", http.StatusBadRequest)
			return
		}
		plain.Config.Handler.ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	roots := filepath.Join(t.TempDir(), "roots.pem")
	require.NoError(t, os.WriteFile(roots, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw}), 0o600))
	t.Setenv("AWS_CA_BUNDLE", roots)
	return "s3://documents?region=test&use_path_style=true&endpoint=" + server.URL
}

func TestAStoreThatRefusesChecksumTrailers(t *testing.T) {
	location := strictS3(t)
	require.ErrorContains(t, openStore(t, location).CheckWritable(t.Context()), "request_checksum_calculation=when_required")

	store := openStore(t, location+"&request_checksum_calculation=when_required")
	for _, size := range []int{1, 6 << 20} { // the last needs two parts
		data := bytes.Repeat([]byte{'x'}, size)
		blob, err := store.Put(t.Context(), data)
		require.NoError(t, err)
		stored, err := store.Read(t.Context(), blob.SHA256)
		require.NoError(t, err)
		assert.True(t, bytes.Equal(data, stored))
	}
}

func TestTheS3ClientWritesToOurLogAlone(t *testing.T) {
	logs := testenv.CaptureLogs(t)
	stderr, err := os.Create(filepath.Join(t.TempDir(), "stderr"))
	require.NoError(t, err)
	defer func(usual *os.File) { os.Stderr = usual }(os.Stderr)
	os.Stderr = stderr

	f := fixture{Store: openStore(t, strictS3(t)+"&request_checksum_calculation=when_required")}
	f.putABC(t)
	_, err = f.Read(t.Context(), abc.SHA256)
	require.NoError(t, err)

	printed, err := os.ReadFile(stderr.Name())
	require.NoError(t, err)
	assert.Empty(t, string(printed))
	assert.Contains(t, strings.ToLower(logs()), "no supported checksum")
}
