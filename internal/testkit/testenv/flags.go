package testenv

import (
	"flag"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// DefaultFlags sets those of a library's flags that the command line does not.
func DefaultFlags(t *testing.T, values map[string]string) {
	t.Helper()
	for name, value := range values {
		if !slices.ContainsFunc(os.Args, func(arg string) bool { return strings.Contains(arg, name) }) {
			require.NoError(t, flag.Set(name, value))
		}
	}
}
