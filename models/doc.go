// Package models holds the records that Dohovir stores, their statuses and the
// one table of transitions between them. It imports nothing else of ours.
//
// Optional text is the empty string, optional ids and numbers are nil, and JSON
// names are those of the eHealth Contracts API.
package models
