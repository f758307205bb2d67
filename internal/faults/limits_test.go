package faults

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/storetest"
	"github.com/dohovir/dohovir/models"
)

const (
	mib = 1 << 20
	// memoryCap is the kernel's limit on a process's data. It and memoryGoal are what docs/operations.md advises.
	memoryCap, memoryGoal = 1536 * mib, 512 * mib
	validatePath          = "/api/contract_requests/capitation/actions/validate"
)

func migrated(t *testing.T) *deployment {
	_, url := storetest.New(t)
	return onSharedServers(t, url, t.TempDir(), t.TempDir())
}

func capped(p *process) *process {
	p.args = append([]string{"/bin/sh", "-c", fmt.Sprintf(`ulimit -d %d && exec "$@"`, memoryCap/1024), "sh"}, p.args...)
	p.env = append(p.env, fmt.Sprintf("GOMEMLIMIT=%d", memoryGoal), "GOMAXPROCS=2")
	return p
}

// spaces never ends.
type spaces struct{}

func (spaces) Read(into []byte) (int, error) {
	return copy(into, bytes.Repeat([]byte(" "), len(into))), nil
}

func TestLimitsHoldUnderAMemoryCap(t *testing.T) {
	d, address := migrated(t), claimPort(t).Address()
	serve, worker := capped(d.newServe("serve", address)), capped(d.newWorker("worker"))
	start(serve, worker)
	w := d.newWorld(address)
	clinic := w.NewClinic()
	refused := func(t *testing.T, reply world.Reply, status int, text string) {
		t.Helper()
		require.Equal(t, status, reply.Status, "%s", reply)
		assert.Contains(t, reply.Envelope().Error.Message, text)
	}
	// The reply comes while the client is still sending, so this one reads and writes at once.
	tooLarge := func(t *testing.T, method, url string, limit int) {
		for _, declared := range []int64{100 * memoryCap, -1} {
			request, err := http.NewRequest(method, url, io.LimitReader(spaces{}, 100*memoryCap))
			require.NoError(t, err)
			request.ContentLength = declared
			request.Header.Set("Authorization", "Bearer "+clinic.Owner.Token())
			conn := dial(t, address)
			go func() { _ = request.Write(conn) }()
			status, body := readReply(t, conn)
			assert.Equal(t, http.StatusRequestEntityTooLarge, status)
			assert.Contains(t, body, fmt.Sprintf("limit of %d bytes", limit))
		}
	}
	largestCreate := func(request *world.Request) []byte {
		body := w.JSON(world.Signed(clinic.Owner.Sign(append(w.JSON(request.Application), bytes.Repeat([]byte(" "), 12*mib-64<<10)...))))
		return append(body, bytes.Repeat([]byte(" "), 16*mib-len(body))...)
	}
	list := func(item string, count int) string { return "[" + strings.Repeat(item+",", count-1) + item + "]" }

	t.Run("JSON body", func(t *testing.T) {
		request := clinic.NewRequest()
		body := largestCreate(request)
		request.Send(models.ActionCreate, body).OK()
		tooLarge(t, http.MethodPost, w.BaseURL+request.Path, 16*mib)
	})
	t.Run("document", func(t *testing.T) {
		request := clinic.NewRequest()
		w.Call("", http.MethodPut, request.StatuteURL, make([]byte, 50*mib)).OK()
		tooLarge(t, http.MethodPut, request.StatuteURL, 50*mib)
	})
	t.Run("items", func(t *testing.T) {
		chain := w.NewPharmacy()
		chain.Divisions = chain.NewDivisions(10_000)
		assert.Len(t, chain.NewRequest().Reach(models.RequestNew).Details().Divisions, 10_000)
		refused(t, clinic.Owner.Call(http.MethodPost, validatePath, []byte(list("0", 7*mib))), http.StatusUnprocessableEntity, "limit of 10000")
	})
	t.Run("signers", func(t *testing.T) {
		request := clinic.NewRequest()
		signedBy := func(signers int) world.Reply {
			envelope := w.JSON(request.Application)
			for range signers {
				envelope = clinic.Owner.Sign(envelope)
			}
			return request.Send(models.ActionCreate, world.Signed(envelope))
		}
		refused(t, signedBy(8), http.StatusBadRequest, "but contains 8 signatures")
		refused(t, signedBy(200), http.StatusUnprocessableEntity, "8")
	})
	t.Run("depth", func(t *testing.T) {
		nested := func(depth int) world.Reply {
			return clinic.Owner.Call(http.MethodPost, validatePath, []byte(`{"a":`+strings.Repeat("[", depth-1)+strings.Repeat("]", depth-1)+"}"))
		}
		nested(64).OK()
		refused(t, nested(7*mib), http.StatusUnprocessableEntity, "limit of 64")
	})
	t.Run("many large bodies at once", func(t *testing.T) {
		// Within every limit above, and the costliest to hold as a tree.
		costly := []byte(list(list(`{"a":0}`, 10_000), 200))
		request := clinic.NewRequest()
		request.Application.EndDate = request.Application.StartDate.AddDays(-1)
		create, document := largestCreate(request), make([]byte, 50*mib)
		var flood sync.WaitGroup
		for sender := range 18 {
			flood.Go(func() {
				var reply world.Reply
				want := []int{http.StatusUnprocessableEntity, http.StatusServiceUnavailable}
				switch sender % 6 {
				case 0:
					reply, want = w.Call("", http.MethodPut, request.OtherURL, document), []int{http.StatusOK}
				case 1:
					reply = request.Send(models.ActionCreate, create)
				default:
					reply = clinic.Owner.Call(http.MethodPost, validatePath, costly)
				}
				assert.True(t, slices.Contains(want, reply.Status), "%s", reply)
			})
		}
		w.NewClinic().NewRequest().Reach(models.RequestNew)
		flood.Wait()
		refused(t, clinic.Owner.Call(http.MethodPost, validatePath, costly), http.StatusUnprocessableEntity, "more values than the limit of 1000000")
	})
	for _, p := range []*process{serve, worker} {
		drain(p)
		t.Logf("%s peaked at %d MiB", p.name, p.command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss>>10)
	}
}

func TestSlowClientsTimeOut(t *testing.T) {
	d, address := migrated(t), claimPort(t).Address()
	serve := d.newServe("serve", address, "DOHOVIR_HEADER_TIMEOUT=1s", "DOHOVIR_READ_TIMEOUT=2s")
	start(serve)
	owner := d.newWorld(address).NewClinic().Owner
	trickle := func(opening string) net.Conn {
		conn := dial(t, address)
		_, err := io.WriteString(conn, opening)
		require.NoError(t, err)
		go func() {
			for ; err == nil; time.Sleep(50 * time.Millisecond) {
				_, err = io.WriteString(conn, " ")
			}
		}()
		return conn
	}
	slowHeaders, slowBody := trickle("GET /healthz HTTP/1.1\r\nHost: a\r\nX-Slow: a"), trickle(opening(owner, 1_000_000))

	_, err := io.ReadAll(slowHeaders)
	require.NotErrorIs(t, err, os.ErrDeadlineExceeded, "the server ends the connection")
	status, body := readReply(t, slowBody)
	assert.Equal(t, http.StatusBadRequest, status)
	assert.Contains(t, body, "did not arrive whole or in time")
}

func TestSIGTERMLetsACallFinish(t *testing.T) {
	d, address := migrated(t), claimPort(t).Address()
	serve := d.newServe("serve", address)
	start(serve)
	conn := dial(t, address)
	// The server asks for the body once the call is under way.
	_, err := io.WriteString(conn, strings.Replace(opening(d.newWorld(address).NewClinic().Owner, 2), "\r\n", "\r\nExpect: 100-continue\r\n", 1))
	require.NoError(t, err)
	status, _ := readReply(t, conn)
	require.Equal(t, http.StatusContinue, status)

	serve.terminate()
	await(t, "it takes no new connections", func() bool {
		late, err := net.Dial("tcp", address)
		return err != nil || late.Close() != nil
	})
	_, err = io.WriteString(conn, "{}")
	require.NoError(t, err)
	status, _ = readReply(t, conn)
	assert.Equal(t, http.StatusOK, status)
	serve.awaitCleanExit()
}

// opening is a call up to its body.
func opening(caller *world.Person, length int) string {
	return fmt.Sprintf("POST %s HTTP/1.1\r\nHost: a\r\nAuthorization: Bearer %s\r\nContent-Length: %d\r\n\r\n", validatePath, caller.Token(), length)
}

func dial(t *testing.T, address string) net.Conn {
	conn, err := net.Dial("tcp", address)
	require.NoError(t, err)
	t.Cleanup(func() { _ = conn.Close() })
	require.NoError(t, conn.SetDeadline(time.Now().Add(patience)))
	return conn
}

func readReply(t *testing.T, conn net.Conn) (status int, body string) {
	response, err := http.ReadResponse(bufio.NewReader(conn), nil)
	require.NoError(t, err)
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	require.NoError(t, err)
	return response.StatusCode, string(text)
}
