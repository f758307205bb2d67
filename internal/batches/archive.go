package batches

import (
	"archive/zip"
	"errors"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/dohovir/dohovir/internal/kep/containers"
	"github.com/dohovir/dohovir/internal/refusal"
)

const (
	// maxDirectory bounds the memory that a zip's list of entries takes.
	maxDirectory = 48 << 20
	// A zip may unpack to freeSize and maxSwell times its own size, up to maxUnpacked.
	freeSize, maxSwell, maxUnpacked = 4 << 20, 50, 4 << 30
)

var (
	errTooManyFiles = tooLarge("The zip has more than the limit of %d files", MaxFiles)
	errFileTooLarge = tooLarge("A file is larger than the limit of %d bytes", MaxFile)
	errSwells       = tooLarge("The zip unpacks to more than the limit of 4 GB, or of %d times its size", maxSwell)
	errDamagedZip   = refusal.Unprocessable("The zip is damaged or incomplete. Pack the files again")
	errLockedZip    = refusal.Unprocessable("The zip has a password or an unusual compression. Pack the files as a plain zip")
)

// sentFile is read each time that it is needed, so that a batch is never in memory whole.
type sentFile struct {
	name string
	read func() ([]byte, error)
}

// unpack lists the files that were sent, alone or in zips. It judges a zip by what it
// declares, since archive/zip fails as soon as an entry outgrows that.
func unpack(uploads []Upload) (files []sentFile, err error) {
	for _, upload := range uploads {
		entries, isArchive, err := entriesOf(upload)
		switch {
		case err != nil:
			return nil, err
		case isArchive:
			files = append(files, entries...)
		case upload.Size > MaxFile:
			return nil, errFileTooLarge
		case !addedByTheSystem(upload.Name):
			files = append(files, sentFile{printable(upload.Name), func() ([]byte, error) { return io.ReadAll(upload.reader()) }})
		}
		if len(files) > MaxFiles {
			return nil, errTooManyFiles
		}
	}
	slices.SortStableFunc(files, func(a, b sentFile) int { return strings.Compare(a.name, b.name) })
	return files, nil
}

func entriesOf(upload Upload) (files []sentFile, isArchive bool, err error) {
	var magic [2]byte
	if _, err := upload.Data.ReadAt(magic[:], 0); err != nil || string(magic[:]) != "PK" {
		return nil, false, nil
	}
	source := &rationed{upload.Data, maxDirectory}
	archive, err := zip.NewReader(source, upload.Size)
	switch {
	case source.left < 0:
		return nil, true, errTooManyFiles
	case err != nil && !errors.Is(err, zip.ErrInsecurePath): // no name is used as a path
		return nil, true, errDamagedZip
	case slices.ContainsFunc(archive.File, belongsToASiC):
		return nil, false, nil
	}
	source.left = 1 << 62

	room := min(freeSize+maxSwell*uint64(upload.Size), maxUnpacked)
	for _, entry := range archive.File {
		name := entryName(entry)
		const encrypted = 1
		switch {
		case strings.HasSuffix(name, "/") || entry.FileInfo().IsDir() || addedByTheSystem(name):
			continue
		case entry.Flags&encrypted != 0 || (entry.Method != zip.Store && entry.Method != zip.Deflate):
			return nil, true, errLockedZip
		case entry.UncompressedSize64 > room:
			return nil, true, errSwells
		case entry.UncompressedSize64 > MaxFile:
			return nil, true, errFileTooLarge
		}
		room -= entry.UncompressedSize64
		files = append(files, sentFile{printable(name), func() ([]byte, error) { return readEntry(entry) }})
	}
	return files, true, nil
}

func belongsToASiC(entry *zip.File) bool {
	name := strings.ToLower(entry.Name)
	return strings.HasPrefix(name, "meta-inf/") && strings.Contains(name, "signature")
}

func addedByTheSystem(name string) bool {
	name = strings.ToLower(name)
	base := path.Base(name)
	return strings.Contains("/"+name, "/__macosx/") || strings.HasPrefix(base, "._") || strings.HasSuffix(base, "zone.identifier") ||
		slices.Contains([]string{".ds_store", "thumbs.db", "ehthumbs.db", "desktop.ini", ".directory", ".localized"}, base)
}

func readEntry(entry *zip.File) ([]byte, error) {
	packed, err := entry.Open()
	if err != nil {
		return nil, containers.ErrDamaged
	}
	defer packed.Close()
	data, err := io.ReadAll(packed)
	if err != nil {
		return nil, containers.ErrDamaged
	}
	return data, nil
}

// rationed fails once so many bytes have been read.
type rationed struct {
	source io.ReaderAt
	left   int64
}

func (r *rationed) ReadAt(into []byte, offset int64) (int, error) {
	if r.left -= int64(len(into)); r.left < 0 {
		return 0, errTooManyFiles
	}
	return r.source.ReadAt(into, offset)
}
