package registry

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/go-json-experiment/json/jsontext"
	"github.com/google/uuid"
	"github.com/shopspring/decimal"
	"golang.org/x/text/unicode/norm"

	"github.com/dohovir/dohovir/models"
)

// A scalar is a JSON string, number or boolean. One with no text is unset.
type scalar struct {
	text   string
	quoted bool
}

// A cleaner turns a value as someone wrote it into the one spelling that we store.
type cleaner func(scalar) (scalar, error)

func text(value string) scalar { return scalar{text: value, quoted: true} }

func (s scalar) appendTo(out []byte) []byte {
	if !s.quoted {
		return append(out, s.text...)
	}
	// It fails only on invalid UTF-8, which the decoder has refused.
	out, _ = jsontext.AppendQuote(out, s.text)
	return out
}

// String quotes the value for a message.
func (s scalar) String() string { return quoted(s.text, 40) }

func quoted(text string, longest int) string {
	if utf8.RuneCountInString(text) > longest {
		return fmt.Sprintf("%.*q…", longest, text)
	}
	return fmt.Sprintf("%q", text)
}

// tidy removes differences that nobody can see, so that they never count as a change of name.
func tidy(raw string) (string, error) {
	if strings.ContainsRune(raw, 0) {
		return "", errors.New("holds a NUL character")
	}
	return norm.NFC.String(strings.TrimSpace(strings.ReplaceAll(raw, "\u00a0", " "))), nil
}

func cleanText(value scalar) (scalar, error) {
	if !value.quoted {
		// Not accepted as it is, because a code saved as a number has lost its leading zeros.
		return value, errors.New("must be text in quotes")
	}
	return value, nil
}

// cleanShortText is for text that PostgreSQL indexes.
func cleanShortText(value scalar) (scalar, error) {
	const longest = 255
	if utf8.RuneCountInString(value.text) > longest {
		return value, fmt.Errorf("is longer than %d characters", longest)
	}
	return cleanText(value)
}

// errNoEmail is only a warning: one person's mistyped address must not hold up a whole registry.
var errNoEmail = errors.New("is not one e-mail address")

func cleanEmail(value scalar) (scalar, error) {
	if address, valid := models.ParseEmail(strings.TrimPrefix(value.text, "mailto:")); valid {
		return text(address), nil
	}
	return scalar{}, errNoEmail
}

var codePattern = regexp.MustCompile(`^[A-Z0-9_-]{1,255}$`)

// cleanCode is for codes of which the registry may hold more than we know.
func cleanCode(value scalar) (scalar, error) {
	code := strings.ToUpper(value.text)
	if !value.quoted || !codePattern.MatchString(code) {
		return value, fmt.Errorf("%s is not a code of Latin letters, digits and underscores", value)
	}
	return text(code), nil
}

func oneOf[T ~string](allowed ...T) cleaner {
	return func(value scalar) (scalar, error) {
		code := strings.ToUpper(value.text)
		if !slices.Contains(allowed, T(code)) {
			return value, fmt.Errorf("%s is not one of %v", value, allowed)
		}
		return text(code), nil
	}
}

// cleanID reads the nil UUID as unset, which is how Go callers write an id that they did not fill in.
func cleanID(value scalar) (scalar, error) {
	id, ok := models.ParseID(value.text)
	if !ok {
		return value, fmt.Errorf("%s is not a UUID", value)
	}
	if id == uuid.Nil {
		return scalar{}, nil
	}
	return text(strings.ToLower(value.text)), nil
}

// cleanParameter lowers the case of ids, which the rules compare as text.
func cleanParameter(value scalar) (scalar, error) {
	if id, ok := models.ParseID(value.text); ok {
		return text(id.String()), nil
	}
	return text(value.text), nil
}

func cleanFlag(value scalar) (scalar, error) {
	flag := strings.ToLower(value.text)
	if flag != "true" && flag != "false" {
		return value, fmt.Errorf("%s is neither true nor false", value)
	}
	return scalar{text: flag}, nil
}

// The pattern bounds the work that a number can cause before its size is checked.
var (
	numberPattern = regexp.MustCompile(`^[-+]?\d{1,40}(\.\d{1,40})?([eE][-+]?\d{1,2})?$`)
	numberLimit   = decimal.New(1, 15)
)

func cleanNumber(value scalar) (scalar, error) {
	if numberPattern.MatchString(value.text) {
		number, err := decimal.NewFromString(value.text)
		if err == nil && !number.IsNegative() && number.LessThan(numberLimit) {
			return scalar{text: number.String()}, nil
		}
	}
	return value, fmt.Errorf("%s is not a number like 1234.56, from 0 to below 10^15", value)
}

// cleanAny takes any text, flag or number that PostgreSQL can hold.
func cleanAny(value scalar) (scalar, error) {
	if value.quoted || value.text == "true" || value.text == "false" || numberPattern.MatchString(value.text) {
		return value, nil
	}
	return value, fmt.Errorf("%s is too long a number", value)
}

// otherDateLayouts can be read in only one way. 01/02/2027 can be read in two, and is refused.
var otherDateLayouts = []string{
	"2.1.2006", "2006/1/2", "2006.1.2", "2 Jan 2006", "2 January 2006",
	"2006-01-02T00:00:00", "2006-01-02T00:00:00Z", "2006-01-02 00:00:00", "2.1.2006 0:00:00", "2.1.2006 00:00:00",
}

func cleanDate(value scalar) (scalar, error) {
	if date, err := models.ParseDate(value.text); err == nil {
		return text(date.String()), nil
	}
	if value.text == (models.Date{}).String() {
		return scalar{}, nil
	}
	for _, layout := range otherDateLayouts {
		if parsed, err := time.Parse(layout, value.text); err == nil && parsed.Year() > 0 {
			return text(parsed.Format(time.DateOnly)), nil
		}
	}
	return value, fmt.Errorf("%s is not a day written as 2027-01-31 or 31.01.2027", value)
}

// cleanTime reads a time without a zone as UTC, in which eHealth keeps its times.
func cleanTime(value scalar) (scalar, error) {
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05", time.DateTime, "2006-01-02 15:04:05Z07", time.DateOnly} {
		parsed, err := time.Parse(layout, value.text)
		switch year := parsed.UTC().Year(); {
		case err != nil || year < 1 || year > 9998:
		case parsed.IsZero():
			return scalar{}, nil
		default:
			return text(parsed.UTC().Format(time.RFC3339Nano)), nil
		}
	}
	return value, fmt.Errorf("%s is not a time written as 2027-01-31T09:30:00Z", value)
}
