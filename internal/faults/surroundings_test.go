package faults

import (
	"net/http"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/internal/sandbox/world"
)

// The faults in this file leave every process and connection of ours whole.

// failOver moves the address to the standby a moment before it is promoted, as failover managers do.
func (r *round) failOver() {
	standby := r.postgres.Standby()
	r.awaitProgress()
	require.NoError(r.t, r.postgres.Crash())
	r.primary.MoveTo(standby)
	r.nothingWorks()
	r.readinessIs(http.StatusServiceUnavailable)
	standby.Promote()
	r.postgres = standby
	r.renewOwnConnections()
}

func (r *round) readinessIs(status int) {
	for _, address := range r.opsAddresses {
		reply, err := http.Get("http://" + address + "/readyz")
		require.NoError(r.t, err)
		require.NoError(r.t, reply.Body.Close())
		require.Equal(r.t, status, reply.StatusCode)
	}
}

// lockProvider does what a long import or an administrator's open transaction does.
func (r *round) lockProvider(provider *world.Provider) (unlock func()) {
	holder, err := r.sql.Begin()
	require.NoError(r.t, err)
	_, err = holder.Exec(`SELECT FROM legal_entities WHERE id = $1 FOR NO KEY UPDATE`, provider.ID)
	require.NoError(r.t, err)
	return func() { _ = holder.Rollback() }
}

// holdProviderLock must hold up that provider's writes, and nobody else's.
func (r *round) holdProviderLock() {
	other := r.newProbe(r.load.providers[1])
	defer r.lockProvider(r.probe.request.Provider)()
	r.onlyReadsWork()
	reply := other.send(r.eitherAddress())
	require.Equal(r.t, http.StatusUnprocessableEntity, reply.Status, "%s", reply)
}

// takeAuthorityDown signs with a new key that names only OCSP, so that no kept answer or CRL can speak for it.
func (r *round) takeAuthorityDown() {
	request := r.probe.request
	subject := request.Provider.Owner.Subject()
	subject.Sources = testca.Sources{OCSP: r.authorityURL + "/ocsp"}
	unknown := probe{request, world.Signed(r.load.world.Sign(r.load.world.Issue(subject), request.Application))}
	r.authorityDown.Store(true)
	r.turnedAway(func() world.Reply { return unknown.send(r.eitherAddress()) })
	r.readsWork()
	r.readinessIs(http.StatusOK)
	r.authorityDown.Store(false)
	await(r.t, "the key is checked", func() bool { return unknown.send(r.eitherAddress()).Status == http.StatusUnprocessableEntity })
}

// denyHealthCall must go unnoticed, even by an action so slow that Temporal is checked on.
func (r *round) denyHealthCall() {
	r.cloud.Open.Store(false)
	defer r.cloud.Open.Store(true)
	r.readinessIs(http.StatusOK)
	// On a busy machine the action may run out of time for other reasons.
	await(r.t, "a slow action is answered", func() bool {
		time.AfterFunc(actionTimeout/5, r.lockProvider(r.probe.request.Provider))
		denied := r.cloud.DeniedHealthCalls.Load()
		return r.probe.send(r.eitherAddress()).Status == http.StatusUnprocessableEntity && r.cloud.DeniedHealthCalls.Load() > denied
	})
}
