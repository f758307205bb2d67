package port

import (
	"net"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func claim(t *testing.T, usual int) *Port {
	t.Helper()
	p, err := Claim(usual)
	require.NoError(t, err)
	t.Cleanup(p.Release)
	return p
}

func TestClaimedPortIsPassedOverBeforeAnyoneListens(t *testing.T) {
	first := claim(t, Any)
	assert.Greater(t, claim(t, first.Number).Number, first.Number)
}

func TestBusyPortIsPassedOver(t *testing.T) {
	busy := claim(t, Any)
	listener, err := net.Listen("tcp", busy.Address())
	require.NoError(t, err)
	defer listener.Close()
	busy.Release()
	assert.Greater(t, claim(t, busy.Number).Number, busy.Number)
}
