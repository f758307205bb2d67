package api

import (
	"net/http"

	"github.com/dohovir/dohovir/internal/refusal"
)

type errorBody struct {
	Type    string    `json:"type"`
	Message string    `json:"message"`
	Invalid []invalid `json:"invalid,omitempty"`
}

type invalid struct {
	Entry     string       `json:"entry,omitempty"`
	EntryType string       `json:"entry_type"`
	Rules     []brokenRule `json:"rules"`
}

type brokenRule struct {
	Rule           string `json:"rule"`
	Description    string `json:"description,omitempty"`
	RawDescription string `json:"raw_description,omitempty"`
	// Params is an object for a fault of shape and, as in eHealth, an empty array otherwise.
	Params any `json:"params"`
}

var errorTypes = map[int]string{
	http.StatusBadRequest:            "request_malformed",
	http.StatusUnauthorized:          "access_denied",
	http.StatusForbidden:             "forbidden",
	http.StatusNotFound:              "not_found",
	http.StatusMethodNotAllowed:      "method_not_allowed",
	http.StatusConflict:              "request_conflict",
	http.StatusPreconditionFailed:    "precondition_failed",
	http.StatusRequestEntityTooLarge: "request_too_large",
	http.StatusUnprocessableEntity:   "request_malformed",
	http.StatusTooManyRequests:       "too_many_requests",
	http.StatusInternalServerError:   "internal_error",
	http.StatusServiceUnavailable:    "internal_error",
}

func newErrorBody(refused *refusal.Error) *errorBody {
	body := &errorBody{Type: errorTypes[refused.Status], Message: refused.Message}
	noParams := []string{}
	for _, fault := range refused.Faults {
		rule := brokenRule{Rule: fault.Rule, Description: fault.Description, RawDescription: fault.Template, Params: noParams}
		if len(fault.Params) > 0 {
			rule.Params = fault.Params
		}
		body.Invalid = append(body.Invalid, invalid{Entry: fault.Entry, EntryType: "json_data_property", Rules: []brokenRule{rule}})
	}
	switch {
	case len(body.Invalid) > 0 && refused.Status == http.StatusUnprocessableEntity:
		body.Type = "validation_failed"
	case len(body.Invalid) == 0 && body.Type == "request_malformed":
		body.Invalid = []invalid{{EntryType: "request", Rules: []brokenRule{{Rule: "json", Description: refused.Message, Params: noParams}}}}
	}
	return body
}
