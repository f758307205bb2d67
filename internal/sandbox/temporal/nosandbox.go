//go:build nosandbox

package temporal

import "context"

// Included says whether this build has the server.
const Included = false

// Start fails with ErrLeftOut.
func Start(context.Context, Options) (*Server, error) {
	return nil, ErrLeftOut
}
