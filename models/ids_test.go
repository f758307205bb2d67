package models_test

import (
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/models"
)

func TestParseIDTakesOnlyTheHyphenatedForm(t *testing.T) {
	for text, want := range map[string]bool{
		"d290f1ee-6c54-4b01-90e6-d701748f0851":          true,
		"D290F1EE-6C54-4B01-90E6-D701748F0851":          true,
		"d290f1ee-6c54-fb01-00e6-d701748f0851":          true,
		"d290f1ee6c544b0190e6d701748f0851":              false,
		"{d290f1ee-6c54-4b01-90e6-d701748f0851}":        false,
		"urn:uuid:d290f1ee-6c54-4b01-90e6-d701748f0851": false,
		"g290f1ee-6c54-4b01-90e6-d701748f0851":          false,
		"":                                              false,
	} {
		_, valid := models.ParseID(text)
		assert.Equal(t, want, valid, text)
	}
}

func TestIDsKeepTheirOrderInAColumn(t *testing.T) {
	a, b, c := uuid.New(), uuid.New(), uuid.New()
	for _, ids := range []models.IDs{nil, {a}, {c, a, b, a}} {
		stored, err := ids.Value()
		require.NoError(t, err)
		read := models.IDs{b}
		require.NoError(t, read.Scan(stored))
		assert.Equal(t, ids, read)
	}
	assert.Equal(t, models.IDs{c, b}, models.IDs{c, a, b}.Without(models.IDs{a}))
}
