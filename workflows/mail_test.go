package workflows_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/emersion/go-smtp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.temporal.io/api/workflowservice/v1"
	"google.golang.org/protobuf/proto"

	"github.com/dohovir/dohovir/activities"
	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/sandbox/mailbox"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/internal/testkit/mailtest"
	"github.com/dohovir/dohovir/internal/testkit/testenv"
	"github.com/dohovir/dohovir/internal/testkit/webhookstest"
	"github.com/dohovir/dohovir/models"
	"github.com/dohovir/dohovir/workflows"
)

func startWithMail(t *testing.T) (*apitest.System, *mailtest.Server) {
	server := mailtest.Start(t, "smtps")
	s := apitest.Start(t, func(s *apitest.System) { s.Service.Mail = server.Mail() })
	require.NoError(t, s.Service.Mailer.Start(t.Context()))
	require.NoError(t, workflows.StartWebhookDispatch(t.Context(), s.Temporal, s.Workflows.TaskQueue))
	return s, server
}

// told waits for a message to the person that has the heading, and the page as a line of its own.
func told(t *testing.T, server *mailtest.Server, person *world.Person, heading, page string) (found mailbox.Message) {
	t.Helper()
	require.Eventually(t, func() bool {
		for _, found = range server.To(person.User.Email) {
			if strings.Contains(found.Body, heading+"\n") && strings.Contains(found.Body, "\n"+mailtest.PublicURL+page+"\n") {
				return true
			}
		}
		return false
	}, 2*time.Minute, 50*time.Millisecond, heading)
	return found
}

func TestEachSideIsToldOfItsMove(t *testing.T) {
	t.Parallel()
	s, server := startWithMail(t)
	clinic := s.NewClinic()
	request := clinic.NewRequest()
	page := "/requests/" + request.ID.String()

	request.Reach(models.RequestNew)
	told(t, server, s.Official, "нова заявка чекає на відповідального", "/console"+page)
	request.Reach(models.RequestApproved)
	told(t, server, clinic.Owner, "прийміть умови НСЗУ", "/cabinet"+page)
	request.Reach(models.RequestPendingNHSSign)
	told(t, server, s.Official, "підпишіть договір від НСЗУ", "/console"+page)
	request.Reach(models.RequestNHSSigned)
	told(t, server, clinic.Owner, "підпишіть договір", "/cabinet"+page)
	request.Reach(models.RequestSigned)
	details := clinic.Owner.Call(http.MethodGet, request.Path, nil)
	contract := "/contracts/" + world.Data[struct {
		ID string `json:"contract_id"`
	}](details).ID
	told(t, server, clinic.Owner, "Договір укладено", "/cabinet"+contract)
	told(t, server, s.Official, "Договір укладено", "/console"+contract)

	assert.Len(t, server.Messages(), 6)
	for _, message := range server.Messages() {
		for _, private := range []string{world.Payment.PayerAccount, world.Payment.BankName, clinic.EDRPOU, clinic.Owner.Party.TaxID} {
			assert.NotContains(t, message.Subject+message.Body, private)
		}
	}
	for _, reply := range []world.Reply{details, clinic.Owner.Call(http.MethodGet, "/api"+contract, nil).OK()} {
		assert.NotContains(t, string(reply.Body), clinic.Owner.User.Email)
		assert.NotContains(t, string(reply.Body), s.Official.User.Email)
	}
}

func TestAnImportOfOldContractsIsNoNews(t *testing.T) {
	t.Parallel()
	s, server := startWithMail(t)
	old, ending := s.NewPharmacy(), s.NewPharmacy()
	old.NewContract(func(c *registry.Contract) {
		c.StartDate, c.EndDate, c.IsSuspended = world.Today().AddDays(-300), world.Today().AddDays(-1), true
	})
	old.NewContract(func(c *registry.Contract) { c.Status = models.ContractTerminated })
	lastDay := world.Today().AddDays(5)
	contract := "/cabinet/contracts/" + ending.NewContract(func(c *registry.Contract) { c.EndDate = lastDay }).ID.String()
	_, err := s.Workflows.ExpireNow(t.Context())
	require.NoError(t, err)
	require.Equal(t, 2, s.Count(t, `SELECT count(*) FROM contracts WHERE status = 'TERMINATED'`))
	_, err = s.Service.Webhooks.Remind(t.Context(), func() {})
	require.NoError(t, err)
	assert.Contains(t, told(t, server, ending.Owner, "скоро спливає", contract).Body, "останній день — "+lastDay.Format("02.01.2006"))

	ending.Owner.Call(http.MethodPatch, strings.Replace(contract, "/cabinet", "/api", 1)+"/actions/terminate", map[string]string{"status_reason": "Особисте"}).OK()
	assert.NotContains(t, told(t, server, ending.Owner, "Договір припинено", contract).Body, "Особисте")
	assert.Empty(t, server.To(old.Owner.User.Email))
}

// This test replaces the default logger, so it is not parallel.
func TestADeadMailServerLosesNothingAndDelaysNothingElse(t *testing.T) {
	s, server := startWithMail(t)
	logs, delivery := testenv.CaptureLogs(t), activities.MailDeliveryID(s.Workflows.TaskQueue)
	unknown := s.NHS.NewOfficial("Невідомий")
	server.Refuse(unknown.User.Email, 550, smtp.EnhancedCode{5, 1, 1})
	server.Stop()
	first := s.NewClinic().NewRequest().Reach(models.RequestNew)
	var inTemporal []byte
	keep := func(message proto.Message) {
		encoded, err := proto.Marshal(message)
		require.NoError(t, err)
		inTemporal = append(inTemporal, encoded...)
	}
	require.EventuallyWithT(t, func(c *assert.CollectT) {
		run, err := s.Temporal.DescribeWorkflowExecution(t.Context(), delivery, "")
		require.NoError(c, err)
		require.NotEmpty(c, run.GetPendingActivities())
		require.Contains(c, run.GetPendingActivities()[0].GetLastFailure().GetMessage(), "connection refused")
		keep(run)
	}, 2*time.Minute, 100*time.Millisecond)

	clinic := s.NewClinic()
	receiver := webhookstest.Register(t, s.Service.Webhooks, &clinic.ID)
	declined := clinic.NewRequest().Reach(models.RequestInProcess)
	declined.Do(models.ActionDecline).OK()
	announced(t, receiver, "status", `"NEW"`, `"IN_PROCESS"`, `"DECLINED"`)

	server.Resume()
	told(t, server, s.Official, "нова заявка чекає на відповідального", "/console/requests/"+first.ID.String())
	told(t, server, clinic.Owner, "Заявку відхилено", "/cabinet/requests/"+declined.ID.String())
	require.Eventually(t, func() bool { return s.Count(t, `SELECT count(*) FROM mail_queue`) == 0 }, time.Minute, 50*time.Millisecond)
	require.NoError(t, s.Temporal.GetWorkflow(t.Context(), delivery, "").Get(t.Context(), nil))
	assert.Len(t, server.Messages(), 2)

	runs, err := s.Temporal.ListWorkflow(t.Context(), &workflowservice.ListWorkflowExecutionsRequest{})
	require.NoError(t, err)
	keep(runs)
	for _, id := range []string{delivery, workflows.WebhookDispatchID(s.Workflows.TaskQueue), workflows.RequestWorkflowID(declined.ID)} {
		keep(historyOf(t, s, id))
	}
	assert.Contains(t, logs(), "the mail server refused a message")
	for _, private := range []string{s.Official.User.Email, unknown.User.Email, clinic.Owner.User.Email, mailtest.Password} {
		assert.NotContains(t, logs(), private)
		assert.NotContains(t, string(inTemporal), private)
	}

	due, err := s.Service.Mailer.Dispatch(t.Context())
	require.NoError(t, err)
	assert.False(t, due, "an idle system starts no run")
}
