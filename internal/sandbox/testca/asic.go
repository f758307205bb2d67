package testca

import (
	"archive/zip"
	"bytes"
)

// SignASiC returns an ASiC-S container: a zip of the content, under the name,
// and a detached signature over it.
func (k *Key) SignASiC(name string, content []byte) ([]byte, error) {
	signature, err := k.SignDetached(content)
	if err != nil {
		return nil, err
	}
	return Zip(
		ZipEntry{"mimetype", []byte("application/vnd.etsi.asic-s+zip")},
		ZipEntry{name, content},
		ZipEntry{"META-INF/signature.p7s", signature},
	)
}

// ZipEntry is a file in a zip.
type ZipEntry struct {
	Name string
	Data []byte
}

// Zip packs the entries in order. As ASiC demands, one named mimetype is not compressed.
func Zip(entries ...ZipEntry) ([]byte, error) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, entry := range entries {
		header := &zip.FileHeader{Name: entry.Name, Method: zip.Deflate}
		if entry.Name == "mimetype" {
			header.Method = zip.Store
		}
		file, err := archive.CreateHeader(header)
		if err != nil {
			return nil, err
		}
		if _, err := file.Write(entry.Data); err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return packed.Bytes(), err
}
