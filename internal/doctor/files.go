package doctor

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/media"
)

// Media writes a small file and removes it.
func Media(location string) func(context.Context) Finding {
	return func(ctx context.Context) Finding {
		if location == "" {
			return Fault.Says("DOHOVIR_MEDIA is not set: name a folder or an s3:// URL")
		}
		// Opening would make it, and so hide a volume that is not mounted.
		if _, err := os.Stat(location); errors.Is(err, fs.ErrNotExist) && !strings.Contains(location, "://") {
			return Fault.Says("there is no folder %s: mount or make it, or correct DOHOVIR_MEDIA", location)
		}
		files, err := media.Open(ctx, location)
		if err == nil {
			defer files.Close()
			err = files.CheckWritable(ctx)
		}
		if err != nil {
			return Fault.Says("it cannot be written (%v): check DOHOVIR_MEDIA, its permissions and its free space", err)
		}
		return Good.Says("it can be written")
	}
}

// TrustList judges the listed certificates. It asks no authority anything.
func TrustList(folders []string, testsAllowed bool) func(context.Context) Finding {
	return func(context.Context) Finding {
		list, err := kep.LoadTrustList(folders...)
		if err == nil {
			err = list.CheckNotEmpty()
		}
		if err != nil {
			return Fault.Says("%v: name a folder in DOHOVIR_TRUST, and fill it with `dohovir trust update`", err)
		}
		now := time.Now()
		current := func(ca kep.TrustEntry) bool { return strings.HasSuffix(ca.Kind, "CA") && now.Before(ca.NotAfter) }
		tests, unanswered := list.TestAuthorities(), list.CAsWithoutResponder()
		switch {
		case len(tests) > 0 && testsAllowed:
			return Warning.Says("the test CA %q is trusted, so anyone can sign as anyone: unset DOHOVIR_ALLOW_SANDBOX_CA unless this is staging", tests[0].Issuer)
		case len(tests) > 0:
			return Fault.Says("it holds the test CA %q, in %s: remove all that `dohovir trust list` marks", tests[0].Issuer, tests[0].File)
		case !slices.ContainsFunc(list.Entries(), current):
			return Fault.Says("every CA in it has expired: run `dohovir trust update`")
		case len(unanswered) > 0:
			return Warning.Says("CAs without an OCSP responder: %d. Add the responders of those that `dohovir trust list` names", len(unanswered))
		default:
			return Good.Says("%d certificates", list.Len())
		}
	}
}
