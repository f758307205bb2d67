package api

import (
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/shape"
	"github.com/dohovir/dohovir/models"
)

const (
	maxFilterLength = 255
	maxPageNumber   = 10_000_000
)

// query reads a list's filters. An absent or empty one gives the zero value,
// unknown keys are ignored, and bad values gather until err is asked.
type query struct {
	values url.Values
	faults refusal.Faults
}

func parseQuery(raw string) (*query, error) {
	values, err := url.ParseQuery(raw)
	if err != nil {
		// Going on would drop a filter silently and answer with too much.
		return nil, refusal.BadRequest("The query string is not properly percent-encoded")
	}
	return &query{values: values}, nil
}

func (q *query) err() error { return q.faults.Err() }

func (q *query) reject(key, expected string) {
	q.faults = append(q.faults, refusal.Fault{Entry: "$." + key, Rule: "cast", Description: key + " is invalid: expected " + expected})
}

func (q *query) text(key string) string {
	text := strings.TrimSpace(q.values.Get(key))
	if !utf8.ValidString(text) || strings.ContainsRune(text, 0) || utf8.RuneCountInString(text) > maxFilterLength {
		q.reject(key, fmt.Sprintf("UTF-8 text of at most %d characters, without NUL", maxFilterLength))
		return ""
	}
	return text
}

// parsed reads a filter that is nil when absent or bad.
func parsed[T any](q *query, key, expected string, parse func(string) (T, bool)) *T {
	text := q.text(key)
	if text == "" {
		return nil
	}
	value, ok := parse(text)
	if !ok {
		q.reject(key, expected)
		return nil
	}
	return &value
}

func orZero[T any](value *T) (zero T) {
	if value == nil {
		return zero
	}
	return *value
}

func (q *query) id(key string) *uuid.UUID { return parsed(q, key, "a UUID", models.ParseID) }

func (q *query) flag(key string) *bool {
	return parsed(q, key, "true or false", func(text string) (bool, bool) {
		value, err := strconv.ParseBool(text)
		return value, err == nil
	})
}

func (q *query) date(key string) models.Date {
	return orZero(parsed(q, key, "a valid ISO 8601 date", func(text string) (models.Date, bool) {
		date, err := models.ParseDate(text)
		return date, err == nil
	}))
}

// oneOf reads a filter that takes one of a few words, in any letter case.
func oneOf[T ~string](q *query, key string, allowed ...T) T {
	text := q.text(key)
	at := slices.IndexFunc(allowed, func(word T) bool { return strings.EqualFold(string(word), text) })
	if at >= 0 {
		return allowed[at]
	}
	if text != "" {
		q.faults = append(q.faults, shape.NotInEnum("$."+key, allowed))
	}
	return ""
}

// page caps page_size, as eHealth does, and refuses what is not a page at all.
func (q *query) page() models.Page {
	count := func(key string) int {
		return orZero(parsed(q, key, fmt.Sprintf("a whole number from 1 to %d", maxPageNumber), func(text string) (int, bool) {
			number, err := strconv.Atoi(text)
			return number, err == nil && number >= 1 && number <= maxPageNumber
		}))
	}
	return models.Page{Number: count("page"), Size: count("page_size")}
}
