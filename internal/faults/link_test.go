package faults

import (
	"bytes"
	"context"
	"fmt"
	"strings"
	"sync/atomic"
	"testing"

	toxiproxy "github.com/Shopify/toxiproxy/v2"
	"github.com/Shopify/toxiproxy/v2/toxics"
	"github.com/rs/zerolog"
	"github.com/stretchr/testify/require"
)

// link is one kind of connection, led through toxiproxy.
type link struct {
	t       *testing.T
	proxies []*toxiproxy.Proxy
}

func newLink(t *testing.T, upstreams ...string) *link {
	l, server := &link{t: t}, toxiproxy.NewServer(toxiproxy.NewMetricsContainer(nil), zerolog.Nop())
	for _, upstream := range upstreams {
		proxy := toxiproxy.NewProxy(server, upstream, claimPort(t).Address(), upstream)
		require.NoError(t, proxy.Start())
		l.proxies = append(l.proxies, proxy)
	}
	t.Cleanup(l.cut)
	return l
}

func (l *link) address() string { return l.proxies[0].Listen }

// cut closes every connection and refuses new ones.
func (l *link) cut() {
	for _, proxy := range l.proxies {
		proxy.Stop()
	}
}

// stall swallows all that goes one way, and closes nothing.
func (l *link) stall(stream string) { l.poison("timeout", stream, `{"timeout": 0}`) }

func (l *link) delay() { l.poison("latency", "downstream", `{"latency": 40, "jitter": 30}`) }

func (l *link) poison(kind, stream, attributes string) {
	for _, proxy := range l.proxies {
		_, err := proxy.Toxics.AddToxicJson(strings.NewReader(fmt.Sprintf(`{"type": %q, "stream": %q, "attributes": %s}`, kind, stream, attributes)))
		require.NoError(l.t, err)
	}
}

func (l *link) heal() {
	for _, proxy := range l.proxies {
		proxy.Toxics.ResetToxics(context.Background())
		if !proxy.Enabled {
			require.NoError(l.t, proxy.Start())
		}
	}
}

// lostCommits counts the replies that loseCommit has kept from arriving.
var lostCommits atomic.Int64

// loseCommit closes a connection to PostgreSQL in place of passing on the word that a transaction committed.
type loseCommit struct{}

func init() { toxics.Register("lose_commit", new(loseCommit)) }

func (*loseCommit) Pipe(stub *toxics.ToxicStub) {
	for {
		select {
		case <-stub.Interrupt:
			return
		case chunk := <-stub.Input:
			committed := chunk != nil && bytes.Contains(chunk.Data, []byte("COMMIT\x00"))
			if committed {
				lostCommits.Add(1)
			}
			if chunk == nil || committed {
				stub.Close()
				return
			}
			stub.Output <- chunk
		}
	}
}
