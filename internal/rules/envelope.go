package rules

import (
	"encoding/base64"
	"fmt"
	"regexp"
	"strings"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/shape"
	"github.com/dohovir/dohovir/models"
)

var pemArmour = regexp.MustCompile(`-----(BEGIN|END)[^-]*-----`)

// Envelope takes the signed file out of a signed action's body. Line breaks,
// missing padding and PEM armour are what signing tools produce, and are fine.
func Envelope(limits shape.Limits, body []byte) ([]byte, error) {
	var signed struct {
		Content string `json:"signed_content"`
	}
	if err := limits.DecodeBody(body, "SignedBody", &signed); err != nil {
		return nil, err
	}
	text := signed.Content
	if strings.ContainsAny(text, "- \t") {
		text = strings.Join(strings.Fields(pemArmour.ReplaceAllString(text, "")), "")
	}
	envelope, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(text, "=\r\n"))
	if err != nil {
		return nil, refusal.Invalid("$.signed_content", "Not a base64 string")
	}
	return envelope, nil
}

// SignersAreCounted demands exactly the signatures and stamps that the action takes.
func SignersAreCounted(want models.SignerCount, signers []models.Signer) error {
	var got models.SignerCount
	for _, signer := range signers {
		if signer.IsStamp {
			got.Stamps++
		} else {
			got.Signatures++
		}
	}
	if got != want {
		return refusal.BadRequest(fmt.Sprintf("document must contain %s but contains %s", inWords(want), inWords(got)))
	}
	return nil
}

func inWords(count models.SignerCount) string {
	counted := func(n int, noun string) string {
		if n == 1 {
			return "1 " + noun
		}
		return fmt.Sprintf("%d %ss", n, noun)
	}
	return counted(count.Signatures, "signature") + " and " + counted(count.Stamps, "stamp")
}

// InvalidSignature words a damaged envelope or a signer that the verifier refused.
func InvalidSignature(cause error) error {
	return refusal.BadRequest("Invalid signature: " + cause.Error())
}

// ErrRevocationUnavailable is the one answer about a signature that is worth a retry.
var ErrRevocationUnavailable = refusal.Unavailable("The certificate's revocation status cannot be obtained now. Try again later")
