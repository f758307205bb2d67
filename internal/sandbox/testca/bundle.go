package testca

import (
	"github.com/dohovir/dohovir/internal/kep/cms"
)

// Bundle is the CA's own certificates and those of more keys in one .p7b file,
// as a central authority publishes them.
func (ca *CA) Bundle(more ...*Key) []byte {
	var certificates [][]byte
	for _, key := range append([]*Key{ca.Root, ca.Issuer, ca.TimeStamper, ca.Responder}, more...) {
		if key != nil {
			certificates = append(certificates, key.Certificate.Raw)
		}
	}
	return envelope{contentType: cms.OIDData, certificates: certificates}.encode()
}
