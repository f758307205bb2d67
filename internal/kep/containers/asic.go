package containers

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"path"
	"slices"
	"strings"
)

// An ASiC-S may unpack to freeSize and maxSwell times its own size, up to
// MaxUnpacked. The ratio keeps many small files from costing much together.
const (
	MaxUnpacked = 64 << 20
	freeSize    = 256 << 10
	maxSwell    = 100

	maxMimetypeSize = 256
)

func isZip(data []byte) bool {
	return bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("PK\x05\x06"))
}

// asic is the entries of an ASiC-S container (ETSI EN 319 162-1).
type asic struct {
	documents, signatures []*zip.File
	extended, xml         bool
}

// listASiC sorts a zip's entries, and names any zip that is not ASiC-S with
// CAdES. It goes by the layout, since the mimetype entry is optional.
func listASiC(data []byte) (*asic, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no name is used as a path
		return nil, damaged(err)
	}
	var a asic
	for _, entry := range archive.File {
		a.add(entry)
	}
	switch {
	case a.extended && (a.xml || len(a.signatures) > 0), len(a.documents) > 1 && (a.xml || len(a.signatures) > 0):
		return nil, ErrASiCE
	case a.xml:
		return nil, ErrXAdES
	case len(a.signatures) == 0:
		return nil, ErrZip
	}
	return &a, nil
}

func (a *asic) add(entry *zip.File) {
	name := strings.ToLower(strings.ReplaceAll(entry.Name, `\`, "/"))
	matches := func(pattern string) bool {
		matched, _ := path.Match(pattern, name) // the patterns are sound
		return matched
	}
	switch {
	case strings.HasSuffix(name, "/"), strings.HasPrefix(name, "__macosx/"), path.Base(name) == ".ds_store", path.Base(name) == "thumbs.db":
	case name == "mimetype":
		if entry.UncompressedSize64 <= maxMimetypeSize {
			mimetype, _ := unpack(entry) // one that cannot be read says nothing
			a.extended = a.extended || bytes.Contains(mimetype, []byte("asic-e"))
		}
	case matches("meta-inf/asicmanifest*.xml"):
		a.extended = true
	case matches("meta-inf/*signature*.p7s"):
		a.signatures = append(a.signatures, entry)
	case matches("meta-inf/*signature*.xml"):
		a.xml = true
	case !strings.HasPrefix(name, "meta-inf/"):
		a.documents = append(a.documents, entry)
	}
}

func (o *Opened) readASiC(data []byte) error {
	a, err := listASiC(data)
	switch {
	case err != nil:
		return err
	case len(a.documents) == 0:
		return damaged(errors.New("the container holds no document"))
	case len(a.signatures) > MaxFiles:
		return ErrTooManyFiles
	}
	room := min(freeSize+maxSwell*uint64(len(data)), MaxUnpacked)
	for _, entry := range slices.Concat(a.documents, a.signatures) {
		if entry.UncompressedSize64 > room {
			return ErrTooLarge
		}
		room -= entry.UncompressedSize64
	}
	document, err := unpack(a.documents[0])
	if err != nil {
		return err
	}
	for _, entry := range a.signatures {
		if err := o.readASiCSignature(entry, document); err != nil {
			return err
		}
	}
	o.Form = ASiCS
	return o.setSigned(document)
}

func (o *Opened) readASiCSignature(entry *zip.File, document []byte) error {
	data, err := unpack(entry)
	if err != nil {
		return err
	}
	blocks := binaries(data)
	if len(blocks) != 1 {
		return damaged(errors.New("the container's signature is not an envelope"))
	}
	envelope, err := parse(blocks[0], maxSigners)
	switch {
	case err != nil:
		return err
	case envelope.Content != nil && !bytes.Equal(envelope.Content, document):
		return ErrOtherContent
	}
	o.outer = append(o.outer, envelope)
	return nil
}

// unpack relies on archive/zip, which fails as soon as an entry outgrows the size it declared.
func unpack(entry *zip.File) ([]byte, error) {
	packed, err := entry.Open()
	if err != nil {
		return nil, damaged(err)
	}
	defer packed.Close()
	data, err := io.ReadAll(packed)
	if err != nil {
		return nil, damaged(err)
	}
	return data, nil
}
