package notices_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/notices"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/testkit/storetest"
	"github.com/dohovir/dohovir/internal/testkit/webhookstest"
	"github.com/dohovir/dohovir/models"
)

// fixture has a clock that only the test moves.
type fixture struct {
	*notices.Service
	t      *testing.T
	db     *store.Store
	url    string
	sql    storetest.Session
	clinic uuid.UUID
	now    time.Time
}

func setUp(t *testing.T) *fixture {
	t.Parallel()
	f := &fixture{t: t, now: time.Now()}
	f.db, f.url = storetest.New(t)
	f.sql = storetest.Connect(t, f.url)
	f.clinic = f.sql.AddContractor()
	f.Service = notices.New(f.db, func() time.Time { return f.now })
	return f
}

// after moves the clock, and does one round of a worker's job.
func (f *fixture) after(wait time.Duration) {
	f.t.Helper()
	f.now = f.now.Add(wait)
	due, err := f.Dispatch(f.t.Context())
	require.NoError(f.t, err)
	for _, endpoint := range due {
		_, err := f.Deliver(f.t.Context(), endpoint, func(notices.Tally) bool { return true })
		require.NoError(f.t, err)
	}
}

// log lists the receiver's deliveries as "state: result", latest event first.
func (f *fixture) log(receiver *webhookstest.Receiver) (lines []string) {
	f.t.Helper()
	deliveries, err := f.Log(f.t.Context(), models.DeliveryFilter{EndpointID: receiver.Endpoint.ID}, 100)
	require.NoError(f.t, err)
	for _, delivery := range deliveries {
		lines = append(lines, string(delivery.State)+": "+delivery.Result)
	}
	return lines
}

func TestEndpointsGetOnlyTheirOwnEventsFromRegistrationOn(t *testing.T) {
	f := setUp(t)
	other := f.sql.AddContractor()
	f.sql.AddRequest(f.clinic)
	everyone := webhookstest.Register(t, f.Service, nil)
	early := f.sql.AddRequest(f.clinic)
	own := webhookstest.Register(t, f.Service, &f.clinic)
	foreign := f.sql.AddRequest(other)
	contract := f.sql.AddContracts(f.clinic, 1)[0]
	f.sql.Exec(`UPDATE contracts SET is_suspended = true; UPDATE contracts SET status = 'TERMINATED'`)
	f.after(0)
	f.after(time.Hour)

	assert.Equal(t, models.IDs{early, foreign, contract, contract, contract}, everyone.Entities())
	assert.Equal(t, models.IDs{contract, contract, contract}, own.Entities())
	var kinds []string
	for _, message := range everyone.Messages()[1:] {
		kinds = append(kinds, message.Type)
	}
	assert.Equal(t, []string{"contract_request.created", "contract.created", "contract.state_changed", "contract.status_changed"}, kinds)

	_, err := f.Resend(t.Context(), own.Endpoint.ID, everyone.Messages()[1].Data.ID)
	assert.ErrorContains(t, err, "that this endpoint may see")
}

func TestAnEventThatCommitsLateIsNotSkipped(t *testing.T) {
	f := setUp(t)
	receiver := webhookstest.Register(t, f.Service, nil)
	slow := storetest.Connect(t, f.url)
	slow.Exec(`BEGIN`)
	first := slow.AddRequest(f.clinic)
	second := f.sql.AddRequest(f.clinic)
	f.after(0)
	slow.Exec(`COMMIT`)
	f.after(0)
	assert.Equal(t, models.IDs{first, second}, receiver.Entities())
}

func TestARejectedEventBlocksNoLaterOneAndCanBeResent(t *testing.T) {
	for _, status := range []int{http.StatusBadRequest, http.StatusInternalServerError, http.StatusServiceUnavailable} {
		t.Run(http.StatusText(status), func(t *testing.T) {
			f := setUp(t)
			receiver := webhookstest.Register(t, f.Service, nil)
			poison, later := f.sql.AddRequest(f.clinic), f.sql.AddRequest(f.clinic)
			receiver.AnswerWith(func(w http.ResponseWriter, _ *http.Request, message notices.Message) {
				if message.Data.EntityID == poison {
					w.WriteHeader(status)
				}
			})
			f.after(0)
			f.after(time.Second)
			assert.Equal(t, models.IDs{poison, later}, receiver.Entities())

			f.after(71 * time.Hour)
			assert.Contains(t, f.log(receiver)[1], "pending: HTTP")
			f.after(time.Hour)
			assert.Contains(t, f.log(receiver)[1], "failed: HTTP")
			f.after(time.Hour)
			assert.Equal(t, models.IDs{poison, later, poison, poison}, receiver.Entities())

			receiver.AnswerWith(webhookstest.Status(http.StatusOK))
			queued, err := f.Resend(t.Context(), receiver.Endpoint.ID, uuid.Nil)
			require.NoError(t, err)
			assert.EqualValues(t, 1, queued)
			f.after(0)
			assert.Equal(t, []string{"delivered: HTTP 200", "delivered: HTTP 200"}, f.log(receiver))
		})
	}
}

func TestAnEndpointThatIsDownIsProbedAndThenCatchesUp(t *testing.T) {
	f := setUp(t)
	receiver := webhookstest.Register(t, f.Service, nil)
	receiver.AnswerWith(func(w http.ResponseWriter, _ *http.Request, _ notices.Message) {
		w.Header().Set("Retry-After", "60")
		w.WriteHeader(http.StatusTooManyRequests)
	})
	contracts := f.sql.AddContracts(f.clinic, 150)
	f.after(0)
	f.after(59 * time.Second)
	assert.Len(t, receiver.Messages(), 1)

	receiver.AnswerWith(webhookstest.Status(http.StatusOK))
	f.after(time.Second)
	assert.ElementsMatch(t, contracts, receiver.Entities()[1:])
	backlogs, err := f.db.WebhookBacklogs(t.Context())
	require.NoError(t, err)
	assert.Equal(t, receiver.Endpoint.URL, backlogs[0].URL)
	assert.Zero(t, backlogs[0].Pending+backlogs[0].Outages)
}

func TestOddAnswers(t *testing.T) {
	f := setUp(t)
	elsewhere := webhookstest.Register(t, f.Service, new(f.sql.AddContractor()))
	answers := map[string]webhookstest.Answer{
		"pending: HTTP 307": func(w http.ResponseWriter, r *http.Request, _ notices.Message) {
			http.Redirect(w, r, elsewhere.Server.URL, http.StatusTemporaryRedirect)
		},
		"pending: no valid HTTP answer": func(w http.ResponseWriter, _ *http.Request, _ notices.Message) {
			w.Header().Set("Padding", strings.Repeat("x", 1<<20))
		},
		"delivered: HTTP 200": func(w http.ResponseWriter, _ *http.Request, _ notices.Message) {
			for err := error(nil); err == nil; { // A body without end.
				_, err = w.Write(make([]byte, 4096))
			}
		},
		"pending: timed out": func(_ http.ResponseWriter, r *http.Request, _ notices.Message) { <-r.Context().Done() },
	}
	receivers := map[string]*webhookstest.Receiver{}
	for want, answer := range answers {
		receivers[want] = webhookstest.Register(t, f.Service, nil)
		receivers[want].AnswerWith(answer)
	}
	f.sql.AddRequest(f.clinic)
	f.after(0)
	for want, receiver := range receivers {
		assert.Equal(t, []string{want}, f.log(receiver))
	}
	assert.Empty(t, elsewhere.Messages())
}

func TestRemovingAnEndpointStopsItsDeliveriesAtOnce(t *testing.T) {
	f := setUp(t)
	receiver := webhookstest.Register(t, f.Service, nil)
	receiver.AnswerWith(func(http.ResponseWriter, *http.Request, notices.Message) {
		assert.NoError(t, f.Remove(t.Context(), receiver.Endpoint.ID))
	})
	f.sql.AddContracts(f.clinic, 3)
	f.after(0)
	assert.Len(t, receiver.Messages(), 1)
	assert.ErrorContains(t, f.Remove(t.Context(), receiver.Endpoint.ID), "there is no webhook endpoint")
}

func TestOnlyOldSuccessesLeaveTheLogAndCanStillBeResent(t *testing.T) {
	f := setUp(t)
	taking, refusing := webhookstest.Register(t, f.Service, nil), webhookstest.Register(t, f.Service, nil)
	refusing.AnswerWith(webhookstest.Status(http.StatusForbidden))
	f.sql.AddRequest(f.clinic)
	f.after(0)
	for _, want := range []int{0, 1} {
		f.after(16 * 24 * time.Hour)
		forgotten, err := f.TrimLog(t.Context(), func() {})
		require.NoError(t, err)
		assert.Equal(t, want, forgotten)
	}
	assert.Empty(t, f.log(taking))
	assert.Equal(t, []string{"failed: HTTP 403"}, f.log(refusing))

	_, err := f.Resend(t.Context(), taking.Endpoint.ID, taking.Messages()[0].Data.ID)
	require.NoError(t, err)
	f.after(0)
	require.Len(t, taking.Messages(), 2)
	assert.Equal(t, taking.Messages()[0], taking.Messages()[1])
}

func TestBadRegistrationsNameTheirCause(t *testing.T) {
	f := setUp(t)
	for cause, registration := range map[string]notices.Registration{
		"not of the form":     {URL: "mis.example/hook"},
		"https://host/path":   {URL: "ftp://mis.example/hook"},
		"user or password":    {URL: "https://name:word@mis.example/hook"},
		"--allow-http":        {URL: "http://mis.example/hook"},
		"has no legal entity": {URL: "https://mis.example/hook", ContractorID: new(uuid.New())},
	} {
		_, err := f.Add(t.Context(), registration)
		assert.ErrorContains(t, err, cause)
	}
	assert.Zero(t, f.sql.Count(`SELECT count(*) FROM webhook_endpoints`))
}

func TestAnEndpointThatIsGoneIsDisabledUntilAResend(t *testing.T) {
	f := setUp(t)
	gone, other := webhookstest.Register(t, f.Service, nil), webhookstest.Register(t, f.Service, nil)
	gone.AnswerWith(webhookstest.Status(http.StatusGone))
	contracts := f.sql.AddContracts(f.clinic, 2)
	f.after(0)
	request := f.sql.AddRequest(f.clinic)
	f.after(100 * time.Hour)
	assert.Equal(t, []string{"pending: ", "pending: ", "pending: HTTP 410"}, f.log(gone))
	assert.Len(t, gone.Messages(), 1)
	assert.Len(t, other.Messages(), 3)
	due, err := f.Dispatch(t.Context())
	require.NoError(t, err)
	assert.Empty(t, due)
	owed, err := f.db.Undelivered(t.Context())
	require.NoError(t, err)
	assert.Equal(t, store.Undelivered{Disabled: 1}, owed)

	gone.AnswerWith(webhookstest.Status(http.StatusOK))
	_, err = f.Resend(t.Context(), gone.Endpoint.ID, uuid.Nil)
	require.NoError(t, err)
	f.after(0)
	assert.ElementsMatch(t, append(contracts, request), gone.Entities()[1:])
}
