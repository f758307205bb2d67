package main

import (
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/url"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/alecthomas/kong"

	"github.com/dohovir/dohovir/internal/kep"
)

// checkRanges holds each number or duration to its tag within:"LEAST,MOST".
func checkRanges(command *kong.Context) error {
	for _, flag := range command.Flags() {
		least, most, bounded := strings.Cut(flag.Tag.Get("within"), ",")
		// An optional setting that is left out has no value.
		if value := reflect.Indirect(flag.Target); bounded && value.IsValid() && (value.Int() < bound(least) || value.Int() > bound(most)) {
			return fmt.Errorf("%s (--%s) must be from %s to %s", flag.Envs[0], flag.Name, least, most)
		}
	}
	return nil
}

func bound(text string) int64 {
	if duration, err := time.ParseDuration(text); err == nil {
		return int64(duration)
	}
	number, _ := strconv.ParseInt(text, 10, 64)
	return number
}

func (c *serveCommand) check() error {
	if web, err := url.Parse(c.TemporalWebURL); c.TemporalWebURL != "" && (err != nil || web.Host == "") {
		return errors.New("DOHOVIR_TEMPORAL_WEB_URL must be an address such as https://temporal.example.com")
	}
	if err := checkPublicURL(c.HTTP.PublicURL); err != nil {
		return err
	}
	switch {
	case isWeakSecret(c.LinkSecret):
		return errors.New("DOHOVIR_LINK_SECRET must be at least 32 random characters, such as `openssl rand -hex 24` prints")
	case c.HTTP.LinkTTL > c.Production.Rules.Retention:
		return errors.New("DOHOVIR_LINK_TTL must not be longer than DOHOVIR_RETENTION, after which an unused request id is swept")
	case c.HTTP.Clients.WriteTimeout <= c.HTTP.ActionTimeout:
		return errors.New("DOHOVIR_WRITE_TIMEOUT must be longer than DOHOVIR_ACTION_TIMEOUT, or a slow action's answer is never sent")
	}
	return nil
}

func checkPublicURL(text string) error {
	public, err := url.Parse(text)
	switch {
	case err != nil || public.Hostname() == "" || public.User != nil || strings.ContainsAny(text, "?#"):
		return errors.New("DOHOVIR_PUBLIC_URL must be the address at which clients reach this service, such as https://contracts.example.com")
	case public.Scheme != "https" && (public.Scheme != "http" || !isLoopback(public.Hostname())):
		return errors.New("DOHOVIR_PUBLIC_URL must be https, unless it is on loopback: tokens and documents travel to it")
	}
	return nil
}

func isLoopback(host string) bool { return host == "localhost" || net.ParseIP(host).IsLoopback() }

// isWeakSecret catches what is short, or a word repeated to make up the length.
func isWeakSecret(secret string) bool {
	const leastDistinct = 8
	characters := []byte(secret)
	slices.Sort(characters)
	return len(secret) < minLinkSecret || len(slices.Compact(characters)) < leastDistinct ||
		strings.Count(secret, secret[:minLinkSecret/4]) > 1
}

func (s productionSettings) checkTrust(trust *kep.TrustList) error {
	if err := trust.CheckNotEmpty(); err != nil {
		return fmt.Errorf("DOHOVIR_TRUST must name a folder that holds the trusted CA certificates: %w", err)
	}
	tests := trust.TestAuthorities()
	if s.AllowSandboxCA || len(tests) == 0 {
		return nil
	}
	for _, entry := range tests {
		if strings.HasPrefix(entry.Issuer, kep.SandboxName) {
			return fmt.Errorf("DOHOVIR_TRUST: %s is a sandbox's certificate: remove it or, for staging, set DOHOVIR_ALLOW_SANDBOX_CA", entry.File)
		}
	}
	slog.Warn("the trust list holds test authorities, under which signatures are refused; `dohovir trust list` marks them", "count", len(tests))
	return nil
}
