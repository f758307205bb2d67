package batches_test

import (
	"bytes"
	"context"
	"fmt"
	"net/http"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sync/semaphore"

	"github.com/dohovir/dohovir/internal/batches"
	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/requests"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/models"
)

func TestABatchInTrouble(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	// stall sends two approvals, and returns once one is done and the other waits for its provider's lock.
	stall := func(t *testing.T, sender *world.Person) (r []*world.Request, finish func() (world.Batch, []world.BatchRow)) {
		r = requestsAt(s, models.RequestInProcess, 2)
		release := s.Hold(t, apitest.ProviderLock(r[1].Provider.ID))
		id := world.Data[world.Batch](sender.SendBatch(models.BatchApprove, s.Zip(
			entry("0", sender.Sign(r[0].Approval())), entry("1", sender.Sign(r[1].Approval())),
		))).ID
		s.AwaitWaiters(t, 1)
		require.Eventually(t, func() bool { return s.Official.Batch(id).Done == 1 }, time.Minute, 50*time.Millisecond)
		return r, func() (world.Batch, []world.BatchRow) {
			release()
			return s.Official.AwaitBatch(id), s.Official.BatchRows(id)
		}
	}

	t.Run("its sender's dismissal stops the rest, and a colleague reads the report", func(t *testing.T) {
		sender := s.NHS.NewOfficial("Колишній")
		r, finish := stall(t, sender)
		must(s.SQL.Exec(`UPDATE employees SET status = 'DISMISSED' WHERE id = $1`, sender.Employee.ID))
		batch, rows := finish()
		assert.Equal(t, map[string]string{"0": "", "1": "User is not allowed to perform this action"}, causes(rows))
		assert.Equal(t, []models.RequestStatus{models.RequestApproved, models.RequestInProcess}, []models.RequestStatus{r[0].Details().Status, r[1].Details().Status})
		assert.Equal(t, http.StatusForbidden, sender.Call(http.MethodGet, "/api/batches/"+batch.ID.String(), nil).Status)
	})

	t.Run("signing out does not", func(t *testing.T) {
		sender := s.NHS.NewOfficial("Відсутній")
		_, finish := stall(t, sender)
		must(s.SQL.Exec(`UPDATE tokens SET revoked_at = now() WHERE user_id = $1`, sender.User.ID))
		batch, _ := finish()
		assert.Equal(t, 2, batch.Done)
	})

	t.Run("a row that meets an outage is tried again, and at last told truly", func(t *testing.T) {
		r, caller := requestsAt(s, models.RequestInProcess, 3), callerOf(t, s, s.Official)
		sheet := fmt.Appendf(nil, "id,nhs_contract_price\n%s,1\n%s,2\n%s,3", r[0].ID, r[1].ID, r[2].ID)
		id := must(s.Service.Batches.SendSheet(t.Context(), once.Call{Caller: caller}, batches.Upload{Data: bytes.NewReader(sheet), Size: int64(len(sheet))}))
		// The first row commits in the first pass and the second in the last, and neither is answered. The third is only staged.
		var late func() error
		pass := batches.Pass{Batch: id, Turns: semaphore.NewWeighted(1)}
		pass.Act = func(ctx context.Context, call once.Call, action models.Action, ref models.Ref) (requests.Answer, error) {
			if ref.ID == r[0].ID || (ref.ID == r[1].ID && pass.Last) {
				must(s.Workflows.Act(ctx, call, action, ref))
			} else if operation, _, err := s.Service.Requests.Stage(ctx, call, action, ref); assert.NoError(t, err) {
				late = func() error {
					_, err := s.Service.Requests.Apply(t.Context(), operation, models.File{})
					return err
				}
			}
			return requests.Answer{}, refusal.ErrUnavailable
		}
		assert.Equal(t, 3, must(s.Service.Batches.Run(t.Context(), pass)).Pending())
		assert.Equal(t, models.BatchRunning, s.Official.Batch(id).Status)

		pass.Last = true
		assert.Equal(t, models.BatchCounts{Total: 3, Done: 2, Refused: 1}, must(s.Service.Batches.Run(t.Context(), pass)))
		assert.Equal(t, http.StatusServiceUnavailable, s.Official.BatchRows(id)[2].Error.Status)
		require.NoError(t, late())
		assert.Equal(t, []string{"1", "2", "1250000.25"}, []string{priceOf(r[0]), priceOf(r[1]), priceOf(r[2])})
	})

	t.Run("it gives way to a person's action, and not to its own rows", func(t *testing.T) {
		r, finish := stall(t, s.Official)
		defer finish()
		underWay := func() bool {
			must(s.SQL.Exec(`UPDATE operations SET inserted_at = now() + interval '1 hour'
				WHERE id IN (SELECT id FROM operations WHERE outcome = 'pending' FOR NO KEY UPDATE SKIP LOCKED)`))
			return must(s.Service.Store.ActionIsUnderWay(t.Context(), "batch\t"))
		}
		call := once.Call{Caller: callerOf(t, s, s.Official), Key: "batch\tanother row"}
		_, _, err := s.Service.Requests.Stage(t.Context(), call, models.ActionUpdate, models.Ref{ID: r[1].ID})
		require.NoError(t, err)
		assert.False(t, underWay())
		call.Key = ""
		_, _, err = s.Service.Requests.Stage(t.Context(), call, models.ActionUpdate, models.Ref{ID: r[1].ID})
		require.NoError(t, err)
		assert.True(t, underWay())
	})

	t.Run("old batches and offered files are swept, unless they still run", func(t *testing.T) {
		r, finish := stall(t, s.Official)
		offered(t, models.BatchApprove, r[1])
		left := func() int {
			require.NoError(t, s.Service.Batches.Sweep(t.Context(), func() {}))
			return s.Count(t, `SELECT (SELECT count(*) FROM batches) + (SELECT count(*) FROM offered_files)`)
		}
		assert.Greater(t, left(), 2)
		must(s.SQL.Exec(`UPDATE batches SET updated_at = now() - interval '1 year'; UPDATE offered_files SET inserted_at = now() - interval '1 year'`))
		assert.Equal(t, 1, left())
		batch, _ := finish()
		assert.Equal(t, 2, batch.Done)
	})
}
