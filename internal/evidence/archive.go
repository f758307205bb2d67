package evidence

import (
	"archive/zip"
	"context"
	"crypto/md5"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
)

// A zip comes from the other side of a dispute, so the work that it can cause is
// bounded by its own size. Nothing is ever unpacked to disk.
const (
	maxFiles     = 10_000
	maxExpansion = 32
	spareBytes   = 8 << 20
	// maxHeldBytes limits a file that has to be read whole. Uploads are only hashed.
	maxHeldBytes = 256 << 20
)

// archive is an opened zip whose files have been hashed.
type archive struct {
	files map[string]*member
}

type member struct {
	packed      *zip.File
	sha256, md5 string
	// problem is set if the file cannot be relied on to be one run of bytes.
	problem string
}

func openArchive(ctx context.Context, file io.ReaderAt, size int64) (*archive, error) {
	reader, err := zip.NewReader(file, size)
	if err != nil {
		return nil, fmt.Errorf("the file is not a whole zip: %w", err)
	}
	if err := checkLimits(reader, size); err != nil {
		return nil, err
	}
	a, folder := &archive{files: map[string]*member{}}, commonFolder(reader)
	for _, packed := range reader.File {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		name := strings.TrimPrefix(packed.Name, folder)
		switch {
		case strings.HasSuffix(packed.Name, "/") && packed.UncompressedSize64 == 0: // a folder
		case a.files[name] != nil:
			a.files[name].problem = "is in the zip twice"
		default:
			a.files[name] = hashMember(packed)
		}
	}
	return a, nil
}

// checkLimits can go by the declared sizes, since archive/zip refuses to read past them.
func checkLimits(reader *zip.Reader, size int64) error {
	if len(reader.File) > maxFiles {
		return fmt.Errorf("the zip has more than %d files", maxFiles)
	}
	allowed := uint64(size)*maxExpansion + spareBytes
	for _, packed := range reader.File {
		// Packed sizes count too: files may overlap, and a long stream may unpack to nothing.
		cost := max(packed.UncompressedSize64, min(packed.CompressedSize64, uint64(size)))
		if cost > allowed {
			return fmt.Errorf("the zip unpacks to more than %d times its size", maxExpansion)
		}
		allowed -= cost
	}
	return nil
}

// commonFolder is what every name begins with when someone has unpacked a bundle and zipped its folder.
func commonFolder(reader *zip.Reader) (folder string) {
	for i, packed := range reader.File {
		top, _, nested := strings.Cut(packed.Name, "/")
		if !nested || top == "" || top == ".." || (i > 0 && top+"/" != folder) {
			return ""
		}
		folder = top + "/"
	}
	return folder
}

func hashMember(packed *zip.File) *member {
	if !packed.Mode().IsRegular() {
		return &member{problem: "is not an ordinary file"}
	}
	strong, weak := sha256.New(), md5.New()
	content, err := packed.Open()
	if err == nil {
		_, err = io.Copy(io.MultiWriter(strong, weak), content)
		err = errors.Join(err, content.Close())
	}
	if err != nil {
		return &member{problem: "was changed or damaged: " + err.Error()}
	}
	return &member{packed: packed, sha256: hex.EncodeToString(strong.Sum(nil)), md5: hex.EncodeToString(weak.Sum(nil))}
}

// read fails in words that follow the file's name.
func (a *archive) read(name string) ([]byte, error) {
	m := a.files[name]
	switch {
	case m == nil:
		return nil, errors.New(problemMissing)
	case m.problem != "":
		return nil, errors.New(m.problem)
	case m.packed.UncompressedSize64 > maxHeldBytes:
		return nil, fmt.Errorf("is larger than %d MB", maxHeldBytes>>20)
	}
	content, err := m.packed.Open()
	if err != nil {
		return nil, err
	}
	defer content.Close()
	data := make([]byte, m.packed.UncompressedSize64)
	_, err = io.ReadFull(content, data)
	return data, err
}

func (a *archive) manifest() (listing manifest, err error) {
	data, err := a.read(manifestFile)
	if err != nil {
		return listing, fmt.Errorf("%s %w", manifestFile, err)
	}
	// The version is read first, since a later format may have another shape.
	var version struct{ Format int }
	if json.Unmarshal(data, &version) == nil && version.Format > Format {
		return listing, fmt.Errorf("the bundle has format %d and this dohovir reads up to %d: use a newer one", version.Format, Format)
	}
	if json.Unmarshal(data, &listing) != nil || listing.Format < 1 {
		return listing, fmt.Errorf("%s is not an evidence bundle's manifest", manifestFile)
	}
	return listing, nil
}
