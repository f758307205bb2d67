// Package deploy holds the configuration that operators put around Dohovir,
// and the tests that run it in the real programs.
package deploy
