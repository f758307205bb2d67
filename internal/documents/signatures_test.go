package documents_test

import (
	"bytes"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/documents"
	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/internal/telemetry"
	"github.com/dohovir/dohovir/models"
)

// This test replaces the default logger, so it is not parallel.
func TestTheLogSaysWhyAStatusIsUnobtainable(t *testing.T) {
	var log bytes.Buffer
	defer slog.SetDefault(slog.Default())
	slog.SetDefault(telemetry.NewLogger(&log, slog.LevelInfo))
	down := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusBadGateway) }))
	defer down.Close()

	ca, err := testca.Open(t.TempDir())
	require.NoError(t, err)
	require.NoError(t, ca.SetStatusURL(down.URL))
	key, err := ca.Issue(testca.Subject{Surname: "Тестенко", DRFO: "1111111118"})
	require.NoError(t, err)
	envelope, err := key.Sign([]byte("{}"))
	require.NoError(t, err)
	trust, err := kep.LoadTrustList(ca.TrustDir())
	require.NoError(t, err)

	service := documents.Service{Verifier: kep.NewVerifier(trust, kep.Options{}), Now: time.Now}
	_, err = service.Verify(t.Context(), kep.Input{Envelope: envelope}, models.SignerCount{Signatures: 1})
	require.Equal(t, rules.ErrRevocationUnavailable, err, "the client learns nothing of our network")
	for _, cause := range []string{`"issuer":"Dohovir sandbox CA"`, down.URL + "/ocsp", down.URL + "/crl", "status 502"} {
		assert.Contains(t, log.String(), cause)
	}
	assert.NotRegexp(t, "Тестенко|1111111118|"+key.Certificate.SerialText(), log.String())
}
