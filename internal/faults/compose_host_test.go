package faults

import (
	"cmp"
	"fmt"
	"maps"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/compose-spec/compose-go/v2/cli"
	"github.com/compose-spec/compose-go/v2/types"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/sandbox/postgres"
	"github.com/dohovir/dohovir/internal/testkit/pgtest"
	"github.com/dohovir/dohovir/internal/testkit/testenv"
)

// volumeRoot is where the image keeps its volumes.
const volumeRoot = "/var/lib/dohovir"

// composeHost stands in for a container engine. It reads a Compose file as Compose
// does, and runs our services as processes, changing only addresses and the volumes' place.
type composeHost struct {
	t       *testing.T
	project *types.Project
	// api is the published port 4000.
	api, volumes, temporal string
	postgres               *pgtest.Cluster
	servers                []*process
}

// newComposeHost also returns a fresh clone, with only the files that Compose reads.
func newComposeHost(t *testing.T) (host *composeHost, clone string) {
	testenv.Binary(t)
	clone = t.TempDir()
	for _, pattern := range []string{"docker-compose.yml", "Dockerfile", "deploy/*.yml", "deploy/tryout.env", "deploy/example/*"} {
		files, err := filepath.Glob(filepath.Join("../..", pattern))
		require.NoError(t, err)
		for _, file := range files {
			copied := filepath.Join(clone, strings.TrimPrefix(file, "../../"))
			require.NoError(t, os.MkdirAll(filepath.Dir(copied), 0o755))
			require.NoError(t, exec.Command("cp", "-p", file, copied).Run())
		}
	}
	return &composeHost{t: t, api: claimPort(t).Address(), volumes: t.TempDir()}, clone
}

func (h *composeHost) load(dir string) error {
	options, err := cli.NewProjectOptions(nil, cli.WithWorkingDirectory(dir), cli.WithEnvFiles(), cli.WithDotEnv,
		cli.WithDefaultConfigPath, cli.WithProfiles([]string{"*"}))
	if err == nil {
		h.project, err = options.LoadProject(h.t.Context())
	}
	return err
}

// up starts the named services, or else all without a profile, each after those that it depends on.
func (h *composeHost) up(names ...string) {
	if len(names) == 0 {
		names = slices.DeleteFunc(h.project.ServiceNames(), func(name string) bool { return len(h.project.Services[name].Profiles) > 0 })
	}
	require.NoError(h.t, h.project.ForEachService(names, func(name string, service *types.ServiceConfig) error {
		for _, published := range service.Ports {
			require.Equal(h.t, "127.0.0.1", published.HostIP, name)
		}
		switch {
		case name == "postgres" && h.postgres == nil:
			h.startPostgres(*service)
		case name == "temporal":
			h.startTemporal(*service)
		case service.Build != nil:
			h.startOurs(*service)
		}
		return nil
	}))
}

// down also removes the volumes.
func (h *composeHost) down() {
	for _, server := range slices.Backward(h.servers) {
		server.kill()
	}
	require.NoError(h.t, h.postgres.Stop())
	h.servers, h.postgres, h.volumes = nil, nil, h.t.TempDir()
}

// startPostgres runs the image's first-start script, which makes the roles and the databases.
func (h *composeHost) startPostgres(service types.ServiceConfig) {
	h.postgres = pgtest.Start(h.t, postgres.Options{Superuser: "postgres", Settings: []string{"fsync=off", service.Command[2]}})
	psql := exec.Command(testenv.Program(h.t, "psql"), "--no-psqlrc", "--set=ON_ERROR_STOP=1", h.postgres.URL("postgres"))
	psql.Env = append(os.Environ(), service.Environment.ToMapping().Values()...)
	psql.Stdin = strings.NewReader(h.project.Configs[service.Configs[0].Source].Content)
	output, err := psql.CombinedOutput()
	require.NoError(h.t, err, "%s", output)
}

func (h *composeHost) startTemporal(service types.ServiceConfig) {
	require.Equal(h.t, "frontend.enableServerVersionCheck: [{ value: false }]\n", h.project.Configs[service.Configs[0].Source].Content,
		"the test's server has this dynamic setting and no other")
	env := service.Environment.ToMapping()
	server, address := stockTemporal(h.t, fmt.Sprintf("postgres://%s:%s@%s/temporal?sslmode=disable", env["POSTGRES_USER"], env["POSTGRES_PWD"], h.postgres.Address()))
	h.servers, h.temporal = append(h.servers, server), address
}

func (h *composeHost) startOurs(service types.ServiceConfig) {
	env := h.environment(service)
	server := newProcess(h.t, service.Name, "", env.Values(), append([]string{testenv.Binary(h.t)}, service.Command...)...)
	server.launch()
	if service.HealthCheck != nil && service.HealthCheck.Disable {
		server.awaitCleanExit()
		return
	}
	h.servers = append(h.servers, server)
	await(h.t, service.Name+" passes the image's health check", func() bool {
		require.True(h.t, server.running(), "%s ended as it started", service.Name)
		reply, err := http.Get("http://" + env["DOHOVIR_OPS_LISTEN"] + "/readyz")
		if err != nil {
			return false
		}
		defer reply.Body.Close()
		return reply.StatusCode == http.StatusOK
	})
}

// environment is the image's and the service's, moved to this machine. It also makes the service's volumes.
func (h *composeHost) environment(service types.ServiceConfig) types.Mapping {
	dockerfile, err := os.ReadFile(filepath.Join(service.Build.Context, "Dockerfile"))
	require.NoError(h.t, err)
	env := types.NewMapping(strings.Fields(string(regexp.MustCompile(`(?m)^ENV (.*)$`).FindSubmatch(dockerfile)[1])))
	maps.Copy(env, service.Environment.ToMapping())

	// A server that is not up has an address at which nothing listens.
	nowhere := claimPort(h.t).Address()
	database := nowhere
	if h.postgres != nil {
		database = h.postgres.Address()
	}
	moves := []string{
		"postgres:5432", database, "temporal:7233", cmp.Or(h.temporal, nowhere), "0.0.0.0:4000", h.api, "0.0.0.0:9090", claimPort(h.t).Address(),
	}
	for _, volume := range service.Volumes {
		if volume.Type == types.VolumeTypeVolume {
			require.Regexp(h.t, "install -d -o dohovir .* "+volume.Target+`\s`, string(dockerfile), "or the volume would be root's")
			folder := strings.Replace(volume.Target, volumeRoot, h.volumes, 1)
			require.NoError(h.t, os.MkdirAll(folder, 0o700))
			moves = append(moves, volume.Target, folder)
		}
	}
	for name, value := range env {
		env[name] = strings.NewReplacer(moves...).Replace(value)
		require.NotContains(h.t, env[name], volumeRoot, "%s is on no volume", name)
	}
	return env
}

// docker does what the arguments ask, or returns the shell command that does it.
func (h *composeHost) docker(dir string, args []string) string {
	require.NoError(h.t, h.load(dir))
	after := func(opening string) (rest []string, matches bool) {
		words := strings.Fields(opening)
		if len(args) < len(words) || !slices.Equal(args[:len(words)], words) {
			return nil, false
		}
		return args[len(words):], true
	}
	if _, matches := after("compose --profile tools build"); matches {
		return ":"
	}
	if _, matches := after("compose down --volumes"); matches {
		h.down()
		return ":"
	}
	if names, matches := after("compose up --detach --wait"); matches {
		h.up(names...)
		return ":"
	}
	if rest, matches := after("compose run --rm -T dohovir"); matches {
		return quoted(slices.Concat([]string{"env", "-i"}, h.environment(h.project.Services["dohovir"]).Values(), []string{testenv.Binary(h.t)}, rest))
	}
	if rest, matches := after("compose run --rm -T --entrypoint tar dohovir -C " + volumeRoot); matches {
		h.environment(h.project.Services["dohovir"])
		return quoted(append([]string{"tar", "-C", h.volumes}, rest...))
	}
	rest, matches := after("compose exec -T postgres")
	require.True(h.t, matches, "docker %v is not imitated", args)
	// In the image, a local connection needs no password.
	host, port, _ := strings.Cut(h.postgres.Address(), ":")
	return quoted(append([]string{"env", "PGHOST=" + host, "PGPORT=" + port, "PGPASSWORD=" + h.project.Environment["DOHOVIR_DB_PASSWORD"]}, rest...))
}

func quoted(words []string) (line string) {
	for _, word := range words {
		line += " '" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	}
	return line
}
