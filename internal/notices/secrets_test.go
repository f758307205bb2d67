package notices_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/notices"
	"github.com/dohovir/dohovir/internal/testkit/webhookstest"
)

// restartWith is a worker's start under other keys. It returns what is then amiss.
func (f *fixture) restartWith(keys ...string) notices.Secrets {
	f.t.Helper()
	var err error
	f.Keys, err = notices.NewKeys(keys...)
	require.NoError(f.t, err)
	require.NoError(f.t, f.SealSecrets(f.t.Context()))
	secrets, err := f.CheckSecrets(f.t.Context())
	require.NoError(f.t, err)
	return secrets
}

func TestSecretsAreEncryptedOnceAKeyIsSet(t *testing.T) {
	f := setUp(t)
	inClear := func(receiver *webhookstest.Receiver) int {
		return f.sql.Count(`SELECT count(*) FROM webhook_endpoints WHERE strpos(secret, $1) > 0`, receiver.Endpoint.Secret[len("whsec_"):])
	}
	early := webhookstest.Register(t, f.Service, nil)
	assert.Equal(t, notices.Secrets{Clear: 1}, f.restartWith())
	assert.Equal(t, 1, inClear(early))

	assert.Zero(t, f.restartWith("first"))
	late := webhookstest.Register(t, f.Service, nil)
	assert.Zero(t, inClear(early)+inClear(late))

	assert.Zero(t, f.restartWith("second", "first"))
	assert.Zero(t, f.restartWith("second"))
	f.sql.AddRequest(f.clinic)
	f.after(0)
	assert.Len(t, early.Messages(), 1)
	assert.Len(t, late.Messages(), 1)
}

func TestWithoutItsKeyAnEndpointWaitsAndLosesNothing(t *testing.T) {
	f := setUp(t)
	f.restartWith("right")
	receiver := webhookstest.Register(t, f.Service, nil)
	f.sql.AddRequest(f.clinic)
	for _, keys := range [][]string{nil, {"wrong"}} {
		assert.Equal(t, notices.Secrets{Unreadable: 1}, f.restartWith(keys...))
		f.after(time.Hour)
		assert.Equal(t, []string{"pending: the secret is encrypted with a key that DOHOVIR_WEBHOOK_KEY lacks"}, f.log(receiver))
		_, err := f.Add(t.Context(), notices.Registration{URL: receiver.Server.URL})
		assert.ErrorContains(t, err, "DOHOVIR_WEBHOOK_KEY", "the workers could not read the new secret")
	}
	f.restartWith("right")
	f.after(time.Hour)
	assert.Len(t, receiver.Messages(), 1)

	f.sql.Exec(`INSERT INTO webhook_endpoints (id, url, secret, starts_after, inserted_at)
		SELECT gen_random_uuid(), url, secret, 0, now() FROM webhook_endpoints`)
	assert.Equal(t, notices.Secrets{Unreadable: 1}, f.restartWith("right"), "a secret that was copied to another endpoint")
}
