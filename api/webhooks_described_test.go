package api_test

import (
	"encoding/json"
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/notices"
	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/internal/testkit/webhookstest"
	"github.com/dohovir/dohovir/models"
)

func TestWebhooksAreAsDescribed(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	d, hooks := describedBy(t, s), s.Service.Webhooks
	require.Contains(t, d.Webhooks, "receiveEvent")
	receiver := webhookstest.Register(t, hooks, nil)
	receiver.AnswerWith(func(_ http.ResponseWriter, r *http.Request, _ notices.Message) {
		for _, header := range d.Webhooks["receiveEvent"].Post.Parameters {
			assert.NotEmpty(t, r.Header.Get(header.Value.Name), header.Value.Name)
		}
	})

	clinic := s.NewClinic()
	clinic.NewRequest().Reach(models.RequestInProcess)
	pharmacy := s.NewPharmacy()
	pharmacy.NewContract(func(c *registry.Contract) { c.EndDate = world.Today().AddDays(5) })
	_, err := hooks.Remind(t.Context(), func() {})
	require.NoError(t, err)
	pharmacy.Change(func(e *models.LegalEntity) { e.Status = models.EntitySuspended })
	pharmacy.Change(func(e *models.LegalEntity) { e.Status = models.EntityClosed })
	_, err = hooks.Dispatch(t.Context())
	require.NoError(t, err)
	_, err = hooks.Deliver(t.Context(), receiver.Endpoint.ID, func(notices.Tally) bool { return true })
	require.NoError(t, err)

	var sent []string
	for _, message := range receiver.Messages() {
		body, err := json.Marshal(message)
		require.NoError(t, err)
		assert.NoError(t, d.judge("#/webhooks/receiveEvent/post/requestBody/content/application~1json/schema", body))
		sent = append(sent, message.Type)
	}
	assert.Subset(t, sent, d.Components.Schemas["WebhookType"].Value.Enum)
}
