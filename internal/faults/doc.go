// Package faults tests the built binary as operators run it, as processes on
// loopback: under kills, outages and broken connections, at its limits, and
// through an upgrade and a restore. It has only tests.
//
// Two serve and two worker processes run on their own PostgreSQL, Temporal and
// S3 imitation. Four clients take requests through their lives, race each step
// with a rival, and retry with idempotency keys. A fifth, the office, sends
// batches, imports, dismissals and amendments. While a fault lasts, writes must
// get a 503 and reads a 200, and nothing a 500.
//
// Afterwards each request's history must be linearizable, and each acknowledged
// action must have exactly one audit entry, with its event, documents, bytes,
// contract and webhook. No history, log or metric may hold a name, tax number,
// account or token.
//
// `make test` meets each kind of fault once, and `make soak` many times. The seed
// fixes the order of the faults and the clients' choices, but not the timing.
package faults
