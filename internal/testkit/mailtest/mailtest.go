// Package mailtest runs a mail server on loopback that demands TLS and a password, as an operator's would.
package mailtest

import (
	"crypto/tls"
	"crypto/x509"
	"io"
	"log"
	"net"
	"net/http/httptest"
	"sync"
	"testing"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/notices"
	"github.com/dohovir/dohovir/internal/sandbox/mailbox"
	"github.com/dohovir/dohovir/internal/sandbox/port"
)

// The server's one account, and where the links in messages lead.
const (
	User, Password = "dohovir", "p@ss:word/with spaces"
	PublicURL      = "https://contracts.example"
)

// Server keeps what it is sent in its Box.
type Server struct {
	mailbox.Box
	Options     notices.SMTPOptions
	Certificate *x509.Certificate

	t               testing.TB
	scheme, address string
	secure          *tls.Config
	running         *smtp.Server
	listener        net.Listener
	verdicts        sync.Map
}

// Start runs a server until the test ends. The scheme is smtp for STARTTLS, or smtps.
func Start(t testing.TB, scheme string) *Server {
	t.Helper()
	claimed, err := port.Claim(port.Any)
	require.NoError(t, err)
	t.Cleanup(claimed.Release)
	// Only for its certificate, which is good for loopback.
	web := httptest.NewTLSServer(nil)
	web.Close()
	roots := x509.NewCertPool()
	roots.AddCert(web.Certificate())
	s := &Server{
		t: t, scheme: scheme, address: claimed.Address(), Certificate: web.Certificate(), secure: &tls.Config{Certificates: web.TLS.Certificates},
		Options: notices.SMTPOptions{
			URL: scheme + "://" + claimed.Address(), User: User, Password: Password, From: "Договори <contracts@nhs.example>", Roots: roots,
		},
	}
	s.Resume()
	t.Cleanup(s.Stop)
	return s
}

// Mail is how Dohovir reaches the server.
func (s *Server) Mail() *notices.MailOptions {
	server, err := notices.NewSMTP(s.Options)
	require.NoError(s.t, err)
	return &notices.MailOptions{Server: server, PublicURL: PublicURL}
}

// Stop closes the port and every connection.
func (s *Server) Stop() {
	// The server knows its listener only once it has begun to serve.
	_ = s.listener.Close()
	_ = s.running.Close()
}

// Resume listens on the same port again.
func (s *Server) Resume() {
	listener, err := net.Listen("tcp", s.address)
	require.NoError(s.t, err)
	server := smtp.NewServer(smtp.BackendFunc(func(*smtp.Conn) (smtp.Session, error) { return &session{Session: s.Session(), server: s}, nil }))
	server.TLSConfig, server.ErrorLog = s.secure, log.New(io.Discard, "", 0)
	if s.scheme == "smtps" {
		listener = tls.NewListener(listener, s.secure)
	}
	s.running, s.listener = server, listener
	go func() { _ = server.Serve(listener) }()
}

// Refuse has the server answer a recipient with these codes, in words that quote the address. A code of 0 ends that.
func (s *Server) Refuse(address string, code int, enhanced smtp.EnhancedCode) {
	if s.verdicts.Delete(address); code != 0 {
		s.verdicts.Store(address, &smtp.SMTPError{Code: code, EnhancedCode: enhanced, Message: "<" + address + "> rejected"})
	}
}

// To lists what an address has been sent.
func (s *Server) To(address string) (messages []mailbox.Message) {
	for _, message := range s.Messages() {
		if message.To == address {
			messages = append(messages, message)
		}
	}
	return messages
}

type session struct {
	smtp.Session
	server   *Server
	signedIn bool
}

func (*session) AuthMechanisms() []string { return []string{sasl.Plain} }

func (s *session) Auth(string) (sasl.Server, error) {
	return sasl.NewPlainServer(func(_, user, password string) error {
		if s.signedIn = user == User && password == Password; !s.signedIn {
			return smtp.ErrAuthFailed
		}
		return nil
	}), nil
}

func (s *session) Mail(from string, options *smtp.MailOptions) error {
	if !s.signedIn {
		return smtp.ErrAuthRequired
	}
	return s.Session.Mail(from, options)
}

func (s *session) Rcpt(to string, options *smtp.RcptOptions) error {
	if verdict, refused := s.server.verdicts.Load(to); refused {
		return verdict.(*smtp.SMTPError)
	}
	return s.Session.Rcpt(to, options)
}
