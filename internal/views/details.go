package views

import "github.com/dohovir/dohovir/models"

// Details is a record with the files that go with it.
type Details[T any] struct {
	Data      T                    `json:"data"`
	Documents []models.DocumentRef `json:"documents"`
}
