package deploy_test

import (
	"crypto/rand"
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/api"
	"github.com/dohovir/dohovir/internal/identity"
	"github.com/dohovir/dohovir/internal/sandbox/port"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/internal/testkit/testenv"
	"github.com/dohovir/dohovir/models"
)

// arrival is what a stand-in for an upstream answers: which one it is, and what reached it.
type arrival struct {
	At, Host, URI string
	Header        http.Header
}

func standIn(name string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		_ = json.NewEncoder(w).Encode(arrival{At: name, Host: r.Host, URI: r.RequestURI, Header: r.Header})
	}
}

// proxy is nginx with the shipped file, edited only where it names a host, a port or a file.
type proxy struct {
	address, dir string
	client       *http.Client
}

func newProxy(t *testing.T) *proxy {
	claimed, err := port.Claim(port.Any)
	require.NoError(t, err)
	t.Cleanup(claimed.Release)
	return &proxy{address: claimed.Address(), dir: t.TempDir()}
}

func (p *proxy) url() string { return "https://" + p.address }

func (p *proxy) write(t *testing.T, name string, content []byte) string {
	path := filepath.Join(p.dir, name)
	require.NoError(t, os.WriteFile(path, content, 0o600))
	return path
}

// start runs nginx before Dohovir's URL. With behindGateway, the test's own address is the gateway's.
func (p *proxy) start(t *testing.T, dohovir string, behindGateway bool) {
	nginx := testenv.Program(t, "nginx")
	other := httptest.NewTLSServer(standIn("other"))
	t.Cleanup(other.Close)
	p.client = other.Client()
	key, err := x509.MarshalPKCS8PrivateKey(other.TLS.Certificates[0].PrivateKey)
	require.NoError(t, err)
	certificate := p.write(t, "certificate.pem", pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: other.Certificate().Raw}))

	edits := map[string]string{
		"server 127.0.0.1:4000":              "server " + strings.TrimPrefix(dohovir, "http://"),
		"server ehealth.example.com:443":     "server " + other.Listener.Addr().String(),
		"listen 443":                         "listen " + p.address,
		"/etc/ssl/dohovir/certificate.pem":   certificate,
		"/etc/ssl/certs/ca-certificates.crt": certificate,
		"/etc/ssl/dohovir/key.pem":           p.write(t, "key.pem", pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})),
		"/var/log/nginx":                     p.dir,
	}
	if behindGateway {
		edits["# 192.0.2.10"] = port.Host
	}
	site := read(t, "nginx.conf")
	for shipped, ours := range edits {
		require.Contains(t, site, shipped)
		site = strings.Replace(site, shipped, ours, 1)
	}
	whole := p.write(t, "nginx.conf", fmt.Appendf(nil, `daemon off; master_process off; pid nginx.pid; events {}
		http {
			access_log off; client_body_temp_path body; proxy_temp_path proxy;
			fastcgi_temp_path unused; uwsgi_temp_path unused; scgi_temp_path unused;
			%s
		}`, site))

	command := exec.Command(nginx, "-p", p.dir, "-c", whole, "-e", "stderr")
	command.Stderr = t.Output()
	require.NoError(t, command.Start())
	t.Cleanup(func() {
		_ = command.Process.Signal(syscall.SIGTERM)
		_ = command.Wait()
	})
	require.EventuallyWithT(t, func(t *assert.CollectT) {
		response, err := p.client.Get(p.url())
		require.NoError(t, err)
		_ = response.Body.Close()
	}, time.Minute, 50*time.Millisecond)
}

func beforeStandIns(t *testing.T, behindGateway bool) *proxy {
	dohovir := httptest.NewServer(standIn("dohovir"))
	t.Cleanup(dohovir.Close)
	p := newProxy(t)
	p.start(t, dohovir.URL, behindGateway)
	return p
}

func (p *proxy) send(t *testing.T, method, path string, header http.Header) (arrived arrival) {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), method, p.url()+path, nil)
	require.NoError(t, err)
	request.Header = header
	response, err := p.client.Do(request)
	require.NoError(t, err)
	defer response.Body.Close()
	require.NoError(t, json.NewDecoder(response.Body).Decode(&arrived), "%s %s answered %d", method, path, response.StatusCode)
	return arrived
}

func read(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(content)
}

func TestNginxSendsOurRoutesToUsAndNoOthers(t *testing.T) {
	t.Parallel()
	p, id := beforeStandIns(t, false), uuid.NewString()
	goesTo := func(upstream, method, path string) {
		arrived := p.send(t, method, path, http.Header{})
		assert.Equal(t, upstream, arrived.At, "%s %s", method, path)
		assert.Equal(t, path, arrived.URI)
	}
	for _, route := range api.Routes {
		path := regexp.MustCompile(`:\w+`).ReplaceAllString(route.Path, id)
		goesTo("dohovir", route.Method, path)
		goesTo("dohovir", route.Method, strings.ToUpper(path)+"/?page=2")
	}
	for _, path := range []string{
		"/api/contract_requests/capitation/" + id, "/api/batches/" + id + "/rows", "/api/v2/dictionaries", "/api/medical_programs",
		"/media/uploads/" + id + "/statute", "/media/documents/" + id + "?signature=SECRET",
		"/console", "/console/requests", "/cabinet/", "/docs", "/openapi.json", "/openapi.yaml",
	} {
		goesTo("dohovir", http.MethodGet, path)
	}
	for _, path := range []string{
		"/", "/oauth/tokens", "/auth/login", "/api/employees", "/api/divisions", "/api/v2/legal_entities", "/api/admin/users",
		"/api/patients/" + id + "/events", "/api/persons?next=/api/contracts", "/api/contracts_archive", "/metrics",
	} {
		goesTo("other", http.MethodGet, path)
	}
	log := read(t, filepath.Join(p.dir, "dohovir.log"))
	assert.Contains(t, log, "/media/documents/"+id)
	assert.NotContains(t, log, "SECRET")
}

func TestNginxTakesOnlyTheGatewaysWordForWhoCalls(t *testing.T) {
	t.Parallel()
	consumer := []string{"X-Consumer-Id", "X-Consumer-Scope", "X-Consumer-Metadata"}
	identifying := append([]string{"X-Gateway-Secret"}, consumer...)
	sent := http.Header{"X-Forwarded-For": {"192.0.2.1"}, "X_consumer_id": {"claimed"}, "Authorization": {"Bearer token"}, "Api-Key": {"key"}}
	for _, name := range identifying {
		sent.Set(name, "claimed")
	}
	passed := func(p *proxy, path string) (names []string) {
		arrived := p.send(t, http.MethodGet, path, sent)
		assert.Equal(t, []string{port.Host}, arrived.Header["X-Forwarded-For"])
		assert.Equal(t, "Bearer token key", arrived.Header.Get("Authorization")+" "+arrived.Header.Get("Api-Key"))
		for name, values := range arrived.Header {
			if values[0] == "claimed" {
				names = append(names, name)
			}
		}
		return names
	}
	open, behindGateway := beforeStandIns(t, false), beforeStandIns(t, true)
	assert.Empty(t, passed(open, "/api/contracts"))
	assert.Empty(t, passed(open, "/api/employees"))
	assert.ElementsMatch(t, identifying, passed(behindGateway, "/api/contracts"))
	assert.ElementsMatch(t, consumer, passed(behindGateway, "/api/employees"))
}

func TestAContractIsSignedThroughNginx(t *testing.T) {
	t.Parallel()
	p, secret := newProxy(t), rand.Text()
	s := apitest.Start(t, func(s *apitest.System) {
		var err error
		s.API.Authenticator, err = identity.New(t.Context(), s.Service.Store, identity.Options{GatewaySecrets: []string{secret}})
		require.NoError(t, err)
		s.API.Links.BaseURL, s.API.MaxDocument = p.url(), 3<<20
	})
	direct := s.BaseURL
	p.start(t, direct, false)
	s.BaseURL, s.HTTP = p.url(), p.client

	clinic := s.NewClinic()
	signed := clinic.NewRequest().Reach(models.RequestSigned)
	s.Call("", http.MethodGet, clinic.Owner.Call(http.MethodGet, signed.Path, nil).OK().Envelope().Urgent.Documents[0].URL, nil).OK()

	draft := world.Data[struct {
		Link string `json:"statute_url"`
	}](clinic.Owner.Call(http.MethodPost, "/api/contract_requests", nil))
	s.Call("", http.MethodPut, draft.Link, make([]byte, 3<<20)).OK()
	apitest.Refused(t, s.Call("", http.MethodPut, draft.Link, make([]byte, 3<<20+1)),
		http.StatusRequestEntityTooLarge, "The document is larger than the limit of 3145728 bytes")

	claimed := []string{
		"X-Gateway-Secret", secret, "x-consumer-id", clinic.Owner.User.ID.String(), "x-consumer-scope", "contract:read",
		"x-consumer-metadata", fmt.Sprintf(`{"client_id": %q}`, clinic.Owner.Employer.ID),
	}
	s.Call("", http.MethodGet, direct+"/api/contracts", nil, claimed...).OK()
	apitest.Refused(t, s.Call("", http.MethodGet, "/api/contracts", nil, claimed...), http.StatusUnauthorized, "Invalid access token")
}
