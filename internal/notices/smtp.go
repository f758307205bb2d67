package notices

import (
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net"
	netmail "net/mail"
	"net/textproto"
	"net/url"
	"strings"
	"time"

	"github.com/wneessen/go-mail"
)

// SMTPTimeout bounds each of connecting, greeting and sending one message.
const SMTPTimeout = 15 * time.Second

// ErrMailServer means that the server can be sent nothing now. The text after it is ours, because a server's own quotes addresses.
var ErrMailServer = errors.New("the mail server is not taking mail")

// The schemes of DOHOVIR_SMTP_URL.
const schemeStartTLS, schemeTLS, schemePlain = "smtp", "smtps", "smtp+plain"

var usualPorts = map[string]string{schemeStartTLS: "587", schemeTLS: "465", schemePlain: "25"}

// SMTPOptions are the settings of a mail server.
type SMTPOptions struct {
	URL, User, Password, From string
	// Roots replace the system's, unless nil.
	Roots *x509.CertPool
}

// SMTP is the operator's mail server.
type SMTP struct {
	scheme, host, port string
	user, password     string
	from               *netmail.Address
	roots              *x509.CertPool
}

// NewSMTP checks the options, and does not connect.
func NewSMTP(options SMTPOptions) (*SMTP, error) {
	address, err := url.Parse(options.URL)
	if err != nil || usualPorts[address.Scheme] == "" || address.Hostname() == "" || address.RawQuery+strings.Trim(address.Path, "/") != "" {
		return nil, errors.New("DOHOVIR_SMTP_URL must be smtp://HOST:PORT for STARTTLS, smtps://HOST:PORT for TLS, or smtp+plain://HOST:PORT for neither")
	}
	password, _ := address.User.Password()
	server := &SMTP{
		scheme: address.Scheme, host: address.Hostname(), port: cmp.Or(address.Port(), usualPorts[address.Scheme]),
		user: cmp.Or(options.User, address.User.Username()), password: cmp.Or(options.Password, password), roots: options.Roots,
	}
	server.from, err = netmail.ParseAddress(options.From)
	switch {
	case err != nil:
		return nil, errors.New(`DOHOVIR_SMTP_FROM must be an address, such as contracts@example.org or "Name <contracts@example.org>"`)
	case (server.user == "") != (server.password == ""):
		return nil, errors.New("DOHOVIR_SMTP_USER and DOHOVIR_SMTP_PASSWORD must be set together")
	case server.user != "" && server.scheme == schemePlain:
		return nil, errors.New("DOHOVIR_SMTP_URL must use TLS, or DOHOVIR_SMTP_PASSWORD would travel in the clear")
	}
	return server, nil
}

// Check connects and signs in, and sends nothing.
func (s *SMTP) Check(ctx context.Context) error {
	trial := &session{server: s}
	defer trial.close()
	return trial.open(ctx)
}

// session is one connection, opened by the first message.
type session struct {
	server *SMTP
	client *mail.Client
	// hangUp is ours to call: the library leaves a connection open when its greeting fails.
	hangUp func()
}

func (s *session) open(ctx context.Context) error {
	server := s.server
	secure := &tls.Config{ServerName: server.host, RootCAs: server.roots, MinVersion: tls.VersionTLS12}
	dial := func(dialing context.Context, _, _ string) (net.Conn, error) {
		conn, err := new(net.Dialer).DialContext(dialing, "tcp", net.JoinHostPort(server.host, server.port))
		if err != nil {
			return nil, err
		}
		s.hangUp = func() { _ = conn.Close() }
		if server.scheme == schemeTLS {
			return tls.Client(conn, secure), nil
		}
		return conn, nil
	}
	options := []mail.Option{mail.WithDialContextFunc(dial), mail.WithTimeout(SMTPTimeout), mail.WithTLSConfig(secure), mail.WithTLSPolicy(mail.TLSMandatory)}
	if server.scheme != schemeStartTLS {
		options = append(options, mail.WithTLSPolicy(mail.NoTLS))
	}
	if server.user != "" {
		options = append(options, mail.WithUsername(server.user), mail.WithPassword(server.password),
			mail.WithOpportunisticSMTPAuth(mail.SMTPAuthPlain, mail.SMTPAuthLogin, mail.SMTPAuthSCRAMSHA256, mail.SMTPAuthCramMD5))
	}
	client, err := mail.NewClient(server.host, options...)
	if err == nil {
		err = client.DialWithContext(ctx)
	}
	if err != nil {
		return fmt.Errorf("%w: %s", ErrMailServer, describeGreeting(err))
	}
	s.client = client
	return nil
}

func (s *session) close() {
	if s.client != nil {
		_ = s.client.Close()
	}
	if s.hangUp != nil {
		s.hangUp()
	}
}

// refusedMessage is the server's verdict on one message.
type refusedMessage struct {
	code          int
	noSuchMailbox bool
}

func (r refusedMessage) Error() string { return fmt.Sprintf("the message was refused with %d", r.code) }

func (s *session) send(ctx context.Context, text message) error {
	if s.client == nil {
		if err := s.open(ctx); err != nil {
			return err
		}
	}
	from, outgoing := s.server.from, mail.NewMsg(mail.WithNoDefaultUserAgent())
	outgoing.FromMailAddress(from)
	outgoing.ToMailAddress(&netmail.Address{Address: text.to})
	outgoing.Subject(text.subject)
	outgoing.SetMessageIDWithValue(text.id + from.Address[strings.LastIndex(from.Address, "@"):])
	// So that nobody's absence notice answers it (RFC 3834).
	outgoing.SetGenHeader("Auto-Submitted", "auto-generated")
	outgoing.SetGenHeader("Content-Language", "uk")
	outgoing.SetBodyString(mail.TypeTextPlain, text.body)

	err := s.client.Send(outgoing)
	if outgoing.IsDelivered() {
		return nil
	}
	failure, answered := errors.AsType[*mail.SendError](err)
	const closing = 421
	switch {
	case !answered || failure.ErrorCode() == 0 || failure.ErrorCode() == closing:
		return fmt.Errorf("%w: the connection broke or timed out", ErrMailServer)
	case failure.Reason == mail.ErrSMTPMailFrom:
		return fmt.Errorf("%w: it answered %d to DOHOVIR_SMTP_FROM", ErrMailServer, failure.ErrorCode())
	}
	// A 5xx may be about us, such as that we may not relay. Only these say that the address is wrong (RFC 3463).
	wrongAddress := failure.EnhancedStatusCode() == "5.1.1" || failure.EnhancedStatusCode() == "5.1.2" || failure.EnhancedStatusCode() == "5.1.3"
	return refusedMessage{code: failure.ErrorCode(), noSuchMailbox: wrongAddress && failure.Reason == mail.ErrSMTPRcptTo}
}

func describeGreeting(err error) string {
	answer, answered := errors.AsType[*textproto.Error](err)
	switch text := err.Error(); {
	case answered && strings.Contains(text, "AUTH failed"):
		return fmt.Sprintf("it answered %d to DOHOVIR_SMTP_USER and DOHOVIR_SMTP_PASSWORD", answer.Code)
	case answered:
		return fmt.Sprintf("it answered %d", answer.Code)
	case strings.Contains(text, "does not support STARTTLS"):
		return "it offers no STARTTLS"
	case strings.Contains(text, "AUTH"):
		return "it offers no way to sign in that we know"
	}
	return describe(err, "SMTP")
}
