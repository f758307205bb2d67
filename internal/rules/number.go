package rules

import (
	"math/rand/v2"

	"github.com/dohovir/dohovir/internal/refusal"
)

// ErrNumberInUse is the rule of one live contract for a number, which a database constraint also holds.
var ErrNumberInUse = refusal.Invalid("$.contract_number", "Verified contract with such number already exists")

// RandomContractNumber is in series 0000. Its letters look the same in Latin and Cyrillic.
// A number is a label and not a secret; the caller checks that it is free.
func RandomContractNumber() string {
	const alphabet = "0123456789AEHKMPTX"
	number := []byte("0000-????-????")
	for i, char := range number {
		if char == '?' {
			number[i] = alphabet[rand.IntN(len(alphabet))]
		}
	}
	return string(number)
}
