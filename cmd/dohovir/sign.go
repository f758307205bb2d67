package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/terminal"
	"github.com/dohovir/dohovir/internal/verdict"
)

// sandboxCA locates the test CA of a sandbox, running or not.
type sandboxCA struct {
	Data string `default:".dohovir" placeholder:"DIR" help:"The sandbox's folder (default: ${default})."`
}

func (s sandboxCA) open() (*testca.CA, error) {
	folder := filepath.Join(s.Data, "ca")
	if _, err := os.Stat(folder); errors.Is(err, fs.ErrNotExist) {
		fmt.Fprintf(os.Stderr, "Making a new test CA. Only `dohovir dev --data %s` will trust it.\n", s.Data)
	}
	return testca.Open(folder)
}

type signCommand struct {
	sandboxCA
	File         string `arg:"" help:"What to sign; - reads standard input. An envelope, in any form that verify reads, gains one more signature."`
	Surname      string `help:"The signer's surname."`
	GivenNames   string `help:"The signer's given names."`
	DRFO         string `name:"drfo" help:"The signer's tax number."`
	EDRPOU       string `name:"edrpou" help:"The organisation's code."`
	Organization string `help:"The organisation's name."`
	Stamp        bool   `help:"Make an organisation's stamp instead of a person's signature."`
	Parallel     bool   `help:"Add the signature beside those of an envelope instead of wrapping it."`
	Body         bool   `help:"Write the JSON body that the API takes instead of a .p7s file."`
	Out          string `short:"o" placeholder:"FILE" help:"Write here instead of to standard output."`
}

func (c *signCommand) Run(context.Context) error {
	if c.Out == "" && !c.Body && terminal.Is(os.Stdout) {
		return errors.New("a .p7s file is binary: name a file with --out, or ask for JSON with --body")
	}
	output, err := c.sign()
	if err != nil {
		return err
	}
	if c.Body {
		if output, err = json.Marshal(world.Signed(output)); err != nil {
			return err
		}
		output = append(output, '\n')
	}
	if c.Out != "" {
		return os.WriteFile(c.Out, output, 0o600)
	}
	_, err = os.Stdout.Write(output)
	return err
}

func (c *signCommand) sign() ([]byte, error) {
	file, err := verdict.ReadInput(c.File)
	if err != nil {
		return nil, err
	}
	ca, err := c.open()
	if err != nil {
		return nil, err
	}
	key, err := ca.Issue(testca.Subject{
		Surname: c.Surname, GivenNames: c.GivenNames, DRFO: c.DRFO, EDRPOU: c.EDRPOU, Organization: c.Organization, Stamp: c.Stamp,
	})
	if err != nil {
		return nil, err
	}
	if c.Parallel {
		return key.CoSign(verdict.EnvelopeOrSelf(file))
	}
	return key.Sign(verdict.EnvelopeOrSelf(file))
}

type revokeCommand struct {
	sandboxCA
	Target string `arg:"" name:"file-or-serial" help:"A signed file, whose latest signer is revoked, or a serial number as verify prints it."`
}

func (c *revokeCommand) Run(ctx context.Context) error {
	serial := c.Target
	if file, err := verdict.ReadInput(c.Target); err == nil {
		if serial, err = verdict.LatestSerial(ctx, file); err != nil {
			return err
		}
	} else if !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	ca, err := c.open()
	if err != nil {
		return err
	}
	if err := ca.RevokeSerial(serial); err != nil {
		return err
	}
	_, err = fmt.Println("Revoked", serial)
	return err
}
