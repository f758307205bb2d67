package models

import "github.com/shopspring/decimal"

// Decimal is an exact number, such as money, that JSON carries as a number and not as a string.
type Decimal struct {
	decimal.Decimal
}

// MustDecimal reads a literal that is known to be a number.
func MustDecimal(text string) Decimal { return Decimal{decimal.RequireFromString(text)} }

// MarshalJSON writes the digits without quotes.
func (d Decimal) MarshalJSON() ([]byte, error) { return []byte(d.String()), nil }

// GormDataType names the column type.
func (Decimal) GormDataType() string { return "numeric" }
