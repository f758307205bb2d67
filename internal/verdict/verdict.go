// Package verdict checks a signed file or an evidence bundle on disk, and prints what it finds.
package verdict

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/kep/containers"
)

// Check is what `dohovir verify` is asked.
type Check struct {
	// File and Content are paths, or - for standard input. Content is for a detached signature.
	File, Content string
	Trust         []string
	// At replaces now, unless it is zero.
	At           time.Time
	JSON, Online bool
}

// Run prints the verdict, and returns an error unless the file is valid and trusted.
func (c Check) Run(ctx context.Context) error {
	if isBundle(c.File) {
		return c.verifyBundle(ctx)
	}
	result, err := c.verify(ctx)
	if err == nil {
		err = result.Err()
	}
	if c.JSON {
		return errors.Join(err, printVerdictJSON(result, err))
	}
	if result != nil {
		printSigners(result)
	}
	switch {
	case err == nil:
		fmt.Println("Valid and trusted.")
	case result != nil:
		return c.withTrustHint(err)
	}
	return err
}

// withTrustHint says so when a refusal comes from having nobody to trust.
func (c Check) withTrustHint(err error) error {
	if len(c.Trust) == 0 {
		return fmt.Errorf("%w (no --trust folder was given)", err)
	}
	if trust, unread := kep.LoadTrustList(c.Trust...); unread == nil && trust.CheckNotEmpty() != nil {
		return fmt.Errorf("%w (%w)", err, trust.CheckNotEmpty())
	}
	return err
}

func (c Check) verify(ctx context.Context) (*kep.Result, error) {
	file, err := ReadInput(c.File)
	if err != nil {
		return nil, err
	}
	in := kep.Input{Envelope: EnvelopeOrSelf(file), At: c.At}
	if errors.Is(containers.NameOther(in.Envelope), containers.ErrASiCS) {
		if in.Envelope, err = containers.Assemble([]containers.File{{Data: in.Envelope}}, containers.Known{}); err != nil {
			return nil, err
		}
	}
	if c.Content != "" {
		if in.Detached, err = ReadInput(c.Content); err != nil {
			return nil, err
		}
	}
	trust, err := kep.LoadTrustList(c.Trust...)
	if err != nil {
		return nil, err
	}
	options := kep.Options{Revocation: kep.RevocationOffline}
	if c.Online {
		options.Revocation = kep.RevocationIfNamed
	}
	result, err := kep.NewVerifier(trust, options).Verify(ctx, in)
	if errors.Is(err, kep.ErrDetached) {
		return nil, errors.New("the envelope does not hold the signed content: name its file with --content")
	}
	return result, err
}

// LatestSerial is that of the outermost signer's certificate, trusted or not.
func LatestSerial(ctx context.Context, file []byte) (string, error) {
	nobody, err := kep.LoadTrustList()
	if err != nil {
		return "", err
	}
	result, err := kep.NewVerifier(nobody, kep.Options{Revocation: kep.RevocationOffline}).Verify(ctx, kep.Input{Envelope: EnvelopeOrSelf(file)})
	if err != nil {
		return "", err
	}
	return result.Signers[0].Serial, nil
}
