package main

import (
	"crypto/x509"
	"fmt"
	"os"
	"strings"

	"github.com/dohovir/dohovir/internal/notices"
)

// smtpSettings say how workers send e-mail.
type smtpSettings struct {
	URL      string `placeholder:"URL" help:"The mail server: smtp://host:587 for STARTTLS, smtps://host:465 for TLS, or smtp+plain://host:25 for neither. Without it, no e-mail is sent."`
	User     string `placeholder:"TEXT" help:"The account at the mail server, if it asks for one."`
	Password string `placeholder:"TEXT" help:"That account's password."`
	From     string `placeholder:"ADDRESS" help:"The sender, with or without a name."`
	CA       string `placeholder:"FILE" help:"PEM roots for the mail server's certificate, in place of the system's."`
}

// options is nil without a mail server.
func (s smtpSettings) options(publicURL string) (*notices.MailOptions, error) {
	if s.URL == "" {
		return nil, nil
	}
	if err := checkPublicURL(publicURL); err != nil {
		return nil, fmt.Errorf("e-mail links to the pages, so %w", err)
	}
	roots, err := readRoots("DOHOVIR_SMTP_CA", s.CA)
	if err != nil {
		return nil, err
	}
	server, err := notices.NewSMTP(notices.SMTPOptions{URL: s.URL, User: s.User, Password: s.Password, From: s.From, Roots: roots})
	if err != nil {
		return nil, err
	}
	return &notices.MailOptions{Server: server, PublicURL: strings.TrimSuffix(publicURL, "/")}, nil
}

// sandboxMail goes to the sandbox's own mailbox, whatever the environment says.
func sandboxMail(address, publicURL string) (*notices.MailOptions, error) {
	server, err := notices.NewSMTP(notices.SMTPOptions{URL: "smtp+plain://" + address, From: "Dohovir <sandbox@dohovir.example>"})
	return &notices.MailOptions{Server: server, PublicURL: strings.TrimSuffix(publicURL, "/")}, err
}

// readRoots is nil, which stands for the system's roots, if the setting names no file.
func readRoots(setting, path string) (*x509.CertPool, error) {
	if path == "" {
		return nil, nil
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", setting, err)
	}
	roots := x509.NewCertPool()
	if !roots.AppendCertsFromPEM(text) {
		return nil, fmt.Errorf("%s: %s holds no PEM certificate", setting, path)
	}
	return roots, nil
}
