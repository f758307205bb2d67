package kep

import (
	"bytes"
	"encoding/pem"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/dohovir/dohovir/internal/kep/pki"
)

// PublishedFile is the one file in a trust folder that an update replaces.
// Being one file, it changes for every reader at once.
const PublishedFile = "published.pem"

// ErrNothingToTake means that no published CA leads to a trusted root.
var ErrNothingToTake = errors.New("no CA in the source leads to a root that is trusted or named by its fingerprint")

// TrustUpdate is what replacing [PublishedFile] would do.
type TrustUpdate struct {
	File string
	// Added and Removed are changes to the whole list, other files included.
	Added, Removed []TrustEntry
	Unchanged      int
	LeftOut        []LeftOut
	// OtherRoots are the source's roots that are neither trusted nor named.
	OtherRoots []TrustEntry

	taken []*pki.Certificate
}

// LeftOut is a published certificate that is not taken.
type LeftOut struct {
	Name, Reason string
}

// PlanTrustUpdate chooses the published authorities that lead to a root which is
// in the folders already, or whose SHA-256 is among the fingerprints. The source
// itself is never trusted. The update is for the first folder, which need not
// exist. With [ErrNothingToTake] the plan is returned too, to show why.
func PlanTrustUpdate(folders []string, source Published, fingerprints []string) (*TrustUpdate, error) {
	update := &TrustUpdate{File: filepath.Join(folders[0], PublishedFile), LeftOut: slices.Clone(source.unreadable)}
	if _, err := os.Stat(folders[0]); errors.Is(err, fs.ErrNotExist) {
		folders = folders[1:]
	}
	list, err := LoadTrustList(folders...)
	if err != nil {
		return nil, err
	}
	before, offered := list.current(), newAnchors()
	for _, c := range source.certificates {
		offered.add(c, update.File)
	}
	roots, err := chooseRoots(before, offered, fingerprints)
	if err != nil {
		return nil, err
	}
	update.choose(roots, offered, slices.Concat(offered.certificates, before.certificates))
	if !slices.ContainsFunc(update.taken, func(c *pki.Certificate) bool { return c.IsCA && offered.lists(c) }) {
		return update, ErrNothingToTake
	}
	return update, update.compare(before, folders)
}

func isRoot(c *pki.Certificate) bool {
	return c.IsCA && c.Subject.Equal(c.Issuer) && c.CheckSignature(c) == nil
}

func chooseRoots(listed, offered *anchors, fingerprints []string) (*anchors, error) {
	roots := newAnchors()
	for _, c := range listed.certificates {
		if isRoot(c) {
			roots.add(c, listed.fileOf[string(c.Raw)])
		}
	}
	known := slices.Concat(listed.certificates, offered.certificates)
	for _, fingerprint := range fingerprints {
		plain := strings.ToLower(strings.Join(strings.Fields(strings.ReplaceAll(fingerprint, ":", "")), ""))
		at := slices.IndexFunc(known, func(c *pki.Certificate) bool { return fingerprintOf(c) == plain })
		if at < 0 || !isRoot(known[at]) {
			return nil, fmt.Errorf("no root in the source has the SHA-256 fingerprint %q", fingerprint)
		}
		roots.add(known[at], PublishedFile)
	}
	return roots, nil
}

func (u *TrustUpdate) choose(roots, offered *anchors, pool []*pki.Certificate) {
	for _, c := range offered.certificates {
		p, err := pathToRoot(roots, c, pool)
		switch {
		case !c.IsAuthority():
			err = errors.New("it is no CA, time-stamp authority or responder")
		case err != nil && isRoot(c):
			u.OtherRoots = append(u.OtherRoots, offered.entry(c))
			err = errors.New("it is a root that is neither trusted nor named")
		case err == nil && c.IsCA && !p.leavesRoomForACA():
			err = fmt.Errorf("it %w", errPathTooLong)
		// Whoever trusts a test root has asked for what is under it.
		case err == nil && slices.ContainsFunc(p, roots.isForTests) && !roots.isForTests(p[len(p)-1]):
			err = errors.New("it is a test authority")
		}
		if err != nil {
			u.LeftOut = append(u.LeftOut, LeftOut{displayName(c.Subject), err.Error()})
			continue
		}
		// The whole path, so that a root stays when the source does not repeat it.
		u.taken = append(u.taken, p...)
	}
	slices.SortFunc(u.taken, func(a, b *pki.Certificate) int { return bytes.Compare(a.Raw, b.Raw) })
	u.taken = slices.CompactFunc(u.taken, func(a, b *pki.Certificate) bool { return bytes.Equal(a.Raw, b.Raw) })
}

// pathToRoot takes an expired certificate, which old signatures need, if it had
// a path in its time. A current one needs a current path: whoever holds a
// retired key could otherwise date a new CA back.
func pathToRoot(roots *anchors, c *pki.Certificate, pool []*pki.Certificate) (p path, err error) {
	moments := []time.Time{time.Now()}
	if moments[0].After(c.NotAfter) {
		moments = []time.Time{c.NotAfter, c.NotBefore}
	} else if moments[0].Before(c.NotBefore) {
		moments[0] = c.NotBefore
	}
	for _, moment := range moments {
		if p, err = roots.buildPath(c, pool, []time.Time{moment}, rolePublished); err == nil {
			break
		}
	}
	return p, err
}

func (u *TrustUpdate) compare(before *anchors, folders []string) error {
	files, err := listTrustFiles(folders)
	if err != nil {
		return err
	}
	after, err := readTrustFiles(slices.DeleteFunc(files, func(file trustFile) bool { return file.path == u.File }))
	if err != nil {
		return err
	}
	for _, c := range u.taken {
		after.add(c, u.File)
	}
	for _, c := range after.certificates {
		if before.lists(c) {
			u.Unchanged++
		} else {
			u.Added = append(u.Added, after.entry(c))
		}
	}
	for _, c := range before.certificates {
		if !after.lists(c) {
			u.Removed = append(u.Removed, before.entry(c))
		}
	}
	return nil
}

// Apply replaces the file whole, or not at all.
func (u *TrustUpdate) Apply() error {
	text := []byte("Written by `dohovir trust update`, which replaces this file. Put your own certificates beside it.\n")
	for _, c := range u.taken {
		text = append(text, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: c.Raw})...)
	}
	if err := os.MkdirAll(filepath.Dir(u.File), 0o755); err != nil {
		return err
	}
	// Readers of the folder pass over hidden files.
	draft, err := os.CreateTemp(filepath.Dir(u.File), ".draft-*")
	if err != nil {
		return err
	}
	defer os.Remove(draft.Name())
	_, err = draft.Write(text)
	if err := errors.Join(err, draft.Chmod(0o644), draft.Sync(), draft.Close()); err != nil {
		return err
	}
	return os.Rename(draft.Name(), u.File)
}
