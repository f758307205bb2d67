package faults

import (
	"crypto/md5"
	cryptorand "crypto/rand"
	"crypto/sha256"
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"

	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/models"
)

const (
	loadClients = 4
	daysInAYear = 365
	// thinkTime leaves a small machine some breath.
	thinkTime = 300 * time.Millisecond

	// Beside the actions, a request's history has reads, the creates that supersede it, and the signing that replaces its contract.
	read      models.Action = "read"
	supersede models.Action = "supersede"
	replace   models.Action = "replace"
)

// call is one thing that a client did to a request, through however many attempts.
type call struct {
	Request uuid.UUID
	Action  models.Action
	// Note is what an update wrote into misc. No two are alike.
	Note string
	// Files are the SHA-256 of what the call had stored.
	Files []string

	Done bool
	// Saw is the request in the reply, and Contract the id in sign_msp's.
	Saw          state
	Contract     uuid.UUID
	Began, Ended int64
}

// state is what the calls can tell apart in a request.
type state struct {
	Status models.RequestStatus
	Note   string
}

// load is clients that take requests through their lives, with rivals racing each step.
type load struct {
	rig       *rig
	world     *world.World
	retrier   *retrier
	providers []*world.Provider
	office    *office

	began    time.Time
	serial   atomic.Int64
	drafts   atomic.Int64
	actions  atomic.Int64
	stopping atomic.Bool
	clients  sync.WaitGroup
	// current holds each client's request.
	current [loadClients]atomic.Pointer[uuid.UUID]

	mu    sync.Mutex
	calls []call
}

func startLoad(r *rig, providers int, seed uint64) *load {
	l := &load{rig: r, world: r.newWorld(r.clients.address()), began: time.Now()}
	l.retrier = &retrier{transport: &http.Transport{MaxIdleConnsPerHost: 16}}
	for _, proxy := range r.clients.proxies {
		l.retrier.addresses = append(l.retrier.addresses, proxy.Listen)
	}
	l.world.HTTP = &http.Client{Transport: l.retrier, Timeout: 2 * patience}
	// Tokens are issued straight into the database, which will not always be there.
	l.world.Official.Token()
	for i := range providers {
		add := l.world.NewClinic
		if i%3 == 2 {
			add = l.world.NewPharmacy
		}
		l.providers = append(l.providers, add())
		l.providers[i].Owner.Token()
	}
	l.office = l.newOffice()
	l.clients.Go(func() {
		random := rand.New(rand.NewPCG(seed, loadClients+1))
		for day := 0; day < daysInAYear && !l.stopping.Load() && !r.t.Failed(); day++ {
			l.office.season(day, random)
		}
	})
	for client := range loadClients {
		l.clients.Go(func() {
			for random := rand.New(rand.NewPCG(seed, uint64(client))); !l.stopping.Load(); {
				l.live(client, random)
			}
		})
	}
	r.t.Cleanup(l.stop)
	return l
}

func (l *load) stop() {
	l.stopping.Store(true)
	l.clients.Wait()
}

// newRequest has a day to itself, so that it meets no other request by chance, and a statute of its own.
func (l *load) newRequest(serial int) (request *world.Request, files []string) {
	statute := []byte(string(world.PDF) + cryptorand.Text())
	request = l.providers[serial%len(l.providers)].NewRequest(func(a *rules.Application) {
		a.StartDate = a.StartDate.AddDays(serial / len(l.providers))
		a.EndDate, a.StatuteMD5 = a.StartDate, new(fmt.Sprintf("%x", md5.Sum(statute)))
	})
	l.drafts.Add(1)
	l.world.Call("", http.MethodPut, request.StatuteURL, statute).OK()
	return request, []string{hashOf(statute), hashOf(world.PDF)}
}

// live takes one request as far as its rivals let it, or now and then leaves it open.
func (l *load) live(client int, random *rand.Rand) {
	serial := int(l.serial.Add(1))
	request, uploads := l.newRequest(serial)
	l.current[client].Store(&request.ID)
	for _, action := range world.Lifecycle {
		time.Sleep(thinkTime)
		if l.stopping.Load() {
			return
		}
		// Every body is made before any is sent, while the request is known to be open.
		step := l.prepare(request, action, uploads)
		sends := []func(){step.send, func() { l.read(request) }}
		switch roll := random.IntN(100); {
		case roll < 20:
			sends[0] = step.sendTwiceAtOnce
		case roll < 40 && action != models.ActionAssign: // a second assign changes nothing, and so cannot be counted
			sends = append(sends, l.prepare(request, action, uploads).send)
		case action == models.ActionCreate:
		case roll < 44:
			sends = append(sends, l.prepare(request, models.ActionTerminate, nil).send)
		case roll < 48:
			successor, uploads := l.newRequest(serial)
			step := l.prepare(successor, models.ActionCreate, uploads)
			step.supersedes = request.ID
			sends = append(sends, step.send)
		case roll < 58:
			sends = append(sends, l.prepare(request, models.ActionDecline, nil).send)
		case roll < 75:
			sends = append(sends, l.prepare(request, models.ActionUpdate, nil).send)
		}
		var race sync.WaitGroup
		for _, send := range sends {
			race.Go(send)
		}
		race.Wait()
		if !l.read(request).Status.Open() || random.IntN(50) == 0 {
			return
		}
	}
}

// step is a call that is ready to be sent.
type step struct {
	load       *load
	request    *world.Request
	body       any
	call       call
	supersedes uuid.UUID
}

func (l *load) prepare(request *world.Request, action models.Action, uploads []string) *step {
	s := &step{load: l, request: request, body: request.Body(action), call: call{Request: request.ID, Action: action}}
	switch body := s.body.(type) {
	case rules.NHSTerms:
		body.Misc = cryptorand.Text()
		s.body, s.call.Note = body, body.Misc
	case world.SignedBody:
		s.call.Files = []string{hashOf(body.Content)}
	}
	if action == models.ActionCreate {
		s.call.Files = slices.Concat(s.call.Files, uploads)
	}
	return s
}

func (s *step) send() {
	s.call.Began = s.load.now()
	s.finish(s.request.Send(s.call.Action, s.body))
}

// sendTwiceAtOnce is a client that retries without waiting. Both answers must be the one answer.
func (s *step) sendTwiceAtOnce() {
	key, twin := cryptorand.Text(), make(chan world.Reply)
	s.call.Began = s.load.now()
	go func() { twin <- s.request.Send(s.call.Action, s.body, keyHeader, key) }()
	first, second := s.request.Send(s.call.Action, s.body, keyHeader, key), <-twin
	if assert.Equal(s.load.rig.t, first.Status, second.Status, "%s\n%s", first, second) && first.Succeeded() {
		assert.JSONEq(s.load.rig.t, string(first.Envelope().Data), string(second.Envelope().Data))
	}
	s.finish(first)
}

func (s *step) finish(reply world.Reply) {
	done := s.load.answered(s.call, reply)
	s.load.actions.Add(1)
	if s.supersedes != uuid.Nil {
		s.load.note(call{Request: s.supersedes, Action: supersede, Done: done.Done, Began: done.Began, Ended: done.Ended})
		if !done.Done {
			return // It was refused for the other request's sake, which its own history cannot show.
		}
	}
	s.load.note(done)
}

func (l *load) read(request *world.Request) state {
	began := l.now()
	done := l.answered(call{Request: request.ID, Action: read, Began: began}, l.world.Official.Call(http.MethodGet, request.Path, nil))
	l.note(done)
	return done.Saw
}

func (l *load) answered(c call, reply world.Reply) call {
	if c.Ended, c.Done = l.now(), reply.Succeeded(); !c.Done {
		if reply.Status == 0 && l.rig.t.Context().Err() == nil {
			l.world.Fail(fmt.Errorf("%s", reply))
		}
		return c
	}
	data := world.Data[struct {
		ID           uuid.UUID
		Status, Misc string
	}](reply)
	if c.Saw = (state{models.RequestStatus(data.Status), data.Misc}); c.Action == models.ActionSignMSP {
		c.Saw.Status, c.Contract = models.RequestSigned, data.ID
	}
	return c
}

func (l *load) note(c call) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.calls = append(l.calls, c)
}

func (l *load) now() int64 { return int64(time.Since(l.began)) }

func hashOf(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }
