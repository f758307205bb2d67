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

// ParseDay reads what a date control sends, and 31.01.2027 for a browser that has none.
func ParseDay(text string) (models.Date, bool) {
	if day, err := time.Parse("2.1.2006", text); err == nil {
		text = day.Format(time.DateOnly)
	}
	date, err := models.ParseDate(text)
	return date, err == nil
}
