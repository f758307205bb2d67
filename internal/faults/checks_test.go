package faults

import (
	"encoding/json"
	"fmt"
	"math"
	"net/http"
	"slices"
	"testing"

	"github.com/anishathalye/porcupine"
	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/models"
)

// breaches lists each way in which the evidence breaks a promise.
func (e evidence) breaches() []string {
	all := slices.Concat(e.Heard.Wrong, e.everyWebhookArrived(), e.openRequestsHaveRuns())
	if stored := e.Drafts + len(e.Requests); stored != e.Initialized {
		all = append(all, fmt.Sprintf("%d ids were given out and %d are stored", e.Initialized, stored))
	}
	if len(e.Imported) != len(e.StoredImports) || len(e.Imported.Without(e.StoredImports)) > 0 {
		all = append(all, fmt.Sprintf("imported the contracts %v, but the audit has %v", e.Imported, e.StoredImports))
	}
	calls := map[uuid.UUID][]call{}
	for id := range e.Requests {
		calls[id] = nil
	}
	for _, c := range e.Calls {
		calls[c.Request] = append(calls[c.Request], c)
	}
	files := setOf(e.Files)
	for id, calls := range calls {
		request := e.Requests[id]
		if request == nil {
			request = &storedRequest{}
		}
		for _, breach := range request.breaches(calls, files) {
			all = append(all, fmt.Sprintf("request %s: %s", id, breach))
		}
	}
	return all
}

func (r *storedRequest) breaches(calls []call, stored map[string]bool) (all []string) {
	demand := func(holds bool, format string, args ...any) {
		if !holds {
			all = append(all, fmt.Sprintf(format, args...))
		}
	}
	demand(linearizable(calls, state{r.Status, r.Note}), "not linearizable: %+v, and now %s", calls, r.Status)

	changes, files, contracts := acknowledged(calls)
	demand(sameItems(changes, r.Audit), "acknowledged %v, but the audit has %v", changes, r.Audit)
	statuses := slices.DeleteFunc(slices.Clone(r.Audit), func(change string) bool {
		return !slices.Contains(models.RequestStatuses, models.RequestStatus(change))
	})
	demand(slices.Equal(statuses, r.Events), "went through %v, but the events are %v", statuses, r.Events)
	demand(slices.Equal(contracts, r.Contracts) && (len(contracts) == 1) == (r.Status == models.RequestSigned),
		"is %s with the contracts %v; acknowledged %v", r.Status, r.Contracts, contracts)
	demand(sameItems(files, r.Files), "sent %v, but the documents are %v", files, r.Files)
	for _, file := range r.Files {
		demand(stored[file], "the bytes of %s are lost", file)
	}
	return all
}

// acknowledged is what the calls that succeeded must have left behind, once each.
func acknowledged(calls []call) (changes, files []string, contracts []storedContract) {
	var ended, superseded bool
	for _, c := range calls {
		to := c.Action.Transition().To
		switch {
		case !c.Done || c.Action == read:
			continue
		case c.Action == supersede:
			superseded = true
		case c.Action == replace:
			// Its office notes this after the signing that made the contract.
			contracts[0].Audit, contracts[0].Events = 2, 2
		case c.Action == models.ActionUpdate:
			changes = append(changes, c.Note)
		default:
			changes, ended = append(changes, string(to)), ended || !to.Open()
		}
		files = append(files, c.Files...)
		if c.Action == models.ActionSignMSP {
			contracts = append(contracts, storedContract{ID: c.Contract, Audit: 1, Events: 1})
		}
	}
	if superseded && !ended {
		changes = append(changes, string(models.RequestTerminated))
	}
	return changes, files, contracts
}

// linearizable asks whether the calls could have happened one at a time, each at
// an instant while its client waited, and have led to the final state.
func linearizable(calls []call, final state) bool {
	history := []porcupine.Operation{{Input: call{Action: read, Saw: final}, Call: math.MaxInt64 - 1, Return: math.MaxInt64}}
	for _, c := range calls {
		history = append(history, porcupine.Operation{Input: c, Call: c.Began, Return: c.Ended})
	}
	return porcupine.CheckOperations(porcupine.Model{
		Init: func() any { return state{} },
		Step: func(before, input, _ any) (bool, any) { return before.(state).after(input.(call)) },
	}, history)
}

// after is the model. The clients send only sound bodies, so the status alone decides a refusal.
func (s state) after(c call) (possible bool, next state) {
	next = s
	switch c.Action {
	case read:
		return c.Saw == s, s
	case replace:
		return s.Status == models.RequestSigned, s
	case models.ActionCreate, models.ActionAmend:
		// An amendment starts with its parent's note.
		next.Note = c.Saw.Note
	case supersede:
		if c.Done && s.Status.Open() {
			next.Status = models.RequestTerminated
		}
		// Once there is a contract for the day, another request for it is refused.
		return c.Done == (s.Status != models.RequestSigned), next
	case models.ActionUpdate:
		next.Note = c.Note
	}
	next.Status = c.Action.Transition().To
	allowed := c.Action.AllowedFrom(s.Status) || (s.Status == "" && (c.Action == models.ActionCreate || c.Action == models.ActionAmend))
	if !c.Done {
		return !allowed, s
	}
	return allowed && c.Saw == next, next
}

func (e evidence) everyWebhookArrived() (breaches []string) {
	delivered := setOf(e.Delivered)
	for _, event := range e.Events {
		if !delivered[event] {
			breaches = append(breaches, fmt.Sprintf("no webhook for event %s", event))
		}
	}
	return breaches
}

func (e evidence) openRequestsHaveRuns() (breaches []string) {
	runs := setOf(e.Runs)
	for id, request := range e.Requests {
		if request.Status.Open() && !runs[id] {
			breaches = append(breaches, fmt.Sprintf("open request %s has no run", id))
		}
	}
	for id := range runs {
		if request := e.Requests[id]; request == nil || !request.Status.Open() {
			breaches = append(breaches, fmt.Sprintf("the run of %s outlives its request", id))
		}
	}
	return breaches
}

func setOf[T comparable](items []T) map[T]bool {
	set := map[T]bool{}
	for _, item := range items {
		set[item] = true
	}
	return set
}

func sameItems(a, b []string) bool {
	return slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
}

// testChecksCanFail doctors a sound round's evidence in each way that the service could go wrong.
func testChecksCanFail(t *testing.T, sound evidence) {
	signing := slices.IndexFunc(sound.Calls, func(c call) bool { return c.Done && c.Action == models.ActionSignMSP })
	require.GreaterOrEqual(t, signing, 0)
	signed := sound.Calls[signing]
	for name, doctored := range map[string]struct {
		want   string
		change func(*evidence, *storedRequest)
	}{
		"a lost request":   {"not linearizable", func(e *evidence, r *storedRequest) { delete(e.Requests, r.ID) }},
		"a lost action":    {"not linearizable", func(_ *evidence, r *storedRequest) { r.Status = models.RequestNHSSigned }},
		"a refusal obeyed": {"not linearizable", func(e *evidence, _ *storedRequest) { e.Calls[signing].Done = false }},
		"a stale read": {"not linearizable", func(e *evidence, r *storedRequest) {
			e.Calls = append(e.Calls, call{Request: r.ID, Action: read, Saw: state{models.RequestNHSSigned, r.Note}, Began: signed.Ended + 1, Ended: signed.Ended + 2})
		}},
		"an update done twice":  {"the audit has", func(_ *evidence, r *storedRequest) { r.Audit = append(r.Audit, r.Note) }},
		"a missing audit entry": {"the audit has", func(_ *evidence, r *storedRequest) { r.Audit = r.Audit[1:] }},
		"a doubled event":       {"the events are", func(_ *evidence, r *storedRequest) { r.Events = append(r.Events, "SIGNED") }},
		"no contract":           {"with the contracts", func(_ *evidence, r *storedRequest) { r.Contracts = nil }},
		"two contracts":         {"with the contracts", func(_ *evidence, r *storedRequest) { r.Contracts = append(r.Contracts, r.Contracts[0]) }},
		"a missing document":    {"the documents are", func(_ *evidence, r *storedRequest) { r.Files = r.Files[1:] }},
		"lost bytes":            {"are lost", func(e *evidence, _ *storedRequest) { e.Files = e.Files[1:] }},
		"a lost import":         {"imported the contracts", func(e *evidence, _ *storedRequest) { e.StoredImports = e.StoredImports[1:] }},
		"a parent left live": {"with the contracts", func(e *evidence, r *storedRequest) {
			e.Calls = append(e.Calls, call{Request: r.ID, Action: replace, Done: true, Began: signed.Ended + 1, Ended: signed.Ended + 2})
			r.Contracts[0].Audit, r.Contracts[0].Events = 1, 1
		}},
		"a doubled initialize": {"ids were given out", func(e *evidence, _ *storedRequest) { e.Drafts++ }},
		"a lost webhook":       {"no webhook", func(e *evidence, _ *storedRequest) { e.Events = append(e.Events, uuid.New()) }},
		"a run left open":      {"outlives", func(e *evidence, r *storedRequest) { e.Runs = append(e.Runs, r.ID) }},
		"a run never started":  {"has no run", func(_ *evidence, r *storedRequest) { r.Status = models.RequestNew }},
		"a 500":                {"answered 500", func(e *evidence, _ *storedRequest) { e.Heard.note("", &http.Response{StatusCode: 500}, nil, 0) }},
		"no Retry-After":       {"answered 503", func(e *evidence, _ *storedRequest) { e.Heard.note("", &http.Response{StatusCode: 503}, nil, 0) }},
	} {
		encoded, err := json.Marshal(sound)
		require.NoError(t, err)
		var copied evidence
		require.NoError(t, json.Unmarshal(encoded, &copied))
		doctored.change(&copied, copied.Requests[signed.Request])
		assert.Contains(t, fmt.Sprint(copied.breaches()), doctored.want, name)
	}
}
