// Package refusal is how Dohovir says no. A refusal is the only kind of error
// whose text reaches a client; any other error is answered without its text.
package refusal

import (
	"errors"
	"net/http"
	"regexp"
	"strings"
)

// Error is a refusal with its HTTP status and the protocol's exact message.
type Error struct {
	Status  int     `json:"status"`
	Message string  `json:"message"`
	Faults  []Fault `json:"faults,omitempty"`
}

// Fault is one thing wrong with one field.
type Fault struct {
	// Entry is the field's path, such as $.contractor_divisions.[0].
	Entry       string `json:"entry"`
	Rule        string `json:"rule"`
	Description string `json:"description"`
	// Template and Params are set for faults of shape: Description with its blanks, and what fills them.
	Template string         `json:"template,omitempty"`
	Params   map[string]any `json:"params,omitempty"`
}

func (e *Error) Error() string { return e.Message }

// At names the field that the refusal is about.
func (e *Error) At(entry string) *Error {
	return &Error{Status: e.Status, Message: e.Message, Faults: []Fault{{Entry: entry, Rule: "invalid", Description: e.Message}}}
}

// New makes a refusal with any status.
func New(status int, message string) *Error { return &Error{Status: status, Message: message} }

// BadRequest is a 400.
func BadRequest(message string) *Error { return New(http.StatusBadRequest, message) }

// Unauthorized is a 401.
func Unauthorized(message string) *Error { return New(http.StatusUnauthorized, message) }

// Forbidden is a 403.
func Forbidden(message string) *Error { return New(http.StatusForbidden, message) }

// NotFound is a 404.
func NotFound(message string) *Error { return New(http.StatusNotFound, message) }

// Conflict is a 409.
func Conflict(message string) *Error { return New(http.StatusConflict, message) }

// Unprocessable is a 422 about no field in particular.
func Unprocessable(message string) *Error { return New(http.StatusUnprocessableEntity, message) }

// Invalid is a 422 about one field.
func Invalid(entry, message string) *Error { return Unprocessable(message).At(entry) }

// Unavailable is a 503: nothing was decided, and the same call may be sent again.
func Unavailable(message string) *Error { return New(http.StatusServiceUnavailable, message) }

// ErrUnavailable is what a client hears when something we depend on is away.
var ErrUnavailable = Unavailable("The service is temporarily unavailable. Try again with the same X-Idempotency-Key")

// From finds the refusal in an error.
func From(err error) (*Error, bool) { return errors.AsType[*Error](err) }

// Final reports whether the error is a refusal that a retry would meet again.
func Final(err error) bool {
	refused, ok := From(err)
	return ok && refused.Status < http.StatusInternalServerError
}

// Faults gathers every row that breaks one rule.
type Faults []Fault

// Add notes a broken business rule.
func (f *Faults) Add(entry, message string) {
	*f = append(*f, Fault{Entry: entry, Rule: "invalid", Description: message})
}

// Err is a 422 that lists the faults under the first one's text, or nil if there are none.
func (f Faults) Err() error {
	if len(f) == 0 {
		return nil
	}
	return &Error{Status: http.StatusUnprocessableEntity, Message: f[0].Description, Faults: f}
}

// First returns the first failure among rules listed in the protocol's order.
func First(results ...error) error {
	for _, err := range results {
		if err != nil {
			return err
		}
	}
	return nil
}

var leadingWords = regexp.MustCompile(`^[A-Za-z_’' ]+`)

// Code names the rule for an operator. It holds nothing that was sent or is stored,
// since a message quotes such things only after a mark or a digit.
func (e *Error) Code() string {
	if len(e.Faults) > 0 && e.Faults[0].Template != "" {
		return "schema_" + e.Faults[0].Rule
	}
	words := strings.Fields(strings.NewReplacer("'", "", "’", "").Replace(leadingWords.FindString(e.Message)))
	return strings.ToLower(strings.Join(words, "_"))
}
