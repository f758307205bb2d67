package pgtest

import (
	"io"
	"net"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"
)

// MovingAddress is like a DNS name or a balancer: moving it leaves open connections where they are.
type MovingAddress struct {
	Address string
	target  atomic.Pointer[string]
}

// NewMovingAddress leads to the cluster until it is moved.
func NewMovingAddress(t testing.TB, cluster *Cluster) *MovingAddress {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	m := &MovingAddress{Address: listener.Addr().String()}
	m.MoveTo(cluster)
	go func() {
		for client, err := listener.Accept(); err == nil; client, err = listener.Accept() {
			go m.relay(client)
		}
	}()
	return m
}

// MoveTo leads new connections to the cluster.
func (m *MovingAddress) MoveTo(cluster *Cluster) { m.target.Store(new(cluster.Address())) }

func (m *MovingAddress) relay(client net.Conn) {
	defer client.Close()
	server, err := net.Dial("tcp", *m.target.Load())
	if err != nil {
		return
	}
	go func() {
		_, _ = io.Copy(server, client)
		_ = server.Close()
	}()
	_, _ = io.Copy(client, server)
}
