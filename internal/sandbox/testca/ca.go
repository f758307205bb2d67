// Package testca is a certification authority for the sandbox and for tests. It
// issues certificates, signs, time-stamps and revokes with the real algorithms,
// and vouches for anyone who asks: only a sandbox may ever trust it.
package testca

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"time"

	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/kep/ber"
	"github.com/dohovir/dohovir/internal/kep/dstu4145"
	"github.com/dohovir/dohovir/internal/kep/pki"
)

// What a CA's folder holds. Each file appears whole or not at all, so several
// processes can share the folder without a lock.
const (
	keysFile      = "keys.json"
	statusURLFile = "status-url"
	trustFolder   = "trust"
	revokedFolder = "revoked"
)

// CA is a root with an issuing CA and a time-stamp authority under it.
type CA struct {
	Root, Issuer, TimeStamper *Key
	// Responder is nil in a sandbox's CA, whose issuer answers OCSP itself.
	Responder *Key

	dir            string
	statusLifetime atomic.Int64
}

type storedKeys struct {
	Root, Issuer, TimeStamper storedKey
	Responder                 *storedKey `json:",omitempty"`
}

type storedKey struct {
	Certificate, PrivateKey []byte
}

// Open loads the CA in dir, making it first if there is none.
func Open(dir string) (*CA, error) { return OpenNamed(dir, Name) }

// OpenNamed is Open for a CA that stands in for a real one in a test. Nothing
// but its name would tell production not to trust it. Like real ones, it has a
// responder whose answers lack its certificate. A CA that exists keeps its name.
func OpenNamed(dir, name string) (*CA, error) {
	ca := &CA{dir: dir}
	if err := ca.open(name); err != nil {
		return nil, fmt.Errorf("test CA in %s: %w", dir, err)
	}
	return ca, nil
}

func (ca *CA) open(name string) error {
	for _, folder := range []string{trustFolder, revokedFolder} {
		// Open to others, since the sandbox's PostgreSQL may run as another
		// user under the same parent. The keys file is private.
		if err := os.MkdirAll(filepath.Join(ca.dir, folder), 0o755); err != nil {
			return err
		}
	}
	file := filepath.Join(ca.dir, keysFile)
	if _, err := os.Stat(file); errors.Is(err, fs.ErrNotExist) {
		if err := ca.create(file, name); err != nil {
			return err
		}
	}
	data, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	if err := ca.load(data); err != nil {
		return fmt.Errorf("%s is damaged; remove the folder to make a new CA: %w", keysFile, err)
	}
	listed := map[string]*Key{"root.cer": ca.Root, "ca.cer": ca.Issuer, "tsa.cer": ca.TimeStamper}
	if ca.Responder != nil {
		listed["ocsp.cer"] = ca.Responder
	}
	for name, key := range listed {
		if err := publish(filepath.Join(ca.TrustDir(), name), key.Certificate.Raw, 0o644, os.Rename); err != nil {
			return err
		}
	}
	return nil
}

// Name begins the name of every sandbox authority, so that production can refuse to trust one.
const Name = kep.SandboxName

// create leaves the file alone if another process has made it meanwhile.
func (ca *CA) create(file, name string) error {
	authority := func(role string) Subject {
		return Subject{
			CommonName: name + " " + role, Organization: name,
			NotBefore: time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC), NotAfter: time.Now().AddDate(40, 0, 0),
		}
	}
	root, issuer, stamper := authority("root"), authority("CA"), authority("time-stamps")
	root.CA, root.Curve = true, dstu4145.M431()
	issuer.CA, issuer.MaxPathLength = true, new(0)
	stamper.Purposes = []ber.OID{pki.PurposeTimeStamping}

	rootKey, err := ca.IssueUnder(nil, root)
	if err != nil {
		return err
	}
	issuerKey, err := ca.IssueUnder(rootKey, issuer)
	if err != nil {
		return err
	}
	stamperKey, err := ca.IssueUnder(rootKey, stamper)
	if err != nil {
		return err
	}
	keys := storedKeys{Root: rootKey.stored(), Issuer: issuerKey.stored(), TimeStamper: stamperKey.stored()}
	if name != Name {
		responder := authority("OCSP")
		responder.Purposes = []ber.OID{pki.PurposeOCSPSigning}
		responderKey, err := ca.IssueUnder(issuerKey, responder)
		if err != nil {
			return err
		}
		keys.Responder = new(responderKey.stored())
	}
	data, err := json.Marshal(keys)
	if err != nil {
		return err
	}
	return publishOnce(file, data, 0o600)
}

func (ca *CA) load(data []byte) error {
	var keys storedKeys
	if err := json.Unmarshal(data, &keys); err != nil {
		return err
	}
	var faults [4]error
	ca.Root, faults[0] = ca.restore(keys.Root, dstu4145.M431())
	ca.Issuer, faults[1] = ca.restore(keys.Issuer, dstu4145.M257())
	ca.TimeStamper, faults[2] = ca.restore(keys.TimeStamper, dstu4145.M257())
	if keys.Responder != nil {
		ca.Responder, faults[3] = ca.restore(*keys.Responder, dstu4145.M257())
	}
	return errors.Join(faults[:]...)
}

// TrustDir is the folder of certificates that a verifier must trust.
func (ca *CA) TrustDir() string { return filepath.Join(ca.dir, trustFolder) }

// SetStatusURL says where [CA.Handler] is served. Certificates issued from then
// on, by any process, name the CRL and OCSP addresses under it. An empty base
// makes them name none.
func (ca *CA) SetStatusURL(base string) error {
	return publish(filepath.Join(ca.dir, statusURLFile), []byte(strings.TrimRight(base, "/")), 0o644, os.Rename)
}

// Issue makes a key and has the issuing CA certify it.
func (ca *CA) Issue(subject Subject) (*Key, error) {
	base, err := os.ReadFile(filepath.Join(ca.dir, statusURLFile))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	if len(base) > 0 && subject.Sources == (Sources{}) {
		subject.Sources = Sources{OCSP: string(base) + "/ocsp", CRL: string(base) + "/crl"}
	}
	return ca.IssueUnder(ca.Issuer, subject)
}

// publish writes a hidden file beside path and puts it in place when whole.
func publish(path string, data []byte, mode fs.FileMode, place func(from, to string) error) error {
	if current, err := os.ReadFile(path); err == nil && string(current) == string(data) {
		return nil
	}
	draft, err := os.CreateTemp(filepath.Dir(path), ".draft-*")
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(draft.Name()) }()
	_, err = draft.Write(data)
	if err := errors.Join(err, draft.Chmod(mode), draft.Sync(), draft.Close()); err != nil {
		return err
	}
	return place(draft.Name(), path)
}

// publishOnce is publish for a file whose first writer wins.
func publishOnce(path string, data []byte, mode fs.FileMode) error {
	if err := publish(path, data, mode, os.Link); !errors.Is(err, fs.ErrExist) {
		return err
	}
	return nil
}
