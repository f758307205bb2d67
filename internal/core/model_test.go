package core_test

import (
	"bytes"
	"context"
	"log/slog"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"pgregory.net/rapid"

	"github.com/dohovir/dohovir/internal/telemetry"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/internal/testkit/testenv"
)

// The model test moves the world between any two steps of a request: looking and signing, sending,
// and writing. It does not predict what succeeds. After every step it checks that what did happen was
// allowed, and that the promises hold in the database. It takes the workflow's part itself, since
// only so can it stop between two activities. For a long run:
//
//	go test ./internal/core -v -timeout 0 -rapid.checks 400 -rapid.seed 1

const stepsPerEpisode = 250

type move struct {
	weight int
	run    func(*episode)
}

var moves = []move{
	{18, (*episode).takeNextAction},
	{8, (*episode).lookAndSign},
	{14, (*episode).moveAnAttemptOn},
	{2, (*episode).startRequest},
	{3, (*episode).startAmendment},
	{1, (*episode).amendByNHS},
	{8, (*episode).actAcrossAChange},
	{2, (*episode).actOutOfTurn},
	{2, (*episode).repeatAnAttempt},
	{1, (*episode).letAnAttemptLapse},
	{3, (*episode).read},
	{4, (*episode).actOnContract},
	{2, (*episode).updateDoctor},
	{2, (*episode).provide},
	{2, (*episode).updatePrivately},
	{1, (*episode).importContract},
	{3, (*episode).importChangedContract},
	{3, (*episode).importAgain},
	{1, (*episode).importProvision},
	{3, (*episode).changePerson},
	{1, (*episode).changeEntity},
	{1, (*episode).changeDivision},
	{5, (*episode).mendRegistry},
	{3, (*episode).passTime},
	{2, (*episode).expire},
}

// landmarks are what a run must have seen happen, or its checks had nothing to judge.
var landmarks = []string{
	"sign_msp", "amend", "amendment signed", "refused at the write", "refused for standing", "repeated", "lapsed",
	"prolong", "suspend", "update doctor", "provide", "private update", "import again", "contract expired",
}

// run is what the episodes share.
type run struct {
	*apitest.System
	clock atomic.Int64
	log   lockedBuffer
	steps int
	seen  map[string]int
}

func (r *run) now() time.Time { return time.UnixMicro(r.clock.Load()) }

//nolint:paralleltest // It sets rapid's flags and the default logger.
func TestPromisesHoldInAWorldThatMoves(t *testing.T) {
	testenv.DefaultFlags(t, map[string]string{"rapid.seed": "2027", "rapid.checks": "12", "rapid.nofailfile": "true", "rapid.shrinktime": "1ms"})
	r := &run{seen: map[string]int{}}
	r.clock.Store(time.Now().UnixMicro())
	r.System = apitest.Start(t, func(s *apitest.System) { s.Service.Now = r.now })
	r.Now = r.now
	defer slog.SetDefault(slog.Default())
	slog.SetDefault(telemetry.NewLogger(&r.log, slog.LevelDebug))

	var weighted []move
	for _, m := range moves {
		weighted = append(weighted, slices.Repeat([]move{m}, m.weight)...)
	}
	rapid.Check(t, func(t *rapid.T) {
		e := newEpisode(t, r)
		for e.steps < stepsPerEpisode {
			pick(e, weighted).run(e)
		}
		e.checkEvidence()
	})

	t.Logf("%d steps", r.steps)
	for _, name := range slices.Sorted(maps.Keys(r.seen)) {
		t.Logf("%7d %s", r.seen[name], name)
	}
	for _, name := range landmarks {
		assert.Positive(t, r.seen[name], "the run never came to: %s", name)
	}
}

// episode is two clinics, a pharmacy and two officials, from their first import on.
type episode struct {
	*run
	t     *rapid.T
	ctx   context.Context
	steps int

	providers []*provider
	officials []*person
	// mends undo the changes to the registry, so that requests can get to their end.
	mends []func()

	requests           []*request
	attempts, finished []*attempt
	files              []*file

	books
	// parentChanged holds the amendments whose parents have changed since they were made.
	parentChanged map[uuid.UUID]bool
	suspendedHere map[uuid.UUID]bool
}

// below draws evenly. rapid favours small numbers and the bounds, which a large prime spreads out.
func (e *episode) below(limit int) int {
	drawn := rapid.Uint32().Draw(e.t, "choice")
	return int((uint64(drawn) + uint64(e.steps)*7919) * 2654435761 % 4294967291 % uint64(limit))
}

func (e *episode) oneIn(n int) bool { return e.below(n) == 0 }

// pick gives the zero value if there is nothing to pick from.
func pick[T any](e *episode, from []T) (none T) {
	if len(from) == 0 {
		return none
	}
	return from[e.below(len(from))]
}

func oneOf[T any](e *episode, choices ...T) T { return pick(e, choices) }

type lockedBuffer struct {
	mutex  sync.Mutex
	buffer bytes.Buffer
}

func (b *lockedBuffer) Write(text []byte) (int, error) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.buffer.Write(text)
}

func (b *lockedBuffer) take() string {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	defer b.buffer.Reset()
	return b.buffer.String()
}
