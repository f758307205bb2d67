package models_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/models"
)

func TestOnlyDatesThatReadBackAreTaken(t *testing.T) {
	for _, text := range []string{"0001-01-02", "0001-W01-2", "9999-12-31", "9999-365", "9999-W52-5"} {
		date, err := models.ParseDate(text)
		require.NoError(t, err)
		again, err := models.ParseDate(date.String())
		require.NoError(t, err)
		assert.Equal(t, date, again)
	}
	for _, text := range []string{"0000-12-31", "0000-W52-7", "9999-W52-6", "9999-W52-7"} {
		_, err := models.ParseDate(text)
		assert.Error(t, err, text)
	}
}
