package kep

import (
	"crypto/sha256"
	"sync"

	"github.com/dohovir/dohovir/internal/kep/pki"
)

// maxCachedLinks is far above the number of real authorities.
const maxCachedLinks = 4096

// anchors is the trust list as read at one moment.
type anchors struct {
	certificates []*pki.Certificate
	bySubject    map[string][]*pki.Certificate
	fileOf       map[string]string
	// forTests remembers isForTests for listed certificates, which every envelope asks about.
	forTests sync.Map
	// skipped are the paths in the folders that were not read.
	skipped []string

	mu    sync.Mutex
	links map[link]bool
}

// link names a certificate and its issuer by their hashes.
type link [2][sha256.Size]byte

func newAnchors() *anchors {
	return &anchors{bySubject: map[string][]*pki.Certificate{}, fileOf: map[string]string{}, links: map[link]bool{}}
}

func (a *anchors) add(c *pki.Certificate, file string) {
	if a.lists(c) {
		return
	}
	c.ExpectReuse()
	a.certificates = append(a.certificates, c)
	a.bySubject[string(c.Subject.Raw)] = append(a.bySubject[string(c.Subject.Raw)], c)
	a.fileOf[string(c.Raw)] = file
}

func (a *anchors) lists(c *pki.Certificate) bool { return a.fileOf[string(c.Raw)] != "" }

// isAnchor is false for a person's certificate even when it is listed: that
// only helps to find the signer of an envelope that lacks it.
func (a *anchors) isAnchor(c *pki.Certificate) bool { return c.IsAuthority() && a.lists(c) }

// checkIssued checks the issuer's signature on c. Links between authorities
// recur in every envelope, so those that hold are remembered.
func (a *anchors) checkIssued(c, issuer *pki.Certificate) error {
	if !c.IsAuthority() {
		return c.CheckSignature(issuer)
	}
	key := link{sha256.Sum256(c.Raw), sha256.Sum256(issuer.Raw)}
	a.mu.Lock()
	known := a.links[key]
	a.mu.Unlock()
	if known {
		return nil
	}
	if err := c.CheckSignature(issuer); err != nil {
		return err
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	if len(a.links) == maxCachedLinks {
		clear(a.links)
	}
	a.links[key] = true
	return nil
}
