package web

import (
	"regexp"
	"time"

	"github.com/dohovir/dohovir/internal/sheets"
	"github.com/dohovir/dohovir/models"
)

// ParseAmount reads a sum in a form exactly as in a sheet.
func ParseAmount(text string) (models.Decimal, bool) {
	return sheets.Cell{Kind: sheets.Text, Text: text}.Amount()
}

var typedDate = regexp.MustCompile(`^(\d\d?)[., -]+(\d\d?)[., -]+(\d{4})(?: ?(?:р\.?|року))?$`)

// ParseDay reads 31.01.2027, with commas too since a Ukrainian keypad has no point, and the 2027-01-31 of our links.
// It refuses slashes and short years, which mean different days to different people.
func ParseDay(text string) (models.Date, bool) {
	day, err := time.Parse("2.1.2006", typedDate.ReplaceAllString(text, "$1.$2.$3"))
	if err != nil {
		day, err = time.Parse(time.DateOnly, text)
	}
	if err != nil || day.Year() < 1 {
		return models.Date{}, false
	}
	return models.NewDate(day.Date()), true
}

// typedDay is a date as a field shows it. What is no date stays as it was typed.
func typedDay(text string) string {
	if day, valid := ParseDay(text); valid {
		return day.Format("02.01.2006")
	}
	return text
}
