package faults

import "syscall"

// A test that is killed or times out runs no clean-up, and must leave no server behind.
func init() { childAttributes.Pdeathsig = syscall.SIGKILL }
