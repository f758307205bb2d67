package main

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/kep/containers"
)

type verifyCommand struct {
	File    string   `arg:"" help:"The .p7s file, in binary, base64 or PEM, an ASiC-S container, a JSON body with signed_content, or a contract's evidence bundle (.zip). - reads standard input."`
	Content string   `placeholder:"FILE" help:"The signed content, when the envelope does not hold it."`
	Trust   []string `placeholder:"DIR" help:"A folder of trusted CA and time-stamp certificates. May be repeated."`
	At      timeFlag `placeholder:"TIME" help:"Judge as of this time, such as 2027-01-31 or 2027-01-31T12:00:00+02:00, instead of now."`
	JSON    bool     `help:"Print the verdict as JSON."`
	Online  bool     `help:"Ask the issuers whether the certificates are revoked."`
}

func (c *verifyCommand) Run(ctx context.Context) error {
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
func (c *verifyCommand) withTrustHint(err error) error {
	if len(c.Trust) == 0 {
		return fmt.Errorf("%w (no --trust folder was given)", err)
	}
	if trust, unread := kep.LoadTrustList(c.Trust...); unread == nil && trust.CheckNotEmpty() != nil {
		return fmt.Errorf("%w (%w)", err, trust.CheckNotEmpty())
	}
	return err
}

func (c *verifyCommand) verify(ctx context.Context) (*kep.Result, error) {
	file, err := readInput(c.File)
	if err != nil {
		return nil, err
	}
	in := kep.Input{Envelope: envelopeOrSelf(file), At: c.At.at}
	if errors.Is(containers.NameOther(in.Envelope), containers.ErrASiCS) {
		if in.Envelope, err = containers.Assemble([]containers.File{{Data: in.Envelope}}, containers.Known{}); err != nil {
			return nil, err
		}
	}
	if c.Content != "" {
		if in.Detached, err = readInput(c.Content); err != nil {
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

// timeFlag is a flag that holds a time. Without a zone it is in UTC.
type timeFlag struct{ at time.Time }

func (m *timeFlag) UnmarshalText(text []byte) (err error) {
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05", time.DateTime, time.DateOnly, "02.01.2006"} {
		if m.at, err = time.Parse(layout, string(text)); err == nil {
			return nil
		}
	}
	return fmt.Errorf("%q is not a time like 2027-01-31 or 2027-01-31T12:00:00+02:00", text)
}

func readInput(path string) ([]byte, error) {
	if path == "-" {
		return io.ReadAll(os.Stdin)
	}
	return os.ReadFile(path)
}

// envelopeOrSelf returns the binary envelope in a file, however it was saved,
// or else the file as it is.
func envelopeOrSelf(file []byte) []byte {
	armoured := file
	var body signedBody
	if json.Unmarshal([]byte(strings.TrimPrefix(string(file), "\uFEFF")), &body) == nil {
		armoured = []byte(body.SignedContent)
	}
	if envelope, ok := kep.DecodeEnvelope(armoured); ok {
		return envelope
	}
	return file
}

const testAuthorityWarning = "TEST AUTHORITY: anyone can get a certificate in any name from it"

func printSigners(result *kep.Result) {
	for i, s := range result.Signers {
		kind := "Signature"
		if s.IsStamp {
			kind = "Stamp"
		}
		fmt.Printf("%d. %s: %s\n", i+1, kind, cmp.Or(s.CommonName, s.Organization, "unknown signer"))
		line := func(label, value string) {
			if value != "" {
				fmt.Printf("   %-13s %s\n", label, value)
			}
		}
		line("Organisation", s.Organization)
		line("DRFO", s.DRFO)
		line("EDRPOU", s.EDRPOU)
		line("Issuer", s.Issuer)
		line("Serial", s.Serial)
		if !s.SignedAt.IsZero() {
			line("Time-stamp", s.SignedAt.Format(time.RFC3339))
		}
		if s.TestAuthority {
			line("Warning", testAuthorityWarning)
		}
		switch {
		case s.Err != nil:
			line("Verdict", "REFUSED: "+s.Err.Error())
		case s.ProvedOnlyWhenSigned:
			line("Verdict", "accepted; not revoked when signed")
		case s.RevocationProved:
			line("Verdict", "accepted; not revoked")
		default:
			line("Verdict", "accepted; revocation not checked")
		}
	}
	fmt.Printf("Content: %d bytes, SHA-256 %x\n", len(result.Content), sha256.Sum256(result.Content))
}

type verdictJSON struct {
	Valid         bool         `json:"valid"`
	ContentSHA256 *string      `json:"content_sha256"`
	Signers       []signerJSON `json:"signers"`
	Error         *string      `json:"error"`
}

type signerJSON struct {
	SignatureValid   bool      `json:"signature_valid"`
	Trusted          bool      `json:"trusted"`
	RevocationProved bool      `json:"revocation_proved"`
	OnlyWhenSigned   bool      `json:"proved_only_when_signed"`
	TestAuthority    bool      `json:"test_authority"`
	DRFO             *string   `json:"drfo"`
	EDRPOU           *string   `json:"edrpou"`
	Surname          *string   `json:"surname"`
	IsStamp          bool      `json:"is_stamp"`
	Serial           *string   `json:"serial"`
	SignedAt         time.Time `json:"signed_at,omitzero"`
	Error            *string   `json:"error"`
}

func printVerdictJSON(result *kep.Result, fault error) error {
	verdict := verdictJSON{Valid: fault == nil, Signers: []signerJSON{}, Error: errorOrNull(fault)}
	if result != nil {
		digest := sha256.Sum256(result.Content)
		verdict.ContentSHA256 = new(hex.EncodeToString(digest[:]))
		for _, s := range result.Signers {
			verdict.Signers = append(verdict.Signers, newSignerJSON(s))
		}
	}
	return printJSON(verdict)
}

func newSignerJSON(s kep.Signer) signerJSON {
	return signerJSON{
		SignatureValid: s.SignatureValid, Trusted: s.Trusted, RevocationProved: s.RevocationProved,
		OnlyWhenSigned: s.ProvedOnlyWhenSigned, TestAuthority: s.TestAuthority,
		DRFO: textOrNull(s.DRFO), EDRPOU: textOrNull(s.EDRPOU), Surname: textOrNull(s.Surname), IsStamp: s.IsStamp,
		Serial: textOrNull(s.Serial), SignedAt: s.SignedAt, Error: errorOrNull(s.Err),
	}
}

func printJSON(verdict any) error {
	encoder := json.NewEncoder(os.Stdout)
	encoder.SetIndent("", "  ")
	return encoder.Encode(verdict)
}

func textOrNull(text string) *string {
	if text == "" {
		return nil
	}
	return &text
}

func errorOrNull(err error) *string {
	if err == nil {
		return nil
	}
	return new(err.Error())
}
