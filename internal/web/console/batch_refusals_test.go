package console

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// saidInBatches finds the text of a refusal, or of a cell's fault.
var saidInBatches = regexp.MustCompile(`(?:refusal\.\w+\((?:http\.\w+, )?|tooLarge\(|refuse\([\w.]+, |\treturn )(?:fmt\.Sprintf\()?"([^"]* [^"]* [^"]*)"`)

func TestEveryRefusalOfABatchIsWorded(t *testing.T) {
	blanks, found := strings.NewReplacer("Row %d: ", "", "%d", "7", "%.40q", `"x"`), 0
	messages, err := os.ReadFile("locales/batches.uk.yaml")
	require.NoError(t, err)
	for _, folder := range []string{"batches", "sheets"} {
		names, err := filepath.Glob("../../" + folder + "/*.go")
		require.NoError(t, err)
		for _, name := range names {
			source, err := os.ReadFile(name)
			require.NoError(t, err)
			for _, said := range saidInBatches.FindAllStringSubmatch(string(source), -1) {
				// Any missing record has one wording.
				if message := blanks.Replace(said[1]); !strings.HasSuffix(name, "_test.go") && !strings.Contains(message, "doesn't exist") {
					id, _ := batchWording(message)
					assert.True(t, id != "" && strings.Contains(string(messages), "batch.refusal."+id+":"), "%s: %s", name, message)
					found++
				}
			}
		}
	}
	assert.GreaterOrEqual(t, found, len(batchWordings), "the sources are no longer read rightly")
}
