package notices

import (
	"context"

	"github.com/dohovir/dohovir/models"
)

// reminderDays are how long before a contract's last day its reminders are due, nearest first.
var reminderDays = []int{7, 30}

// Remind adds the reminder events that are due, and counts them. One that was
// missed is added late, unless the next is due already. It calls progress after each batch.
func (s *Service) Remind(ctx context.Context, progress func()) (total int, err error) {
	change := models.NewChange(models.SystemUser, s.now())
	from := change.Today()
	for _, days := range reminderDays {
		to := change.Today().AddDays(days)
		added, err := inBatches(progress, func() (int, error) { return s.db.InsertReminders(ctx, days, from, to, change, bulkRows) })
		total += added
		if err != nil {
			return total, err
		}
		from = to.AddDays(1)
	}
	return total, nil
}
