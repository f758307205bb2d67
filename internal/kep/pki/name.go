package pki

import (
	"bytes"
	"strings"

	"github.com/dohovir/dohovir/internal/kep/ber"
)

// Name is a distinguished name and the parts of it that we use.
type Name struct {
	Raw          []byte
	CommonName   string
	Surname      string
	Organization string
	Unit         string

	// Newer certificates carry the codes in the name as well as, or instead
	// of, in subjectDirectoryAttributes.
	drfo, edrpou string
}

// Equal compares names byte for byte, as issuers are required to copy them.
func (n Name) Equal(other Name) bool { return bytes.Equal(n.Raw, other.Raw) }

func readName(r *ber.Reader) Name {
	value := r.Next(ber.TagSequence)
	name := Name{Raw: value.Raw}
	for parts := value.Open(); parts.More(); {
		for part := parts.Next(ber.TagSet).Open(); part.More(); {
			name.readAttribute(part.Sequence())
		}
	}
	return name
}

func (n *Name) readAttribute(r *ber.Reader) {
	switch r.OID() {
	case OIDCommonName:
		n.CommonName = r.Text()
	case OIDSurname:
		n.Surname = r.Text()
	case OIDOrganization:
		n.Organization = r.Text()
	case OIDUnit:
		n.Unit = r.Text()
	case OIDSerialNumber:
		n.readPersonalNumber(r.Text())
	case OIDOrganizationID:
		if code, ok := strings.CutPrefix(r.Text(), "NTRUA-"); ok {
			n.edrpou = code
		}
	}
}

// readPersonalNumber takes a tax number or, for someone who has declined one,
// the number of an identity card or a passport. Without a prefix the text is
// only the issuer's own number.
func (n *Name) readPersonalNumber(text string) {
	prefix, code, _ := strings.Cut(text, "-")
	if prefix == "TINUA" && code != "" || n.drfo == "" && (prefix == "IDCUA" || prefix == "PASUA") {
		n.drfo = code
	}
}
