package main

import (
	"archive/zip"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/dohovir/dohovir/internal/evidence"
	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/kep/containers"
)

// isBundle takes any zip for one but an ASiC container, which has a META-INF folder.
func isBundle(path string) bool {
	return isZip(path) && !slices.ContainsFunc(namesInZip(path), func(name string) bool { return strings.HasPrefix(name, "meta-inf") })
}

// namesInZip are in lower case. It returns none for what is no whole zip.
func namesInZip(path string) (names []string) {
	archive, err := zip.OpenReader(path)
	if err != nil {
		return nil
	}
	defer archive.Close()
	for _, entry := range archive.File {
		names = append(names, strings.ToLower(entry.Name))
	}
	return names
}

// isZip goes by the name or, for a download saved under another, by the first bytes.
func isZip(path string) bool {
	if strings.EqualFold(filepath.Ext(path), ".zip") {
		return true
	}
	// Looking into a pipe would take bytes from it.
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	var magic [4]byte
	_, err = io.ReadFull(file, magic[:])
	return err == nil && string(magic[:]) == "PK\x03\x04"
}

func (c *verifyCommand) verifyBundle(ctx context.Context) error {
	report, err := c.checkBundle(ctx)
	if err != nil {
		report = &evidence.Report{}
	}
	err = cmp.Or(err, report.Err())
	if c.JSON {
		return errors.Join(err, printBundleJSON(report, err))
	}
	printBundle(report)
	switch {
	case err == nil:
		fmt.Println("Valid and trusted.")
	case len(report.Envelopes) > 0:
		return c.withTrustHint(err)
	}
	return err
}

func (c *verifyCommand) checkBundle(ctx context.Context) (*evidence.Report, error) {
	if c.Online || c.Content != "" || !c.At.at.IsZero() {
		return nil, errors.New("a bundle is checked offline, as of its own time-stamps: leave out --online, --at and --content")
	}
	trust, err := kep.LoadTrustList(c.Trust...)
	if err != nil {
		return nil, err
	}
	isManifest := func(name string) bool { return strings.HasSuffix(name, "manifest.json") }
	if names := namesInZip(c.File); len(names) > 0 && !slices.ContainsFunc(names, isManifest) {
		return nil, fmt.Errorf("manifest.json is missing, so this is no evidence bundle; %w", containers.ErrZip)
	}
	file, err := os.Open(c.File)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	return evidence.Verify(ctx, file, info.Size(), kep.NewVerifier(trust, kep.Options{Revocation: kep.RevocationOffline}))
}

func printBundle(report *evidence.Report) {
	for _, envelope := range report.Envelopes {
		fmt.Println(envelope.File)
		for _, s := range envelope.Signers {
			kind := "signature"
			if s.IsStamp {
				kind = "stamp"
			}
			line := fmt.Sprintf("  %s of %s, EDRPOU %s: ", kind, cmp.Or(s.CommonName, "unknown signer"), cmp.Or(s.EDRPOU, "none"))
			if s.Err != nil {
				line += "REFUSED: " + s.Err.Error()
			} else {
				line += "accepted as of " + s.SignedAt.Format(time.RFC3339)
			}
			if s.TestAuthority {
				line += "; " + testAuthorityWarning
			}
			fmt.Println(evidence.OneLine(line))
		}
	}
	if len(report.Faults) > 0 {
		printList("Faults", report.Faults)
		return
	}
	printList("Proved", report.Proved)
	printList("Not proved", report.NotProved)
}

func printList[T any](title string, items []T) {
	if len(items) == 0 {
		return
	}
	fmt.Printf("%s:\n", title)
	for _, item := range items {
		fmt.Println("  -", item)
	}
}

func printBundleJSON(report *evidence.Report, fault error) error {
	type envelopeJSON struct {
		File    string       `json:"file"`
		Signers []signerJSON `json:"signers"`
	}
	envelopes := make([]envelopeJSON, len(report.Envelopes))
	for i, envelope := range report.Envelopes {
		envelopes[i].File = envelope.File
		for _, signer := range envelope.Signers {
			envelopes[i].Signers = append(envelopes[i].Signers, newSignerJSON(signer))
		}
	}
	return printJSON(struct {
		Valid     bool             `json:"valid"`
		Envelopes []envelopeJSON   `json:"envelopes"`
		Faults    []evidence.Fault `json:"faults"`
		Proved    []string         `json:"proved"`
		NotProved []string         `json:"not_proved"`
		Error     *string          `json:"error"`
	}{
		fault == nil, envelopes, append([]evidence.Fault{}, report.Faults...),
		append([]string{}, report.Proved...), append([]string{}, report.NotProved...), errorOrNull(fault),
	})
}
