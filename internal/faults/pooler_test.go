package faults

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/dohovir/dohovir/internal/testkit/pgtest"
	"github.com/dohovir/dohovir/internal/testkit/testenv"
	"github.com/dohovir/dohovir/models"
)

// Session mode allows all that this one does, and the store's own tests try both.
func TestAContractIsSignedThroughPgBouncerInTransactionMode(t *testing.T) {
	t.Parallel()
	d, address := onSharedServers(t, pgtest.PgBouncer(t, testenv.Database(t), "transaction"), t.TempDir(), t.TempDir()), claimPort(t).Address()
	d.run("migrate")
	start(d.newServe("serve", address), d.newWorker("worker"))
	w := d.newWorld(address)
	clinic := w.NewClinic()
	clinic.NewRequest().Reach(models.RequestSigned)
	assert.Equal(t, 1, clinic.Owner.Call(http.MethodGet, "/api/contracts", nil).OK().Envelope().Paging.TotalEntries)
	clinic.Owner.Call(http.MethodGet, "/api/events?after=0", nil).OK()
	for _, command := range [][]string{{"expire"}, {"reconcile"}, {"audit", "verify"}} {
		d.run(command...)
	}
}
