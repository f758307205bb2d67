package doctor

import (
	"context"

	"github.com/dohovir/dohovir/internal/notices"
)

// Mail connects to the mail server and signs in. It sends nothing, so it cannot tell whether the server will relay.
func Mail(readOptions func() (*notices.MailOptions, error)) func(context.Context) Finding {
	return func(ctx context.Context) Finding {
		options, err := readOptions()
		switch {
		case err != nil:
			return Fault.Says("%v", err)
		case options == nil:
			return Good.Says("not set up")
		}
		if err := options.Server.Check(ctx); err != nil {
			return Fault.Says("%v. Check the DOHOVIR_SMTP settings; e-mail waits meanwhile", err)
		}
		return Good.Says("the server answers and lets us in")
	}
}
