package engine

import (
	"bufio"
	"cmp"
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"strings"
	"time"

	"go.temporal.io/sdk/client"
	"golang.org/x/net/http/httpproxy"
	"google.golang.org/grpc"
)

// directPatience is how long a direct connection is tried when there is a proxy to fall back on.
const directPatience = 2 * time.Second

// PreferDirect has the client use HTTPS_PROXY only when Temporal cannot be reached
// without it. gRPC would always use it, and a proxy that is there to keep webhooks
// out of the operator's network would keep the worker from its own Temporal.
func PreferDirect(options *client.Options) {
	scheme, address, hasScheme := strings.Cut(options.HostPort, ":///")
	if !hasScheme {
		scheme, address = "dns", options.HostPort
	}
	proxy, err := httpproxy.FromEnvironment().ProxyFunc()(&url.URL{Scheme: "https", Host: address})
	if proxy == nil || err != nil || (scheme != "dns" && scheme != "passthrough") {
		return
	}
	// Behind a proxy, it may be that only the proxy can look the name up.
	options.HostPort = "passthrough:///" + address
	options.ConnectionOptions.DialOptions = append(options.ConnectionOptions.DialOptions,
		grpc.WithContextDialer(func(ctx context.Context, address string) (net.Conn, error) {
			conn, direct := (&net.Dialer{Timeout: directPatience}).DialContext(ctx, "tcp", address)
			if direct == nil {
				return conn, nil
			}
			conn, err := tunnel(ctx, proxy, address)
			if err != nil {
				return nil, fmt.Errorf("%w; through HTTPS_PROXY: %w", direct, err)
			}
			return conn, nil
		}))
}

func tunnel(ctx context.Context, proxy *url.URL, address string) (net.Conn, error) {
	conn, err := new(net.Dialer).DialContext(ctx, "tcp", net.JoinHostPort(proxy.Hostname(), cmp.Or(proxy.Port(), "443")))
	if err != nil {
		return nil, err
	}
	defer context.AfterFunc(ctx, func() { _ = conn.Close() })()
	request := &http.Request{Method: http.MethodConnect, URL: &url.URL{Opaque: address}, Host: address, Header: http.Header{}}
	if proxy.User != nil {
		password, _ := proxy.User.Password()
		request.Header.Set("Proxy-Authorization", "Basic "+base64.StdEncoding.EncodeToString([]byte(proxy.User.Username()+":"+password)))
	}
	if err := request.Write(conn); err != nil {
		return nil, errors.Join(err, conn.Close())
	}
	incoming := bufio.NewReader(conn)
	reply, err := http.ReadResponse(incoming, request) //nolint:bodyclose // What follows the headers is the tunnel.
	if err == nil && reply.StatusCode != http.StatusOK {
		err = errors.New(reply.Status)
	}
	if err != nil {
		return nil, errors.Join(err, conn.Close())
	}
	return tunnelled{conn, incoming}, nil
}

// tunnelled keeps what the server sent right behind the proxy's reply.
type tunnelled struct {
	net.Conn
	incoming *bufio.Reader
}

func (t tunnelled) Read(into []byte) (int, error) { return t.incoming.Read(into) }
