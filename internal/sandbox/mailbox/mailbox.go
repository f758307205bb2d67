// Package mailbox is an SMTP server that passes nothing on. It keeps the latest messages in memory, and shows them on a page.
package mailbox

import (
	"io"
	"mime"
	"mime/quotedprintable"
	"net"
	"net/mail"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/emersion/go-smtp"

	"github.com/dohovir/dohovir/internal/sandbox/port"
)

const (
	// Path is where the sandbox shows its mail.
	Path = "/sandbox/mail"

	kept = 500
)

// Message is one of Dohovir's, decoded.
type Message struct {
	At time.Time
	// To is the envelope's recipients.
	To, Subject, Body string
	Header            mail.Header
}

// Box holds what its sessions are sent. The zero value is ready.
type Box struct {
	mu       sync.Mutex
	messages []Message
}

// Listen takes mail on a loopback port, without TLS or a password, until stop is called.
func (b *Box) Listen() (address string, stop func(), err error) {
	listener, err := net.Listen("tcp", port.Address(port.Any))
	if err != nil {
		return "", nil, err
	}
	server := smtp.NewServer(smtp.BackendFunc(func(*smtp.Conn) (smtp.Session, error) { return b.Session(), nil }))
	server.MaxMessageBytes, server.EnableSMTPUTF8 = 1<<20, true
	go func() { _ = server.Serve(listener) }()
	return listener.Addr().String(), func() { _ = server.Close() }, nil
}

// Messages lists them oldest first.
func (b *Box) Messages() []Message {
	b.mu.Lock()
	defer b.mu.Unlock()
	return slices.Clone(b.messages)
}

// Session serves one connection.
func (b *Box) Session() smtp.Session { return &session{box: b} }

type session struct {
	box *Box
	to  []string
}

func (s *session) Reset()                             { s.to = nil }
func (*session) Logout() error                        { return nil }
func (*session) Mail(string, *smtp.MailOptions) error { return nil }

func (s *session) Rcpt(to string, _ *smtp.RcptOptions) error {
	s.to = append(s.to, to)
	return nil
}

func (s *session) Data(content io.Reader) error {
	parsed, err := mail.ReadMessage(content)
	if err != nil {
		return err
	}
	subject, err := new(mime.WordDecoder).DecodeHeader(parsed.Header.Get("Subject"))
	if err != nil {
		return err
	}
	body, err := io.ReadAll(quotedprintable.NewReader(parsed.Body))
	if err != nil {
		return err
	}
	s.box.mu.Lock()
	defer s.box.mu.Unlock()
	s.box.messages = append(s.box.messages[max(0, len(s.box.messages)-kept+1):], Message{
		At: time.Now(), To: strings.Join(s.to, ", "), Subject: subject, Body: strings.ReplaceAll(string(body), "\r\n", "\n"), Header: parsed.Header,
	})
	return nil
}
