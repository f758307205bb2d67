package main

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"net"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/alecthomas/kong"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.temporal.io/api/workflowservice/v1"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/health"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/peer"

	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/internal/testkit/storetest"
	"github.com/dohovir/dohovir/models"
)

// soundSettings pass every check. They lack a database, which is the last thing that a start needs.
func soundSettings(t *testing.T) {
	ca, err := testca.Open(t.TempDir())
	require.NoError(t, err)
	for name, value := range map[string]string{
		"PUBLIC_URL": "https://contracts.example.com", "LINK_SECRET": "4f1d9c0b7a52e8836d10c4fa9be7235c", "MEDIA": t.TempDir(),
		"TRUST": ca.TrustDir(), "ALLOW_SANDBOX_CA": "true", "TEMPORAL_ADDRESS": "127.0.0.1:1", "DATABASE_URL": "", "LISTEN": "127.0.0.1:0",
	} {
		t.Setenv("DOHOVIR_"+name, value)
	}
}

func TestAMissingOrUnsafeSettingStopsTheStartAndIsNamed(t *testing.T) {
	soundSettings(t)
	file := filepath.Join(t.TempDir(), "file")
	require.NoError(t, os.WriteFile(file, []byte("text"), 0o600))
	for name, values := range map[string][]string{
		"DATABASE_URL": {"", "postgres://user:hunter2@127.0.0.1:port/name"}, "DATABASE_CONNECTIONS": {"0"},
		"DATABASE_CONNECT_TIMEOUT": {"0s"}, "DATABASE_STATEMENT_TIMEOUT": {"-1s"},
		"TEMPORAL_ADDRESS": {""}, "TEMPORAL_CA": {file}, "TEMPORAL_CERT": {file}, "TEMPORAL_NAMESPACE": {""}, "TEMPORAL_TASK_QUEUE": {""},
		"PUBLIC_URL":  {"", "contracts.example.com", "http://contracts.example.com", "ftp://127.0.0.1", "https://user:hunter2@example.com", "https://example.com/?a"},
		"LINK_SECRET": {"", "hunter2", strings.Repeat("a", 40), strings.Repeat("change-me-", 4)}, "LINK_TTL": {"0s"},
		"MEDIA": {"", filepath.Join(file, "media"), "ftp://documents"},
		"TRUST": {t.TempDir(), filepath.Join(file, "trust")}, "ALLOW_SANDBOX_CA": {"false"},
		"MAX_BODY_MB": {"0", "-1", "9000000000000", "many"}, "MAX_DOCUMENT_MB": {"0"}, "MAX_ITEMS": {"0"}, "MAX_DEPTH": {"0"},
		"MAX_SIGNERS": {"2"}, "MAX_PERIOD_MONTHS": {"0"}, "CAPITATION_WAIT_DAYS": {"-1"}, "RETENTION": {"1s"},
		"ACTION_TIMEOUT": {"0s"}, "HEADER_TIMEOUT": {"0s"}, "READ_TIMEOUT": {"0s"}, "WRITE_TIMEOUT": {"0s", "5s"},
	} {
		for _, value := range values {
			t.Run(name, func(t *testing.T) {
				t.Setenv("DOHOVIR_"+name, value)
				err := run([]string{"serve"})
				require.ErrorContains(t, err, "DOHOVIR_"+name, "%q", value)
				assert.NotContains(t, err.Error(), "hunter2")
			})
		}
	}
	for _, public := range []string{"http://127.0.0.1:4000", "http://localhost", "http://[::1]:4000", "https://example.com/contracts/"} {
		t.Setenv("DOHOVIR_PUBLIC_URL", public)
		assert.EqualError(t, run([]string{"serve"}), "DOHOVIR_DATABASE_URL is not set", public)
	}
}

func TestEachTypesPeriodDefaultsToTheCommonOne(t *testing.T) {
	t.Setenv("DOHOVIR_MAX_PERIOD_MONTHS", "18")
	for own, other := range map[models.ContractType]models.ContractType{models.Capitation: models.Reimbursement, models.Reimbursement: models.Capitation} {
		t.Run(string(own), func(t *testing.T) {
			t.Setenv("DOHOVIR_"+string(own)+"_MAX_PERIOD_MONTHS", "36")
			var settings ruleSettings
			_, err := kong.Must(&settings, kong.DefaultEnvars("DOHOVIR")).Parse(nil)
			require.NoError(t, err)
			assert.Equal(t, map[models.ContractType]int{own: 36, other: 18}, settings.policy().MaxPeriodMonths)
		})
	}
}

func TestANewerSchemaIsRefused(t *testing.T) {
	_, url := storetest.New(t)
	storetest.Connect(t, url).Exec(`INSERT INTO goose_db_version (version_id, is_applied) VALUES (9999, true)`)
	soundSettings(t)
	t.Setenv("DOHOVIR_DATABASE_URL", url)
	for _, command := range []string{"serve", "worker", "migrate"} {
		assert.ErrorContains(t, run([]string{command}), "schema 9999, newer than this binary's", command)
	}
}

func TestTemporalIsReachedOverTLSWithACertificateAndAKey(t *testing.T) {
	issued := httptest.NewTLSServer(nil)
	issued.Close()
	pair, dir := issued.TLS.Certificates[0], t.TempDir()
	key, err := x509.MarshalPKCS8PrivateKey(pair.PrivateKey)
	require.NoError(t, err)
	certFile, keyFile := filepath.Join(dir, "cert.pem"), filepath.Join(dir, "key.pem")
	require.NoError(t, os.WriteFile(certFile, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: pair.Certificate[0]}), 0o600))
	require.NoError(t, os.WriteFile(keyFile, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key}), 0o600))

	server := grpc.NewServer(
		grpc.Creds(credentials.NewTLS(&tls.Config{Certificates: []tls.Certificate{pair}, ClientAuth: tls.RequireAnyClientCert})),
		grpc.UnaryInterceptor(func(ctx context.Context, request any, _ *grpc.UnaryServerInfo, next grpc.UnaryHandler) (any, error) {
			caller, _ := peer.FromContext(ctx)
			assert.Equal(t, pair.Certificate[0], caller.AuthInfo.(credentials.TLSInfo).State.PeerCertificates[0].Raw)
			assert.Equal(t, []string{"Bearer the-key"}, metadata.ValueFromIncomingContext(ctx, "authorization"))
			return next(ctx, request)
		}))
	frontend := health.NewServer()
	frontend.SetServingStatus("temporal.api.workflowservice.v1.WorkflowService", grpc_health_v1.HealthCheckResponse_SERVING)
	grpc_health_v1.RegisterHealthServer(server, frontend)
	workflowservice.RegisterWorkflowServiceServer(server, workflowservice.UnimplementedWorkflowServiceServer{})
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	go func() { _ = server.Serve(listener) }()
	defer server.Stop()

	settings := temporalSettings{
		TemporalAddress: listener.Addr().String(), TemporalNamespace: "dohovir", TemporalTaskQueue: "dohovir",
		TemporalCA: certFile, TemporalCert: certFile, TemporalKey: keyFile, TemporalAPIKey: "the-key",
	}
	checkHealth := func() error {
		temporal, err := settings.dial()
		require.NoError(t, err)
		defer temporal.Close()
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		_, err = temporal.CheckHealth(ctx, nil)
		return err
	}
	require.NoError(t, checkHealth())
	settings.TemporalCA = ""
	assert.ErrorContains(t, checkHealth(), "certificate", "the system's roots do not know this server")
}
