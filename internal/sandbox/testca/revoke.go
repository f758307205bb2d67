package testca

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/big"
	"net/http"
	"os"
	"path"
	"path/filepath"
	"strings"
	"time"

	"github.com/dohovir/dohovir/internal/kep/ber"
	"github.com/dohovir/dohovir/internal/kep/pki"
)

const (
	maxOCSPRequestSize = 16 << 10
	ocspMalformed      = 1
)

// Revoke revokes the key's certificate as of now. Doing so twice changes nothing.
func (ca *CA) Revoke(key *Key) error { return ca.RevokeSerial(key.Certificate.SerialText()) }

// RevokeSerial is Revoke for the certificate with a serial number in hex.
func (ca *CA) RevokeSerial(hexSerial string) error {
	serial, ok := new(big.Int).SetString(strings.NewReplacer(":", "", " ", "").Replace(hexSerial), 16)
	if !ok || !ca.issued(serial) {
		return fmt.Errorf("the test CA in %s issued no certificate with the serial number %q", ca.dir, hexSerial)
	}
	return publishOnce(ca.revokedFile(serial), []byte(time.Now().UTC().Format(time.RFC3339)), 0o644)
}

func (ca *CA) revokedFile(serial *big.Int) string {
	return filepath.Join(ca.dir, revokedFolder, serial.Text(16))
}

// revocation reads the folder each time, since another process may revoke.
func (ca *CA) revocation(serial *big.Int) (*pki.Revocation, error) {
	text, err := os.ReadFile(ca.revokedFile(serial))
	if err != nil {
		return nil, err
	}
	at, err := time.Parse(time.RFC3339, string(text))
	return &pki.Revocation{At: at}, err
}

// SetStatusLifetime says how long verifiers may cache the handler's answers.
// The default is not at all, so that a revocation shows at once.
func (ca *CA) SetStatusLifetime(lifetime time.Duration) { ca.statusLifetime.Store(int64(lifetime)) }

func (ca *CA) period() pki.Period {
	now := time.Now()
	return pki.Period{ThisUpdate: now, NextUpdate: now.Add(time.Duration(ca.statusLifetime.Load()))}
}

// Handler serves the issuing CA's revocation list at GET …/crl and its OCSP
// responder at POST …/ocsp. It can be mounted under any prefix.
func (ca *CA) Handler() http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var answer []byte
		var err error
		switch r.Method + " " + path.Base(r.URL.Path) {
		case "GET crl":
			w.Header().Set("Content-Type", "application/pkix-crl")
			answer, err = ca.currentCRL()
		case "POST ocsp":
			w.Header().Set("Content-Type", "application/ocsp-response")
			answer, err = ca.answerOCSP(r.Body)
		default:
			http.NotFound(w, r)
			return
		}
		if err != nil {
			http.Error(w, err.Error(), http.StatusInternalServerError)
			return
		}
		_, _ = w.Write(answer)
	})
}

func (ca *CA) currentCRL() ([]byte, error) {
	files, err := os.ReadDir(filepath.Join(ca.dir, revokedFolder))
	if err != nil {
		return nil, err
	}
	list := CRL{Period: ca.period(), Number: int(time.Now().UnixMilli())}
	for _, file := range files {
		serial, ok := new(big.Int).SetString(file.Name(), 16)
		if !ok {
			continue // a draft
		}
		revocation, err := ca.revocation(serial)
		if err != nil {
			return nil, err
		}
		list.Entries = append(list.Entries, Revoked{Serial: serial, Revocation: *revocation})
	}
	return ca.Issuer.SignCRL(list)
}

func (ca *CA) answerOCSP(body io.Reader) ([]byte, error) {
	question, err := io.ReadAll(io.LimitReader(body, maxOCSPRequestSize))
	if err != nil {
		return nil, err
	}
	about, err := pki.ParseOCSPRequest(question)
	if err != nil {
		return ber.Sequence(enumerated(ocspMalformed)), nil // OCSP reports this in its own answer
	}
	status := pki.OCSPStatus{Period: ca.period(), Unknown: !about.IssuedBy(ca.Issuer.Certificate) || !ca.issued(about.Serial)}
	if !status.Unknown {
		if status.Revocation, err = ca.revocation(about.Serial); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
	}
	if ca.Responder != nil {
		return ca.Responder.signOCSP(about, status, nil)
	}
	return ca.Issuer.SignOCSP(about, status)
}
