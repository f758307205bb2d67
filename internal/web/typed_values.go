package web

import (
	"regexp"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"github.com/dohovir/dohovir/models"
)

var (
	plainAmount   = regexp.MustCompile(`^-?\d{1,20}([.,]\d{1,20})?$`)
	englishAmount = regexp.MustCompile(`^\d{1,3}((,\d{3})+\.\d{1,20}|(,\d{3}){2,6})$`)
	// 1,250 is a thousand times more in English than in Ukrainian.
	ambiguousAmount = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)
)

// ParseAmount reads money as people write it in either language, and never guesses.
func ParseAmount(text string) (models.Decimal, bool) {
	text = strings.Join(strings.Fields(text), "")
	if englishAmount.MatchString(text) {
		text = strings.ReplaceAll(text, ",", "")
	}
	if !plainAmount.MatchString(text) || ambiguousAmount.MatchString(text) {
		return models.Decimal{}, false
	}
	amount, err := decimal.NewFromString(strings.Replace(text, ",", ".", 1))
	return models.Decimal{Decimal: amount}, err == nil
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
