package pki

import (
	"errors"
	"fmt"
	"slices"

	"github.com/dohovir/dohovir/internal/kep/ber"
)

const maxExtensions = 64

// extensionReader reads the value of an extension, and reports whether it knows it.
type extensionReader func(id ber.OID, value *ber.Reader) (handled bool)

// readExtensions returns the first critical extension that was not handled.
func readExtensions(list *ber.Reader, read extensionReader) (unhandled ber.OID) {
	var seen []ber.OID
	for list.More() {
		extension := list.Sequence()
		id, critical, value := extension.OID(), extension.Flag(ber.TagBoolean), extension.Octets()
		if slices.Contains(seen, id) {
			list.Fail(fmt.Errorf("the extension %s appears twice", id))
		}
		if seen = append(seen, id); len(seen) > maxExtensions {
			list.Fail(errors.New("there are too many extensions"))
		}
		if !read(id, list.Within(value)) && critical && unhandled == "" {
			unhandled = id
		}
	}
	return unhandled
}

// readTaggedExtensions reads the optional extensions in field [n].
func readTaggedExtensions(r *ber.Reader, n byte, read extensionReader) (unhandled ber.OID) {
	if !r.Peek(ber.Field(n)) {
		return ""
	}
	return readExtensions(r.Any().Open().Sequence(), read)
}

func (c *Certificate) readExtension(id ber.OID, r *ber.Reader) bool {
	switch id {
	case OIDSubjectKeyID:
		c.SubjectKeyID = r.Octets()
	case OIDAuthorityKeyID:
		// Only a hint for finding the issuer, and malformed in some real
		// certificates, so a fault in it is dropped.
		c.AuthorityKeyID = ber.NewReader(r.Rest()).Sequence().Optional(ber.Leaf(0)).Body
	case OIDKeyUsage:
		c.usage = 0
		if bits := r.Next(ber.TagBitString).Body; len(bits) > 1 {
			c.usage = KeyUsage(bits[1])
		}
	case OIDExtendedKeyUsage:
		for list := r.Sequence(); list.More(); {
			c.purposes = append(c.purposes, list.OID())
		}
	case OIDBasicConstraints:
		constraints := r.Sequence()
		c.IsCA = constraints.Flag(ber.TagBoolean)
		if constraints.More() {
			c.MaxPathLength = constraints.Small(ber.TagInteger)
		}
	case OIDDirectoryAttributes:
		c.readCodes(r.Sequence())
	case OIDCRLAddresses:
		c.CRLAddresses = readDistributionPoints(r.Sequence())
	case OIDDeltaCRLAddresses:
		c.DeltaCRLAddresses = readDistributionPoints(r.Sequence())
	case OIDAuthorityAccess:
		for list := r.Sequence(); list.More(); {
			if access := list.Sequence(); access.OID() == OIDOCSP {
				c.OCSPAddresses = append(c.OCSPAddresses, readAddresses(access)...)
			}
		}
	case OIDNameConstraints:
		// We do not enforce these, so a CA bound by them is refused even when
		// its issuer forgot to mark them critical.
		c.Unhandled = id
	case OIDPolicies, OIDQCStatements, OIDSubjectAltName:
		// Often critical, but they restrict nothing that we rely on.
	default:
		return false
	}
	return true
}

func (c *Certificate) readCodes(list *ber.Reader) {
	for list.More() {
		attribute := list.Sequence()
		id, values := attribute.OID(), attribute.Next(ber.TagSet).Open()
		switch {
		case id == OIDDRFO && values.More():
			c.DRFO = values.Text()
		case id == OIDEDRPOU && values.More():
			c.EDRPOU = values.Text()
		}
	}
}

func readDistributionPoints(list *ber.Reader) (addresses []string) {
	for list.More() {
		addresses = append(addresses, readPointName(list.Sequence())...)
	}
	return addresses
}

// readPointName takes an optional DistributionPointName and returns its URIs.
func readPointName(r *ber.Reader) []string {
	return readAddresses(r.Optional(ber.Field(0)).Open().Optional(ber.Field(0)).Open())
}

// readAddresses returns the URIs among GeneralNames.
func readAddresses(names *ber.Reader) (addresses []string) {
	for names.More() {
		if name := names.Any(); name.Tag == ber.Leaf(6) {
			addresses = append(addresses, string(name.Body))
		}
	}
	return addresses
}
