package rules

import (
	"net/http"
	"strings"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/models"
)

// ErrStale is the answer to a write that was made from an earlier version of its record.
var ErrStale = refusal.New(http.StatusPreconditionFailed, "The record has changed since it was read. Read it again, and send its new ETag in If-Match")

// VersionMatches judges an If-Match header. It takes weak tags too, since proxies that compress weaken ours.
func VersionMatches(ifMatch string, current models.Version) error {
	for tag := range strings.SplitSeq(ifMatch, ",") {
		if tag = strings.TrimSpace(tag); tag == "*" || strings.Trim(strings.TrimPrefix(tag, "W/"), `"`) == string(current) {
			return nil
		}
	}
	return ErrStale
}
