package sandbox

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"time"

	"github.com/dohovir/dohovir/internal/store"
)

const (
	// borrowedNamespace keeps a sandbox's worker from taking a real installation's work.
	borrowedNamespace = "dohovir-sandbox"
	// borrowedFile names the database that the folder's sandbox has filled.
	borrowedFile = "borrowed-database"
)

// Borrow is Start on servers that run already. It chooses the namespace itself,
// and refuses a database that holds anything but this folder's own sandbox.
func Borrow(ctx context.Context, dir string, servers Addresses) (*Servers, error) {
	s, err := occupy(dir)
	if err != nil {
		return nil, err
	}
	s.Addresses, s.TemporalNamespace = servers, borrowedNamespace
	if err = s.claimDatabase(ctx); err == nil {
		err = publish(dir, s.Addresses)
	}
	if err != nil {
		return nil, errors.Join(err, s.Stop())
	}
	return s, nil
}

func (s *Servers) claimDatabase(ctx context.Context) error {
	address, err := url.Parse(s.DatabaseURL)
	if err != nil || address.Host == "" {
		return errors.New("--use-database is not of the form postgres://user:password@host:5432/name")
	}
	name, file := address.Host+address.Path, filepath.Join(s.dir, borrowedFile)
	if claimed, _ := os.ReadFile(file); string(claimed) == name {
		return nil
	}
	db, err := store.Open(ctx, store.Options{URL: s.DatabaseURL, MaxConnections: 1, ConnectTimeout: time.Minute})
	if err != nil {
		return err
	}
	defer db.Close()
	server, err := db.Server(ctx)
	if err != nil {
		return err
	}
	if server.Migrated {
		return fmt.Errorf("the database %s is in use, and a sandbox lets anyone sign in and sign: give it an empty one", name)
	}
	return os.WriteFile(file, []byte(name), 0o600)
}
