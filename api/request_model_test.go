package api_test

import (
	"crypto/rand"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/internal/testkit/testenv"
	"github.com/dohovir/dohovir/models"
)

// modelMoves is the protocol's status machine, written apart from the one under test.
var modelMoves = map[string]map[models.Action]string{
	"":                 {"create": "NEW"},
	"NEW":              {"assign": "IN_PROCESS", "terminate": "TERMINATED"},
	"IN_PROCESS":       {"assign": "IN_PROCESS", "update": "IN_PROCESS", "approve": "APPROVED", "decline": "DECLINED", "terminate": "TERMINATED"},
	"APPROVED":         {"approve_msp": "PENDING_NHS_SIGN", "terminate": "TERMINATED"},
	"PENDING_NHS_SIGN": {"sign_nhs": "NHS_SIGNED", "terminate": "TERMINATED"},
	"NHS_SIGNED":       {"sign_msp": "SIGNED", "terminate": "TERMINATED"},
}

// modelRequest is what the model expects of one of a clinic's requests, which all cover the same year.
type modelRequest struct {
	*world.Request
	status    string
	hasTerms  bool
	progress  int
	announced []string
}

func (m *modelRequest) moveTo(status string) {
	if m.status != "" && m.status != status {
		m.announced = append(m.announced, status)
	}
	m.status = status
}

//nolint:paralleltest // It sets rapid's flags.
func TestRandomActionsFollowTheStatusMachine(t *testing.T) {
	testenv.DefaultFlags(t, map[string]string{"rapid.seed": "2027", "rapid.checks": "3", "rapid.nofailfile": "true"})
	s := apitest.Start(t)
	stranger := s.NewClinic().Owner
	rapid.Check(t, func(rt *rapid.T) {
		clinic, contracts := s.NewClinic(), 0
		var requests []*modelRequest
		for _, form := range []string{"PMD", "PMD_1", "PMD_1"} {
			requests = append(requests, &modelRequest{Request: clinic.NewRequest(func(a *rules.Application) { a.IDForm = form })})
		}
		for range 40 {
			m := requests[rapid.IntRange(0, len(requests)-1).Draw(rt, "request")]
			// Mostly the next step, or few requests would get as far as a signature.
			action := world.Lifecycle[min(m.progress, len(world.Lifecycle)-1)]
			if rapid.IntRange(0, 3).Draw(rt, "stray") == 3 {
				action = rapid.SampledFrom(append([]models.Action{"decline", "terminate"}, world.Lifecycle...)).Draw(rt, "action")
			}
			next, allowed := modelMoves[m.status][action]
			var body any = world.Signed(m.Actor(action).Sign(m.Application))
			if allowed || !strings.HasPrefix(string(action), "sign_") {
				body = m.Body(action)
			}
			blocked := (action == "approve" && !m.hasTerms) || (contracts > 0 && (action == "create" || action == "sign_msp"))
			allowed = allowed && !blocked

			before, key := recordsOf(t, s, clinic.ID), rand.Text()
			method, path := m.Route(action)
			require.Contains(rt, []int{403, 404, 409}, stranger.Call(method, path, body).Status, "another provider changes nothing")
			reply := m.Send(action, body, "X-Idempotency-Key", key)
			require.Equal(rt, allowed, reply.Succeeded(), "from %q: %s", m.status, reply)
			require.Less(rt, reply.Status, http.StatusInternalServerError, "%s", reply)
			after := recordsOf(t, s, clinic.ID)
			repeat := m.Send(action, body, "X-Idempotency-Key", key)
			require.Equal(rt, []any{reply.Status, reply.Envelope().Data, after}, []any{repeat.Status, repeat.Envelope().Data, recordsOf(t, s, clinic.ID)})
			if !allowed {
				require.Equal(rt, before, after, "a refusal changes nothing")
				continue
			}

			for _, other := range requests {
				if _, open := modelMoves[other.status]["terminate"]; open && action == "create" && other.Application.IDForm == m.Application.IDForm {
					other.moveTo("TERMINATED")
				}
			}
			m.moveTo(next)
			m.hasTerms, m.progress = m.hasTerms || action == "update", max(m.progress, slices.Index(world.Lifecycle, action)+1)
			if next == "SIGNED" {
				contracts++
			}
			require.Equal(rt, next, string(m.Details().Status))
			for _, each := range requests {
				require.Equal(rt, each.announced, announcedStatuses(t, s, each.ID), "one event for each change of status")
			}
			require.Equal(rt, contracts, s.Count(t, `SELECT count(*) FROM contracts WHERE contractor_legal_entity_id = $1`, clinic.ID))
		}
		t.Logf("ended as %q, %q and %q", requests[0].status, requests[1].status, requests[2].status)
	})
}
