// Package faults tests the built binary as operators run it, as processes on
// loopback: under kills, outages and broken connections, at its limits, and
// through an upgrade and a restore. It has only tests.
//
// `make test` meets each kind of fault once, and `make soak` many times.
package faults
