package notices_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/testkit/webhookstest"
	"github.com/dohovir/dohovir/models"
)

// lastDay is when the fixture's contracts end.
var lastDay = models.NewDate(2030, time.December, 31)

func (f *fixture) remindAt(now time.Time) int {
	f.t.Helper()
	f.now = now
	added, err := f.Remind(f.t.Context(), func() {})
	require.NoError(f.t, err)
	return added
}

func (f *fixture) remindWith(daysLeft int) int { return f.remindAt(lastDay.AddDays(-daysLeft).Start()) }

func TestEachReminderIsSentOnceFromMidnightInKyiv(t *testing.T) {
	f := setUp(t)
	contracts := f.sql.AddContracts(f.clinic, 3)
	f.sql.Exec(`UPDATE contracts SET status = 'TERMINATED' WHERE id = $1; UPDATE contracts SET is_active = false WHERE id = $2`,
		contracts[1], contracts[2])
	receiver := webhookstest.Register(t, f.Service, &f.clinic)

	assert.Zero(t, f.remindAt(lastDay.AddDays(-30).Start().Add(-time.Second)))
	for _, step := range []struct{ daysLeft, added int }{{30, 1}, {30, 0}, {8, 0}, {7, 1}, {0, 0}, {-1, 0}} {
		assert.Equal(t, step.added, f.remindWith(step.daysLeft), "%d days left", step.daysLeft)
	}
	f.after(0)
	require.Equal(t, models.IDs{contracts[0], contracts[0]}, receiver.Entities())
	for i, days := range []string{"30", "7"} {
		message := receiver.Messages()[i]
		assert.Equal(t, "contract.ending_soon", message.Type)
		assert.EqualValues(t, days, message.Data.Properties["days_before"].NewValue)
		assert.EqualValues(t, `"2030-12-31"`, message.Data.Properties["end_date"].NewValue)
		assert.EqualValues(t, 8, message.Data.ID.Version())
	}
}

func TestRemindersCatchUpAfterDowntime(t *testing.T) {
	f := setUp(t)
	f.sql.AddContracts(f.clinic, 1)
	assert.Equal(t, 1, f.remindWith(19))
	f.sql.AddContracts(f.clinic, 1)
	assert.Equal(t, 2, f.remindWith(2), "a contract that missed both gets only the nearer")

	f.sql.Exec(`UPDATE contracts SET end_date = end_date + 20`)
	assert.Equal(t, 2, f.remindWith(2), "a new end has reminders of its own")
}
