package main

import (
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
)

// kong checks the tags of every command when it builds the parser.
func TestCommandListIsWellFormed(t *testing.T) {
	assert.EqualError(t, run([]string{"version", "--colour"}), "unknown flag --colour (see --help)")
}

func TestErrorsTakeOneLine(t *testing.T) {
	err := errors.Join(errors.New("failed to connect:\n\tfirst: refused\n\tsecond: refused\n"), errors.New("and more"))
	assert.Equal(t, "failed to connect: first: refused; second: refused; and more", oneLine(err))
}
