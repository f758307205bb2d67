package faults

import (
	"bytes"
	"io"
	"net/http"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.temporal.io/api/enums/v1"
	"go.temporal.io/api/workflowservice/v1"
	"google.golang.org/protobuf/proto"

	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/models"
)

// secrets are the names, tax numbers, accounts and tokens that the round has used.
func (r *round) secrets() []string {
	official := r.load.world.Official
	all := []string{
		r.secret, r.receiver.Endpoint.Secret, parseURL(r.t, r.postgres.URL("dohovir")).User.String(),
		world.Payment.PayerAccount, world.Payment.BankName, "signature=",
	}
	people := []*world.Person{official, r.load.office.clerk}
	for _, provider := range slices.Concat(r.load.providers, r.load.office.clinics) {
		people = append(people, provider.Owner)
	}
	for _, person := range people {
		all = append(all, person.Party.LastName, person.Party.SecondName, person.Party.TaxID, person.User.Email, person.Employer.Name, person.Employer.EDRPOU, person.Token())
	}
	return all
}

// leaks takes a number for itself only where it stands alone: time-stamps and ids are full of digits.
func leaks(text []byte, secrets []string) (found []string) {
	inNumber := func(at int) bool {
		return at >= 0 && at < len(text) && bytes.IndexByte([]byte("0123456789abcdef.-"), text[at]) >= 0
	}
	for _, secret := range secrets {
		isNumber := len(bytes.Trim([]byte(secret), "0123456789")) == 0
		for at := 0; ; at++ {
			next := bytes.Index(text[at:], []byte(secret))
			if next < 0 {
				break
			}
			if at += next; !isNumber || !inNumber(at-1) && !inNumber(at+len(secret)) {
				found = append(found, string(text[max(0, at-80):at+len(secret)]))
				break
			}
		}
	}
	return found
}

func TestLeaksAreFound(t *testing.T) {
	secrets := []string{"Прикладенко", "9000000007"}
	assert.Len(t, leaks([]byte(`{"error":"key (tax_id)=(9000000007) of Прикладенко"}`), secrets), 2)
	assert.Empty(t, leaks([]byte(`seconds_sum 0.19000000007`), secrets))
}

// provokeRefusals sends personal data down the paths of refusals, whose texts may quote it.
func (r *round) provokeRefusals() {
	w, request := r.load.world, r.probe.request
	owner := request.Provider.Owner
	personal := owner.Party.LastName + " " + owner.Party.TaxID + " " + world.Payment.PayerAccount
	damaged := owner.Sign(request.Application)
	damaged[len(damaged)/8] ^= 1
	for _, reply := range []world.Reply{
		request.Send(models.ActionCreate, world.Signed(w.Official.Sign(request.Application))),
		request.Send(models.ActionCreate, world.Signed(owner.Sign(map[string]string{personal: personal, "start_date": personal}))),
		request.Send(models.ActionCreate, world.Signed(damaged), keyHeader, personal),
		request.Send(models.ActionCreate, world.Signed([]byte(personal))),
		request.Send(models.ActionCreate, []byte(personal)),
		w.Call(owner.Token()+"x", http.MethodGet, "/api/contracts?edrpou="+owner.Employer.EDRPOU, nil),
		owner.Call(http.MethodGet, "/api/contracts/"+owner.Party.TaxID, nil),
		owner.Call(http.MethodGet, "/"+owner.Token(), nil),
	} {
		require.Equal(r.t, 4, reply.Status/100, "%s", reply)
	}
}

// searchHistories reads every run of every workflow, with its search attributes.
func (r *round) searchHistories() {
	ctx, secrets, events := r.t.Context(), r.secrets(), 0
	search := func(message proto.Message) {
		raw, err := proto.Marshal(message)
		require.NoError(r.t, err)
		require.Empty(r.t, leaks(raw, secrets), "in Temporal")
	}
	for page, more := []byte(nil), true; more; more = len(page) > 0 {
		var runs *workflowservice.ListWorkflowExecutionsResponse
		await(r.t, "Temporal lists its runs", func() bool {
			runs, _ = r.operator.ListWorkflow(ctx, &workflowservice.ListWorkflowExecutionsRequest{NextPageToken: page})
			return runs != nil
		})
		search(runs)
		for _, run := range runs.GetExecutions() {
			id := run.GetExecution()
			history := r.operator.GetWorkflowHistory(ctx, id.GetWorkflowId(), id.GetRunId(), false, enums.HISTORY_EVENT_FILTER_TYPE_ALL_EVENT)
			for ; history.HasNext(); events++ {
				event, err := history.Next()
				require.NoError(r.t, err)
				search(event)
			}
		}
		page = runs.GetNextPageToken()
	}
	require.Positive(r.t, events)
}

// searchLogsAndMetrics reads all that the processes have logged, at the debug level.
func (r *round) searchLogsAndMetrics() {
	for _, p := range r.processes() {
		require.Contains(r.t, string(p.log()), "request_id")
		assert.Empty(r.t, leaks(p.log(), r.secrets()), "in the log of %s", p.name)
	}
	for _, address := range r.opsAddresses {
		response, err := http.Get("http://" + address + "/metrics")
		require.NoError(r.t, err)
		metrics, err := io.ReadAll(response.Body)
		require.NoError(r.t, err)
		require.NoError(r.t, response.Body.Close())
		require.Contains(r.t, string(metrics), "dohovir_database_up")
		assert.Empty(r.t, leaks(metrics, r.secrets()), "in the metrics")
	}
}
