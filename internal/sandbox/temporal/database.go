//go:build !nosandbox

package temporal

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"strconv"
	"time"

	"github.com/jackc/pgx/v5"
	"go.temporal.io/server/common/config"
	"go.temporal.io/server/common/log"
	"go.temporal.io/server/common/persistence/sql/sqlplugin/postgresql"
	schemafiles "go.temporal.io/server/schema"
	versions "go.temporal.io/server/schema/postgresql/v12"
	"go.temporal.io/server/tools/common/schema"
	sqltool "go.temporal.io/server/tools/sql"
)

const (
	// historyShards can never change for a database that has been used.
	historyShards = 4
	emptyVersion  = "0.0"
)

// store is one of Temporal's two sets of tables. Each has a PostgreSQL schema
// to itself, so one database holds all of Temporal's data.
type store struct {
	name, version string
	// connections is the most that each of the four services opens.
	connections int
}

var (
	executions = store{name: "temporal", version: versions.Version, connections: 8}
	visibility = store{name: "visibility", version: versions.VisibilityVersion, connections: 2}
)

func prepareDatabase(ctx context.Context, url string, logger log.Logger) (config.Persistence, error) {
	conn, err := pgx.Connect(ctx, url)
	if err != nil {
		return config.Persistence{}, err
	}
	defer conn.Close(ctx)
	persistence := config.Persistence{
		DefaultStore:     executions.name,
		VisibilityStore:  visibility.name,
		NumHistoryShards: historyShards,
		DataStores:       map[string]config.DataStore{},
	}
	for _, s := range []store{executions, visibility} {
		if err := s.migrate(ctx, conn, logger); err != nil {
			return config.Persistence{}, fmt.Errorf("set up the %s tables: %w", s.name, err)
		}
		persistence.DataStores[s.name] = config.DataStore{SQL: s.settings(conn.Config())}
	}
	return persistence, nil
}

func (s store) settings(database *pgx.ConnConfig) *config.SQL {
	return &config.SQL{
		PluginName:        postgresql.PluginNamePGX,
		ConnectProtocol:   "tcp",
		ConnectAddr:       net.JoinHostPort(database.Host, strconv.Itoa(int(database.Port))),
		User:              database.User,
		Password:          database.Password,
		DatabaseName:      database.Database,
		ConnectAttributes: map[string]string{"search_path": s.name},
		MaxConns:          s.connections,
		MaxIdleConns:      s.connections,
		MaxConnLifetime:   5 * time.Minute, // gives memory back after a burst
	}
}

func (s store) migrate(ctx context.Context, conn *pgx.Conn, logger log.Logger) error {
	if _, err := conn.Exec(ctx, fmt.Sprintf("CREATE SCHEMA IF NOT EXISTS %[1]s; SET search_path = %[1]s", s.name)); err != nil {
		return err
	}
	tool, err := sqltool.NewConnection(s.settings(conn.Config()), logger)
	if err != nil {
		return err
	}
	defer tool.Close()
	if err := tool.CreateSchemaVersionTables(); err != nil {
		return err
	}
	files := "postgresql/v12/" + s.name
	version, err := tool.ReadSchemaVersion()
	if errors.Is(err, sql.ErrNoRows) {
		version, err = emptyVersion, tool.UpdateSchemaVersion(emptyVersion, emptyVersion)
	}
	if err != nil {
		return err
	}
	if version != emptyVersion {
		return schema.NewUpdateSchemaTask(tool, &schema.UpdateConfig{SchemaName: files}, logger).Run()
	}
	// The finished schema in one transaction is quicker than every step that
	// led to it, and a start that is killed leaves none of it behind.
	script, err := fs.ReadFile(schemafiles.Assets(), files+"/schema.sql")
	if err != nil {
		return err
	}
	return pgx.BeginFunc(ctx, conn, func(tx pgx.Tx) error {
		if _, err := tx.Exec(ctx, string(script)); err != nil {
			return err
		}
		_, err := tx.Exec(ctx, "UPDATE schema_version SET curr_version = $1, min_compatible_version = $1", s.version)
		return err
	})
}
