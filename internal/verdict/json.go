package verdict

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"os"
	"time"

	"github.com/dohovir/dohovir/internal/evidence"
	"github.com/dohovir/dohovir/internal/kep"
)

// JSON is the verdict on a signed file, as programs read it. It is printed on failure too.
type JSON struct {
	Valid bool `json:"valid"`
	// ContentSHA256 is of the innermost content.
	ContentSHA256 *string `json:"content_sha256"`
	// Signers are outermost first.
	Signers []SignerJSON `json:"signers"`
	// Error is the first fault.
	Error *string `json:"error"`
}

// SignerJSON is the verdict on one signer.
type SignerJSON struct {
	// SignatureValid is about the maths alone.
	SignatureValid bool `json:"signature_valid"`
	// Trusted is a valid path and no failed revocation check. Such a signer can still be refused, as for a missing time-stamp.
	Trusted bool `json:"trusted"`
	// RevocationProved is a signed answer that shows the certificate unrevoked. With OnlyWhenSigned, it was current only at the time-stamp.
	RevocationProved bool `json:"revocation_proved"`
	OnlyWhenSigned   bool `json:"proved_only_when_signed"`
	// TestAuthority issued the certificate or a time-stamp.
	TestAuthority bool `json:"test_authority"`

	// These are from the certificate, and are mere claims unless Error is nil.
	DRFO    *string `json:"drfo"`
	EDRPOU  *string `json:"edrpou"`
	Surname *string `json:"surname"`
	IsStamp bool    `json:"is_stamp"`
	Serial  *string `json:"serial"`

	// SignedAt is from a verified time-stamp.
	SignedAt time.Time `json:"signed_at,omitzero"`
	Error    *string   `json:"error"`
}

func printVerdictJSON(result *kep.Result, fault error) error {
	verdict := JSON{Valid: fault == nil, Signers: []SignerJSON{}, Error: errorOrNull(fault)}
	if result != nil {
		digest := sha256.Sum256(result.Content)
		verdict.ContentSHA256 = new(hex.EncodeToString(digest[:]))
		for _, s := range result.Signers {
			verdict.Signers = append(verdict.Signers, newSignerJSON(s))
		}
	}
	return printJSON(verdict)
}

func newSignerJSON(s kep.Signer) SignerJSON {
	return SignerJSON{
		SignatureValid: s.SignatureValid, Trusted: s.Trusted, RevocationProved: s.RevocationProved,
		OnlyWhenSigned: s.ProvedOnlyWhenSigned, TestAuthority: s.TestAuthority,
		DRFO: textOrNull(s.DRFO), EDRPOU: textOrNull(s.EDRPOU), Surname: textOrNull(s.Surname), IsStamp: s.IsStamp,
		Serial: textOrNull(s.Serial), SignedAt: s.SignedAt, Error: errorOrNull(s.Err),
	}
}

func printJSON[T any](verdict T) error {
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

func printBundleJSON(report *evidence.Report, fault error) error {
	type envelopeJSON struct {
		File    string       `json:"file"`
		Signers []SignerJSON `json:"signers"`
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
