// Package temporal runs the real Temporal server and its Web UI in this
// process, on PostgreSQL. It is the only package that imports them, because
// they are most of the binary; the build tag nosandbox leaves them out.
package temporal

import "errors"

// ErrLeftOut is Start's answer in a build without the server.
var ErrLeftOut = errors.New("this binary was built without the sandbox: take the archive that is not marked slim, or use `serve` and `worker`")

// Options says where a server keeps its data and listens, always on loopback.
type Options struct {
	// DatabaseURL names a PostgreSQL database that exists and may be empty.
	DatabaseURL string
	// Namespace is made when it is missing. Empty makes none.
	Namespace string
	// Stock leaves the dynamic settings as Temporal ships them, except that the server calls nobody.
	Stock bool
	// CacheAttributes keeps search attributes in memory, as production does. Otherwise a new one
	// can be used at once, at the cost of several reads of the database for every upsert.
	CacheAttributes bool
	// Port takes gRPC calls. It must be free.
	Port int
	// WebUIPort must be free too. With 0 there is no Web UI.
	WebUIPort int
	// LogFile gets the server's warnings and errors.
	LogFile string
}

// Server is a running Temporal server.
type Server struct {
	// stops undo the steps of Start, last first.
	stops []func() error
}

// Stop ends the server. Its database should outlive it.
func (s *Server) Stop() error {
	var err error
	for i := len(s.stops) - 1; i >= 0; i-- {
		err = errors.Join(err, s.stops[i]())
	}
	s.stops = nil
	return err
}
