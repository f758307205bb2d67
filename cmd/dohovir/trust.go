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
	List   trustListCommand   `cmd:"" help:"Show who is trusted and what expires soon."`
	Update trustUpdateCommand `cmd:"" help:"Take the authorities in a published bundle that lead to a trusted root."`
}

type trustListCommand struct {
	Trust    []string `placeholder:"DIR" help:"A folder of trusted CA, time-stamp and responder certificates. May be repeated."`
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
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\n", entry.NotAfter.Format(time.DateOnly), state, entry.Kind, markedName(entry), entry.File)
	}
	fmt.Fprintf(table, "\nCertificates: %d. Expired: %d. Expiring within %d days: %d.\n", list.Len(), expired, c.SoonDays, expiring)
	if err := table.Flush(); err != nil {
		return err
	}
	printTrustWarnings(list)
	return list.CheckNotEmpty()
}

func markedName(entry kep.TrustEntry) string {
	if entry.Test {
		return entry.Name + " [TEST AUTHORITY]"
	}
	return entry.Name
}

func printTrustWarnings(list *kep.TrustList) {
	for _, path := range list.Skipped() {
		fmt.Printf("Skipped %s: it is not a certificate file.\n", path)
	}
	if tests := list.TestAuthorities(); len(tests) > 0 {
		fmt.Printf("Warning: certificates of test authorities: %d. Anyone can get any name from them, so serve and worker refuse their signers unless DOHOVIR_ALLOW_SANDBOX_CA is set.\n", len(tests))
	}
	for _, ca := range list.CAsWithoutResponder() {
		fmt.Printf("Warning: no OCSP responder is listed for %s (serial %s). Answers that omit the responder's certificate cannot be used.\n", ca.Name, ca.Serial)
	}
}
