package models

import (
	"strings"

	"github.com/shopspring/decimal"
)

// Decimal is an exact number, such as money, that JSON carries as a number and not as a string.
type Decimal struct {
	decimal.Decimal
}

// MustDecimal reads a literal that is known to be a number.
func MustDecimal(text string) Decimal { return Decimal{decimal.RequireFromString(text)} }

// MarshalJSON writes the digits without quotes.
func (d Decimal) MarshalJSON() ([]byte, error) { return []byte(d.String()), nil }

// Format groups the thousands and pads the fraction to at least so many places. It never rounds.
func (d Decimal) Format(thousands, point string, places int) string {
	whole, fraction, _ := strings.Cut(d.String(), ".")
	for at := len(whole) - 3; at > 0 && whole[at-1] != '-'; at -= 3 {
		whole = whole[:at] + thousands + whole[at:]
	}
	if fraction += strings.Repeat("0", max(0, places-len(fraction))); fraction == "" {
		return whole
	}
	return whole + point + fraction
}

// GormDataType names the column type.
func (Decimal) GormDataType() string { return "numeric" }
