package store

import (
	"context"
	"database/sql/driver"
	"encoding/json"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"
)

// registerTypes has a connection read times in UTC, and send ids as text.
func registerTypes(_ context.Context, conn *pgx.Conn) error {
	id := &pgtype.Type{Name: "uuid", OID: pgtype.UUIDOID, Codec: textualUUID{}}
	conn.TypeMap().RegisterTypes([]*pgtype.Type{
		id,
		{Name: "_uuid", OID: pgtype.UUIDArrayOID, Codec: &pgtype.ArrayCodec{ElementType: id}},
		{Name: "timestamptz", OID: pgtype.TimestamptzOID, Codec: &pgtype.TimestamptzCodec{ScanLocation: time.UTC}},
	})
	return nil
}

// textualUUID suits our ids, whose Value is text. Asked for binary, the driver fails first and then parses each one back.
type textualUUID struct{ pgtype.UUIDCodec }

func (textualUUID) PreferredFormat() int16 { return pgtype.TextFormatCode }

// fromJSON scans a JSON column into a value, which is zero for NULL.
// It lets one statement, and so one round trip, bring rows of several tables.
type fromJSON[T any] struct{ into *T }

func decoding[T any](into *T) fromJSON[T] { return fromJSON[T]{into} }

func (j fromJSON[T]) Scan(source any) error {
	// A transaction that starts again must not find what it read the first time.
	*j.into = *new(T)
	switch text := source.(type) {
	case nil:
		return nil
	case []byte:
		return json.Unmarshal(text, j.into)
	case string:
		return json.Unmarshal([]byte(text), j.into)
	}
	return fmt.Errorf("cannot read %T as JSON", source)
}

// toJSON sends a value as a JSON parameter.
type toJSON[T any] struct{ value T }

func encoding[T any](value T) toJSON[T] { return toJSON[T]{value} }

func (j toJSON[T]) Value() (driver.Value, error) {
	text, err := json.Marshal(j.value)
	return string(text), err
}
