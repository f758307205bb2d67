package web

import (
	"testing"

	"github.com/stretchr/testify/require"
)

// FuzzTypedValues demands that what a field accepts means the same when the form shows it again.
func FuzzTypedValues(f *testing.F) {
	for _, seed := range []string{"31.01.2027", "1, 2, 2028 р.", "2027-01-31", "1 200 000,50 грн", "1,200,000.50", "−5,00"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		day, valid := ParseDay(text)
		again, stillValid := ParseDay(typedDay(text))
		require.Equal(t, valid, stillValid)
		require.Equal(t, day, again)
		if amount, sure := ParseAmount(text); sure {
			if again, sure := ParseAmount(amount.String()); sure {
				require.Equal(t, amount.String(), again.String())
			}
		}
	})
}
