package sheets

import (
	"regexp"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/dohovir/dohovir/models"
)

var (
	currency = regexp.MustCompile(`(?i)^(₴|грн\.?|uah) ?| ?(₴|грн\.?|грив(ень|ні|ня)|uah)$`)
	marks    = strings.NewReplacer("’", " ", "'", " ", "ʼ", " ", "−", "-")

	// Each spelling gives the whole part with its separators, and the fraction.
	spellings = []*regexp.Regexp{
		regexp.MustCompile(`^(\d{1,20}|\d{1,3}(?: \d{3}){1,6})(?:[.,](\d{1,20}))?$`),
		regexp.MustCompile(`^(\d{1,3}(?:,\d{3}){1,6})(?:\.(\d{1,20}))?$`),
		regexp.MustCompile(`^(\d{1,3}(?:\.\d{3}){1,6})(?:,(\d{1,20}))?$`),
	}
	// 1,250 is a thousand times more in English than in Ukrainian.
	ambiguous  = regexp.MustCompile(`^\d{1,3}[.,]\d{3}$`)
	separators = strings.NewReplacer(" ", "", ",", "", ".", "")
)

// Amount reads a sum of money as people write it in either language, and never guesses.
func (c Cell) Amount() (models.Decimal, bool) {
	text := c.Text
	if c.Kind == Text {
		text = plainAmount(text)
	}
	amount, err := decimal.NewFromString(text)
	return models.Decimal{Decimal: amount}, err == nil
}

// plainAmount is empty for text that is no sum.
func plainAmount(text string) string {
	text = currency.ReplaceAllString(strings.Join(strings.Fields(marks.Replace(text)), " "), "")
	digits, negative := strings.CutPrefix(strings.TrimPrefix(text, "+"), "-")
	if ambiguous.MatchString(digits) {
		return ""
	}
	for _, spelling := range spellings {
		if parts := spelling.FindStringSubmatch(digits); parts != nil {
			plain := strings.TrimSuffix(separators.Replace(parts[1])+"."+parts[2], ".")
			if negative {
				return "-" + plain
			}
			return plain
		}
	}
	return ""
}
