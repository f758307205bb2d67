//go:build !linux

package postgres

import "syscall"

// stopWithParent has no equivalent here. The next Open stops the stray server.
func stopWithParent(*syscall.SysProcAttr) {}

// childPath names a file of the cluster for the server.
func (c *Cluster) childPath(name string) string {
	return c.path(name)
}
