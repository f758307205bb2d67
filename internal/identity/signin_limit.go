package identity

import (
	"net/http"
	"net/netip"
	"strings"
	"time"
)

// AdmitSignIn counts one attempt to sign in from the request's address and
// returns 0, or refuses it and returns the whole seconds to wait.
func (a *Authenticator) AdmitSignIn(r *http.Request) (retryAfter int) {
	return a.signIns.Admit(networkOf(visitorAddress(r)), time.Now())
}

// visitorAddress believes a proxy on our own network, and only the entry that it added: the visitor wrote the earlier ones.
func visitorAddress(r *http.Request) netip.Addr {
	peer := parseAddress(r.RemoteAddr)
	if !peer.IsLoopback() && !peer.IsPrivate() {
		return peer
	}
	hops := strings.Join(r.Header.Values("X-Forwarded-For"), ",")
	if forwarded := parseAddress(strings.TrimSpace(hops[strings.LastIndex(hops, ",")+1:])); forwarded.IsValid() {
		return forwarded
	}
	return peer
}

func parseAddress(text string) netip.Addr {
	if withPort, err := netip.ParseAddrPort(text); err == nil {
		return withPort.Addr().Unmap()
	}
	address, _ := netip.ParseAddr(text)
	return address.Unmap()
}

// networkOf counts an IPv6 /64 as one visitor, who can pick any address in it.
func networkOf(address netip.Addr) netip.Prefix {
	network, _ := address.Prefix(min(address.BitLen(), 64))
	return network
}
