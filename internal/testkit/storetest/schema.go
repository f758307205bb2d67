package storetest

import (
	"crypto/sha256"
	"database/sql"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/pressly/goose/v3"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/testkit/testenv"
)

func migrations(t testing.TB) fs.FS {
	return os.DirFS(filepath.Join(testenv.ModuleRoot(t), "internal", "store", "migrations"))
}

// schemaDigest changes whenever a migration does, and names the prepared database.
func schemaDigest(t testing.TB) string {
	digest, files := sha256.New(), migrations(t)
	names, err := fs.Glob(files, "*.sql")
	require.NoError(t, err)
	for _, name := range names {
		text, err := fs.ReadFile(files, name)
		require.NoError(t, err)
		digest.Write(text)
	}
	return fmt.Sprintf("%.8x", digest.Sum(nil))
}

// MigrateTo gives a database the schema of an earlier version.
func MigrateTo(t testing.TB, url string, version int64) {
	db, err := sql.Open("pgx", url)
	require.NoError(t, err)
	defer db.Close()
	provider, err := goose.NewProvider(goose.DialectPostgres, db, migrations(t))
	require.NoError(t, err)
	_, err = provider.UpTo(t.Context(), version)
	require.NoError(t, err)
}
