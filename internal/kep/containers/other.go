package containers

import (
	"bytes"

	"github.com/dohovir/dohovir/internal/kep/armour"
)

// NameOther returns the [Fault] that names a container other than an envelope,
// or nil if the data is none.
func NameOther(data []byte) error {
	if isZip(data) {
		if _, err := listASiC(data); err != nil {
			return err
		}
		return ErrASiCS
	}
	// Every signature in a PDF says which bytes it covers, and never in a compressed stream.
	if bytes.HasPrefix(data, []byte("%PDF-")) && bytes.Contains(data, []byte("/ByteRange")) {
		return ErrPAdES
	}
	text := bytes.TrimSpace(armour.Text(data))
	if bytes.HasPrefix(text, []byte("<")) && bytes.Contains(text, []byte("http://www.w3.org/2000/09/xmldsig#")) {
		return ErrXAdES
	}
	return nil
}
