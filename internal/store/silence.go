package store

import (
	"context"
	"errors"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5/pgproto3"
)

// suspectAfter is how long a connection may wait for a reply before the server is checked on, and how long a check holds.
const suspectAfter = time.Second

// silenceGuard ends connections to a server that has stopped answering without
// closing them, as a frozen host or a broken route does. The statement timeout
// is the server's own and is no help then, and a deadline on every call would
// also end statements that are merely slow. So a connection that has waited a
// while knocks on a new one, and gives up only if nobody answers that either.
type silenceGuard struct {
	timeout time.Duration
	// servers holds a *guardedServer for each address.
	servers sync.Map
}

type guardedServer struct {
	network, address string
	timeout          time.Duration

	mu        sync.Mutex
	checkedAt time.Time
	silent    bool
}

func (g *silenceGuard) dial(ctx context.Context, network, address string) (net.Conn, error) {
	server, _ := g.servers.LoadOrStore(address, &guardedServer{network: network, address: address, timeout: g.timeout})
	conn, err := new(net.Dialer).DialContext(ctx, network, address)
	if err != nil {
		return nil, err
	}
	return guardedConn{conn, server.(*guardedServer)}, nil
}

// isSilent lets all connections share one knock.
func (s *guardedServer) isSilent() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if time.Since(s.checkedAt) > suspectAfter {
		failure, ok := errors.AsType[net.Error](s.knock())
		s.silent, s.checkedAt = ok && failure.Timeout(), time.Now()
	}
	return s.silent
}

// knock asks a question that needs no sign-in, takes no connection slot and leaves no line in the server's log.
func (s *guardedServer) knock() error {
	deadline := time.Now().Add(s.timeout)
	conn, err := (&net.Dialer{Deadline: deadline}).Dial(s.network, s.address)
	if err != nil {
		return err
	}
	defer conn.Close()
	question, _ := new(pgproto3.GSSEncRequest).Encode(nil)
	_ = conn.SetDeadline(deadline)
	if _, err = conn.Write(question); err == nil {
		_, err = conn.Read(make([]byte, 1))
	}
	return err
}

type guardedConn struct {
	net.Conn
	server *guardedServer
}

func (c guardedConn) Read(into []byte) (int, error)  { return c.guard(c.Conn.Read, into) }
func (c guardedConn) Write(from []byte) (int, error) { return c.guard(c.Conn.Write, from) }

func (c guardedConn) guard(transfer func([]byte) (int, error), data []byte) (int, error) {
	var done atomic.Bool
	defer done.Store(true)
	defer time.AfterFunc(suspectAfter, func() {
		for ; !done.Load(); time.Sleep(suspectAfter) {
			if c.server.isSilent() && !done.Load() {
				_ = c.Close()
			}
		}
	}).Stop()
	return transfer(data)
}
