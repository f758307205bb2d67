package models

import (
	"database/sql/driver"
	"fmt"
	"regexp"
	"strconv"
	"time"
	_ "time/tzdata" // The business day must not depend on the host's zone files.
)

// Kyiv is the zone in which a business day begins and ends.
var Kyiv = func() *time.Location {
	zone, err := time.LoadLocation("Europe/Kyiv")
	if err != nil {
		panic(err)
	}
	return zone
}()

// Date is a calendar day. The zero Date is "not set", and is stored as NULL.
type Date struct {
	midnightUTC time.Time
}

// NewDate normalises its arguments as time.Date does.
func NewDate(year int, month time.Month, day int) Date {
	return Date{time.Date(year, month, day, 0, 0, 0, 0, time.UTC)}
}

// DayOf is the day in Kyiv at the given instant.
func DayOf(instant time.Time) Date {
	return NewDate(instant.In(Kyiv).Date())
}

var weekDate = regexp.MustCompile(`^(\d{4})-?W([0-4]\d|5[0-2])-?([1-7])$`)

// ParseDate reads a complete ISO 8601 date: calendar (2027-01-31), ordinal
// (2027-031) or week (2027-W04-7), with or without hyphens.
func ParseDate(text string) (Date, error) {
	date := parseWeekDate(text)
	for _, layout := range []string{time.DateOnly, "20060102", "2006-002", "2006002"} {
		if !date.IsZero() || len(layout) != len(text) {
			continue
		}
		if parsed, err := time.Parse(layout, text); err == nil {
			date = Date{parsed}
		}
	}
	// The last week of 9999 runs into a year that could be stored but never read back.
	if date.IsZero() || date.Year() < 1 || date.Year() > 9999 {
		return Date{}, fmt.Errorf(`expected "%s" to be a valid ISO 8601 date`, text)
	}
	return date, nil
}

func parseWeekDate(text string) Date {
	parts := weekDate.FindStringSubmatch(text)
	if parts == nil || parts[2] == "00" {
		return Date{}
	}
	year, _ := strconv.Atoi(parts[1])
	week, _ := strconv.Atoi(parts[2])
	weekday, _ := strconv.Atoi(parts[3])
	// Week 1 is the week that holds 4 January.
	fourth := NewDate(year, time.January, 4)
	firstMonday := fourth.AddDays(-((int(fourth.midnightUTC.Weekday()) + 6) % 7))
	return firstMonday.AddDays((week-1)*7 + weekday - 1)
}

// IsZero reports whether the date is not set.
func (d Date) IsZero() bool { return d.midnightUTC.IsZero() }

// Year is the calendar year.
func (d Date) Year() int { return d.midnightUTC.Year() }

// Before reports whether d is an earlier day than other.
func (d Date) Before(other Date) bool { return d.midnightUTC.Before(other.midnightUTC) }

// After reports whether d is a later day than other.
func (d Date) After(other Date) bool { return other.Before(d) }

// AddDays moves the date by whole days.
func (d Date) AddDays(days int) Date { return Date{d.midnightUTC.AddDate(0, 0, days)} }

// AddMonths stops at the month's last day: 30 November plus three months is the end of February.
func (d Date) AddMonths(months int) Date {
	year, month, day := d.midnightUTC.Date()
	last := NewDate(year, month+time.Month(months)+1, 0)
	return NewDate(year, month+time.Month(months), min(day, last.midnightUTC.Day()))
}

// Start is the instant at which the day begins in Kyiv.
func (d Date) Start() time.Time {
	year, month, day := d.midnightUTC.Date()
	return time.Date(year, month, day, 0, 0, 0, 0, Kyiv)
}

// Format takes a layout of the time package.
func (d Date) Format(layout string) string { return d.midnightUTC.Format(layout) }

func (d Date) String() string { return d.Format(time.DateOnly) }

// MarshalText writes YYYY-MM-DD.
func (d Date) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalText reads what ParseDate reads.
func (d *Date) UnmarshalText(text []byte) (err error) {
	*d, err = ParseDate(string(text))
	return err
}

// Value implements driver.Valuer.
func (d Date) Value() (driver.Value, error) {
	if d.IsZero() {
		return nil, nil
	}
	return d.midnightUTC, nil
}

// Scan implements sql.Scanner.
func (d *Date) Scan(source any) error {
	switch value := source.(type) {
	case nil:
		*d = Date{}
	case time.Time:
		*d = NewDate(value.Date())
	default:
		return fmt.Errorf("cannot read %T as a date", source)
	}
	return nil
}

// GormDataType names the column type.
func (Date) GormDataType() string { return "date" }
