package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"text/tabwriter"
	"time"

	"github.com/dohovir/dohovir/internal/kep"
)

type trustCommand struct {
	List trustListCommand `cmd:"" help:"Show who is trusted and what expires soon."`
}

type trustListCommand struct {
	Trust    []string `placeholder:"DIR" help:"A folder of trusted CA and time-stamp certificates. May be repeated."`
	Data     string   `placeholder:"DIR" help:"Also list the test CA of the sandbox in this folder."`
	SoonDays int      `default:"90" placeholder:"DAYS" help:"Mark what expires within this many days (default: ${default})."`
}

func (c *trustListCommand) Validate() error {
	if len(c.Trust) == 0 && c.Data == "" {
		return errors.New("name a folder with --trust, or a sandbox with --data")
	}
	return nil
}

func (c *trustListCommand) Run(context.Context) error {
	folders := c.Trust
	if c.Data != "" {
		folders = append(folders, filepath.Join(c.Data, "ca", "trust"))
	}
	list, err := kep.LoadTrustList(folders...)
	if err != nil {
		return err
	}
	now := time.Now()
	var expired, expiring int
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "VALID UNTIL\tSTATE\tKIND\tNAME\tFILE")
	for _, entry := range list.Entries() {
		state := "valid"
		switch {
		case entry.NotAfter.Before(now):
			state = "EXPIRED"
			expired++
		case entry.NotBefore.After(now):
			state = "not yet valid"
		case entry.NotAfter.Before(now.AddDate(0, 0, c.SoonDays)):
			state = "EXPIRES SOON"
			expiring++
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\n", entry.NotAfter.Format(time.DateOnly), state, entry.Kind, entry.Name, entry.File)
	}
	fmt.Fprintf(table, "\nCertificates: %d. Expired: %d. Expiring within %d days: %d.\n", list.Len(), expired, c.SoonDays, expiring)
	return table.Flush()
}
