package models_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/models"
)

func day(t *testing.T, text string) models.Date {
	t.Helper()
	date, err := models.ParseDate(text)
	require.NoError(t, err)
	return date
}

func TestParseDateTakesEveryCompleteISOForm(t *testing.T) {
	for text, want := range map[string]string{
		"2027-01-31": "2027-01-31", "20270131": "2027-01-31",
		"2027-031": "2027-01-31", "2027031": "2027-01-31",
		"2027-W04-7": "2027-01-31", "2027W047": "2027-01-31",
		"2028-02-29": "2028-02-29", "2028-366": "2028-12-31",
		"2026-W01-1": "2025-12-29", "2027-W01-1": "2027-01-04", "9999-W52-5": "9999-12-31",
	} {
		assert.Equal(t, want, day(t, text).String(), text)
	}
}

func TestParseDateRefusesWhatIsNotADay(t *testing.T) {
	for _, text := range []string{
		"", "2027", "2027-01", "202701", "2027-W04", "2027-0131", "31.01.2027", "2027-1-31", " 2027-01-31", "2027-01-31T00:00:00Z",
		"2027-02-29", "2027-02-30", "2100-02-29", "2027-13-01", "2027-00-10", "2027-366", "2027-000",
		"2027-W00-1", "2027-W53-1", "2027-W04-8", "0000-01-01", "9999-W52-7", "+027-01-31",
	} {
		_, err := models.ParseDate(text)
		assert.EqualError(t, err, `expected "`+text+`" to be a valid ISO 8601 date`)
	}
}

func TestAddMonthsStopsAtTheMonthsEnd(t *testing.T) {
	for _, c := range []struct {
		from   string
		months int
		want   string
	}{
		{"2027-01-15", 3, "2027-04-15"},
		{"2026-11-30", 3, "2027-02-28"},
		{"2027-11-30", 3, "2028-02-29"},
		{"2028-02-29", 12, "2029-02-28"},
		{"2027-12-31", 12, "2028-12-31"},
	} {
		assert.Equal(t, c.want, day(t, c.from).AddMonths(c.months).String(), c.from)
	}
}

func TestADayBeginsAtMidnightInKyiv(t *testing.T) {
	for text, want := range map[string]time.Time{
		"2025-01-01": time.Date(2024, 12, 31, 22, 0, 0, 0, time.UTC),
		"2025-07-01": time.Date(2025, 6, 30, 21, 0, 0, 0, time.UTC),
	} {
		date := day(t, text)
		assert.True(t, want.Equal(date.Start()), text)
		assert.Equal(t, date, models.DayOf(want))
		assert.Equal(t, date.AddDays(-1), models.DayOf(want.Add(-time.Nanosecond)))
	}
}

func TestWhenARequestExpires(t *testing.T) {
	const wait = 10 * 24 * time.Hour
	for _, c := range []struct {
		name          string
		status        models.RequestStatus
		changed, want string
	}{
		{"unsigned: after its last day", models.RequestApproved, "2026-11-01", "2027-02-01"},
		{"signed long before its start: after its first day", models.RequestNHSSigned, "2026-11-01", "2027-01-02"},
		{"signed near its start: after the wait", models.RequestNHSSigned, "2026-12-30", "2027-01-09"},
		{"signed near its end: after its last day", models.RequestNHSSigned, "2027-01-30", "2027-02-01"},
	} {
		request := models.ContractRequest{Status: c.status, Terms: models.Terms{StartDate: day(t, "2027-01-01"), EndDate: day(t, "2027-01-31")}}
		request.UpdatedAt = day(t, c.changed).Start()
		assert.WithinDuration(t, day(t, c.want).Start(), request.ExpiresAt(wait), 0, c.name)
	}
}
