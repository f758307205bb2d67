package verdict

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/dohovir/dohovir/internal/evidence"
	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/kep/containers"
)

func (c Check) verifyBundle(ctx context.Context) error {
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

func (c Check) checkBundle(ctx context.Context) (*evidence.Report, error) {
	if c.Online || c.Content != "" || !c.At.IsZero() {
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
