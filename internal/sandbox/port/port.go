// Package port finds loopback ports for servers that open their own listeners.
package port

import (
	"fmt"
	"math/rand/v2"
	"net"
	"strconv"
)

// Host is the only address that the sandbox's servers listen on.
const Host = "127.0.0.1"

// Any asks Claim for a port that nobody needs to guess.
const Any = 0

const searched = 200

// Port is a TCP port that no other sandbox will take until it is released.
type Port struct {
	Number int
	claim  net.PacketConn
}

// Claim takes the first free port from usual upwards. Time passes before the
// server listens, and another sandbox may be starting too, so the UDP port of
// the same number is held as a lock that ends with the process.
func Claim(usual int) (*Port, error) {
	if usual == Any {
		// Below the range that outgoing connections draw from.
		usual = 20000 + rand.IntN(10000)
	}
	var err error
	for number := usual; number < usual+searched; number++ {
		p := &Port{Number: number}
		if p.claim, err = net.ListenPacket("udp", p.Address()); err != nil {
			continue
		}
		if err = Free(number); err == nil {
			return p, nil
		}
		p.Release()
	}
	return nil, fmt.Errorf("no free port from %d to %d: %w", usual, usual+searched-1, err)
}

// Free returns the reason why a server could not listen on a port now, if any.
func Free(number int) error {
	listener, err := net.Listen("tcp", Address(number))
	if err != nil {
		return err
	}
	return listener.Close()
}

// Address is a loopback port as host:port.
func Address(number int) string {
	return net.JoinHostPort(Host, strconv.Itoa(number))
}

// Address is the port as host:port.
func (p *Port) Address() string {
	return Address(p.Number)
}

// Release lets other sandboxes have the port.
func (p *Port) Release() {
	_ = p.claim.Close()
}
