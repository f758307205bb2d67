package notices_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"testing"
	"time"

	"github.com/emersion/go-smtp"
	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/notices"
	"github.com/dohovir/dohovir/internal/testkit/mailtest"
	"github.com/dohovir/dohovir/internal/testkit/storetest"
	"github.com/dohovir/dohovir/models"
)

const ownerAddress = "owner@clinic.example"

// post is a fixture with a mail server, and a clinic whose owner has an address.
type post struct {
	*fixture
	server *mailtest.Server
	mailer *notices.Mailer
	read   int
}

func setUpMail(t *testing.T) *post {
	p := &post{fixture: setUp(t), server: mailtest.Start(t, "smtp")}
	p.mailer = notices.NewMailer(p.db, func() time.Time { return p.now }, *p.server.Mail())
	p.sql.Exec(`UPDATE parties SET email = $1`, ownerAddress)
	require.NoError(t, p.mailer.Start(t.Context()))
	return p
}

func always(notices.Tally) bool { return true }

// tick moves the clock, and does one round of a worker's job.
func (p *post) tick(wait time.Duration) error {
	p.now = p.now.Add(wait)
	due, err := p.mailer.Dispatch(p.t.Context())
	require.NoError(p.t, err)
	if due {
		_, err = p.mailer.Deliver(p.t.Context(), always)
	}
	return err
}

// settle lets the quiet period pass, and lists the new messages.
func (p *post) settle() []string {
	p.t.Helper()
	require.NoError(p.t, p.tick(0))
	require.NoError(p.t, p.tick(time.Minute))
	return p.unread()
}

// unread lists the messages since it was last called, as "address: subject".
func (p *post) unread() (lines []string) {
	messages := p.server.Messages()
	for _, message := range messages[p.read:] {
		lines = append(lines, message.To+": "+message.Subject)
	}
	p.read = len(messages)
	return lines
}

func (p *post) queued() int { return p.sql.Count(`SELECT count(*) FROM mail_queue`) }

// suspend is one action of the given author's.
func (p *post) suspend(author uuid.UUID, contracts ...uuid.UUID) {
	p.sql.Exec(`UPDATE contracts SET is_suspended = true, updated_by = $1 WHERE id = ANY($2::uuid[])`, author, models.IDs(contracts))
}

// addProvider returns a live contract of a new provider, whose owner has the address.
func (p *post) addProvider(address string) uuid.UUID {
	provider := p.sql.AddContractor()
	p.sql.Exec(`UPDATE parties SET email = $2 WHERE id = $1`, provider, address)
	return p.sql.AddContracts(provider, 1)[0]
}

func suspended(address string) string {
	return address + ": Дію договору призупинено — Вигадана клініка"
}

func TestABatchIsOneMessageAndHoldsUpNobodyElse(t *testing.T) {
	p := setUpMail(t)
	// One person owns the providers of the batch's first and last rows, and gets nothing in between.
	rows := append(models.IDs{p.addProvider("chain@owner.example")}, p.sql.AddContracts(p.clinic, 1998)...)
	rows = append(rows, p.addProvider("Chain@Owner.example"))
	single, author := p.addProvider("single@clinic.example"), uuid.New()

	const perSecond = 20
	for second := range len(rows) / perSecond {
		p.suspend(author, rows[second*perSecond:][:perSecond]...)
		require.NoError(t, p.tick(time.Second))
		switch second {
		case 10:
			p.suspend(uuid.New(), single)
		case 16:
			assert.Equal(t, []string{suspended("single@clinic.example")}, p.unread())
		case 50:
			require.NoError(t, p.tick(30*time.Second), "a worker is restarted")
		}
	}
	assert.Empty(t, p.unread())
	assert.Equal(t, []string{"chain@owner.example: Дію договору призупинено (2)", ownerAddress + ": Дію договору призупинено (1998)"}, p.settle())
	body := p.server.To(ownerAddress)[0].Body
	assert.Contains(t, body, "І ще 1973:\n"+mailtest.PublicURL+"/cabinet/\n")
	assert.Less(t, len(body), 8000)
	assert.Empty(t, p.settle())
	assert.Zero(t, p.queued())
}

func TestAnAuthorWhoIsNeverQuietIsNotWaitedForForEver(t *testing.T) {
	p := setUpMail(t)
	contracts, author := p.sql.AddContracts(p.clinic, 3), uuid.New()
	for _, contract := range contracts {
		assert.Empty(t, p.unread())
		p.suspend(author, contract)
		require.NoError(t, p.tick(15*time.Minute))
	}
	assert.Len(t, p.unread(), 1)
}

func TestABatchIsNotSplitByAnotherOpenTransaction(t *testing.T) {
	p := setUpMail(t)
	contracts, author := p.sql.AddContracts(p.clinic, 2), uuid.New()
	p.suspend(author, contracts[0])
	require.NoError(t, p.tick(0))
	slow := storetest.Connect(t, p.url)
	slow.Exec(`BEGIN`)
	slow.AddContracts(p.clinic, 1)
	p.suspend(author, contracts[1])
	assert.Empty(t, p.settle())
	slow.Exec(`COMMIT`)
	assert.Equal(t, []string{ownerAddress + ": Дію договору призупинено (2)"}, p.settle())
}

func TestThePastIsNotMailed(t *testing.T) {
	p := setUpMail(t)
	p.sql.Exec(`DELETE FROM mail_cursor`)
	contracts := p.sql.AddContracts(p.clinic, 3)
	p.suspend(uuid.New(), contracts[0])
	require.NoError(t, p.mailer.Start(t.Context()))
	assert.Empty(t, p.settle(), "from before mail was first turned on")

	p.sql.Exec(`UPDATE contracts SET is_suspended = true, updated_at = now() - interval '8 days' WHERE id = $1`, contracts[1])
	p.suspend(uuid.New(), contracts[2])
	require.NoError(t, p.mailer.Start(t.Context()))
	assert.Equal(t, []string{suspended(ownerAddress)}, p.settle(), "a restart loses nothing recent, and skips what has gone stale")
}

func TestNewsThatHasBeenOvertakenIsDropped(t *testing.T) {
	p := setUpMail(t)
	other := p.sql.AddContractor()
	p.sql.Exec(`UPDATE parties SET email = 'new@owner.example' WHERE id = $1`, other)
	for _, since := range []string{`is_suspended = false`, `is_active = false`, fmt.Sprintf(`contractor_legal_entity_id = '%s'`, other),
		`status = 'TERMINATED', status_reason = 'auto_amended'`} {
		contract := p.sql.AddContracts(p.clinic, 1)[0]
		p.suspend(uuid.New(), contract)
		p.sql.Exec(`UPDATE contracts SET `+since+` WHERE id = $1`, contract)
		assert.Empty(t, p.settle(), since)
	}
	assert.Zero(t, p.queued())
}

func TestMailOutlivesAnOutageAndIsJudgedAsItIsSent(t *testing.T) {
	p := setUpMail(t)
	first, leaving, moving := p.addProvider("first@clinic.example"), p.addProvider("leaving@clinic.example"), p.addProvider("old@clinic.example")
	p.server.Stop()
	for _, contract := range []uuid.UUID{first, leaving, moving} {
		p.suspend(uuid.New(), contract)
	}
	require.NoError(t, p.tick(0))
	for range 3 {
		assert.EqualError(t, p.tick(100*time.Hour), "the mail server is not taking mail: connection refused")
	}
	p.sql.Exec(`UPDATE parties SET email = 'new@clinic.example' WHERE email = 'old@clinic.example'`)

	p.server.Resume()
	_, err := p.mailer.Deliver(t.Context(), func(tally notices.Tally) bool {
		if tally.Delivered == 1 {
			p.sql.Exec(`UPDATE employees SET status = 'DISMISSED' WHERE party_id IN (SELECT id FROM parties WHERE email LIKE 'leaving%')`)
		}
		return true
	})
	require.NoError(t, err)
	assert.Equal(t, []string{suspended("first@clinic.example"), suspended("new@clinic.example")}, p.unread())
	assert.Zero(t, p.queued())
}

func TestARefusedAddressHoldsUpNoOther(t *testing.T) {
	p := setUpMail(t)
	p.server.Refuse("unknown@clinic.example", 550, smtp.EnhancedCode{5, 1, 1})
	p.server.Refuse("later@clinic.example", 450, smtp.EnhancedCode{4, 2, 0})
	p.server.Refuse("relay@clinic.example", 554, smtp.EnhancedCode{5, 7, 1})
	shared := p.addProvider("later@clinic.example")
	p.sql.Exec(`INSERT INTO employees (id, party_id, legal_entity_id, employee_type, status, is_active)
		SELECT gen_random_uuid(), $1, contractor_legal_entity_id, 'OWNER', 'APPROVED', true FROM contracts WHERE id = $2`, p.clinic, shared)
	p.suspend(uuid.New(), p.addProvider("unknown@clinic.example"), p.addProvider("relay@clinic.example"), shared)
	assert.Equal(t, []string{suspended(ownerAddress)}, p.settle())
	assert.Equal(t, 2, p.queued(), "an address that does not exist is not tried again")

	p.server.Refuse("later@clinic.example", 0, smtp.EnhancedCode{})
	assert.Equal(t, []string{suspended("later@clinic.example")}, p.settle(), "and whoever shares the event does not get it twice")

	require.NoError(t, p.tick(71*time.Hour))
	assert.Equal(t, 1, p.queued())
	require.NoError(t, p.tick(2*time.Hour))
	assert.Zero(t, p.queued())
}

func TestANameStaysText(t *testing.T) {
	p := setUpMail(t)
	p.sql.Exec(`UPDATE legal_entities SET name = $1`, "<script>alert(1)</script>\r\nBcc: other@example.com\r\n\r\n.\r\nhttps://example.com \u202eА")
	p.suspend(uuid.New(), p.sql.AddContracts(p.clinic, 1)...)
	const name = "<script>alert(1)</script> Bcc: other@example.com . https://example.com А"
	require.Equal(t, []string{ownerAddress + ": Дію договору призупинено — " + name}, p.settle())
	message := p.server.Messages()[0]
	assert.Empty(t, message.Header.Get("Bcc"))
	assert.Equal(t, "text/plain; charset=UTF-8", message.Header.Get("Content-Type"))
	assert.Contains(t, message.Body, "\n• "+name+", ")

	page := httptest.NewRecorder()
	p.server.Handler(mailtest.PublicURL).ServeHTTP(page, httptest.NewRequest(http.MethodGet, "/", nil))
	assert.Contains(t, page.Body.String(), "&lt;script&gt;")
	assert.NotContains(t, page.Body.String(), "<script")
	assert.Contains(t, page.Body.String(), `<a href="`+mailtest.PublicURL+"/cabinet/contracts/")
}
